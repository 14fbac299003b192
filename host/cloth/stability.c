/*
 * The longest substep that a cloth can take.
 *
 * Whatever its length and direction, a spring is no stiffer than ks in any direction. By
 * Gershgorin's theorem no mode then has a squared frequency above 2 (sum of ks) / m, nor a rate of
 * decay above 2 (sum of kd) / m + drag, over one particle's springs and for the lightest particle.
 */
#include "cloth/cloth.h"

#include <math.h>

/* What the midpoint method may add to an undamped vibration's amplitude, a second. */
#define TOLERATED_GROWTH 0.05

static double longest_substep(const mw_cloth *cloth) {
    const mw_cloth_def *def = &cloth->def;
    const double stiffnesses[] = {def->stiffness, def->shear_stiffness, def->bend_stiffness};
    double stiffest = 0;
    double square = 0;
    double decay = def->drag;
    for (size_t kind = 0; kind < MW_COUNT(stiffnesses); kind++) {
        stiffest = fmax(stiffest, stiffnesses[kind]);
        square += 2 * 4 * stiffnesses[kind] / cloth->lightest;
        decay += stiffnesses[kind] > 0 ? 2 * 4 * def->damping / cloth->lightest : 0;
    }
    if (square + decay == 0) {
        return INFINITY;
    }

    const double fastest = fmax(sqrt(square), decay);
    if (def->integrator == MW_INTEGRATOR_EULER) {
        /* Stable while h² w² + 2 h c < 4. */
        return 0.9 * 4 / (decay + sqrt(decay * decay + 4 * square));
    }
    if (def->integrator == MW_INTEGRATOR_RK4) {
        /* Stable on the left half of a disc of radius 2.6. */
        return 2.5 / fastest;
    }
    if (square == 0) {
        return 1 / fastest;
    }

    /*
     * The midpoint method feeds a vibration at h³ w⁴ / 8 a second, which damping has to take back.
     * Only a part of the springs' damping is counted on, since they do not damp sideways motion.
     */
    const double absorbed =
        0.05 * def->damping / stiffest * square / 2 + def->drag / 2.0 + TOLERATED_GROWTH;
    return fmin(1 / fastest, cbrt(8 * absorbed / (square * square)));
}

double mw_cloth_substeps(const mw_cloth *cloth, double seconds) {
    return fmax(ceil(seconds / longest_substep(cloth)), 1);
}
