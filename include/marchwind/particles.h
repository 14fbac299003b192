/** Particles that are emitted, fly, age and are recycled. Units are metres and seconds; Y is up. */
#ifndef MARCHWIND_PARTICLES_H
#define MARCHWIND_PARTICLES_H

#include "context.h"

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A source of particles, with the pool that holds the live ones. */
typedef struct mw_emitter mw_emitter;

typedef enum mw_emitter_shape {
    MW_EMITTER_POINT,
    MW_EMITTER_BOX
} mw_emitter_shape;

typedef enum mw_noise {
    MW_NOISE_NONE,
    MW_NOISE_PERLIN, /**< Three Perlin samples, one for each axis. */
    MW_NOISE_CURL    /**< The curl of those three: it swirls, and never bunches particles up. */
} mw_noise;

/** Start from mw_emitter_defaults(). */
typedef struct mw_emitter_def {
    float position[3];      /**< m. Default 0. */
    mw_emitter_shape shape; /**< Where particles are born. Default MW_EMITTER_POINT. */
    float box[3];           /**< The sides of a box centred on `position`, m. Default 1. */
    float rate;             /**< Births a second. Default 100. */
    float lifetime;         /**< s. Default 5. */
    int max_count; /**< Births beyond this many live particles are dropped. Default 2^22. */

    float speed;        /**< At birth, m/s. Default 1. */
    float direction[3]; /**< At birth; any length but 0. Default (0, 1, 0). */
    float spread;       /**< The largest angle from `direction`, degrees. Default 25. */

    float gravity[3]; /**< m/s². Default (0, -9.81, 0). */
    float drag;       /**< How fast a particle takes on the wind's velocity, 1/s. Default 0. */
    float wind[3];    /**< m/s. Default 0. */

    mw_noise noise;       /**< A field that carries particles along. Default MW_NOISE_NONE. */
    float noise_strength; /**< About its top speed, m/s. Default 1. */
    float noise_size;     /**< Of its largest features, m. Default 1. */
    int noise_octaves;    /**< 1 to 8, each half the size and strength of the last. Default 1. */
    float noise_speed;    /**< How fast its features drift, m/s. Default 0.2. */

    uint32_t seed; /**< Default 0. */
} mw_emitter_def;

mw_emitter_def mw_emitter_defaults(void);

mw_status mw_emitter_create(mw_context *context, const mw_emitter_def *def, mw_emitter **emitter);

void mw_emitter_destroy(mw_emitter *emitter);

/** Advances by up to 10 s in one step. Queues the work and returns. */
mw_status mw_emitter_step(mw_emitter *emitter, double seconds);

/** How many particles are alive. */
mw_status mw_emitter_count(mw_emitter *emitter, size_t *count);

/**
 * Copies out the live particles: three floats each into `positions` and `velocities`, one into
 * `ages`. Any may be NULL. The velocity leaves out the noise field. Deaths change the order.
 */
mw_status mw_emitter_read(mw_emitter *emitter, float *positions, float *velocities, float *ages);

#ifdef __cplusplus
}
#endif

#endif
