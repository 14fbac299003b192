/*
 * Marching cubes for CPUs: a work-item streams through a tile of whole rows. marching_cubes.clh has
 * the method. A row has three vertex counts, one for each axis, and one triangle count.
 */
#include "marching_cubes.clh"
typedef struct {
    int first_row, end_row;
    int first_plane, end_plane;
} tile;

INLINE tile find_tile(const mw_cubes_args *args, int planes) {
    const int across = (args->grid[1] + TILE_ROWS - 1) / TILE_ROWS;
    const int row = (int)(get_global_id(0) % across) * TILE_ROWS;
    const int plane = (int)(get_global_id(0) / across) * TILE_PLANES;
    const tile found = {row, min(row + TILE_ROWS, args->grid[1]), plane,
                        min(plane + TILE_PLANES, planes)};
    return found;
}

INLINE size_t row_number(const mw_cubes_args *args, int y, int plane) {
    return (size_t)plane * args->grid[1] + y;
}

INLINE void classify_row(const mw_cubes_args *args, __global const SAMPLE *samples, int count,
                         __global ulong *signs) {
    ulong carried = 0; /* A border moves every sign up by one place. */
    for (int word = 0; word < args->words; word++) {
        ulong inside = 0;
        if (64 * word < count) {
#pragma unroll
            for (int part = 0; part < 64; part += 16) {

                FETCH_AHEAD((__global const char *)(samples + 64 * word + part) + 4096);
                inside |= (ulong)classify16(args, samples + 64 * word + part) << part;
            }
            inside &= low_bits(count - 64 * word);
        }
        signs[word] = inside << args->border | carried;
        carried = inside >> 63 & args->border;
    }
}

KERNEL classify(const mw_cubes_args args, __global const SAMPLE *restrict samples,
                __global ulong *restrict signs) {
    clear_sign_padding(&args, (__global ushort *)signs);
    const tile own = find_tile(&args, args.sign_planes);
    for (int plane = own.first_plane; plane < own.end_plane; plane++) {
        __global const SAMPLE *plane_samples = find_samples(&args, samples, plane);
        for (int y = own.first_row; y < own.end_row; y++) {
            classify_row(&args, plane_samples + max(y - args.border, 0) * args.dims[0],
                         is_border_row(&args, y, plane) ? 0 : args.dims[0],
                         signs + row_number(&args, y, plane) * args.words);
        }
    }
}

/* For eight words from `word` on, the bits that stand for x below `end`. */
INLINE ulong8 bits_below(int end, int word) {
    const long8 count = end - 64 * (word + (long8)(0, 1, 2, 3, 4, 5, 6, 7));
    return count >= 64  ? (ulong8)(~0UL)
           : count <= 0 ? (ulong8)(0)
                        : ((ulong8)(1) << as_ulong8(count)) - 1;
}

INLINE ulong sum_lanes(ulong8 values) {
    const ulong4 four = values.lo + values.hi;
    const ulong2 two = four.lo + four.hi;
    return two.x + two.y;
}

KERNEL count(const mw_cubes_args args, __global const ulong *restrict signs,
             __global uint *restrict vertex_counts, __global uint *restrict triangle_counts) {
    const tile own = find_tile(&args, args.counted_planes);
    for (int plane = own.first_plane; plane < own.end_plane; plane++) {
        for (int y = own.first_row; y < own.end_row; y++) {
            const sign_row row = find_row(&args, signs, y, plane);

            /* Two counts to a lane. */
            ulong8 x_and_y = 0, z_and_triangles = 0;
            for (int word = 0; word < args.words; word += 8) {
                ulong8 corners[8];
                load_corners(row, word, corners);
                const ulong8 points = bits_below(args.grid[0], word);
                const ulong8 cells = bits_below(args.grid[0] - 1, word);
                x_and_y += count_bits((corners[0] ^ corners[1]) & cells) +
                           (count_bits((corners[0] ^ corners[2]) & points) << 32);
                z_and_triangles += count_bits((corners[0] ^ corners[4]) & points) +
                                   (sum_cells(count_triangles(corners, cells), cells) << 32);
            }

            const ulong first = sum_lanes(x_and_y), second = sum_lanes(z_and_triangles);
            vertex_counts[vertex_slot(&args, plane, 0, y, 0)] = (uint)first;
            vertex_counts[vertex_slot(&args, plane, 1, y, 0)] = (uint)(first >> 32);
            vertex_counts[vertex_slot(&args, plane, 2, y, 0)] = (uint)second;
            triangle_counts[row_number(&args, y, plane)] =
                has_cells(row) ? (uint)(second >> 32) : 0;
        }
    }
}

