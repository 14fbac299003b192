#include "geometry/box_tree.h"

#include "base/error.h"
#include "base/platform/memory.h"
#include "geometry/measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CODE_BITS = 10 /* For each axis, and for each pass of the sort. */
};

static uint64_t spread_bits(uint64_t bits) {
    bits = (bits | bits << 16) & 0x030000ff;
    bits = (bits | bits << 8) & 0x0300f00f;
    bits = (bits | bits << 4) & 0x030c30c3;
    return (bits | bits << 2) & 0x09249249;
}

/* A key is a Morton code, above the number of its triangle. */
static void make_keys(const mw_mesh *mesh, uint64_t *keys) {
    const mw_bounds bounds = mw_mesh_measure(mesh).bounds;
    double side = 1e-300;
    for (int axis = 0; axis < 3; axis++) {
        side = fmax(side, bounds.max[axis] - bounds.min[axis]);
    }

    const double scale = ((1 << CODE_BITS) - 1) / side;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const float *corner = mesh->positions + 3 * (size_t)mesh->indices[3 * t];
        keys[t] = t;
        for (int axis = 0; axis < 3; axis++) {
            keys[t] |= spread_bits((uint64_t)((corner[axis] - bounds.min[axis]) * scale))
                       << (32 + axis);
        }
    }
}

static void sort_by_digit(const uint64_t *from, size_t count, int shift, uint64_t *to) {
    const uint64_t mask = (1 << CODE_BITS) - 1;
    size_t starts[(1 << CODE_BITS) + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        starts[(from[i] >> shift & mask) + 1]++;
    }
    for (size_t digit = 0; digit < mask; digit++) {
        starts[digit + 1] += starts[digit];
    }
    for (size_t i = 0; i < count; i++) {
        to[starts[from[i] >> shift & mask]++] = from[i];
    }
}

static void permute(const uint64_t *keys, size_t count, size_t width, uint32_t *items,
                    uint32_t *spare) {
    memcpy(spare, items, count * width * sizeof *items);
    for (size_t i = 0; i < count; i++) {
        memcpy(items + i * width, spare + (keys[i] & UINT32_MAX) * width, width * sizeof *items);
    }
}

mw_status mw_sort_triangles_in_space(mw_mesh *mesh, mw_error *error) {
    const size_t count = mesh->triangle_count;
    uint64_t *keys = calloc(count + 1, sizeof *keys);
    void *spare = calloc(count + 1, 3 * sizeof(uint32_t));
    if (!keys || !spare) {
        free(keys);
        free(spare);
        return MW_OUT_OF_MEMORY(error);
    }

    make_keys(mesh, spare);
    sort_by_digit(spare, count, 32, keys);
    sort_by_digit(keys, count, 32 + CODE_BITS, spare);
    sort_by_digit(spare, count, 32 + 2 * CODE_BITS, keys);

    permute(keys, count, 3, mesh->indices, spare);
    if (mesh->sides) {
        permute(keys, count, 2, mesh->sides, spare);
    }
    free(keys);
    free(spare);
    return MW_OK;
}

