#include "io/volumes/zarr/array.h"

#include "io/json.h"
#include "io/sandbox.h"
#include "io/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_JSON ((size_t)64 << 20)
#define LARGEST_CHUNK 0x1p31
#define MOST_IN_A_SHARD 0x1p32

mw_status mw_zarr_read_json(const char *folder, const char *name, json_t **root, mw_error *error) {
    char path[2 * MW_PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    *root = NULL;
    if (!mw_path_exists(path)) {
        return MW_OK;
    }

    char *bytes = NULL;
    size_t size = 0;
    mw_status status = mw_read_file(path, LARGEST_JSON, &bytes, &size, error);
    if (status == MW_OK) {
        status = mw_parse_json(bytes, size, root, error);
    }
    free(bytes);
    return MW_WRAP_ERROR(status, error, "%s: ", name);
}

static const char *text_of(json_t *object, const char *key, const char *otherwise) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : otherwise;
}

static json_t *setting_of(json_t *named, const char *key) {
    return json_object_get(json_object_get(named, "configuration"), key);
}

static mw_status read_sides(json_t *list, const char *name, size_t rank, uint64_t *sides,
                            mw_error *error) {
    for (size_t axis = 0; axis < rank; axis++) {
        const double side = json_number_value(json_array_get(list, axis));
        if (json_array_size(list) != rank || !(side >= 1 && side < 0x1p31 && side == floor(side))) {
            return MW_FAIL(error, MW_ERROR_FILE, "its %s is not a list of %zu sizes", name, rank);
        }
        sides[axis] = (uint64_t)side;
    }
    return MW_OK;
}

/* Version 2 has NumPy's codes, such as "<u2", and version 3 names, such as "uint16". */
static mw_status read_type(const char *type, mw_zarr_array *array, mw_error *error) {
    static const char *const codes[] = {"u1", "i1", "u2", "i2", "f4", "u4",
                                        "i4", "u8", "i8", "f8", "f2", NULL};
    const bool is_code = type[0] && strchr("<>|", type[0]);
    int found = is_code ? mw_find_word(codes, type + 1) : mw_find_word(mw_scalar_names, type);
    if (strcmp(type, "|b1") == 0 || strcmp(type, "bool") == 0) {
        found = MW_UINT8;
    }
    if (found < 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "its type \"%.40s\" is not a real number", type);
    }
    array->scalar = (mw_scalar)found;
    array->big_endian = type[0] == '>';
    return MW_OK;
}

static mw_status read_fill(json_t *fill, mw_zarr_array *array, mw_error *error) {
    static const char *const names[] = {"NaN", "Infinity", "-Infinity", NULL};
    static const double specials[] = {NAN, INFINITY, -INFINITY};
    static const uint16_t halves[] = {0x7e00, 0x7c00, 0xfc00};
    const int special = json_is_string(fill) ? mw_find_word(names, json_string_value(fill)) : -1;
    const double value =
        special >= 0 ? specials[special] : json_number_value(fill) + json_is_true(fill);

    if (array->scalar == MW_FLOAT64) {
        memcpy(array->fill, &value, sizeof value);
    } else if (array->scalar == MW_FLOAT32) {
        memcpy(array->fill, &(float){(float)value}, sizeof(float));
    } else if (array->scalar == MW_FLOAT16 && special >= 0) {
        memcpy(array->fill, &halves[special], sizeof *halves);
    } else if (fabs(value) < 0x1p63) {
        memcpy(array->fill, &(int64_t){(int64_t)value}, sizeof(int64_t));
    }

    const double stored = mw_scalar_value(array->fill, array->scalar);
    const bool is_kept = array->scalar == MW_FLOAT32 || stored == value || isnan(stored);
    if (!is_kept || (json_is_string(fill) && special < 0)) {
        return MW_FAIL(error, MW_ERROR_FILE, "its fill_value cannot be read as a %s",
                       mw_scalar_names[array->scalar]);
    }
    mw_swap_bytes(array->fill, mw_scalar_size(array->scalar), array->big_endian);
    return MW_OK;
}

