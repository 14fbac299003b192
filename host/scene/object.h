/* An object in a scene, and what a type of object must supply. */
#ifndef MW_SCENE_OBJECT_H
#define MW_SCENE_OBJECT_H

#include "compute/params.h"
#include "meshes/mesh.h"
#include "volumes/histogram.h"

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

/* How to draw an object. Colours are sRGB. */
typedef struct mw_look {
    float color[3];
    float accent[3];               /* Of a cloth's stripes. */
    int grid[2];                   /* Of a cloth's vertices; zeros for other meshes. */
    bool closed;                   /* No back face can be seen from outside. */
    float size, opacity, lifetime; /* Of points. */
    mw_rod rods[MW_MAX_RODS];
    int rod_count;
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

    /* NULL if it has no mesh to export. */
    mw_status (*export_mesh)(mw_scene *scene, const mw_object *object, const char *path);
} mw_object_type;

struct mw_object {
    const mw_object_type *type;
    char name[MW_NAME_SIZE];
    void *settings;
    void *state;

    const mw_levels *levels;             /* NULL unless it has a volume. */
    char warning[200];                   /* Empty, or something that the user should know. */
    double milliseconds;                 /* Of its latest timed step or extraction. */
    size_t vertex_count, triangle_count; /* Of its latest geometry. */
};

mw_status mw_object_geometry(mw_object *object, mw_geometry *geometry);

extern const mw_object_type mw_isosurface_type, mw_cloth_type, mw_emitter_type;

/* Ends with NULL. */
extern const mw_object_type *const mw_object_types[];

/* A row for a colour setting. */
#define MW_COLOR_PARAM(settings, member, red, green, blue)                                         \
    MW_PARAM(settings, member, MW_PARAM_COLOR), .max = 1, .initial = {red, green, blue},           \
                                                .live = true

#endif
