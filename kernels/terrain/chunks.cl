/*
 * The stages of kernels/isosurface/marching_cubes.clh, for a batch of chunks. Each chunk first gets
 * a plain copy of its samples and of a layer around them. It then works in the whole terrain's
 * coordinates, so a vertex on a border comes out the same, bit for bit, in each chunk that has it.
 */
#define SAMPLE short
#include "kernels/isosurface/marching_cubes.clh"

#include "kernels/collision/field.clh"
#include "kernels/common/scan.clh"
#include "kernels/terrain/args.h"

/* Copies one plane of a chunk's window of samples. The whole work-group calls it. A window
 * begins at a multiple of 16 along X. */
INLINE void copy_plane(__constant mw_field_args *field, const mw_batch_args *batch,
                       __global const mw_chunk_job *job, int plane, __global const uint *pages,
                       __global const short *bricks, __global short *window) {
    const int width = batch->window_size[0], rows = batch->window_size[1];
    const int left = job->window[0], top = job->window[1];
    const int z = clamp_index(job->window[2] + plane, field->samples[2]);
    window += (size_t)plane * rows * width;

    for (int x = 0; x < width; x += BRICK) {
        __global const short *brick = bricks;
        int brick_top = -1;
        for (int row = get_local_id(0); row < rows; row += GROUP) {
            const int y = clamp_index(top + row, field->samples[1]);
            if ((y & -BRICK) != brick_top) {
                brick_top = y & -BRICK;
                brick =
                    bricks + find_brick_row(field, pages, clamp_index(left + x, field->samples[0]),
                                            brick_top, z);
            }

            __global const short *from = brick + (y - brick_top) * BRICK;
            __global short *to = window + (size_t)row * width + x;
            if (x + BRICK <= width) {
                STORE_VECTOR(short, 16, LOAD_VECTOR(short, 16, from), to);
            } else {
                for (int i = 0; i < width - x; i++) {
                    to[i] = from[i];
                }
            }
        }
    }
}

/* A work-group for each plane of each window. */
KERNEL copy_windows(__constant mw_field_args *restrict field, const mw_batch_args batch,
                    uint padding, __global const mw_chunk_job *restrict jobs,
                    __global const uint *restrict pages, __global const short *restrict bricks,
                    __global short *restrict samples) {
    const size_t chunk = (uint)get_group_id(0) / batch.window_size[2];
    copy_plane(field, &batch, jobs + chunk, (uint)get_group_id(0) % batch.window_size[2], pages,
               bricks, samples + padding + chunk * batch.sample_slot);
}

/* One work-item's view of its chunk. The triangles' counts follow the vertices' in the slot. */
typedef struct {
    mw_cubes_args args;
    uint item;
    size_t number;
    size_t samples, signs, vertex_counts, triangle_counts;
} chunk;

INLINE void find_chunk(const mw_cubes_args *common, const mw_batch_args *batch,
                       __global const mw_chunk_job *jobs, chunk *own) {
    own->number = (uint)get_global_id(0) / batch->items;
    own->item = (uint)get_global_id(0) % batch->items;
    own->samples = own->number * batch->sample_slot;
    own->signs = own->number * batch->sign_slot;
    own->vertex_counts = own->number * 4 * batch->count_slot;
    own->triangle_counts = own->vertex_counts + 3 * batch->count_slot;

    __global const mw_chunk_job *job = jobs + own->number;
    mw_cubes_args *args = &own->args;
    *args = *common;
    for (int axis = 0; axis < 3; axis++) {
        args->origin[axis] = job->origin[axis];
        args->window[axis] = job->window[axis];
    }

    args->grid[0] = job->grid[0];
    args->grid[1] = job->grid[1];
    args->meshed_planes = args->counted_planes = args->sign_planes = job->grid[2];
}

