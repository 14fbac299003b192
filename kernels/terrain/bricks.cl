/* Writes a terrain's bricks: first from a generator, and later with brushes.
 *
 * A job never writes the slot that it reads. So smoothing sees its neighbours as they were, and
 * undo only has to keep the old slot. A job also reports whether its brick came out wholly air
 * or wholly solid, so that the host can drop it. */
#include "kernels/common/common.clh"

#include "kernels/collision/field.clh"
#include "kernels/collision/shapes.clh"
#include "kernels/noise/noise.clh"
#include "kernels/terrain/args.h"

enum {
    FLAT,
    HILLS,
    HEIGHTMAP,
    VOLUME
};
enum {
    DIG,
    BUILD,
    SMOOTH,
    FLATTEN
};

/* Rounds and stores depths that are in field units, and returns their BRICK_ flags. */
INLINE intn store_depths(floatn depth, intn before, __global short *out) {
    depth = lane_min(lane_max(depth, -FIELD_LIMIT), FIELD_LIMIT);
    const intn rounded = convert_intn(depth + (FIELD_LIMIT + 0.5f)) - FIELD_LIMIT;
    STORE(short, WIDE(convert_short)(rounded), out);
    return (rounded != -FIELD_LIMIT ? (intn)(BRICK_NOT_AIR) : 0) |
           (rounded != FIELD_LIMIT ? (intn)(BRICK_NOT_SOLID) : 0) |
           (rounded != before ? (intn)(BRICK_CHANGED) : 0);
}

/* Merges a work-group's flags into its job; a work-group lies within one brick. OR is the same
 * in any order, so these atomics are repeatable. */
INLINE void report(intn found, __local uint *shared, __global mw_brick_job *job) {
    int lanes[LANES];
    uint all = 0;
    STORE(int, found, lanes);
    for (int lane = 0; lane < LANES; lane++) {
        all |= lanes[lane];
    }

#if GROUP == 1
    atomic_or(&job->found, all);
#else
    if (get_local_id(0) == 0) {
        *shared = 0;
    }

    barrier(CLK_LOCAL_MEM_FENCE);
    atomic_or(shared, all);
    barrier(CLK_LOCAL_MEM_FENCE);
    if (get_local_id(0) == 0) {
        atomic_or(&job->found, *shared);
    }
#endif
}

OUT_OF_LINE float look_up(__constant mw_field_args *field, const mw_source_args *source,
                          __global const float *values, int x, int y, int z) {
    if (source->generator == VOLUME) {
        return values[((size_t)clamp_index(z, field->samples[2]) * field->samples[1] +
                       clamp_index(y, field->samples[1])) *
                          field->samples[0] +
                      clamp_index(x, field->samples[0])];
    }

    const float u =
        (float)clamp_index(x, field->samples[0]) * (source->size[0] - 1) / (field->samples[0] - 1);
    const float v =
        (float)clamp_index(z, field->samples[2]) * (source->size[1] - 1) / (field->samples[2] - 1);
    const int left = clamp_index((int)u, source->size[0]),
              right = clamp_index(left + 1, source->size[0]);
    const int top = clamp_index((int)v, source->size[1]);
    __global const float *near = values + (size_t)top * source->size[0];
    __global const float *far =
        values + (size_t)clamp_index(top + 1, source->size[1]) * source->size[0];
    const float a = near[left] + (near[right] - near[left]) * (u - left),
                b = far[left] + (far[right] - far[left]) * (u - left);
    return source->height + source->relief * (a + (b - a) * (v - top)) - y;
}

/* Tunnels run where two channels of noise are both near 0. They close before the floor. */
OUT_OF_LINE floatn hills_at(const mw_source_args *source, __constant mw_noise_args *hills,
                            __constant mw_noise_args *caves, vec3n p) {
    const floatn ground =
        source->height - p.y +
        source->relief * sample_noise(hills, vec3(p.x, HILL_STRETCH * p.y, p.z)).x;

    /* A cave is never emptier than its radius, so it changes nothing in the open air. */
    if (caves->octave_count == 0 || !ANY(ground > -source->cave_radius)) {
        return ground;
    }

    const vec3n n = sample_noise(caves, vec3(p.x, CAVE_STRETCH * p.y, p.z));
    const floatn square = n.x * n.x + n.y * n.y + 1e-12f;
    return lane_min(ground, source->cave_size * square * inverse_root(square) -
                                source->cave_radius +
                                lane_max(source->cave_radius + 2.0f - p.y, 0.0f));
}

