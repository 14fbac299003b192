/*
 * A pool of particles, kept dense: the live ones fill its first places, so the work follows their
 * number. A step marks those whose life ends in it, scans the marks, moves survivors from the end
 * into the holes, advances all survivors, and appends the newborn. Nothing is atomic, so the order
 * is the same in every run, and the count never has to visit the host.
 *
 * The pool is planes: x, y, z, age and id in `points`, which is also drawn, and three in
 * `velocities`. Planes are padded, so a last vector may run over the live particles.
 */
#include "common.clh"
#include "noise.clh"
#include "particles_args.h"

#define AGE_PLANE 3
#define ID_PLANE 4

INLINE uint live_count(const mw_particles_args *args, __global const ulong *tallies) {
    return (uint)tallies[2 * args->tally + TALLY_LIVE];
}

INLINE uint survivor_count(const mw_particles_args *args, __global const ulong *tallies,
                           __global const uint *deaths_before) {
    return live_count(args, tallies) - deaths_before[args->blocks];
}

KERNEL mark_deaths(const mw_particles_args args, __global const ulong *restrict tallies,
                   __global const float *restrict points, __global ushort *restrict marks,
                   __global uint *restrict deaths) {
    __global const float *ages = points + (size_t)AGE_PLANE * args.stride;
    const int live = live_count(&args, tallies);

    FOR_EACH (block, args.blocks, 1) {
        const int present = live - (int)block * PARTICLE_BLOCK;
        const float16 later = LOAD_VECTOR(float, 16, ages + block * PARTICLE_BLOCK) + args.seconds;
        const uint dead = bits_of16(later >= args.lifetime) & (uint)low_bits(present);
        marks[block] = (ushort)dead;
        deaths[block] = popcount(dead);
    }
}

/* The place of the survivor that has `rank` survivors before it, looked for in [low, high]. */
INLINE uint find_survivor(__global const ushort *marks, __global const uint *deaths_before,
                          uint rank, uint low, uint high) {
    while (low < high) {
        const uint middle = (low + high + 1) / 2;
        const bool reached = middle * PARTICLE_BLOCK - deaths_before[middle] <= rank;
        low = reached ? middle : low;
        high = reached ? high : middle - 1;
    }
    return low * PARTICLE_BLOCK +
           nth_bit(~(ulong)marks[low], rank - (low * PARTICLE_BLOCK - deaths_before[low]));
}

/* The first hole takes the last survivor, the second hole the one before it, and so on. */
KERNEL fill_holes(const mw_particles_args args, __global const ulong *restrict tallies,
                  __global const ushort *restrict marks,
                  __global const uint *restrict deaths_before, __global uint *restrict points,
                  __global uint *restrict velocities) {
    const uint live = live_count(&args, tallies);
    const uint survivors = survivor_count(&args, tallies, deaths_before);

    FOR_EACH (block, (survivors + PARTICLE_BLOCK - 1) / PARTICLE_BLOCK, 1) {
        ulong holes = marks[block];
        if (!holes) {
            continue;
        }

        holes &= low_bits(survivors - block * PARTICLE_BLOCK);
        for (uint earlier = deaths_before[block]; holes; holes &= holes - 1, earlier++) {
            const size_t to = block * PARTICLE_BLOCK + lowest_bit(holes);
            const size_t from =
                find_survivor(marks, deaths_before, survivors - 1 - earlier,
                              survivors / PARTICLE_BLOCK, (live - 1) / PARTICLE_BLOCK);
            for (size_t plane = 0; plane <= ID_PLANE; plane++) {
                points[plane * args.stride + to] = points[plane * args.stride + from];
            }
            for (size_t plane = 0; plane < 3; plane++) {
                velocities[plane * args.stride + to] = velocities[plane * args.stride + from];
            }
        }
    }
}

/*
 * Flight under gravity and linear drag has a closed form. With a the acceleration at the start, the
 * velocity gains a * `gain` and the position v * `seconds` + a * `lead`.
 */
typedef struct {
    floatn seconds, gain, lead;
} flight;

INLINE flight plan_flight(floatn seconds, float drag) {
    const floatn z = drag * seconds;
    const floatn series =
        0.5f - z * (1.0f / 6 - z * (1.0f / 24 - z * (1.0f / 120 - z * (1.0f / 720))));
    const floatn exact = (1.0f - exp(-z)) / z;

    const intn small = z < 0.25f;
    const flight planned = {seconds, seconds * (small ? 1.0f - z * series : exact),
                            seconds * seconds * (small ? series : (1.0f - exact) / z)};
    return planned;
}

