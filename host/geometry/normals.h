/* Vertex normals from a mesh's triangles, on the host. */
#ifndef MW_GEOMETRY_NORMALS_H
#define MW_GEOMETRY_NORMALS_H

#include "geometry/mesh.h"

/* Adds to each vertex's normal those of its triangles, each as long as twice its area times
 * `scale` squared. `scale` must make an edge about 1 long, so that floats can hold the sums. */
void mw_mesh_add_area_normals(const mw_mesh *mesh, float scale);

/* Scales each normal to length 1. One of length 0 becomes +Z. */
void mw_mesh_normalize_normals(const mw_mesh *mesh);

/* Sets each normal to the mean of its triangles', weighted by their areas. */
void mw_mesh_find_normals(const mw_mesh *mesh);

#endif
