/* A mesh while it is simplified, and the one way in which its triangles are changed. */
#ifndef MW_GEOMETRY_SIMPLIFY_STATE_H
#define MW_GEOMETRY_SIMPLIFY_STATE_H

#include "geometry/box_tree.h"
#include "geometry/corners.h"
#include "geometry/simplify/quadric.h"

enum {
    MW_MAX_FAN = 48, /* A vertex with more triangles, or more neighbours, is left alone. */
    MW_MAX_PATCH = 3 * MW_MAX_FAN
};

#define MW_REMOVED UINT32_MAX /* The first index of a triangle that is gone. */

/* The work goes in passes. */
typedef struct mw_simplifier {
    mw_mesh *mesh;
    size_t triangles_left;
    double scale; /* Makes an edge of the original about 1 long. The quadrics use it. */
    mw_quadric *quadrics;
    float *refused; /* For each vertex: no move that costs this or less is allowed. */

    /* Made for each pass. The corners of a locked vertex are out of date. */
    mw_corners corners;
    mw_box_tree tree;
    bool *is_locked;
} mw_simplifier;

static inline mw_vec mw_simplifier_position(const mw_simplifier *work, uint32_t vertex) {
    return mw_vec_load(work->mesh->positions + 3 * (size_t)vertex);
}

/* Returns the way from one vertex to another, in the units of the quadrics. */
static inline mw_vec mw_simplifier_offset(const mw_simplifier *work, uint32_t from, uint32_t to) {
    return mw_scale(
        mw_subtract(mw_simplifier_position(work, to), mw_simplifier_position(work, from)),
        work->scale);
}

/* What lies around a vertex. An edge is a seam unless it has two triangles: it is on a rim, or
 * walls meet in it. */
typedef struct mw_fan {
    uint32_t vertex;
    int count;
    uint32_t triangles[MW_MAX_FAN], nexts[MW_MAX_FAN], lasts[MW_MAX_FAN];

    int neighbour_count, seam_count;
    uint32_t neighbours[MW_MAX_FAN];
    int edge_triangles[MW_MAX_FAN];
} mw_fan;

/* Returns false if the vertex is locked, or its fan is too large. */
bool mw_fan_gather(const mw_simplifier *work, uint32_t vertex, mw_fan *fan);

/* Returns how many triangles the edge to another vertex has; 0 if there is no such edge. */
int mw_fan_edge_triangles(const mw_fan *fan, uint32_t other);

/* A change to some triangles: each is given new corners, or is removed. */
typedef struct mw_patch {
    int count;
    uint32_t triangles[MW_MAX_PATCH];
    uint32_t corners[MW_MAX_PATCH][3];
    mw_vec normals[MW_MAX_PATCH]; /* Before the change. */
} mw_patch;

/* Adds a triangle, with `to` in the place of `from`. MW_REMOVED for `to` removes it. */
void mw_patch_add(mw_patch *patch, const mw_mesh *mesh, uint32_t triangle, uint32_t from,
                  uint32_t to);

/* Makes the change, unless it would turn a triangle over, flatten it, or have it cross another.
 * Returns whether it did. */
bool mw_patch_apply(mw_simplifier *work, const mw_patch *patch);

#endif
