/* Writing meshes. */
#ifndef MW_FORMATS_MESH_FILE_H
#define MW_FORMATS_MESH_FILE_H

#include "formats/mesh.h"
#include "formats/output.h"

mw_status mw_save_geometry(mw_context *context, const mw_geometry *geometry, const char *path);

/* Binary PLY; points have neither normals nor faces. */
mw_status mw_write_ply(mw_output *output, const mw_mesh *mesh, mw_error *error);

#endif
