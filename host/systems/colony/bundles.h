/* Moves arrays of ants, senses and larvae between the host, where they are plain structs, and a
 * buffer, where a device has them interleaved; see ANT_BUNDLE. */
#ifndef MW_SYSTEMS_COLONY_BUNDLES_H
#define MW_SYSTEMS_COLONY_BUNDLES_H

#include "systems/colony/state.h"

/* The bytes that a buffer needs for `count` items. */
size_t mw_bundled_size(const mw_context *context, size_t item_size, size_t count);

/* Waits for the device, and reads `count` items from item `first` on. */
mw_status mw_bundled_read(mw_context *context, const mw_buffer *buffer, size_t item_size,
                          size_t first, size_t count, void *items);

/* Replaces all `count` items of a buffer. */
mw_status mw_bundled_write(mw_context *context, mw_buffer *buffer, size_t item_size, size_t count,
                           const void *items);

/* Reads one ant. */
mw_status mw_colony_fetch_ant(mw_colony *colony, int index, mw_ant_state *ant);

/* Reads every ant into an array. The caller frees it, after a failure too. */
mw_status mw_colony_fetch_ants(mw_colony *colony, mw_ant_state **ants);

#endif
