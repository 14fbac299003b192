/* Meshes for workloads and tests. */
#ifndef MW_VERIFY_MESHES_H
#define MW_VERIFY_MESHES_H

#include "compute/context.h"

typedef struct mw_test_mesh {
    float *positions;
    uint32_t *indices;
    size_t vertex_count, triangle_count;
} mw_test_mesh;

/* Free these after a failure too. A sheet in XZ, gently rippled, whose triangles all differ. */
mw_status mw_test_sheet(mw_context *context, const int grid[2], const float size[2],
                        mw_test_mesh *mesh);

/* A ring of radius 1 around Y, 0.4 thick to each side. Its seams' vertices are there twice. */
mw_status mw_test_torus(mw_context *context, int side, mw_test_mesh *mesh);

void mw_test_mesh_free(mw_test_mesh *mesh);

/* Gives a definition the mesh. */
#define MW_USE_MESH(def, mesh)                                                                     \
    ((def).positions = (mesh).positions, (def).indices = (mesh).indices,                           \
     (def).vertex_count = (mesh).vertex_count, (def).triangle_count = (mesh).triangle_count)

#endif