KERNEL sample_source(__constant mw_field_args *restrict field, const mw_source_args source,
                     __constant mw_noise_args *restrict hills,
                     __constant mw_noise_args *restrict caves, uint count,
                     __global const mw_brick_job *restrict jobs,
                     __global const float *restrict values, __global float *restrict raw) {
    FOR_EACH (i, count * SOURCE_SAMPLES, LANES) {
        __global const int *corner = jobs[i / SOURCE_SAMPLES].corner;
        const intn place = (int)(i % SOURCE_SAMPLES) + LANE_NUMBERS;
        const intn x = corner[0] - 1 + place % SOURCE_SIDE;
        const intn y = corner[1] - 1 + place / SOURCE_SIDE % SOURCE_SIDE;
        const intn z = corner[2] - 1 + place / (SOURCE_SIDE * SOURCE_SIDE);

        if (source.generator == FLAT) {
            STORE(float, source.height - convert_floatn(y), raw + i);
        } else if (source.generator == HILLS) {
            STORE(float,
                  hills_at(&source, hills, caves,
                           vec3(convert_floatn(x), convert_floatn(y), convert_floatn(z))),
                  raw + i);
        } else {
            int xs[LANES], ys[LANES], zs[LANES];
            STORE(int, x, xs);
            STORE(int, y, ys);
            STORE(int, z, zs);
            for (int lane = 0; lane < LANES; lane++) {
                raw[i + lane] = look_up(field, &source, values, xs[lane], ys[lane], zs[lane]);
            }
        }
    }
}

/* Divides the generator's value by its slope, which gives roughly a distance. The steeper side
 * is used, so that thin sheets survive. */
KERNEL store_source(uint count, __global mw_brick_job *restrict jobs,
                    __global const float *restrict raw, __global short *restrict bricks) {
    __local uint shared;
    __global mw_brick_job *job = jobs + get_global_id(0) * SPAN / BRICK_SAMPLES;
    intn found = 0;

    FOR_EACH (i, count * BRICK_SAMPLES, LANES) {
        const uint own = i % BRICK_SAMPLES;
        __global const float *middle =
            raw + i / BRICK_SAMPLES * SOURCE_SAMPLES +
            ((own / (BRICK * BRICK) + 1) * SOURCE_SIDE + own / BRICK % BRICK + 1) * SOURCE_SIDE +
            own % BRICK + 1;
        const floatn value = LOAD(float, middle);

        floatn square = 1e-30f;
#pragma unroll
        for (int stride = 1; stride <= SOURCE_SIDE * SOURCE_SIDE; stride *= SOURCE_SIDE) {
            const floatn slope = lane_max(fabs(LOAD(float, middle + stride) - value),
                                          fabs(LOAD(float, middle - stride) - value));
            square += slope * slope;
        }
        const floatn depth = value * inverse_root(square) * FIELD_UNIT;
        found |= store_depths(value < 0.0f ? lane_min(depth, -1.0f) : depth, 0,
                              bricks + (size_t)job->to_slot * BRICK_SAMPLES + own);
    }
    report(found, &shared, job);
}

INLINE floatn mean_of_neighbours(__constant mw_field_args *field, __global const uint *pages,
                                 __global const short *bricks, int x, int y, int z) {
    float means[LANES];
    for (int lane = 0; lane < LANES; lane++, x++) {
        float sum = 0.0f;
        for (int side = -1; side <= 1; side += 2) {
            sum += field_sample(field, pages, bricks, x + side, y, z) +
                   field_sample(field, pages, bricks, x, y + side, z) +
                   field_sample(field, pages, bricks, x, y, z + side);
        }
        means[lane] = sum * (1.0f / 6);
    }
    return LOAD(float, means);
}

