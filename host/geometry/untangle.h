/* Undoing the crossings that moving a mesh's vertices has made. */
#ifndef MW_GEOMETRY_UNTANGLE_H
#define MW_GEOMETRY_UNTANGLE_H

#include "geometry/mesh.h"

/* No two triangles cross afterwards, if none did with the vertices at `originals`. The triangles
 * change their order. */
mw_status mw_mesh_untangle(mw_mesh *mesh, const float *originals, mw_error *error);

#endif
