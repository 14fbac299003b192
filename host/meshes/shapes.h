/* Meshes with normals that show a collider, at 0 and unturned. Free them after a failure too. */
#ifndef MW_MESHES_SHAPES_H
#define MW_MESHES_SHAPES_H

#include "meshes/mesh.h"

#include <marchwind/collision.h>

/* A plane is shown as a square of four times its `size`. */
mw_status mw_shape_outline(const mw_collider_def *def, mw_mesh *outline, mw_error *error);

mw_status mw_mesh_outline(const mw_mesh *mesh, float scale, mw_mesh *outline, mw_error *error);

#endif
