/* Writing a mesh in the format that its file name asks for. */
#ifndef MW_IO_MESHES_MESH_FILE_H
#define MW_IO_MESHES_MESH_FILE_H

#include "device/context.h"
#include "device/geometry.h"
#include "geometry/mesh.h"
#include "io/output.h"

#include <string.h>

/* Writes a mesh in one format. It fails only if the format cannot hold the mesh;
 * mw_output_close() reports write errors. Only PLY and OBJ can hold points. */
typedef mw_status mw_mesh_writer(mw_output *output, const mw_mesh *mesh, mw_error *error);

/* Chooses a writer by the ending of `path`. */
mw_status mw_find_mesh_writer(const char *path, mw_mesh_writer **writer, mw_error *error);

/* Whether the format that `path` asks for can hold several parts. */
bool mw_format_holds_parts(const char *path);

/* Writes a host mesh to a file. */
mw_status mw_save_mesh(const mw_mesh *mesh, const char *path, mw_error *error);

/* Writes a mesh of a scene, which is on the device and in metres, to a file. */
mw_status mw_save_geometry(mw_context *context, const mw_geometry *geometry, const char *path);

/* Whether a name ends as one of the mesh formats that can be read. */
bool mw_is_model_file(const char *path);

#endif
