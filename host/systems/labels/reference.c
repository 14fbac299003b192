/*
 * The walls between labels, a cell at a time.
 *
 * It works from the definitions: a cell is split unless each label's corners are connected, and so
 * are the others; and a wall's corners are the tetrahedra that hold its edge, in order of angle.
 */
#include "systems/labels/backends.h"

#include "base/list.h"
#include "base/rotation.h"
#include "device/buffer.h"
#include "systems/isosurface/state.h"

#include <stdlib.h>
#include <string.h>

enum {
    CORNERS = 8,
    TETRAHEDRA = 6
};

/* The order in which each tetrahedron's path takes the axes. */
static const int paths[TETRAHEDRA][3] = {{0, 2, 1}, {0, 1, 2}, {1, 0, 2},
                                         {1, 2, 0}, {2, 1, 0}, {2, 0, 1}};

/* A tetrahedron at an edge. Its cell has the edge's start as this corner. */
typedef struct member {
    int corner, tetrahedron;
    double angle;
} member;

typedef struct ring {
    member members[TETRAHEDRA];
    int count;
} ring;

typedef struct cell {
    uint32_t first_vertex;
    bool is_split;
} cell;

typedef struct meshing {
    const mw_label_mesher *mesher;
    mw_error *error;
    bool is_connected[1 << CORNERS]; /* For each set of corners. */
    ring rings[CORNERS];             /* For the edge from corner 0 to each other. */
    size_t offsets[CORNERS];
    cell *cells; /* Two planes, in turns. */
    mw_list positions, indices, sides;
} meshing;

static bool is_connected(unsigned set) {
    unsigned reached = set & (0 - set);
    for (int round = 0; round < CORNERS * CORNERS * 3; round++) {
        const int corner = round % CORNERS;
        const int neighbour = corner ^ 1 << round / CORNERS % 3;
        reached |= (reached >> corner & 1) << neighbour & set;
    }
    return reached == set;
}

static mw_vec corner_position(int corner) {
    return (mw_vec){corner & 1, corner >> 1 & 1, corner >> 2};
}

/* Points from a cell's centre to a tetrahedron's, at four times the length. */
static mw_vec lean_of(int tetrahedron) {
    return mw_subtract(corner_position(1 << paths[tetrahedron][0]),
                       corner_position(1 << paths[tetrahedron][2]));
}

static bool has_corner(int tetrahedron, int corner) {
    const int *path = paths[tetrahedron];
    return corner == 0 || corner == 1 << path[0] || corner == 7 - (1 << path[2]) || corner == 7;
}

static int compare_angles(const void *a, const void *b) {
    return ((const member *)a)->angle < ((const member *)b)->angle ? -1 : 1;
}

/* Returns the tetrahedra around an edge, starting with those of the edge's own cell. Angles count
 * from the middle of those. */
static ring find_ring(int direction) {
    const mw_vec axis = mw_normalize(corner_position(direction));
    const mw_vec middle = direction == 7 ? (mw_vec){-1, 2, -1} : corner_position(7 - direction);
    ring found = {.count = 0};
    for (int i = 0; i < CORNERS * TETRAHEDRA; i++) {
        const int corner = i / TETRAHEDRA;
        const int own = i % TETRAHEDRA;
        if (!(corner & direction) && has_corner(own, corner) &&
            has_corner(own, corner | direction)) {
            const mw_vec centre = mw_add_scaled((mw_vec){0.5, 0.5, 0.5}, lean_of(own), 0.25);
            const mw_vec away = mw_subtract(centre, corner_position(corner));
            found.members[found.count++] =
                (member){corner, own, mw_angle_about(axis, middle, away)};
        }
    }

    for (member *each = found.members; each < found.members + found.count; each++) {
        each->angle += each->corner != 0 && each->angle < 0 ? 2 * MW_PI : 0;
    }
    qsort(found.members, (size_t)found.count, sizeof(member), compare_angles);
    return found;
}

static uint32_t label_at(const mw_label_mesher *mesher, size_t index) {
    if (mesher->label_size == 1) {
        return ((const uint8_t *)mesher->labels.host)[index];
    }
    if (mesher->label_size == 2) {
        return ((const uint16_t *)mesher->labels.host)[index];
    }
    return ((const uint32_t *)mesher->labels.host)[index];
}

static bool must_split(const meshing *work, const uint32_t labels[CORNERS]) {
    for (int corner = 0; corner < CORNERS; corner++) {
        unsigned set = 0;
        for (int other = 0; other < CORNERS; other++) {
            set |= (unsigned)(labels[other] == labels[corner]) << other;
        }
        if (!work->is_connected[set] || !work->is_connected[255 - set]) {
            return true;
        }
    }
    return false;
}

static mw_status add_vertices(meshing *work, mw_vec centre, bool is_split) {
    const double(*m)[4] = work->mesher->def.to_world;
    for (int i = 0; i < (is_split ? TETRAHEDRA : 1); i++) {
        const mw_vec at = mw_add_scaled(centre, lean_of(i), is_split ? work->mesher->spread : 0);
        float position[3];
        for (int row = 0; row < 3; row++) {
            position[row] =
                (float)(m[row][0] * at.x + m[row][1] * at.y + m[row][2] * at.z + m[row][3]);
        }
        MW_TRY(mw_list_append(&work->positions, position, sizeof position, work->error));
    }
    return MW_OK;
}

