/* Writing binary glTF 2.0. Positions, normals, indices and UVs follow each other in one buffer, as
 * they are; the root node turns them upright and scales them to metres. */
#ifndef MW_IO_MESHES_GLB_H
#define MW_IO_MESHES_GLB_H

#include "geometry/mesh.h"
#include "io/output.h"
#include "marchwind/status.h"

/* Fails if the mesh is empty or takes more than 4 GiB. */
mw_status mw_write_glb(mw_output *output, const mw_mesh *mesh, mw_error *error);

#endif