/* Turns a chunk's counts into offsets, and stores its totals. The whole work-group calls it. */
INLINE void scan_chunk(const chunk *own, __global mw_chunk_job *job, __global uint *counts,
                       __local ulong *sums) {
    const size_t segments = own->args.counted_planes * own->args.grid[1] * own->args.segments;
    const uint vertices = scan_range(counts + own->vertex_counts, 0, 3 * segments, 0, sums);
    const uint triangles = scan_range(counts + own->triangle_counts, 0, segments, 0, sums);
    if (own->item == 0) {
        job->vertex_count = counts[own->vertex_counts + 3 * segments] = vertices;
        job->triangle_count = counts[own->triangle_counts + segments] = triangles;
    }
}

#if LANES > 1
/* On a CPU a launch costs as much as a chunk's stage, so one work-item takes a chunk through
 * all four stages. */
KERNEL count_chunk(const mw_cubes_args common, const mw_batch_args batch,
                   __global mw_chunk_job *restrict jobs, __constant mw_field_args *restrict field,
                   uint tiles, __global const uint *restrict pages,
                   __global const short *restrict bricks, __global short *restrict samples,
                   __global ulong *restrict signs, __global uint *restrict counts) {
    __local ulong sums[GROUP];
    chunk own;
    find_chunk(&common, &batch, jobs, &own);

    for (int plane = 0; plane < own.args.sign_planes + 2; plane++) {
        copy_plane(field, &batch, jobs + own.number, plane, pages, bricks,
                   samples + common.sample_padding + own.samples);
    }

    for (uint tile = 0; tile < tiles; tile++) {
        classify_points(&own.args, tile, samples + own.samples, signs + own.signs);
    }

    for (uint tile = 0; tile < tiles; tile++) {
        count_outputs(&own.args, tile, signs + own.signs, counts + own.vertex_counts,
                      counts + own.triangle_counts);
    }
    scan_chunk(&own, jobs + own.number, counts, sums);
}
#else
KERNEL classify(const mw_cubes_args common, const mw_batch_args batch,
                __global const mw_chunk_job *restrict jobs, __global const short *restrict samples,
                __global ulong *restrict signs) {
    chunk own;
    find_chunk(&common, &batch, jobs, &own);
    classify_points(&own.args, own.item, samples + own.samples, signs + own.signs);
}

KERNEL count(const mw_cubes_args common, const mw_batch_args batch,
             __global const mw_chunk_job *restrict jobs, __global const ulong *restrict signs,
             __global uint *restrict counts) {
    chunk own;
    find_chunk(&common, &batch, jobs, &own);
    count_outputs(&own.args, own.item, signs + own.signs, counts + own.vertex_counts,
                  counts + own.triangle_counts);
}

/* A work-group for each chunk. */
KERNEL scan_counts(const mw_cubes_args common, const mw_batch_args batch,
                   __global mw_chunk_job *restrict jobs, __global uint *restrict counts) {
    __local ulong sums[GROUP];
    chunk own;
    find_chunk(&common, &batch, jobs, &own);

    scan_chunk(&own, jobs + own.number, counts, sums);
}
#endif

/*
 * A chunk's first `vertex_items` work-items, which are whole groups, write vertices; the rest
 * triangles.
 */
KERNEL emit(const mw_cubes_args common, const mw_batch_args batch,
            __global const mw_chunk_job *restrict jobs, uint vertex_items,
            __global const short *restrict samples, __global const ulong *restrict signs,
            __global const uint *restrict counts, __global float *restrict positions,
            __global float *restrict normals, __global uint *restrict indices) {
    __local uint starts[GROUP + 1];
    chunk own;
    find_chunk(&common, &batch, jobs, &own);
    __global const mw_chunk_job *job = jobs + own.number;
    if (job->vertex_count > job->vertex_room || job->triangle_count > job->triangle_room) {
        return;
    }
    own.args.first_vertex = job->first_vertex;

    if (own.item < vertex_items) {
        const size_t first = 3 * (size_t)own.args.first_vertex;
        write_vertices(&own.args, own.item, samples + own.samples, signs + own.signs,
                       counts + own.vertex_counts, positions + first, normals + first, starts);
    } else {
        write_triangles(&own.args, own.item - vertex_items, signs + own.signs,
                        counts + own.vertex_counts, counts + own.triangle_counts,
                        indices + 3 * (size_t)job->first_triangle, starts);
    }
}