mw_box mw_box_empty(void) {
    return (mw_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static void widen(mw_box *box, const float low[3], const float high[3]) {
    for (int axis = 0; axis < 3; axis++) {
        box->low[axis] = low[axis] < box->low[axis] ? low[axis] : box->low[axis];
        box->high[axis] = high[axis] > box->high[axis] ? high[axis] : box->high[axis];
    }
}

void mw_box_include(mw_box *box, const mw_box *other) {
    widen(box, other->low, other->high);
}

mw_box mw_box_of_triangle(const mw_mesh *mesh, const uint32_t corners[3]) {
    mw_box box = mw_box_empty();
    for (int i = 0; i < 3; i++) {
        const float *corner = mesh->positions + 3 * (size_t)corners[i];
        widen(&box, corner, corner);
    }
    return box;
}

static mw_box_node *node_of(const mw_box_tree *tree, int level, size_t index) {
    return &tree->nodes[tree->starts[level] + index / MW_BOX_FANOUT];
}

static mw_box get_box(const mw_box_tree *tree, int level, size_t index) {
    const mw_box_node *node = node_of(tree, level, index);
    const size_t i = index % MW_BOX_FANOUT;
    return (mw_box){{node->low[0][i], node->low[1][i], node->low[2][i]},
                    {node->high[0][i], node->high[1][i], node->high[2][i]}};
}

static void set_box(const mw_box_tree *tree, int level, size_t index, const mw_box *box) {
    mw_box_node *node = node_of(tree, level, index);
    for (int axis = 0; axis < 3; axis++) {
        node->low[axis][index % MW_BOX_FANOUT] = box->low[axis];
        node->high[axis][index % MW_BOX_FANOUT] = box->high[axis];
    }
}

static mw_box find_box(const mw_box_tree *tree, const mw_mesh *mesh, int level, size_t index) {
    if (level == 0) {
        return mw_box_of_triangle(mesh, mesh->indices + 3 * index);
    }
    mw_box box = mw_box_empty();
    for (size_t i = 0; i < MW_BOX_FANOUT; i++) {
        const mw_box child = get_box(tree, level - 1, index * MW_BOX_FANOUT + i);
        mw_box_include(&box, &child);
    }
    return box;
}

mw_status mw_box_tree_build(mw_box_tree *tree, const mw_mesh *mesh, mw_error *error) {
    if (!tree->nodes) {
        const size_t most = mesh->triangle_count / (MW_BOX_FANOUT - 1) + MW_BOX_LEVELS;
        tree->nodes = mw_allocate_large(most * sizeof *tree->nodes);
    }
    if (!tree->nodes) {
        return MW_OUT_OF_MEMORY(error);
    }

    size_t count = mesh->triangle_count;
    tree->levels = 0;
    do {
        const int level = tree->levels++;
        const size_t nodes = (count + MW_BOX_FANOUT - 1) / MW_BOX_FANOUT;
        for (size_t i = 0; i < nodes * MW_BOX_FANOUT; i++) {
            const mw_box box = i < count ? find_box(tree, mesh, level, i) : mw_box_empty();
            set_box(tree, level, i, &box);
        }
        tree->starts[level + 1] = tree->starts[level] + nodes;
        count = nodes;
    } while (count > 1);
    return MW_OK;
}

void mw_box_tree_release(mw_box_tree *tree) {
    free(tree->nodes);
}

void mw_box_tree_update(mw_box_tree *tree, size_t triangle, const mw_box *box) {
    set_box(tree, 0, triangle, box);
    size_t index = triangle;
    for (int level = 1; level < tree->levels; level++) {
        index /= MW_BOX_FANOUT;
        mw_box above = get_box(tree, level, index);
        int grows = 0;
        for (int axis = 0; axis < 3; axis++) {
            grows |= (box->low[axis] < above.low[axis]) | (box->high[axis] > above.high[axis]);
        }
        if (!grows) {
            return;
        }
        mw_box_include(&above, box);
        set_box(tree, level, index, &above);
    }
}

static bool search_node(const mw_box_tree *tree, int level, size_t first, const mw_box *box,
                        mw_box_visitor *visit, void *visitor) {
    const mw_box_node *node = node_of(tree, level, first);
    int touches[MW_BOX_FANOUT];
    for (int i = 0; i < MW_BOX_FANOUT; i++) {
        touches[i] = (node->low[0][i] <= box->high[0]) & (box->low[0] <= node->high[0][i]) &
                     (node->low[1][i] <= box->high[1]) & (box->low[1] <= node->high[1][i]) &
                     (node->low[2][i] <= box->high[2]) & (box->low[2] <= node->high[2][i]);
    }

    /* Listing them first leaves one branch that is hard to predict, instead of eight. */
    size_t found[MW_BOX_FANOUT];
    int count = 0;
    for (size_t i = 0; i < MW_BOX_FANOUT; i++) {
        found[count] = first + i;
        count += touches[i];
    }

    bool goes_on = true;
    for (int i = 0; i < count && goes_on; i++) {
        if (level > 0) {
            goes_on = search_node(tree, level - 1, found[i] * MW_BOX_FANOUT, box, visit, visitor);
        } else {
            const mw_box own = get_box(tree, 0, found[i]);
            goes_on = visit(visitor, (uint32_t)found[i], &own);
        }
    }
    return goes_on;
}

bool mw_box_tree_search(const mw_box_tree *tree, const mw_box *box, mw_box_visitor *visit,
                        void *visitor) {
    return search_node(tree, tree->levels - 1, 0, box, visit, visitor);
}
