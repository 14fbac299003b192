#include "io/volumes/zarr/codecs.h"

#include <blosc.h>
#include <libdeflate.h>
#include <stdbool.h>
#include <zstd.h>

static bool unpack_blosc(const void *bytes, size_t size, void *chunk, size_t chunk_size) {
    size_t promised = 0;
    return blosc_cbuffer_validate(bytes, size, &promised) == 0 && promised == chunk_size &&
           blosc_decompress_ctx(bytes, chunk, chunk_size, 1) == (int)chunk_size;
}

static bool inflate(bool is_gzip, const void *bytes, size_t size, void *chunk, size_t chunk_size) {
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    if (!inflater) {
        return false;
    }
    const enum libdeflate_result result =
        is_gzip ? libdeflate_gzip_decompress(inflater, bytes, size, chunk, chunk_size, NULL)
                : libdeflate_zlib_decompress(inflater, bytes, size, chunk, chunk_size, NULL);
    libdeflate_free_decompressor(inflater);
    return result == LIBDEFLATE_SUCCESS;
}

mw_status mw_zarr_decompress(mw_zarr_compressor compressor, const void *bytes, size_t size,
                             void *chunk, size_t chunk_size, mw_error *error) {
    bool is_whole = false;
    if (compressor == MW_ZARR_BLOSC) {
        is_whole = unpack_blosc(bytes, size, chunk, chunk_size);
    } else if (compressor == MW_ZARR_ZSTD) {
        is_whole = ZSTD_decompress(chunk, chunk_size, bytes, size) == chunk_size;
    } else {
        is_whole = inflate(compressor == MW_ZARR_GZIP, bytes, size, chunk, chunk_size);
    }

    if (!is_whole) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is damaged, and does not unpack to %s bytes",
                       mw_grouped(chunk_size).text);
    }
    return MW_OK;
}
