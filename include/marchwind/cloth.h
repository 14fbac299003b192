/** Mass-spring cloth on a grid. Units are metres, kilograms and seconds; Y is up. */
#ifndef MARCHWIND_CLOTH_H
#define MARCHWIND_CLOTH_H

#include "context.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mw_cloth mw_cloth;

typedef enum mw_integrator {
    MW_INTEGRATOR_EULER, /**< Velocity first, then position. */
    MW_INTEGRATOR_RK2,   /**< The midpoint method. */
    MW_INTEGRATOR_RK4
} mw_integrator;

typedef struct mw_particle_mass {
    int particle;
    float mass; /**< kg. */
} mw_particle_mass;

/** A rectangular sheet, flat in XZ, its particles numbered along X first. Start from
 * mw_cloth_defaults(). */
typedef struct mw_cloth_def {
    int grid[2];       /**< Particles along X and Z, 2 to 4096. Default 32 by 32. */
    float size[2];     /**< Along X and Z, m. Default 1 by 1. */
    float origin[3];   /**< Where particle 0 starts, m. Default 0. */
    float rotation[3]; /**< Degrees about X, then Y, then Z, around `origin`. Default 0. */
    float mass;        /**< Of the whole sheet, shared evenly, kg. Default 0.2. */

    float stiffness;          /**< Of each spring to the next particle, N/m. Default 60. */
    float shear_stiffness;    /**< Of each diagonal spring, N/m. Default 15. */
    float bend_stiffness;     /**< Of each spring to the next but one, N/m. Default 5. */
    float damping;            /**< Along each spring, N s/m. Default 0.01. */
    mw_integrator integrator; /**< Default MW_INTEGRATOR_RK4. */

    float gravity[3]; /**< m/s². Default (0, -9.81, 0). */
    float drag;       /**< How fast a particle takes on the air's velocity, 1/s. Default 0. */
    float wind[3];    /**< The air's velocity, m/s. Default 0. */
    float gust;       /**< Noise in the wind, as a share of its speed. Default 0. */
    float gust_size;  /**< m. Default 1. */
    uint32_t seed;    /**< Of the gusts. Default 0. */

    const int *pins; /**< Particles that stay where they are. Copied. Default none. */
    int pin_count;
    const mw_particle_mass
        *masses; /**< In place of these particles' shares. Copied. Default none. */
    int mass_count;
} mw_cloth_def;

mw_cloth_def mw_cloth_defaults(void);

mw_status mw_cloth_create(mw_context *context, const mw_cloth_def *def, mw_cloth **cloth);

void mw_cloth_destroy(mw_cloth *cloth);

/** Advances by up to 10 s, in as many substeps as stability needs. Queues the work and returns. */
mw_status mw_cloth_step(mw_cloth *cloth, double seconds);

size_t mw_cloth_particle_count(const mw_cloth *cloth);

/** Copies out three floats a particle. Either pointer may be NULL. */
mw_status mw_cloth_read(mw_cloth *cloth, float *positions, float *velocities);

/** Sets three floats a particle. Either pointer may be NULL. Pinned particles stay at rest. */
mw_status mw_cloth_write(mw_cloth *cloth, const float *positions, const float *velocities);

#ifdef __cplusplus
}
#endif

#endif
