/* A mesh or a cloud of points in the host's memory. */
#ifndef MW_FORMATS_MESH_H
#define MW_FORMATS_MESH_H

#include "compute/context.h"
#include "compute/geometry.h"

typedef struct mw_mesh {
    size_t vertex_count, triangle_count;
    float *positions;
    float *normals; /* NULL for points. */
    uint32_t *indices;
} mw_mesh;

typedef struct mw_bounds {
    double min[3], max[3];
} mw_bounds;

typedef struct mw_mesh_measures {
    double
        centroid[3]; /* The plain mean of the vertices; zeros, as the bounds, if there is none. */
    mw_bounds bounds;
} mw_mesh_measures;

/* Brings geometry to the host, without a copy where the device allows, until mw_mesh_unmap(). */
mw_status mw_mesh_map(mw_context *context, const mw_geometry *geometry, mw_mesh *mesh);

/* Passes `status` on, if that is a failure. */
mw_status mw_mesh_unmap(mw_context *context, const mw_geometry *geometry, mw_mesh *mesh,
                        mw_status status);

mw_mesh_measures mw_mesh_measure(const mw_mesh *mesh);

/* Bounds that hold nothing yet. */
mw_bounds mw_bounds_empty(void);

void mw_bounds_add(mw_bounds *bounds, const double point[3]);

#endif
