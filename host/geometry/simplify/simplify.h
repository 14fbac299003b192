/* Reducing a mesh's triangles. A watertight mesh stays so, no triangle loses its area, and no two
 * come to cross. Walls keep the lines in which they meet. */
#ifndef MW_GEOMETRY_SIMPLIFY_SIMPLIFY_H
#define MW_GEOMETRY_SIMPLIFY_SIMPLIFY_H

#include "geometry/mesh.h"

/* Keeps `ratio` of the triangles, or as few as it can. */
mw_status mw_mesh_simplify(mw_mesh *mesh, double ratio, mw_error *error);

#endif