static cell *cell_at(const meshing *work, size_t index) {
    return &work->cells[index % (2 * work->mesher->plane_pitch)];
}

static mw_status add_wall(meshing *work, size_t index, int direction, uint32_t own,
                          uint32_t other) {
    const ring *around = &work->rings[direction];
    uint32_t corners[TETRAHEDRA];
    int count = 0;
    for (const member *each = around->members; each < around->members + around->count; each++) {
        const cell *holder = cell_at(work, index - work->offsets[each->corner]);
        const uint32_t vertex =
            holder->first_vertex + (holder->is_split ? (uint32_t)each->tetrahedron : 0);
        if (count == 0 || corners[count - 1] != vertex) {
            corners[count++] = vertex;
        }
    }

    uint32_t sides[2] = {own, other};
    if (own < other) {
        sides[0] = other;
        sides[1] = own;
    }
    const bool is_mirrored = mw_transform_determinant(work->mesher->def.to_world) < 0;
    const int turn = (own < other) != is_mirrored;
    for (int i = 2; i < count; i++) {
        const uint32_t triangle[3] = {corners[0], corners[i - 1 + turn], corners[i - turn]};
        MW_TRY(mw_list_append(&work->indices, triangle, sizeof triangle, work->error));
        MW_TRY(mw_list_append(&work->sides, sides, sizeof sides, work->error));
    }
    return MW_OK;
}

static mw_status mesh_cell(meshing *work, size_t index, mw_vec centre, bool has_walls) {
    uint32_t labels[CORNERS];
    bool is_mixed = false;
    for (int corner = 0; corner < CORNERS; corner++) {
        labels[corner] = label_at(work->mesher, index + work->offsets[corner]);
        is_mixed |= labels[corner] != labels[0];
    }
    if (!is_mixed) {
        return MW_OK;
    }

    const cell own = {(uint32_t)work->positions.count, must_split(work, labels)};
    *cell_at(work, index) = own;
    MW_TRY(add_vertices(work, centre, own.is_split));
    for (int direction = 1; direction < CORNERS && has_walls; direction++) {
        if (labels[direction] != labels[0]) {
            MW_TRY(add_wall(work, index, direction, labels[0], labels[direction]));
        }
    }
    return MW_OK;
}

static mw_status mesh_plane(meshing *work, mw_label_slab slab, int z) {
    const mw_label_mesher *mesher = work->mesher;
    for (int y = 0; y <= mesher->def.dims[1]; y++) {
        const size_t row = (size_t)z * mesher->plane_pitch + (size_t)y * mesher->row_pitch;
        for (int x = 0; x <= mesher->def.dims[0]; x++) {
            const mw_vec centre = {x - 0.5, y - 0.5, slab.first_plane + z - 0.5};
            MW_TRY(mesh_cell(work, row + (size_t)x, centre, z > 0 || slab.first_plane == 0));
        }
    }
    return MW_OK;
}

static mw_status keep_walls(const meshing *work, mw_label_mesher *mesher) {
    mw_context *context = mesher->context;
    const size_t triangles = work->indices.count;
    mesher->vertex_count = (uint32_t)mw_min_size(work->positions.count, UINT32_MAX);
    mesher->triangle_count = (uint32_t)mw_min_size(triangles, UINT32_MAX);
    MW_TRY(mw_label_mesher_reserve(mesher));

    MW_TRY(mw_buffer_write(context, &mesher->positions, 0,
                           3 * sizeof(float) * work->positions.count, work->positions.items));
    MW_TRY(mw_buffer_write(context, &mesher->indices, 0, 3 * sizeof(uint32_t) * triangles,
                           work->indices.items));
    return mw_buffer_write(context, &mesher->sides, 0, 2 * sizeof(uint32_t) * triangles,
                           work->sides.items);
}

static void make_tables(meshing *work) {
    for (unsigned set = 0; set < MW_COUNT(work->is_connected); set++) {
        work->is_connected[set] = is_connected(set);
    }
    for (size_t corner = 1; corner < CORNERS; corner++) {
        work->rings[corner] = find_ring((int)corner);
        work->offsets[corner] = (corner & 1) + (corner >> 1 & 1) * work->mesher->row_pitch +
                                (corner >> 2) * work->mesher->plane_pitch;
    }
}

mw_status mw_labels_run_reference(mw_label_mesher *mesher, mw_label_slab slab) {
    meshing work = {.mesher = mesher,
                    .error = &mesher->context->error,
                    .cells = calloc(2 * mesher->plane_pitch, sizeof(cell))};
    if (!work.cells) {
        return MW_OUT_OF_MEMORY(work.error);
    }
    make_tables(&work);

    mw_status status = MW_OK;
    for (int z = 0; z + 1 < slab.planes; z++) {
        MW_TRY_OR_CLEAN_UP(mesh_plane(&work, slab, z));
        if (z == 0) {
            mesher->repeated_vertices = slab.first_plane > 0 ? (uint32_t)work.positions.count : 0;
        }
    }
    status = keep_walls(&work, mesher);

clean_up:
    free(work.cells);
    free(work.positions.items);
    free(work.indices.items);
    free(work.sides.items);
    return status;
}
