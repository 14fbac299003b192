/* What a system has on the device to draw or export. The buffers stay the system's. */
#ifndef MW_COMPUTE_GEOMETRY_H
#define MW_COMPUTE_GEOMETRY_H

#include "compute/buffer.h"

/* The planes of a buffer of points, each of `plane_stride` 32-bit values. */
enum {
    MW_POINT_X,
    MW_POINT_Y,
    MW_POINT_Z,
    MW_POINT_AGE,
    MW_POINT_ID,
    MW_POINT_PLANES
};

typedef struct mw_geometry {
    size_t vertex_count;

    /* A mesh: three floats a vertex, and three 32-bit indices a triangle. */
    size_t triangle_count;
    const mw_buffer *positions;
    const mw_buffer *normals;
    const mw_buffer *indices;

    /* Or, if this is not NULL, points. */
    const mw_buffer *points;
    size_t plane_stride;
} mw_geometry;

#endif