/*
 * Vertices. Cut edges are too sparse to fill a vector where they lie, so they queue up, each as
 * x << 8 | row in the tile. A plain loop then copies their stencils into columns, from which they
 * are placed a full vector at a time. That beats gather instructions, which on many processors are
 * slow by design or by microcode.
 */
#define QUEUE_LENGTH 128
#define QUEUE_ROOM (QUEUE_LENGTH + 64 + LANES)

/*
 * Always writes four entries and counts only the real ones: most words then need no branch. The
 * queue is volatile to keep the compiler from packing the four into a vector, which is slower.
 */
INLINE uint enqueue_edges(ulong edges, uint tag, volatile uint *queue) {
    const uint count = (uint)popcount(edges);
    do {
#pragma unroll
        for (int i = 0; i < 4; i++) {
            *queue++ = tag + (lowest_bit(edges) << 8);
            edges &= edges - 1;
        }
    } while (edges);
    return count;
}

/*
 * Narrow samples are copied four bytes at a time, which brings their neighbours along x too. This
 * gives the stencil's entry whose copy holds `entry`, and in `shift` how many samples further up.
 */
INLINE int find_carrier(int axis, int entry, int *shift) {
    const int beside_x = axis == 1 ? BESIDE_C : BESIDE_B;
    int carrier = entry;
    *shift = 0;
    if (axis == 0) {
        carrier = entry < BESIDE_B ? BEFORE : entry & ~2;
        *shift = entry < BESIDE_B ? entry : (entry & 2) / 2;
    } else if (entry == START || entry == END) {
        carrier = beside_x + 2 * (entry - START);
        *shift = 1;
    } else if (entry / 4 == beside_x / 4) {
        carrier = entry & ~1;
        *shift = 2 * (entry & 1);
    }

    if (*shift * sizeof(SAMPLE) >= 4) {
        *shift = 0;
        return entry;
    }
    return carrier;
}

INLINE int copy_four_bytes(__global const SAMPLE *samples) {
    return as_int(LOAD_VECTOR(uchar, 4, (__global const uchar *)samples));
}

INLINE floatn unpack_samples(intn copies, int shift) {
    const int bits = 8 * sizeof(SAMPLE);
    const intn topmost = copies << (32 - bits * (shift + 1));
    return bits == 32       ? as_floatn(copies)
           : (SAMPLE)-1 < 0 ? convert_floatn(topmost >> (32 - bits))
                            : convert_floatn(as_intn(as_uintn(topmost) >> (32 - bits)));
}

/* `samples` is at the tile's first point. */
INLINE void place_queued(const mw_cubes_args *args, __global const SAMPLE *samples, int first_row,
                         int plane, int axis, uint *queue, uint count, __global float *positions,
                         __global float *normals) {
    int offsets[STENCIL];
    int columns[STENCIL][QUEUE_ROOM];
    find_stencil(args, plane, axis, offsets);

    /* The surface will cross the next plane near here, and its stencils will reach one further. */
    const size_t ahead = (size_t)2 * args->dims[0] * args->dims[1];

    STORE(uint, (uintn)(queue[0]), queue + count); /* Idle lanes repeat a real edge. */
    const uint padded = (count + LANES - 1) / LANES * LANES;
#pragma clang loop vectorize(disable) unroll(disable)
    for (uint i = 0; i < padded; i++) {
        __global const SAMPLE *start =
            samples + ((queue[i] >> 8) + (queue[i] & 255) * args->dims[0]);
        FETCH_AHEAD(start + ahead);
#pragma unroll
        for (int entry = 0, shift; entry < STENCIL; entry++) {
            if (find_carrier(axis, entry, &shift) == entry) {
                columns[entry][i] = copy_four_bytes(start + offsets[entry]);
            }
        }
    }

    for (uint i = 0; i < count; i += LANES) {
        floatn stencil[STENCIL];
#pragma unroll
        for (int entry = 0, shift; entry < STENCIL; entry++) {
            const int carrier = find_carrier(axis, entry, &shift);
            stencil[entry] = unpack_samples(LOAD(int, columns[carrier] + i), shift);
        }

        const intn edges = as_intn(LOAD(uint, queue + i));
        vec3n position, normal;
        place_vertices(args, stencil, edges >> 8, first_row + (edges & 255), plane, axis, &position,
                       &normal);

        for (int line = 0; line < 3; line++) {
            FETCH_AHEAD(positions + 3 * i + 16 * line + 512);
            FETCH_AHEAD(normals + 3 * i + 16 * line + 512);
        }
        store_packed3(position, positions + 3 * i, count - i);
        store_packed3(normal, normals + 3 * i, count - i);
    }
}

