/*
 * Marching cubes for GPUs. marching_cubes.clh has the method. Each word of signs has three vertex
 * counts, stored by plane, axis, row and word, and one triangle count.
 *
 * The emit kernels give a work-item to each vertex or triangle, not to each cell: a work-group
 * takes GROUP counts and shares out what they add up to. So no work-item idles on an empty cell,
 * and neighbours write to neighbouring addresses.
 */
#include "marching_cubes.clh"

typedef struct {
    int x, y, plane; /* `x` is in whatever unit a row has `width` of. */
} place;

INLINE place find_place(const mw_cubes_args *args, uint number, uint width) {
    const uint row = number / width;
    const place found = {number % width, row % args->grid[1], row / args->grid[1]};
    return found;
}

INLINE uint word_count(const mw_cubes_args *args, int planes) {
    return (uint)planes * args->grid[1] * args->words;
}

/* A work-item for every 16 points. */
KERNEL classify(const mw_cubes_args args, __global const SAMPLE *restrict samples,
                __global ushort *restrict signs) {
    clear_sign_padding(&args, signs);
    const uint number = get_global_id(0);
    if (number >= 4 * word_count(&args, args.sign_planes)) {
        return;
    }

    const place own = find_place(&args, number, 4 * args.words);
    const int x = 16 * own.x - args.border;
    uint inside = 0;
    if (x < args.dims[0] && !is_border_row(&args, own.y, own.plane)) {
        const int first = max(x, 0);
        inside = classify16(&args, find_samples(&args, samples, own.plane) +
                                       (own.y - args.border) * args.dims[0] + first);
        inside = (inside & (uint)low_bits(args.dims[0] - first)) << (first - x);
    }
    signs[number] = (ushort)inside;
}

INLINE cell_numbers word_triangles(const mw_cubes_args *args, sign_row row, int word,
                                   ulong corners[8]) {
    load_corners(row, word, corners);
    return count_triangles(corners, has_cells(row) ? low_bits(args->grid[0] - 1 - 64 * word) : 0);
}

/* A work-item for every word. */
KERNEL count(const mw_cubes_args args, __global const ulong *restrict signs,
             __global uint *restrict vertex_counts, __global uint *restrict triangle_counts) {
    const uint number = get_global_id(0);
    if (number >= word_count(&args, args.counted_planes)) {
        return;
    }

    const place own = find_place(&args, number, args.words);
    const sign_row row = find_row(&args, signs, own.y, own.plane);
    for (int axis = 0; axis < 3; axis++) {
        vertex_counts[vertex_slot(&args, own.plane, axis, own.y, own.x)] =
            (uint)popcount(cut_edges(&args, row, own.x, axis));
    }

    ulong corners[8];
    triangle_counts[number] = (uint)sum_cells(word_triangles(&args, row, own.x, corners), ~0UL);
}

/* Brings the work-group's GROUP starts, and the one after them, into local memory. */
INLINE void share_starts(__global const uint *starts, uint count, __local uint *shared_starts) {
    shared_starts[get_local_id(0)] = starts[min((uint)get_global_id(0), count)];
    if (get_local_id(0) == 0) {
        shared_starts[GROUP] = starts[min((uint)get_global_id(0) + GROUP, count)];
    }
    barrier(CLK_LOCAL_MEM_FENCE);
}

/* Which of the work-group's counts an output belongs to. */
INLINE uint find_owner(__local const uint *starts, uint output) {
    uint owner = 0;
    for (uint step = GROUP / 2; step > 0; step /= 2) {
        owner += starts[owner + step] <= output ? step : 0;
    }
    return owner;
}

KERNEL emit_vertices(const mw_cubes_args args, __global const SAMPLE *restrict samples,
                     __global const ulong *restrict signs,
                     __global const uint *restrict vertex_starts,
                     __global float *restrict positions, __global float *restrict normals) {
    __local uint starts[GROUP + 1];
    share_starts(vertex_starts, 3 * word_count(&args, args.meshed_planes), starts);

    for (uint i = get_local_id(0); i < starts[GROUP] - starts[0]; i += GROUP) {
        const uint vertex = starts[0] + i;
        const uint owner = find_owner(starts, vertex);
        const place own = find_place(&args, get_group_id(0) * GROUP + owner, args.words);
        const int plane = own.plane / 3, axis = own.plane % 3;
        const ulong edges = cut_edges(&args, find_row(&args, signs, own.y, plane), own.x, axis);
        const int x = 64 * own.x + nth_bit(edges, vertex - starts[owner]);

        __global const SAMPLE *start = find_samples(&args, samples, plane) +
                                       (own.y - args.border) * args.dims[0] + x - args.border;
        int offsets[STENCIL];
        float stencil[STENCIL];
        find_stencil(&args, plane, axis, offsets);
#pragma unroll
        for (int entry = 0; entry < STENCIL; entry++) {
            stencil[entry] = (float)start[offsets[entry]];
        }

        vec3n position, normal;
        place_vertices(&args, stencil, x, own.y, plane, axis, &position, &normal);
        store_packed3(position, positions + 3 * (size_t)vertex, 1);
        store_packed3(normal, normals + 3 * (size_t)vertex, 1);
    }
}

/* The vertex on an edge of a cell: its word's start, plus the cut edges before it in that word. */
INLINE uint find_vertex(const mw_cubes_args *args, __global const ulong *signs,
                        __global const uint *vertex_starts, place cell, int edge) {
    const int axis = edge / 4, low = edge & 1, high = edge >> 1 & 1;
    const int x = cell.x + (axis == 0 ? 0 : low);
    const place word = {x / 64, cell.y + FROM_AXIS(axis, low, 0, high),
                        cell.plane + (axis == 2 ? 0 : high)};

    const ulong edges = cut_edges(args, find_row(args, signs, word.y, word.plane), word.x, axis);
    return args->first_vertex + vertex_starts[vertex_slot(args, word.plane, axis, word.y, word.x)] +
           (uint)popcount(edges & low_bits(x % 64));
}

KERNEL emit_triangles(const mw_cubes_args args, __global const ulong *restrict signs,
                      __global const uint *restrict vertex_starts,
                      __global const uint *restrict triangle_starts,
                      __global uint *restrict indices) {
    __local uint starts[GROUP + 1];
    share_starts(triangle_starts, word_count(&args, args.meshed_planes), starts);

    for (uint i = get_local_id(0); i < starts[GROUP] - starts[0]; i += GROUP) {
        const uint triangle = starts[0] + i;
        const uint owner = find_owner(starts, triangle);
        const uint rank = triangle - starts[owner];
        place own = find_place(&args, get_group_id(0) * GROUP + owner, args.words);

        ulong corners[8];
        const cell_numbers counts =
            word_triangles(&args, find_row(&args, signs, own.y, own.plane), own.x, corners);
        int cell = 0;
        for (int step = 32; step > 0; step /= 2) {
            cell += sum_cells(counts, low_bits(cell + step)) <= rank ? step : 0;
        }

        uint kind = 0;
#pragma unroll
        for (int corner = 0; corner < 8; corner++) {
            kind |= (uint)(corners[corner] >> cell & 1) << corner;
        }

        own.x = 64 * own.x + cell;
        __constant uchar *edges =
            CUBE_TRIANGLES[kind] + 3 * (rank - sum_cells(counts, low_bits(cell)));
        for (int k = 0; k < 3; k++) {
            indices[3 * (size_t)triangle + k] = find_vertex(&args, signs, vertex_starts, own,
                                                            edges[args.mirrored ? (3 - k) % 3 : k]);
        }
    }
}
