/* A tree of boxes over a mesh's triangles, which can follow them as they change. */
#ifndef MW_GEOMETRY_BOX_TREE_H
#define MW_GEOMETRY_BOX_TREE_H

#include "base/list.h"
#include "geometry/mesh.h"

enum {
    MW_BOX_FANOUT = 8,
    MW_BOX_LEVELS = 12
};

typedef struct mw_box {
    float low[3], high[3];
} mw_box;

/* Boxes side by side, so that the compiler can test them together. */
typedef struct mw_box_node {
    float low[3][MW_BOX_FANOUT], high[3][MW_BOX_FANOUT];
} mw_box_node;

/* Level 0 has each triangle's box, in the mesh's order, and each level above has a box for each
 * node of the one below. A zeroed struct is empty. */
typedef struct mw_box_tree {
    mw_box_node *nodes;
    size_t starts[MW_BOX_LEVELS];
    int levels;
} mw_box_tree;

/* Puts the triangles in Morton order, which keeps a node's triangles near each other. */
mw_status mw_sort_triangles_in_space(mw_mesh *mesh, mw_error *error);

/* Builds the tree anew. The mesh must not have more triangles than it had the first time. */
mw_status mw_box_tree_build(mw_box_tree *tree, const mw_mesh *mesh, mw_error *error);

void mw_box_tree_release(mw_box_tree *tree);

/* Returns a box that nothing touches. */
mw_box mw_box_empty(void);

/* Grows a box to hold another. */
void mw_box_include(mw_box *box, const mw_box *other);

mw_box mw_box_of_triangle(const mw_mesh *mesh, const uint32_t corners[3]);

static inline bool mw_boxes_touch(const mw_box *a, const mw_box *b) {
    return (a->low[0] <= b->high[0]) & (b->low[0] <= a->high[0]) & (a->low[1] <= b->high[1]) &
           (b->low[1] <= a->high[1]) & (a->low[2] <= b->high[2]) & (b->low[2] <= a->high[2]);
}

/* Gives a triangle another box. Those above it only grow. */
void mw_box_tree_update(mw_box_tree *tree, size_t triangle, const mw_box *box);

/* Is called for each triangle that is found. Returns whether the search goes on. */
typedef bool mw_box_visitor(void *visitor, uint32_t triangle, const mw_box *box);

/* Visits the triangles whose boxes touch this one. Returns false if the visitor stopped it. */
bool mw_box_tree_search(const mw_box_tree *tree, const mw_box *box, mw_box_visitor *visit,
                        void *visitor);

#endif
