/* Where a scene comes from, and what is changed in it as it opens. */
#ifndef MW_SCENE_FILES_SOURCE_H
#define MW_SCENE_FILES_SOURCE_H

#include "io/volumes/volume.h"

struct mw_scene;

/* Lets a program follow a scene as it starts. Either function may be NULL. */
typedef struct mw_scene_observer {
    void (*before_start)(void *data, const struct mw_scene *scene);
    /* Called after each object has started. Those that have not have no state. */
    mw_status (*after_object)(void *data, struct mw_scene *scene);
    void *data;
} mw_scene_observer;

typedef struct mw_scene_source {
    const char *path;             /* NULL for a built-in example. */
    const char *example;          /* The example's name; NULL for the showcase. */
    mw_volume_options volume;     /* How to read `path`, if it is a volume. */
    const double *iso;            /* If not NULL, the level of its surface. */
    const char *home;             /* If not NULL, the files that a state names lie beside this. */
    const char *resume;           /* If not NULL, a state that was saved from this scene. */
    const char *const *overrides; /* Such as "sheet.mass=0.5". */
    int override_count;
    mw_scene_observer observer;
} mw_scene_source;

/* Returns the source for a file, with no options. */
static inline mw_scene_source mw_scene_source_of(const char *path) {
    return (mw_scene_source){.path = path, .volume = mw_volume_defaults()};
}

#endif
