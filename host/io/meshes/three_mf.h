/* Writing the 3D Manufacturing Format: an object for each part, with its name and colour. */
#ifndef MW_IO_MESHES_THREE_MF_H
#define MW_IO_MESHES_THREE_MF_H

#include "geometry/mesh.h"
#include "io/output.h"

/* Fails if the mesh is empty, or its XML takes 4 GiB. */
mw_status mw_write_3mf(mw_output *output, const mw_mesh *mesh, mw_error *error);

#endif