static mw_status use_compressor(const char *name, mw_zarr_array *array, mw_error *error) {
    static const char *const names[] = {"blosc", "zstd", "gzip", "zlib", NULL};
    const int found = mw_find_word(names, name);
    if (found < 0 || array->compressor != MW_ZARR_UNCOMPRESSED || array->has_checksum) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its codec \"%.40s\" is not read; save it with blosc, zstd or gzip alone",
                       name);
    }
    array->compressor = (mw_zarr_compressor)found;
    return MW_OK;
}

/* `order` lists the axes of a chunk, the slowest first. */
static mw_status read_version_2(json_t *root, mw_zarr_array *array, size_t *order,
                                mw_error *error) {
    MW_TRY(read_type(text_of(root, "dtype", ""), array, error));
    MW_TRY(read_sides(json_object_get(root, "chunks"), "chunks", array->rank, array->chunk, error));
    array->separator = text_of(root, "dimension_separator", ".")[0] == '/' ? '/' : '.';
    for (size_t i = 0; i < array->rank && mw_same_word(text_of(root, "order", "C"), "F"); i++) {
        order[i] = array->rank - 1 - i;
    }

    json_t *filter = json_array_get(json_object_get(root, "filters"), 0);
    if (filter) {
        return MW_FAIL(error, MW_ERROR_FILE, "its filter \"%.40s\" is not read; save it without",
                       text_of(filter, "id", ""));
    }
    json_t *compressor = json_object_get(root, "compressor");
    if (json_is_object(compressor)) {
        return use_compressor(text_of(compressor, "id", ""), array, error);
    }
    return MW_OK;
}

static mw_status transpose(json_t *list, size_t rank, size_t *order, mw_error *error) {
    size_t before[MW_ZARR_MAX_RANK];
    unsigned seen = 0;
    memcpy(before, order, sizeof before);
    for (size_t i = 0; i < rank; i++) {
        const double listed = json_number_value(json_array_get(list, i));
        const size_t axis = listed >= 0 && listed < (double)rank ? (size_t)listed : rank;
        if (axis >= rank || seen >> axis & 1) {
            return MW_FAIL(error, MW_ERROR_FILE, "its transpose is not an order of its axes");
        }
        seen |= 1u << axis;
        order[i] = before[axis];
    }
    return MW_OK;
}

static mw_status read_codecs(json_t *codecs, mw_zarr_array *array, size_t *order, mw_error *error) {
    for (size_t i = 0; i < json_array_size(codecs); i++) {
        json_t *codec = json_array_get(codecs, i);
        const char *name =
            json_is_string(codec) ? json_string_value(codec) : text_of(codec, "name", "");
        if (strcmp(name, "bytes") == 0) {
            const char *endian = json_string_value(setting_of(codec, "endian"));
            array->big_endian = endian && strcmp(endian, "big") == 0;
        } else if (strcmp(name, "transpose") == 0) {
            MW_TRY(transpose(setting_of(codec, "order"), array->rank, order, error));
        } else if (strcmp(name, "crc32c") == 0) {
            array->has_checksum = true;
        } else {
            MW_TRY(use_compressor(name, array, error));
        }
    }
    return MW_OK;
}

/* What the array calls its chunks are then its shards. */
static mw_status read_sharding(json_t *codec, mw_zarr_array *array, mw_error *error) {
    const char *location = json_string_value(setting_of(codec, "index_location"));
    array->is_sharded = true;
    array->is_index_first = location && strcmp(location, "start") == 0;
    array->index_has_checksum = json_array_size(setting_of(codec, "index_codecs")) > 1;

    double count = 1;
    memcpy(array->shard, array->chunk, sizeof array->shard);
    MW_TRY(read_sides(setting_of(codec, "chunk_shape"), "chunk_shape", array->rank, array->chunk,
                      error));
    for (size_t axis = 0; axis < array->rank; axis++) {
        const bool divides = array->shard[axis] % array->chunk[axis] == 0;
        array->shard[axis] /= array->chunk[axis];
        count *= (double)array->shard[axis];
        if (!divides || count > MOST_IN_A_SHARD) {
            return MW_FAIL(error, MW_ERROR_FILE, "its chunks do not fit its shards");
        }
    }
    return MW_OK;
}

