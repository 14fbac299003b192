/* An object in a scene, and what a type of object must supply. */
#ifndef MW_SCENE_OBJECT_H
#define MW_SCENE_OBJECT_H

#include "compute/params.h"
#include "meshes/mesh.h"
#include "volumes/histogram.h"

#include <marchwind/terrain.h>

enum {
    MW_NAME_SIZE = 65,
    MW_MAX_RODS = 16
};

typedef struct mw_scene mw_scene;
typedef struct mw_object mw_object;

/* A capsule that shows where something is held. */
typedef struct mw_rod {
    float from[3], to[3];
    float radius;
    bool stands; /* It reaches from `to` down to the ground. */
} mw_rod;

typedef struct mw_terrain_look {
    const mw_buffer *ground; /* An mw_ground's heights; NULL for an object that is no terrain. */
    int ground_size[2];
    float origin[3], extent[3];
    float voxel;
    float outline_spacing; /* 0 for no outlines. */
    float cut[4];          /* Only the positive side of this plane is drawn; zeros for all. */
    bool faceted, show_remeshed;
} mw_terrain_look;

/* What the cursor points at. */
typedef struct mw_aim {
    float point[3];
    float distance; /* Infinite for nothing. */
    float radius;   /* 0 for that of the brush. */
    int vertex;
} mw_aim;

/* How to draw an object. Colours are sRGB. */
typedef struct mw_look {
    float color[3];
    float accent[3];               /* Of a cloth's stripes. */
    int grid[2];                   /* Of a cloth's vertices; zeros for other meshes. */
    bool closed;                   /* No back face can be seen from outside. */
    float size, opacity, lifetime; /* Of points. */
    mw_rod rods[MW_MAX_RODS];
    int rod_count;
    mw_terrain_look terrain;
} mw_look;

/* The values in an object's volume, for a slider. */
typedef struct mw_levels {
    double lowest, highest;
    float bars[MW_HISTOGRAM_BINS]; /* From `lowest` to `highest`, each 0 to 1. */
    int bar_count;
    bool inside_below;
} mw_levels;

typedef struct mw_object_type {
    const char *name;

    /* Settings start with the system's definition, if it has a table; the scene's fields follow. */
    const mw_param *tables[2];
    size_t settings_size;

    /* `start` makes the state from the settings. `stop` also gets what a failed start leaves. */
    mw_status (*start)(mw_scene *scene, mw_object *object);
    void (*stop)(mw_object *object);
    mw_status (*tune)(mw_scene *scene, mw_object *object); /* Takes over the `live` settings. */
    mw_status (*step)(mw_object *object, double seconds);  /* NULL if it stands still. */
    mw_status (*geometry)(mw_object *object, mw_geometry *geometry);
    void (*look)(const mw_object *object, mw_look *look);

    /* Adds the space that it is likely to move through. NULL if it stands still. */
    void (*reach)(const mw_object *object, mw_bounds *bounds);

    /* The rest may be NULL too. `chunks` gives what is drawn in place of `geometry`. */
    void (*chunks)(const mw_object *object, mw_geometry *geometry);
    mw_status (*export_file)(mw_scene *scene, mw_object *object, const char *path);
    const char *own_suffix; /* Of the file that keeps it whole. */

    /* Editing by hand. The ray's direction has unit length; `opposite` is the right button. */
    mw_status (*aim)(mw_object *object, const mw_ray *ray, mw_aim *target);
    mw_status (*use)(mw_object *object, const mw_aim *target, const mw_brush *brush, bool opposite);
    mw_status (*travel)(mw_object *object, bool back, bool *done); /* Undoes or redoes. */
} mw_object_type;

struct mw_object {
    const mw_object_type *type;
    char name[MW_NAME_SIZE];
    void *settings;
    void *state;
    bool still;   /* It could step, but has nothing to do. */
    bool unsaved; /* It was edited by hand since it was last written. */

    const mw_levels *levels;             /* NULL unless it has a volume. */
    char warning[200];                   /* Empty, or something that the user should know. */
    double milliseconds;                 /* Of its latest timed step or extraction. */
    size_t vertex_count, triangle_count; /* As it was last drawn. */
    size_t chunks_drawn;
};

/* What to draw. */
mw_status mw_object_drawn(mw_object *object, mw_geometry *geometry);

/* Writes its `geometry` as a mesh file. */
mw_status mw_object_export_geometry(mw_scene *scene, mw_object *object, const char *path);

extern const mw_object_type mw_isosurface_type, mw_terrain_type, mw_sculpt_type, mw_cloth_type,
    mw_emitter_type;

/* Ends with NULL. */
extern const mw_object_type *const mw_object_types[];

/* A row for a colour setting. */
#define MW_COLOR_PARAM(settings, member, red, green, blue)                                         \
    MW_PARAM(settings, member, MW_PARAM_COLOR), .max = 1, .initial = {red, green, blue},           \
                                                .live = true

#endif
