/* Takes the place of Zarr's codecs in a build without Blosc and Zstandard. */
#include "io/volumes/zarr/codecs.h"

mw_status mw_zarr_decompress(mw_zarr_compressor compressor, const void *bytes, size_t size,
                             void *chunk, size_t chunk_size, mw_error *error) {
    (void)compressor;
    (void)bytes;
    (void)size;
    (void)chunk;
    (void)chunk_size;
    return MW_FAIL(error, MW_ERROR_FILE,
                   "this build cannot read compressed Zarr; install Blosc and Zstandard and build "
                   "it again");
}
