/* The compressors of Zarr's chunks. */
#ifndef MW_IO_VOLUMES_ZARR_CODECS_H
#define MW_IO_VOLUMES_ZARR_CODECS_H

#include "base/error.h"

typedef enum mw_zarr_compressor {
    MW_ZARR_BLOSC,
    MW_ZARR_ZSTD,
    MW_ZARR_GZIP,
    MW_ZARR_ZLIB,
    MW_ZARR_UNCOMPRESSED
} mw_zarr_compressor;

/* Fails unless the bytes unpack to exactly `chunk_size`. */
mw_status mw_zarr_decompress(mw_zarr_compressor compressor, const void *bytes, size_t size,
                             void *chunk, size_t chunk_size, mw_error *error);

#endif
