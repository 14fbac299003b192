/* Writing Wavefront OBJ. Numbers are formatted by stb_sprintf, which is several times as fast
 * as printf and ignores the locale. */
#ifndef MW_IO_MESHES_OBJ_H
#define MW_IO_MESHES_OBJ_H

#include "geometry/mesh.h"
#include "io/output.h"
#include "marchwind/status.h"

/* Writes a mesh, or coloured points. The colours of parts go to a .mtl file beside it. */
mw_status mw_write_obj(mw_output *output, const mw_mesh *mesh, mw_error *error);

#endif
