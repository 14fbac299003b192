/* Reads the chunks of a Zarr array. */
#ifndef MW_IO_VOLUMES_ZARR_CHUNKS_H
#define MW_IO_VOLUMES_ZARR_CHUNKS_H

#include "io/volumes/zarr/array.h"

/* Gives the `chunk_bytes` of the chunk with these numbers along the axes. */
mw_status mw_zarr_read_chunk(const mw_zarr_array *array, const uint64_t *numbers, void *chunk,
                             mw_error *error);

#endif