INLINE void emit_along_axis(const mw_cubes_args *args, tile own, int plane, int axis,
                            __global const SAMPLE *samples, __global const ulong *signs,
                            __global const uint *vertex_starts, __global float *positions,
                            __global float *normals) {
    __global const uint *starts = vertex_starts + vertex_slot(args, plane, axis, 0, 0);
    samples = find_samples(args, samples, plane) + (own.first_row - args->border) * args->dims[0] -
              args->border;

    uint queue[QUEUE_ROOM];
    uint queued = 0;
    size_t placed = starts[own.first_row];
    const size_t end = starts[own.end_row];

    for (int y = own.first_row; placed < end; y++) {
        const sign_row row = find_row(args, signs, y, plane);
        const int words = starts[y] == starts[y + 1] ? 0 : args->words;
        for (int word = 0; word < words && placed < end; word++) {
            const uint tag = (uint)word << 14 | (y - own.first_row);
            queued += enqueue_edges(cut_edges(args, row, word, axis), tag, queue + queued);
            if (queued >= QUEUE_LENGTH || placed + queued == end) {
                place_queued(args, samples, own.first_row, plane, axis, queue, queued,
                             positions + 3 * placed, normals + 3 * placed);
                placed += queued;
                queued = 0;
            }
        }
    }
}

KERNEL emit_vertices(const mw_cubes_args args, __global const SAMPLE *restrict samples,
                     __global const ulong *restrict signs,
                     __global const uint *restrict vertex_starts,
                     __global float *restrict positions, __global float *restrict normals) {
    const tile own = find_tile(&args, args.meshed_planes);
    for (int plane = own.first_plane; plane < own.end_plane; plane++) {
        emit_along_axis(&args, own, plane, 0, samples, signs, vertex_starts, positions, normals);
        emit_along_axis(&args, own, plane, 1, samples, signs, vertex_starts, positions, normals);
        emit_along_axis(&args, own, plane, 2, samples, signs, vertex_starts, positions, normals);
    }
}

/*
 * Triangles. The edges of a row of cells lie on eight lines, and the vertices on each line are
 * numbered in order of x. So a walk along the row needs only the next number on each line. For
 * each index of a case, CUBE_WALK names the line (bits 0 to 2) and whether to go one further
 * (bit 3); CUBE_ADVANCE says which lines use up a number. A cell then costs one shuffle.
 */
INLINE uint16 look_up_indices(uint8 next, uint16 walk) {
#if defined(USE_AVX512)
    return as_uint16(__builtin_ia32_permvarsi512(as_int16((uint16)(next, next)), as_int16(walk))) +
           (walk >> 3);
#elif defined(USE_AVX2)
    const int8 lines = as_int8(next);
    return as_uint16((int16)(__builtin_ia32_permvarsi256(lines, as_int8(walk.lo)),
                             __builtin_ia32_permvarsi256(lines, as_int8(walk.hi)))) +
           (walk >> 3);
#else
    return shuffle(next, walk & 7) + (walk >> 3);
#endif
}

/* As bits_of16(). */
INLINE uint bits_of8(long8 truths) {
#if defined(USE_AVX512)
    return __builtin_ia32_cvtq2mask512(truths);
#elif defined(USE_AVX2)
    return __builtin_ia32_movmskpd256(as_double4(truths.lo)) |
           __builtin_ia32_movmskpd256(as_double4(truths.hi)) << 4;
#else
    return (uint)sum_lanes(as_ulong8(truths) & (ulong8)(1, 2, 4, 8, 16, 32, 64, 128));
#endif
}

