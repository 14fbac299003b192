#include "systems/collision/surface.h"

#include "device/context.h"

enum {
    ALIGNMENT = 32,
    POINT_BYTES = 16
};

unsigned mw_add_array(size_t *end, size_t words) {
    const size_t start = mw_round_up(*end, ALIGNMENT);
    *end = start + words;
    return (unsigned)start;
}

unsigned mw_primitive_nodes(const mw_primitives *primitives, unsigned kind) {
    return (unsigned)mw_divide_up(primitives->counts[kind], NODE);
}

void mw_surface_add_lists(mw_surface_args *surface, size_t *end) {
    for (unsigned kind = 0; kind < KINDS; kind++) {
        mw_tree_args *tree = &surface->trees[kind];
        tree->primitives = mw_add_array(end, (size_t)tree->nodes * NODE * PRIMITIVE_LINES);
    }
}

void mw_surface_add_boxes(mw_surface_args *surface, size_t *end) {
    for (unsigned kind = 0; kind < KINDS; kind++) {
        mw_tree_args *tree = &surface->trees[kind];
        for (unsigned level = 0; level < TREE_LEVELS; level++) {
            tree->levels[level] =
                mw_add_array(end, (size_t)nodes_in_level(tree->nodes, level) * NODE * BOX_LINES);
        }
    }
}

/* Padding repeats the last primitive, so that it too can be read. */
void mw_surface_write_list(const mw_primitives *primitives, unsigned kind, const uint32_t *numbers,
                           uint32_t owner, uint32_t *out) {
    const size_t count = primitives->counts[kind];
    for (size_t i = 0; i < mw_round_up(count, NODE); i++) {
        const uint32_t *corners = primitives->corners[kind] + 3 * mw_min_size(i, count - 1);
        uint32_t *own = out + i / NODE * NODE * PRIMITIVE_LINES + i % NODE;
        for (size_t k = 0; k < 3; k++) {
            own[k * NODE] = POINT_BYTES * (numbers ? numbers[corners[k]] : corners[k]);
        }
        own[(size_t)LINE_OWNER * NODE] = i < count ? owner : (uint32_t)NO_OWNER;
    }
}
