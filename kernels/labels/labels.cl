/*
 * The walls between the labels of a volume, all at once.
 *
 * A cell lies between eight samples. As in surface nets (Gibson, 1998), a cell with several labels
 * gets a vertex, and two neighbouring samples that differ get a wall through the four cells around
 * them. That alone would pinch a label wherever it touches itself only along an edge or at a
 * corner. So such a cell is split into the six tetrahedra of Freudenthal's triangulation, each with
 * a vertex, and the diagonals that they add get narrow walls too. Every label is then bounded by a
 * manifold.
 *
 * A word is 16 cells of a row. Its entry in `kinds` has a bit for each cell with vertices, and
 * above those a bit for each that is split. Corners and directions are numbered by bits: 1 for X,
 * 2 for Y and 4 for Z. Rows and planes begin with background, which also ends the one before.
 */
#include "kernels/common/common.clh"
#include "kernels/labels/args.h"

#define ALL_CELLS 0xffffu

/* A tetrahedron is a path from corner 0 to corner 7. It is numbered by its first and last axes. */
#define TETRAHEDRON(first, last) (2 * (first) + ((last) == ((first) + 2) % 3))

INLINE size_t corner_offset(const mw_walls_args *args, int corner) {
    const size_t words = (corner >> 1 & 1) * args->row_words + (corner >> 2) * args->plane_words;
    return WORD_CELLS * words + (corner & 1);
}

/* A CPU compares the labels of a whole word at once, in their own width. */
#if LANES == 1
#define CELLS_AT_ONCE 1
#define LOAD_LABELS(pointer) (*(pointer))
#define CELL_BITS(truths) ((uint)((truths) != 0))
typedef uint labeln;
typedef int truthn;
#else
#define CELLS_AT_ONCE WORD_CELLS
#define LOAD_LABELS(pointer) LOAD_VECTOR(LABEL, 16, pointer)
#define CELL_BITS(truths) bits_of16(convert_int16(truths))
typedef JOIN(LABEL, 16) labeln;
typedef JOIN(SIGNED_LABEL, 16) truthn;
#endif

INLINE labeln load_corner(const mw_walls_args *args, __global const LABEL *cells, int corner) {
    return LOAD_LABELS(cells + corner_offset(args, corner));
}

/* Whether some label has two corners, or all but two, that meet only across a diagonal. */
INLINE truthn is_pinched(const labeln at[8]) {
    truthn pinched = 0;
#pragma unroll
    for (int p = 0; p < 8; p++) {
        const truthn x = at[p] != at[p ^ 1], y = at[p] != at[p ^ 2], z = at[p] != at[p ^ 4];
        pinched |= (x & y & (at[p] == at[p ^ 3])) | (x & z & (at[p] == at[p ^ 5])) |
                   (y & z & (at[p] == at[p ^ 6]));

        const labeln ring = at[p ^ 1];
        const truthn has_ring = (ring == at[p ^ 2]) & (ring == at[p ^ 3]) & (ring == at[p ^ 4]) &
                                (ring == at[p ^ 5]) & (ring == at[p ^ 6]) & (ring != at[p ^ 7]);
        pinched |= x & y & z & (has_ring | (at[p] == at[p ^ 7]));
    }
    return pinched;
}

KERNEL classify_cells(const mw_walls_args args, __global const LABEL *restrict labels,
                      __global uint *restrict kinds) {
    FOR_EACH (word, args.words, 1) {
        uint kind = 0;
        for (int x = 0; x < WORD_CELLS; x += CELLS_AT_ONCE) {
            labeln at[8];
            labeln differences = 0;
#pragma unroll
            for (int corner = 0; corner < 8; corner++) {
                at[corner] = load_corner(&args, labels + (size_t)word * WORD_CELLS + x, corner);
                differences |= at[corner] ^ at[0];
            }

            const uint mixed = CELL_BITS(differences != (labeln)(0));
            if (mixed != 0) {
                kind |= (mixed | CELL_BITS(is_pinched(at)) << WORD_CELLS) << x;
            }
        }
        kinds[word] = kind;
    }
}

/* A word, and the cells that lie behind its own. Each array is indexed by a direction. */
typedef struct {
    uint walls[8]; /* The cells whose first corner differs from the one in that direction. */
    uint split[8]; /* The cells whose neighbour against that direction is split. */
} neighbourhood;

INLINE uint word_behind(const mw_walls_args *args, uint word, int direction) {
    return word - min(word, (uint)(corner_offset(args, direction) / WORD_CELLS));
}

INLINE void look_around(const mw_walls_args *args, uint word, __global const LABEL *labels,
                        __global const uint *kinds, neighbourhood *near) {
#pragma unroll
    for (int direction = 0; direction < 8; direction += 2) {
        const uint other = word_behind(args, word, direction);
        near->split[direction] = kinds[other] >> WORD_CELLS;
        near->split[direction + 1] = near->split[direction] << 1 | kinds[sub_sat(other, 1u)] >> 31;
        near->walls[direction] = near->walls[direction + 1] = 0;
    }

    for (int x = 0; x < WORD_CELLS && word >= args->first_meshed_word; x += CELLS_AT_ONCE) {
        __global const LABEL *cells = labels + (size_t)word * WORD_CELLS + x;
        const labeln own = load_corner(args, cells, 0);
#pragma unroll
        for (int direction = 1; direction < 8; direction++) {
            near->walls[direction] |= CELL_BITS(load_corner(args, cells, direction) != own) << x;
        }
    }
}