/* Flies particles on from the given state, and stores them where the pointers are. */
INLINE void fly(const mw_particles_args *args, const mw_noise_args *noise, flight planned,
                vec3n position, vec3n velocity, __global float *points,
                __global float *velocities) {
    const vec3n acceleration = add_scaled3(splat3(args->push), velocity, -args->drag);
    const vec3n carried = add3(velocity, sample_noise(noise, position));
    const vec3n move = add_scaled3(scale3(carried, planned.seconds), acceleration, planned.lead);
    store3(add3(position, move), points, args->stride);
    store3(add_scaled3(velocity, acceleration, planned.gain), velocities, args->stride);
}

KERNEL advance(const mw_particles_args args, const mw_noise_args noise,
               __global const ulong *restrict tallies, __global const uint *restrict deaths_before,
               __global float *restrict points, __global float *restrict velocities) {
    __global float *ages = points + (size_t)AGE_PLANE * args.stride;
    const flight planned = plan_flight(args.seconds, args.drag);

    FOR_EACH (i, survivor_count(&args, tallies, deaths_before), LANES) {
#pragma unroll
        for (size_t plane = 0; plane < 3; plane++) {
            FETCH_AHEAD(points + plane * args.stride + i + 256);
            FETCH_AHEAD(velocities + plane * args.stride + i + 256);
        }
        FETCH_AHEAD(ages + i + 256);

        STORE(float, LOAD(float, ages + i) + args.seconds, ages + i);
        fly(&args, &noise, planned, load3(points + i, args.stride),
            load3(velocities + i, args.stride), points + i, velocities + i);
    }
}

INLINE uintn scramble(uintn bits) {
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return bits ^ bits >> 16;
}

/* A particle's `draw`th random number, in [0, 1). */
INLINE floatn random_unit(uintn key, uint draw) {
    return convert_floatn(as_intn(scramble(key + draw * 0x9e3779b9u) >> 8)) * 0x1p-24f;
}

/* Births are spread over the step: each flies only for its age. */
KERNEL emit(const mw_particles_args args, const mw_noise_args noise, ulong due,
            __global ulong *restrict tallies, __global const uint *restrict deaths_before,
            __global float *restrict points, __global float *restrict velocities) {
    const uint survivors = survivor_count(&args, tallies, deaths_before);
    const uint births = min(args.births, args.max_count - survivors);
    if (get_global_id(0) == 0) {
        __global ulong *next = tallies + 2 * (1 - args.tally);
        next[TALLY_LIVE] = survivors + births;
        next[TALLY_DROPPED] = tallies[2 * args.tally + TALLY_DROPPED] + (due - births);
    }

    FOR_EACH (i, births, LANES) {
        const intn number = (int)i + LANE_NUMBERS;
        const uintn id = args.first_id + as_uintn(number);
        const uintn key = scramble(id ^ scramble((uintn)(args.seed)));
        const floatn born =
            fma(convert_floatn(number), (floatn)(-args.age_step), (floatn)(args.first_age));
        const floatn age = born > 0.0f ? born : 0.0f;

        const vec3n position = vec3((random_unit(key, 0) - 0.5f) * args.box[0] + args.centre[0],
                                    (random_unit(key, 1) - 0.5f) * args.box[1] + args.centre[1],
                                    (random_unit(key, 2) - 0.5f) * args.box[2] + args.centre[2]);

        /* Even in height is even in area on a sphere's cap. */
        const floatn drop = random_unit(key, 3) * args.cap_height;
        const floatn radius = sqrt(drop * (2.0f - drop));
        const floatn turn = (2.0f * random_unit(key, 4) - 1.0f) * M_PI_F;
        vec3n direction = scale3(splat3(args.frame[0]), 1.0f - drop);
        direction = add_scaled3(direction, splat3(args.frame[1]), radius * cos(turn));
        direction = add_scaled3(direction, splat3(args.frame[2]), radius * sin(turn));

        __global float *out = points + survivors + i;
        fly(&args, &noise, plan_flight(age, args.drag), position, scale3(direction, args.speed),
            out, velocities + survivors + i);
        STORE(float, age, out + (size_t)AGE_PLANE * args.stride);
        STORE(uint, id, (__global uint *)out + (size_t)ID_PLANE * args.stride);
    }
}
