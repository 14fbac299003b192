/* The triangles around each vertex, on the device. kernels/sculpt/sculpt.cl describes the buffers.
 */
#ifndef MW_SYSTEMS_SCULPT_FANS_H
#define MW_SYSTEMS_SCULPT_FANS_H

#include "device/context.h"

typedef struct mw_fans {
    mw_buffer starts, rims;
    mw_buffer links; /* For each block of vertices. */
} mw_fans;

/* Builds and uploads the fans. Vertex v shares the fan of twins[v]. */
mw_status mw_fans_build(mw_context *context, const uint32_t *indices, size_t triangle_count,
                        size_t vertex_count, const uint32_t *twins, mw_fans *fans);

void mw_fans_release(mw_context *context, mw_fans *fans);

/* Uploads the links of each block of triangles. */
mw_status mw_link_triangles(mw_context *context, const uint32_t *indices, size_t triangle_count,
                            mw_buffer *links);

#endif