INLINE uint count_vertices(uint kind, uint cells) {
    return popcount(kind & cells) + 5 * popcount(kind >> WORD_CELLS & cells);
}

/* Every wall but the body diagonal's has two tetrahedra in its own cell, and two in the cell behind
 * it along all the other axes. Each of those cells adds a corner to it if it is split. */
KERNEL count_walls(const mw_walls_args args, __global const LABEL *restrict labels,
                   __global const uint *restrict kinds, __global uint *restrict vertex_counts,
                   __global uint *restrict triangle_counts) {
    FOR_EACH (word, args.words, 1) {
        uint triangles = 0;
        if (kinds[word] != 0) {
            neighbourhood near;
            look_around(&args, word, labels, kinds, &near);
            triangles = 4 * popcount(near.walls[7] & near.split[0]);
#pragma unroll
            for (int direction = 1; direction < 7; direction++) {
                const uint walls = near.walls[direction];
                const bool is_axis = (direction & (direction - 1)) == 0;
                triangles += (is_axis ? 2 * popcount(walls) : 0) + popcount(walls & near.split[0]) +
                             popcount(walls & near.split[7 - direction]);
            }
        }
        vertex_counts[word] = count_vertices(kinds[word], ALL_CELLS);
        triangle_counts[word] = triangles;
    }
}

INLINE void write_vertex(const mw_walls_args *args, float3 place, __global float *out) {
#pragma unroll
    for (int row = 0; row < 3; row++) {
        const float *m = args->to_world + 4 * row;
        out[row] = m[0] * place.x + m[1] * place.y + m[2] * place.z + m[3];
    }
}

INLINE float3 along(int axis) {
    return (float3)(axis == 0, axis == 1, axis == 2);
}

INLINE void write_vertices(const mw_walls_args *args, uint word, uint kind, __global float *out) {
    const float3 first = (float3)(word % args->row_words * WORD_CELLS - 0.5f,
                                  word % args->plane_words / args->row_words - 0.5f,
                                  word / args->plane_words + args->first_plane);
    for (uint left = kind & ALL_CELLS; left != 0; left &= left - 1) {
        const uint cell = lowest_bit(left);
        const float3 centre = first + (float3)(cell, 0.0f, 0.0f);
        if (!(kind >> WORD_CELLS >> cell & 1)) {
            write_vertex(args, centre, out);
            out += 3;
            continue;
        }

        for (int number = 0; number < 6; number++, out += 3) {
            const int axis = number / 2, last = (axis + 1 + number % 2) % 3;
            write_vertex(args, centre + args->spread * (along(axis) - along(last)), out);
        }
    }
}

/* Writes a wall as a fan of triangles, and moves on. */
typedef struct {
    __global uint *indices;
    __global uint2 *sides;
    uint hub, last;
    uint2 labels;
    bool is_reversed;
} fan;

INLINE void add_corner(fan *out, uint vertex) {
    if (vertex != out->last && out->last != out->hub) {
        out->indices[0] = out->hub;
        out->indices[1] = out->is_reversed ? vertex : out->last;
        out->indices[2] = out->is_reversed ? out->last : vertex;
        out->indices += 3;
        *out->sides++ = out->labels;
    }
    out->last = vertex;
}

/* The cells behind one cell, again by direction. */
typedef struct {
    uint first[8]; /* Their first vertices. */
    uint split[8]; /* 1 or 0. */
} cell_block;

INLINE uint vertex_of(const cell_block *cells, int behind, int first_axis, int last_axis) {
    return cells->first[behind] + cells->split[behind] * TETRAHEDRON(first_axis, last_axis);
}

/* Goes through the tetrahedra around an edge, counter-clockwise as seen from its far end. */
INLINE void write_wall(const cell_block *cells, int direction, fan *out) {
    const int odd_one = popcount(direction) == 2 ? 7 - direction : direction;
    const int a = odd_one >> 1 & 3, b = (a + 1) % 3, c = (a + 2) % 3;
    if (direction == 7) {
        out->hub = out->last = vertex_of(cells, 0, 0, 1);
        add_corner(out, vertex_of(cells, 0, 0, 2));
        add_corner(out, vertex_of(cells, 0, 1, 2));
        add_corner(out, vertex_of(cells, 0, 1, 0));
        add_corner(out, vertex_of(cells, 0, 2, 0));
        add_corner(out, vertex_of(cells, 0, 2, 1));
    } else if (odd_one != direction) {
        out->hub = out->last = vertex_of(cells, 0, c, a);
        add_corner(out, vertex_of(cells, 0, b, a));
        add_corner(out, vertex_of(cells, 1 << a, a, c));
        add_corner(out, vertex_of(cells, 1 << a, a, b));
    } else {
        out->hub = out->last = vertex_of(cells, 0, a, c);
        add_corner(out, vertex_of(cells, 0, a, b));
        add_corner(out, vertex_of(cells, 1 << b, b, c));
        add_corner(out, vertex_of(cells, 7 - direction, c, a));
        add_corner(out, vertex_of(cells, 7 - direction, b, a));
        add_corner(out, vertex_of(cells, 1 << c, c, b));
    }
}

