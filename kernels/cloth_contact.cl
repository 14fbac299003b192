/*
 * Cloth against solids, after a substep. A particle that has met one goes back to where it met it,
 * and slides on from there as far as Coulomb's friction lets it. It does not bounce.
 */
#include "cloth_args.h"
#include "common.clh"
#include "sweep.clh"

INLINE void respond(const mw_solid_args *solid, touch found, float rate, vec3n *position,
                    vec3n *velocity) {
    vec3n placed = add_scaled3(found.point, found.normal, -found.gap);
    vec3n moving = scale3(found.carried, rate);
    if (solid->stick) {
        /* Placing a stuck particle again and again would let rounding walk it away. */
        placed = choose3(fabs(found.gap) < 0.25f * solid->touch, found.point, placed);
    } else {
        const vec3n left = subtract3(*position, found.point);
        const floatn descent = -dot3(left, found.normal);
        const floatn pressed = most(descent - most(found.gap, 0.0f), 0.0f);
        const vec3n slide =
            brake(add_scaled3(left, found.normal, descent), solid->friction * pressed);
        placed = add_scaled3(
            placed, slide, least(found.trusted * inverse_root(dot3(slide, slide) + 1e-30f), 1.0f));

        /* One that arrives as the substep ends is stopped by the next, so grazing is no special
         * case. */
        const vec3n relative = subtract3(*velocity, moving);
        const floatn inward = -dot3(relative, found.normal);
        const floatn stopped = least(most(inward, 0.0f), 2.0f * rate * pressed);
        moving = add3(
            moving, brake(add_scaled3(relative, found.normal, inward), solid->friction * stopped));
        moving = add_scaled3(moving, found.normal, stopped - inward);
    }
    *position = choose3(found.hit, placed, *position);
    *velocity = choose3(found.hit, moving, *velocity);
}

/* `rate` is substeps a second. */
KERNEL collide(const mw_layout_args layout, const mw_solids_args solids, float rate,
               __global const uint *restrict pages, __global const short *restrict bricks,
               __global const float *restrict inverse_masses, __global const float *restrict start,
               __global float *restrict state) {
    const solid_field field = {&solids.field, pages, bricks};
    const size_t pitch = layout.pitch;

    FOR_EACH (i, layout.rows * layout.pitch, LANES) {
        const intn is_free = LOAD(float, inverse_masses + i) > 0.0f;
        if (!ANY(is_free)) {
            continue;
        }

        const size_t at = (STATE_LINES - 1) * (i / layout.pitch) * pitch + i;
        const vec3n from = load3(start + at, pitch);
        for (int k = 0; k < solids.count; k++) {
            vec3n position = load3(state + at, pitch);
            const touch found = sweep(&solids.each[k], field, from, position, is_free);
            if (ANY(found.hit)) {
                vec3n velocity = load3(state + at + 3 * pitch, pitch);
                respond(&solids.each[k], found, rate, &position, &velocity);
                store3(position, state + at, pitch);
                store3(velocity, state + at + 3 * pitch, pitch);
            }
        }
    }
}
