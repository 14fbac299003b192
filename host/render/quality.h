/* How much work goes into a picture, and choosing that by how long frames take. */
#ifndef MW_RENDER_QUALITY_H
#define MW_RENDER_QUALITY_H

#include <stdbool.h>

typedef enum mw_quality {
    MW_QUALITY_AUTO,
    MW_QUALITY_LOWEST,
    MW_QUALITY_LOW,
    MW_QUALITY_MEDIUM,
    MW_QUALITY_HIGH,
    MW_QUALITY_BEST
} mw_quality;

/* In the enum's order, ending with NULL. */
extern const char *const mw_quality_names[];

typedef struct mw_effort {
    float scale; /* Of the picture's sides. */
    int samples;
    int shadow_size;
    bool lean; /* Simpler shaders, and no ambient occlusion. */
    bool hard; /* Shadows are not filtered, and ants cast none. */
} mw_effort;

/* `auto` is the best. */
mw_effort mw_effort_of(mw_quality quality);

/* All zeros is the state to start from. */
typedef struct mw_governor {
    mw_quality level;   /* `auto` until it has seen a frame. */
    mw_quality ceiling; /* The lowest level that was too slow; `auto` for none. */
    int slow, quick;    /* Frames in a row. */
} mw_governor;

/* The level for the next moving picture. The current OpenGL context decides the first. */
mw_quality mw_governor_level(mw_governor *governor);

/* After each moving picture: how long it took in all, and how much of that was drawing. */
void mw_governor_note(mw_governor *governor, double frame_ms, double drawing_ms);

#endif