/* A wall faces the lower of its two labels. */
INLINE void face_wall(const mw_walls_args *args, __global const LABEL *corners, int direction,
                      fan *out) {
    const uint own = corners[0], other = corners[corner_offset(args, direction)];
    out->labels = (uint2)(max(own, other), min(own, other));
    out->is_reversed = (own < other) != args->mirrored;
}

/* The entries of a word and of those behind it along Y, Z and both. */
typedef struct {
    uint kinds[4], vertex_starts[4];
} word_block;

/* For a word that is near a split cell. `labels` are the word's own. */
INLINE void write_fans(const mw_walls_args *args, __global const LABEL *labels,
                       const neighbourhood *near, const word_block *words, fan out) {
    for (uint left = words->kinds[0] & ALL_CELLS; left != 0; left &= left - 1) {
        const uint cell = lowest_bit(left);
        cell_block cells;
#pragma unroll
        for (int behind = 0; behind < 8; behind += 2) {
            cells.split[behind] = near->split[behind] >> cell & 1;
            cells.split[behind + 1] = near->split[behind + 1] >> cell & 1;
            cells.first[behind] = words->vertex_starts[behind / 2] +
                                  count_vertices(words->kinds[behind / 2], (1u << cell) - 1);
            cells.first[behind + 1] = cells.first[behind] - 1 - 5 * cells.split[behind + 1];
        }

#pragma unroll
        for (int direction = 1; direction < 8; direction++) {
            const uint has_area =
                popcount(direction) == 1 ? 1 : cells.split[0] | cells.split[7 - direction];
            if (near->walls[direction] >> cell & has_area) {
                face_wall(args, labels + cell, direction, &out);
                write_wall(&cells, direction, &out);
            }
        }
    }
}

/* The same triangles for any other word. Its walls are all squares, so each one's place is known,
 * and no cell has to be asked which it has. */
INLINE void write_squares(const mw_walls_args *args, __global const LABEL *labels,
                          const neighbourhood *near, const word_block *words, fan out) {
#pragma unroll
    for (int axis = 0; axis < 3; axis++) {
        const int b = 1 << (axis + 1) % 3, c = 1 << (axis + 2) % 3;
        const int around[4] = {0, b, b | c, c};
        for (uint left = near->walls[1 << axis]; left != 0; left &= left - 1) {
            const uint cell = lowest_bit(left), earlier = (1u << cell) - 1;
            uint place = 0;
#pragma unroll
            for (int other = 0; other < 3; other++) {
                place += 2 * popcount(near->walls[1 << other] &
                                      (other < axis ? 2 * earlier + 1 : earlier));
            }

            uint corners[4];
#pragma unroll
            for (int i = 0; i < 4; i++) {
                corners[i] = words->vertex_starts[around[i] / 2] +
                             popcount(words->kinds[around[i] / 2] & earlier) - around[i] % 2;
            }

            face_wall(args, labels + cell, 1 << axis, &out);
            const uint turn = out.is_reversed;
#pragma unroll
            for (int i = 0; i < 2; i++) {
                __global uint *triangle = out.indices + 3 * (place + i);
                triangle[0] = corners[0];
                triangle[1 + turn] = corners[1 + i];
                triangle[2 - turn] = corners[2 + i];
                out.sides[place + i] = out.labels;
            }
        }
    }
}

KERNEL emit_walls(const mw_walls_args args, __global const LABEL *restrict labels,
                  __global const uint *restrict kinds, __global const uint *restrict vertex_starts,
                  __global const uint *restrict triangle_starts, __global float *restrict positions,
                  __global uint *restrict indices, __global uint2 *restrict sides) {
    FOR_EACH (word, args.words, 1) {
        if (kinds[word] == 0) {
            continue;
        }
        write_vertices(&args, word, kinds[word], positions + 3 * (size_t)vertex_starts[word]);

        neighbourhood near;
        look_around(&args, word, labels, kinds, &near);
        word_block words;
        uint split = 0;
#pragma unroll
        for (int i = 0; i < 4; i++) {
            words.kinds[i] = kinds[word_behind(&args, word, 2 * i)];
            words.vertex_starts[i] = vertex_starts[word_behind(&args, word, 2 * i)];
            split |= near.split[2 * i + 1];
        }

        fan out;
        out.indices = indices + 3 * (size_t)triangle_starts[word];
        out.sides = sides + triangle_starts[word];
        if (LANES == 1 || split != 0) { /* A GPU's neighbouring words would take both ways. */
            write_fans(&args, labels + (size_t)word * WORD_CELLS, &near, &words, out);
        } else {
            write_squares(&args, labels + (size_t)word * WORD_CELLS, &near, &words, out);
        }
    }
}