static mw_status read_version_3(json_t *root, mw_zarr_array *array, size_t *order,
                                mw_error *error) {
    MW_TRY(read_type(text_of(root, "data_type", ""), array, error));
    MW_TRY(read_sides(setting_of(json_object_get(root, "chunk_grid"), "chunk_shape"), "chunk_shape",
                      array->rank, array->chunk, error));

    json_t *keys = json_object_get(root, "chunk_key_encoding");
    const bool is_old = strcmp(text_of(keys, "name", ""), "v2") == 0;
    const char *separator = json_string_value(setting_of(keys, "separator"));
    if (!separator) {
        separator = is_old ? "." : "/";
    }
    array->separator = separator[0] == '.' ? '.' : '/';
    if (!is_old) {
        snprintf(array->prefix, sizeof array->prefix, "c%c", array->separator);
    }

    json_t *codecs = json_object_get(root, "codecs");
    json_t *first = json_array_get(codecs, 0);
    if (json_array_size(codecs) == 1 &&
        strcmp(text_of(first, "name", ""), "sharding_indexed") == 0) {
        MW_TRY(read_sharding(first, array, error));
        codecs = setting_of(first, "codecs");
    }
    return read_codecs(codecs, array, order, error);
}

static mw_status find_strides(const size_t *order, mw_zarr_array *array, mw_error *error) {
    double bytes = (double)mw_scalar_size(array->scalar);
    for (size_t i = array->rank; i-- > 0;) {
        array->strides[order[i]] = (size_t)bytes;
        bytes *= (double)array->chunk[order[i]];
        if (bytes >= LARGEST_CHUNK) {
            return MW_FAIL(error, MW_ERROR_FILE, "its chunks take 2 GiB or more each");
        }
    }
    array->chunk_bytes = (size_t)bytes;
    return mw_sandbox_check_size(array->chunk_bytes, error);
}

static mw_status read_description(json_t *root, mw_zarr_array *array, mw_error *error) {
    json_t *shape = json_object_get(root, "shape");
    array->rank = json_array_size(shape);
    if (array->rank < 3 || array->rank > MW_ZARR_MAX_RANK) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has %zu dimensions, and a volume needs 3 to %d",
                       array->rank, MW_ZARR_MAX_RANK);
    }

    size_t order[MW_ZARR_MAX_RANK];
    for (size_t axis = 0; axis < MW_ZARR_MAX_RANK; axis++) {
        order[axis] = axis;
        array->shard[axis] = 1;
    }
    MW_TRY(read_sides(shape, "shape", array->rank, array->shape, error));
    if (json_object_get(root, "data_type")) {
        MW_TRY(read_version_3(root, array, order, error));
    } else {
        MW_TRY(read_version_2(root, array, order, error));
    }
    MW_TRY(read_fill(json_object_get(root, "fill_value"), array, error));
    return find_strides(order, array, error);
}

mw_status mw_zarr_array_read(const char *folder, mw_zarr_array *array, mw_error *error) {
    *array = (mw_zarr_array){.compressor = MW_ZARR_UNCOMPRESSED};
    MW_TRY(mw_name_beside("", folder, array->folder, error));

    json_t *root = NULL;
    MW_TRY(mw_zarr_read_json(folder, "zarr.json", &root, error));
    if (!root) {
        MW_TRY(mw_zarr_read_json(folder, ".zarray", &root, error));
    }
    if (!json_object_get(root, "shape")) {
        json_decref(root);
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it is not an OME-Zarr image or a Zarr array; give the folder of one");
    }

    const mw_status status = read_description(root, array, error);
    json_decref(root);
    return status;
}
