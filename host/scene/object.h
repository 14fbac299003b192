/*
 * An object in a scene, and the core of what a type of object supplies. Drawing, editing and the
 * rest are optional parts, in scene/parts/.
 */
#ifndef MW_SCENE_OBJECT_H
#define MW_SCENE_OBJECT_H

#include <jansson.h>

#include "base/list.h"
#include "base/params.h"
#include "device/geometry.h"
#include "geometry/mesh.h"
#include "io/records.h"

typedef struct mw_scene mw_scene;
typedef struct mw_object mw_object;

typedef mw_status mw_object_action(mw_scene *scene, mw_object *object);

/* When in a step an object moves; see mw_scene_step(). */
typedef enum mw_stage {
    MW_STAGE_SIMULATED, /* Last, against the solids: cloth, particles and ants. */
    MW_STAGE_LEADER,    /* First, right after its own leader, so that others can ride it. */
    MW_STAGE_SOLID      /* In between: what the simulated objects collide with. */
} mw_stage;

/* `start`, `stop` and `geometry` are required. Any other function or part may be NULL. */
typedef struct mw_object_type {
    const char *name;

    /* Settings start with the system's definition, if it has a table. The type's own fields follow.
     */
    const mw_param *tables[2];
    size_t settings_size, state_size;

    /* Sets the defaults that depend on other fields. `given` is the object's JSON. */
    void (*apply_defaults)(void *settings, json_t *given);
    /* Writes those fields into `entry` when a scene is saved, so that they read back the same. */
    void (*write_defaults)(const void *settings, json_t *entry);

    /* Fills the zeroed `state` from the settings, and from `saved` if that is not NULL. */
    mw_object_action *start;
    /* Frees what the state holds. It is also called after a failed start. */
    void (*stop)(mw_object *object);
    /* Applies changed `live` settings. NULL if the object reads its settings as it goes. */
    mw_object_action *update;

    mw_stage stage;
    mw_object_action *step;

    /* Saves whatever the settings and the scene's clock do not determine. */
    mw_status (*save)(mw_object *object, mw_record_writer *out);
    /* Gives its mesh or its points, as they are now. */
    mw_status (*geometry)(mw_object *object, mw_geometry *geometry);
    /* Gives the frame that its riders move in. Without this, they follow its centroid. */
    mw_status (*pose)(mw_object *object, double time, mw_pose *pose);
    /* Adds its own keys to its entry in the scene's summary. */
    mw_status (*summarize)(mw_object *object, json_t *summary);

    const struct mw_draw_part *draw;
    const struct mw_edit_part *edit;
    const struct mw_export_part *exporter;
    const struct mw_interaction_part *interaction;
    const struct mw_panel_part *panel;
} mw_object_type;

struct mw_object {
    const mw_object_type *type;
    char name[MW_NAME_SIZE];
    void *settings;
    void *state;                   /* NULL until it has started. */
    mw_mesh mesh;                  /* From its file, if it has one. It survives a restart. */
    const mw_record_reader *saved; /* Only set during `start`. */
    mw_pose leader_pose;           /* At the end of the step; the identity without a leader. */
    bool still;                    /* Its type can step, but this one has nothing to do. */
    char warning[400];             /* Empty, or something that the user should know. */

    /* For the viewer. */
    bool unsaved;                   /* It was edited by hand since it was last written. */
    const struct mw_levels *levels; /* NULL unless it has a volume. */
    mw_list *parts;                 /* NULL, or its mw_listed_part items. */
    char caption[400];              /* The latest text from its panel part. */
    double milliseconds;            /* The time of its latest timed step or extraction. */
    size_t vertex_count, triangle_count, chunks_drawn; /* As it was last drawn. */
};

/* Stops the object and frees its state, if it has any. Its settings and its mesh stay. */
void mw_object_stop(mw_object *object);

/* Stops the object, and frees all that it holds. */
void mw_object_release(mw_object *object);

/* Returns the parameter that names a leader for this type, or NULL if it has none. */
const mw_param *mw_leader_param(const mw_object_type *type);

/* Returns the setting that names the object's leader, or NULL if that is empty. */
char *mw_object_leader_name(const mw_object *object);

/* Takes a position and a rotation that are relative to the object's leader into the world. */
mw_pose mw_object_placed(const mw_object *object, const float position[3], const float rotation[3]);

#endif
