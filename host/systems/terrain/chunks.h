/* A terrain's mesh, chunk by chunk. A chunk has its own range in each drawn buffer, and its own
 * copy of the vertices on its borders. The outer chunks of a closed terrain also take the cells
 * of its walls. */
#ifndef MW_SYSTEMS_TERRAIN_CHUNKS_H
#define MW_SYSTEMS_TERRAIN_CHUNKS_H

#include "device/geometry.h"
#include "systems/terrain/state.h"

/* Gives the size of a window that holds any chunk's samples and a layer around them, starting
 * from a multiple of 16 along X. */
void mw_terrain_window_size(const mw_terrain *terrain, int size[3]);

/* Allocates the chunks, without meshing them. */
mw_status mw_terrain_make_chunks(mw_terrain *terrain);

/* Marks the chunks that changed samples affect. */
void mw_terrain_mark_stale(mw_terrain *terrain, const mw_region *changed);

/* Meshes the stale chunks. */
mw_status mw_terrain_remesh(mw_terrain *terrain);

mw_status mw_terrain_remesh_all(mw_terrain *terrain);

/* Returns the chunks, in buffers that can be drawn. */
mw_geometry mw_terrain_geometry(const mw_terrain *terrain);

/* Takes the stale chunks as those that an edit may change, and gives each a draft with spare room,
 * unless they are many. They are no longer stale. Remeshing adopts the drafts that fitted. */
mw_status mw_terrain_plan_drafts(mw_terrain *terrain, const mw_region *edited);

/* Frees the room of the drafts. Call it before the field changes again. */
void mw_terrain_drop_drafts(mw_terrain *terrain);

#endif
