/* Springs on a mesh: one launch a stage, in which a particle gathers the springs of its list. */
#undef LANES
#define LANES 1
#include "cloth.clh"

/* `input` is `start` in the first stage. */
KERNEL run_stage(const mw_cloth_args args, int stage, __global const float *start,
                 __global const float *input, __global const float *inverse_masses,
                 __global const float *gusts, __global float *restrict sums,
                 __global float *restrict output, __global const uint *restrict firsts,
                 __global const mw_neighbour_args *restrict neighbours) {
    FOR_EACH (i, args.columns, 1) {
        const particle self = load_particle(input + i, args.pitch);
        vec3n force = zero3();
        for (uint k = firsts[i]; k < firsts[i + 1]; k++) {
            __global const mw_neighbour_args *other = neighbours + k;
            const mw_spring_args spring = {
                other->stretch * args.across[0].stiffness + other->bend * args.across[1].stiffness,
                other->stretch * args.across[0].damping + other->bend * args.across[1].damping,
                other->rest_length};
            force =
                add3(force, spring_force(self, load_particle(input + other->particle, args.pitch),
                                         spring, true));
        }

        const particle slope = find_slope(&args, self, force, 0, i, inverse_masses, gusts);
        store_particle(
            finish_stage(&args, stage, load_particle(start + i, args.pitch), slope, sums + i),
            output + i, args.pitch);
    }
}
