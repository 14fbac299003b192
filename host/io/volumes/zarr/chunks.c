#include "io/volumes/zarr/chunks.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHECKSUM_SIZE = 4,
    NAME_SIZE = 16 * MW_ZARR_MAX_RANK
};

/* As a shard's index has it. A chunk that is not stored has all bits set. */
typedef struct byte_range {
    uint64_t start, size;
} byte_range;

static uint32_t crc32c(const unsigned char *bytes, size_t size) {
    uint32_t table[256];
    for (uint32_t i = 0; i < 256; i++) {
        table[i] = i;
        for (int bit = 0; bit < 8; bit++) {
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? 0x82f63b78u : 0);
        }
    }

    uint32_t sum = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        sum = sum >> 8 ^ table[(sum ^ bytes[i]) & 0xff];
    }
    return ~sum;
}

static mw_status refuse(mw_error *error) {
    return MW_FAIL(error, MW_ERROR_FILE, "it is damaged; is it cut short?");
}

static mw_status decode(const mw_zarr_array *array, const unsigned char *bytes, size_t size,
                        void *chunk, mw_error *error) {
    if (array->has_checksum) {
        if (size < CHECKSUM_SIZE) {
            return refuse(error);
        }
        size -= CHECKSUM_SIZE;
        if (crc32c(bytes, size) != mw_scalar_value(bytes + size, MW_UINT32)) {
            return MW_FAIL(error, MW_ERROR_FILE, "its checksum is wrong");
        }
    }

    if (array->compressor != MW_ZARR_UNCOMPRESSED) {
        return mw_zarr_decompress(array->compressor, bytes, size, chunk, array->chunk_bytes, error);
    }
    if (size != array->chunk_bytes) {
        return refuse(error);
    }
    memcpy(chunk, bytes, size);
    return MW_OK;
}

static void fill(const mw_zarr_array *array, char *chunk) {
    const size_t size = mw_scalar_size(array->scalar);
    for (size_t i = 0; i < array->chunk_bytes; i += size) {
        memcpy(chunk + i, array->fill, size);
    }
}

static mw_status look_up(const mw_zarr_array *array, const uint64_t *numbers, FILE *file,
                         uint64_t file_size, byte_range *range, mw_error *error) {
    uint64_t entry = 0;
    uint64_t count = 1;
    for (size_t axis = 0; axis < array->rank; axis++) {
        entry = entry * array->shard[axis] + numbers[axis] % array->shard[axis];
        count *= array->shard[axis];
    }

    const uint64_t index_size =
        count * sizeof *range + (array->index_has_checksum ? CHECKSUM_SIZE : 0);
    const uint64_t index = array->is_index_first ? 0 : file_size - index_size;
    if (index_size > file_size ||
        !mw_read_exactly(file, index + entry * sizeof *range, range, sizeof *range)) {
        return refuse(error);
    }
    return MW_OK;
}

static mw_status read_from(const mw_zarr_array *array, const uint64_t *numbers, FILE *file,
                           uint64_t file_size, void *chunk, mw_error *error) {
    byte_range range = {0, file_size};
    if (array->is_sharded) {
        MW_TRY(look_up(array, numbers, file, file_size, &range, error));
    }
    if (range.start == UINT64_MAX && range.size == UINT64_MAX) {
        fill(array, chunk);
        return MW_OK;
    }
    if (range.start > file_size || range.size > file_size - range.start ||
        range.size > 2 * array->chunk_bytes + 1024) {
        return refuse(error);
    }

    unsigned char *bytes = malloc((size_t)range.size + 1);
    if (!bytes) {
        return MW_OUT_OF_MEMORY(error);
    }
    const mw_status status = mw_read_exactly(file, range.start, bytes, (size_t)range.size)
                                 ? decode(array, bytes, (size_t)range.size, chunk, error)
                                 : refuse(error);
    free(bytes);
    return status;
}

mw_status mw_zarr_read_chunk(const mw_zarr_array *array, const uint64_t *numbers, void *chunk,
                             mw_error *error) {
    char name[NAME_SIZE];
    int length = snprintf(name, sizeof name, "%s", array->prefix);
    for (size_t axis = 0; axis < array->rank; axis++) {
        length += snprintf(name + length, sizeof name - (size_t)length, "%" PRIu64 "%c",
                           numbers[axis] / array->shard[axis], array->separator);
    }
    name[length - 1] = '\0';

    char path[MW_PATH_SIZE + NAME_SIZE + 1];
    snprintf(path, sizeof path, "%s/%s", array->folder, name);
    if (!mw_path_exists(path)) {
        fill(array, chunk);
        return MW_OK;
    }

    FILE *file = NULL;
    uint64_t size = 0;
    mw_status status = mw_open_input(path, &file, &size, error);
    if (status == MW_OK) {
        status = read_from(array, numbers, file, size, chunk, error);
        fclose(file);
    }
    return MW_WRAP_ERROR(status, error, "chunk %s: ", name);
}
