/* The state of the mesher of labels, which its two back ends share. */
#ifndef MW_SYSTEMS_LABELS_STATE_H
#define MW_SYSTEMS_LABELS_STATE_H

#include "device/context.h"

#include <marchwind/isosurface.h>

/* The volume is kept with a plane of background at each end, and meshed a slab of planes at a time.
 * Neighbouring slabs share two planes, and the vertices between those. */
typedef struct mw_label_slab {
    int first_plane, planes;
} mw_label_slab;

/* Start from mw_label_mesher_of(). */
typedef struct mw_label_mesher {
    mw_context *context;
    mw_isosurface_def def; /* Only its sides and its transform count. */
    size_t label_size;     /* 1, 2 or 4 bytes. The label 0 is the background. */

    /* In labels. A plane begins with a row of background, and a row begins and ends with some. */
    size_t row_pitch, plane_pitch;
    double spread; /* How far the vertices of a split cell lie from its centre, in samples. */
    mw_buffer labels;

    mw_buffer kinds, vertex_starts, triangle_starts; /* The kernels' scratch. */
    bool is_counting[2];

    /* The slab's walls. mw_mesh describes `sides`. */
    mw_buffer positions, indices, sides;
    uint32_t vertex_count, triangle_count;
    uint32_t repeated_vertices; /* At the start; the slab before ends with the same. */
} mw_label_mesher;

/* Makes room for the walls, once they have been counted. */
mw_status mw_label_mesher_reserve(mw_label_mesher *mesher);

#endif