/* As load_corners(), for a single word, with a corner in each lane. */
INLINE ulong8 corners_of_word(sign_row row, int word) {
    __global const ulong *low = row.signs + word, *high = low + row.next_plane;
    const ulong8 pairs =
        (ulong8)(LOAD_VECTOR(ulong, 2, low), LOAD_VECTOR(ulong, 2, low + row.next_row),
                 LOAD_VECTOR(ulong, 2, high), LOAD_VECTOR(ulong, 2, high + row.next_row));
    const ulong8 far = (ulong8)(0, 1, 0, 1, 0, 1, 0, 1);
    return pairs.s00224466 >> far | (pairs & far) << 63;
}

/* For eight words, the cells whose corners are not all on one side. */
INLINE ulong8 live_cells(const mw_cubes_args *args, sign_row row, int word) {
    ulong8 corners[8];
    load_corners(row, word, corners);
    ulong8 differing = 0;
#pragma unroll
    for (int corner = 1; corner < 8; corner++) {
        differing |= corners[corner] ^ corners[0];
    }
    return differing & bits_below(args->grid[0] - 1, word);
}

/* Writes whole vectors that overlap, except near `end`, where another work-item's output begins. */
INLINE __global uint *write_indices(uint16 indices, uint count, __global uint *out,
                                    __global const uint *end) {
    if (end - out >= 16) {
        STORE_VECTOR(uint, 16, indices, out);
        return out + count;
    }

    uint last[16];
    STORE_VECTOR(uint, 16, indices, last);
    for (uint i = 0; i < count; i++) {
        *out++ = last[i];
    }
    return out;
}

#define CELLS_AT_ONCE 2

/* Takes a word's cells a few at a time, to spare branches; a missing one is case 0, and adds
 * nothing. */
INLINE void walk_row(const mw_cubes_args *args, sign_row row, uint8 next, __global uint *out,
                     __global const uint *end) {
    __constant uchar(*walks)[16] = args->mirrored ? CUBE_WALK_MIRRORED : CUBE_WALK;
    for (int first = 0; first < args->words; first += 8) {
        const ulong8 cells = live_cells(args, row, first);
        ulong lives[8];
        STORE_VECTOR(ulong, 8, cells, lives);

        for (uint words = bits_of8(cells != 0); words; words &= words - 1) {
            const ulong8 corners = corners_of_word(row, first + lowest_bit(words));
            ulong live = lives[lowest_bit(words)];
            do {
                uint16 indices[CELLS_AT_ONCE];
                uint counts[CELLS_AT_ONCE];
#pragma unroll
                for (int i = 0; i < CELLS_AT_ONCE; i++) {
                    const uint kind = bits_of8((corners & (live & -live)) != 0);
                    live &= live - 1;
                    counts[i] = 3 * CUBE_TRIANGLE_COUNT[kind];
                    indices[i] =
                        look_up_indices(next, convert_uint16(LOAD_VECTOR(uchar, 16, walks[kind])));
                    next += convert_uint8(LOAD_VECTOR(uchar, 8, CUBE_ADVANCE[kind]));
                }
                FETCH_AHEAD(out + 256);
#pragma unroll
                for (int i = 0; i < CELLS_AT_ONCE; i++) {
                    out = write_indices(indices[i], counts[i], out, end);
                }
            } while (live);
        }
    }
}

KERNEL emit_triangles(const mw_cubes_args args, __global const ulong *restrict signs,
                      __global const uint *restrict vertex_starts,
                      __global const uint *restrict triangle_starts,
                      __global uint *restrict indices) {
    const tile own = find_tile(&args, args.meshed_planes);
    for (int plane = own.first_plane; plane < own.end_plane; plane++) {
        __global const uint *end =
            indices + 3 * (size_t)triangle_starts[row_number(&args, own.end_row, plane)];

        for (int y = own.first_row; y < own.end_row; y++) {
            const size_t number = row_number(&args, y, plane);
            if (triangle_starts[number] == triangle_starts[number + 1]) {
                continue;
            }

            const size_t rows = args.grid[1];
            __global const uint *low = vertex_starts + vertex_slot(&args, plane, 0, y, 0);
            __global const uint *high = low + 3 * rows;
            const uint8 next = (uint8)(LOAD_VECTOR(uint, 2, low), LOAD_VECTOR(uint, 2, high),
                                       low[rows], high[rows], LOAD_VECTOR(uint, 2, low + 2 * rows));
            walk_row(&args, find_row(&args, signs, y, plane), next + args.first_vertex,
                     indices + 3 * (size_t)triangle_starts[number], end);
        }
    }
}
