/* The triangles around each vertex, on the device. kernels/smoothing/normals.cl describes the
 * buffers. */
#ifndef MW_SMOOTHING_FANS_H
#define MW_SMOOTHING_FANS_H

#include "device/context.h"

typedef struct mw_fans {
    mw_buffer starts, rims;
} mw_fans;

/* Builds and uploads the fans. If `twins` is not NULL, vertex v shares the fan of twins[v]. */
mw_status mw_fans_build(mw_context *context, const uint32_t *indices, size_t triangle_count,
                        size_t vertex_count, const uint32_t *twins, mw_fans *fans);

void mw_fans_release(mw_context *context, mw_fans *fans);

/* Computes vertex normals. `spacing` is roughly an edge's length. A vertex without area keeps
 * its normal. */
mw_status mw_fans_find_normals(mw_context *context, const mw_fans *fans, size_t vertex_count,
                               double spacing, const mw_buffer *positions, mw_buffer *normals);

#endif
