/* The description of a Zarr array, of version 2 or 3. */
#ifndef MW_IO_VOLUMES_ZARR_ARRAY_H
#define MW_IO_VOLUMES_ZARR_ARRAY_H

#include "io/files.h"
#include "io/volumes/scalar.h"
#include "io/volumes/zarr/codecs.h"

#include <jansson.h>

enum {
    MW_ZARR_MAX_RANK = 8
};

typedef struct mw_zarr_array {
    char folder[MW_PATH_SIZE];
    size_t rank;
    uint64_t shape[MW_ZARR_MAX_RANK];
    mw_scalar scalar;
    bool big_endian;
    unsigned char fill[8]; /* The value of a chunk that is not stored, in that byte order. */

    uint64_t chunk[MW_ZARR_MAX_RANK];
    size_t strides[MW_ZARR_MAX_RANK]; /* Within a chunk, in bytes. */
    size_t chunk_bytes;
    mw_zarr_compressor compressor;
    bool has_checksum;

    /* A file's name is the prefix, and then its numbers with the separator between them. */
    char prefix[3];
    char separator;

    /* A shard is a file of several chunks, with an index of them at its start or its end. */
    bool is_sharded, is_index_first, index_has_checksum;
    uint64_t shard[MW_ZARR_MAX_RANK]; /* In chunks. All are 1 without shards. */
} mw_zarr_array;

/* Reads the JSON file of that name in a folder. `*root` is NULL if there is none. */
mw_status mw_zarr_read_json(const char *folder, const char *name, json_t **root, mw_error *error);

mw_status mw_zarr_array_read(const char *folder, mw_zarr_array *array, mw_error *error);

#endif
