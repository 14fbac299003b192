/** Bézier paths, travelled at an even speed. Units are metres and seconds; Y is up. */
#ifndef MARCHWIND_PATH_H
#define MARCHWIND_PATH_H

#include "context.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/** It lives on the host: no call but the first and mw_path_move_point() can fail or wait. */
typedef struct mw_path mw_path;

typedef enum mw_repeat {
    MW_REPEAT_ONCE,
    MW_REPEAT_LOOP,
    MW_REPEAT_PING_PONG /**< The way back is travelled backward, so that nothing flips. */
} mw_repeat;

/** Start from mw_path_defaults(). */
typedef struct mw_path_def {
    const float *points; /**< Three floats each. Copied. */
    int point_count;     /**< 1 to 1,000; for a chain, up to 30,001. */

    /** Cubics through every third point, in place of one curve of high degree. Default false. */
    bool chain;

    double duration;  /**< From end to end, s. Default 4. */
    double delay;     /**< Before it starts, s. Default 0. */
    float ease_in;    /**< The share of the duration in which it gains speed. Default 0. */
    float ease_out;   /**< Likewise loses it. The two sum to at most 1. Default 0. */
    mw_repeat repeat; /**< Default MW_REPEAT_ONCE. */

    bool orient; /**< Else forward is always +Z, and up +Y. Default true. */
    float lean;  /**< How fast up turns to the centre of curvature, a radian of bend. Default 3. */
} mw_path_def;

/** Where a rider is. The two directions are of unit length, and at right angles. */
typedef struct mw_frame {
    float position[3], forward[3], up[3];
} mw_frame;

mw_path_def mw_path_defaults(void);

mw_status mw_path_create(mw_context *context, const mw_path_def *def, mw_path **path);

void mw_path_destroy(mw_path *path);

/** Measures the path anew. After a failure it is as it was. */
mw_status mw_path_move_point(mw_path *path, int index, const float position[3]);

double mw_path_length(const mw_path *path);

/** The curve and its two derivatives at `t`, 0 to 1 over the whole path. Any output may be NULL. */
void mw_path_evaluate(const mw_path *path, double t, float position[3], float first[3],
                      float second[3]);

/** From `t` to the distance along the path, and back. Both stop at its ends. */
double mw_path_distance_at(const mw_path *path, double t);
double mw_path_t_at(const mw_path *path, double distance);

/** At a time on the clock, with the delay, the easing and the repeats. */
mw_frame mw_path_frame(const mw_path *path, double time);

/** The share of the way that is done after the share `u` of the time. */
double mw_ease(double u, double ease_in, double ease_out);

#ifdef __cplusplus
}
#endif

#endif
