/* Writing binary little-endian PLY. */
#ifndef MW_IO_MESHES_PLY_H
#define MW_IO_MESHES_PLY_H

#include "geometry/mesh.h"
#include "io/output.h"
#include "marchwind/status.h"

enum {
    MW_PLY_HEADER_SIZE = 640
};

/* These encode one vertex or face of a mesh that follows `earlier` vertices in its file, and
 * return the end of its bytes. */
char *mw_ply_vertex(const mw_mesh *mesh, size_t index, uint64_t earlier, char *out);

char *mw_ply_face(const mw_mesh *mesh, size_t index, uint64_t earlier, char *out);

/* A PLY's first coordinate may have its last bit changed; see ply.c. This renumbers two vertices,
 * if that avoids it. */
void mw_ply_choose_first_vertex(const mw_mesh *mesh);

/* Formats the header, and returns its length. */
size_t mw_ply_header(const mw_mesh *mesh, char out[MW_PLY_HEADER_SIZE]);

/* Writes a whole mesh or point cloud. */
mw_status mw_write_ply(mw_output *output, const mw_mesh *mesh, mw_error *error);

#endif