/* `shape` is in voxels. */
KERNEL apply_brush(__constant mw_field_args *restrict field,
                   __constant mw_shape_args *restrict shape, const mw_brush_args brush, uint count,
                   __global mw_brick_job *restrict jobs, __global const uint *restrict pages,
                   __global short *bricks) {
    __local uint shared;
    __global mw_brick_job *job = jobs + get_global_id(0) * SPAN / BRICK_SAMPLES;
    __global const short *from = bricks + (size_t)job->from_slot * BRICK_SAMPLES;
    __global short *to = bricks + (size_t)job->to_slot * BRICK_SAMPLES;
    const int corner[3] = {job->corner[0], job->corner[1], job->corner[2]};
    intn found = 0;

    FOR_EACH (i, count * BRICK_SAMPLES, LANES) {
        const uint own = i % BRICK_SAMPLES;
        const int x = corner[0] + own % BRICK, y = corner[1] + own / BRICK % BRICK,
                  z = corner[2] + own / (BRICK * BRICK);
        const intn before = convert_intn(LOAD(short, from + own));
        const floatn old = convert_floatn(before);
        if (y < brush.low[1] || y > brush.high[1] || z < brush.low[2] || z > brush.high[2]) {
            found |= store_depths(old, before, to + own);
            continue;
        }

        vec3n unused;
        const floatn distance = shape_distance(
            shape, vec3(convert_floatn(x + LANE_NUMBERS), (floatn)((float)y), (floatn)((float)z)),
            &unused);
        floatn fraction = brush.strength;
        if (brush.mode == SMOOTH || brush.mode == FLATTEN) {
            fraction *= lane_min(lane_max(-distance / brush.fade, 0.0f), 1.0f);
        }

        floatn target;
        if (brush.mode == DIG) {
            target = lane_min(old, distance * FIELD_UNIT);
        } else if (brush.mode == BUILD) {
            target = lane_max(old, -distance * FIELD_UNIT);
        } else if (brush.mode == SMOOTH) {
            target = mean_of_neighbours(field, pages, bricks, x, y, z);
        } else {
            target = (floatn)((brush.level - y) * FIELD_UNIT);
        }

        /* A brick's samples beyond the terrain stay as they are. */
        fraction = x + LANE_NUMBERS <= brush.high[0] ? fraction : 0.0f;
        target = lane_min(lane_max(target, -FIELD_LIMIT), FIELD_LIMIT);
        found |= store_depths((target - old) * fraction + old, before, to + own);
    }
    report(found, &shared, job);
}

/* Raises the surface, for piling snow or sand: shifts the field up by `share` of each sample's
 * `lifts`, at most one voxel, wherever that adds solid. */
KERNEL lift_bricks(__constant mw_field_args *restrict field, uint count, uint first_job,
                   float share, __global mw_brick_job *restrict jobs,
                   __global const float *restrict lifts, __global const uint *restrict pages,
                   __global short *bricks) {
    __local uint shared;
    __global mw_brick_job *job = jobs + get_global_id(0) * SPAN / BRICK_SAMPLES;
    __global const short *from = bricks + (size_t)job->from_slot * BRICK_SAMPLES;
    __global short *to = bricks + (size_t)job->to_slot * BRICK_SAMPLES;
    lifts += (size_t)first_job * BRICK_SAMPLES;
    intn found = 0;

    /* The row under the brick's lowest, in its first plane. */
    __global const short *under =
        bricks +
        find_brick_row(field, pages, job->corner[0], max(job->corner[1] - 1, 0), job->corner[2]);

    FOR_EACH (i, count * BRICK_SAMPLES, LANES) {
        const uint own = i % BRICK_SAMPLES;
        __global const short *below = own / BRICK % BRICK > 0 ? from + own - BRICK : under + own;
        const intn before = convert_intn(LOAD(short, from + own));
        const floatn gain = convert_floatn(convert_intn(LOAD(short, below)) - before);
        const floatn lift = lane_min(lane_max(share * LOAD(float, lifts + i), 0.0f), 1.0f);
        found |=
            store_depths(lane_max(gain, 0.0f) * lift + convert_floatn(before), before, to + own);
    }
    report(found, &shared, job);
}
