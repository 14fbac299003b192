/* Writing each part of a mesh to a file of its own. */
#ifndef MW_IO_MESHES_PART_FILES_H
#define MW_IO_MESHES_PART_FILES_H

#include "geometry/mesh.h"

/* Whether a path has {label} or {name} in it. */
bool mw_is_part_pattern(const char *path);

/* Fills in the pattern for each part. A name loses the characters that some system forbids, and one
 * that several parts have gets their labels after it. It may renumber vertices. */
mw_status mw_save_parts(const mw_mesh *mesh, const char *pattern, mw_error *error);

#endif
