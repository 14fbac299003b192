/* Objects that are stepped together on one clock. */
#ifndef MW_SCENE_SCENE_H
#define MW_SCENE_SCENE_H

#include "formats/json.h"
#include "scene/object.h"
#include "volumes/volume.h"

enum {
    MW_SCENE_VERSION = 1,
    MW_MAX_OBJECTS = 1000
};

typedef struct mw_camera_settings {
    float position[3], target[3]; /* NaN: framed to fit the scene. */
    float fov;                    /* Vertical, degrees. */
} mw_camera_settings;

typedef struct mw_scene_settings {
    int version;
    double seed;
    double step;
    float gravity[3];
} mw_scene_settings;

struct mw_scene {
    mw_context *context;
    char *path; /* Files are named relative to it. Empty unless it came from a scene file. */
    mw_scene_settings settings;
    mw_camera_settings camera;

    mw_object *objects;
    int object_count;
    int64_t steps; /* Taken so far. */
};

/*
 * Opens a scene file, or with NULL the showcase. A saved terrain, a mesh, or a volume, to which
 * `options` apply, becomes a scene of its own.
 */
mw_status mw_scene_open(mw_context *context, const char *path, const mw_volume_options *options,
                        mw_scene **scene);

/* As mw_scene_open() for a scene in memory; `path` names it. */
mw_status mw_scene_parse(mw_context *context, const char *path, const char *bytes, size_t size,
                         mw_scene **scene);

void mw_scene_destroy(mw_scene *scene);

/* With `timed`, waits for each object and notes how long it took. */
mw_status mw_scene_step(mw_scene *scene, bool timed);

/* Sets the clock to 0, and starts all that moves again with its present settings. */
mw_status mw_scene_reset(mw_scene *scene);

/*
 * Gives an object new settings, which share its lists and paths. With `restart` it begins anew;
 * else only the `live` ones count. On failure it goes on as it was.
 */
mw_status mw_scene_change(mw_scene *scene, mw_object *object, const void *settings, bool restart);

/* Whether it has an object that steps. */
bool mw_scene_moves(const mw_scene *scene);

double mw_scene_time(const mw_scene *scene);

/* The number of the first step that reaches `seconds`. */
int64_t mw_scene_steps_until(const mw_scene *scene, double seconds);

/* Each object's own, which stays the same when other objects come and go. */
uint32_t mw_scene_seed(const mw_scene *scene, const mw_object *object);

/* Fails if the object has a position that is not finite. */
mw_status mw_scene_measure(mw_scene *scene, mw_object *object, size_t *count,
                           mw_mesh_measures *measures);

/* What `run --json` prints. */
mw_status mw_scene_summary(mw_scene *scene, json_t **summary);

/* For scene.c: fills in the settings and the objects, and starts nothing. */
mw_status mw_scene_read(mw_scene *scene, json_t *root, mw_error *error);

#endif
