/* Meshes the walls between all the labels of a volume at once. kernels/labels/labels.cl says how.
 */
#ifndef MW_SYSTEMS_LABELS_LABELS_H
#define MW_SYSTEMS_LABELS_LABELS_H

#include "geometry/mesh.h"
#include "systems/labels/state.h"

/* Returns a mesher that has no buffers yet. It must not move once it has. */
mw_label_mesher mw_label_mesher_of(mw_context *context, const mw_isosurface_def *def,
                                   size_t label_size);

void mw_label_mesher_release(mw_label_mesher *mesher);

/* Returns the bytes that each plane of a slab takes, with its scratch. */
size_t mw_label_mesher_plane_bytes(const mw_label_mesher *mesher);

/* Maps room for this many planes, all background. Unmap `labels` with mw_buffer_unmap(). */
mw_status mw_label_mesher_map(mw_label_mesher *mesher, int planes, void **labels);

/* Returns where a row of the volume begins within a plane, in bytes. */
static inline size_t mw_label_row_offset(const mw_label_mesher *mesher, size_t row) {
    return ((row + 1) * mesher->row_pitch + 1) * mesher->label_size;
}

/* Meshes the planes that were last mapped. */
mw_status mw_label_mesher_extract(mw_label_mesher *mesher, mw_label_slab slab);

/* Moves the slab's walls to a mesh that owns its arrays, and has those of the slabs before. */
mw_status mw_label_mesher_append(mw_label_mesher *mesher, mw_mesh *walls);

#endif
