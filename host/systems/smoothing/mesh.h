/* Smoothing a whole mesh in host memory, so that each of its pieces keeps its volume. */
#ifndef MW_SMOOTHING_MESH_H
#define MW_SMOOTHING_MESH_H

#include "systems/smoothing/smoothing.h"

/* Smooths in place, leaving no triangle without area. A mesh that has normals gets new ones, and
 * walls do not come to cross. */
mw_status mw_mesh_smooth(mw_context *context, mw_mesh *mesh, mw_smoothing how);

#endif
