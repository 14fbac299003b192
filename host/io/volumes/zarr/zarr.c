/* The finest level of an OME-Zarr image in a local folder, or a plain Zarr array. */
#include "device/context.h"
#include "io/text.h"
#include "io/volumes/readers.h"
#include "io/volumes/zarr/chunks.h"

#include <stdlib.h>
#include <string.h>

/* What an axis of the array can be. */
enum {
    X,
    Y,
    Z,
    CHANNEL,
    TIME,
    ROLES
};

enum {
    NO_AXIS = -1,
    MOST_IMAGES = 10000
};

typedef struct image {
    mw_zarr_array array;
    int axes[ROLES];
} image;

/* A box of samples, by role. */
typedef struct region {
    uint64_t first[ROLES], end[ROLES];
} region;

static void copy_chunk(const mw_volume *volume, const char *chunk, const region *part,
                       int first_plane, char *stored) {
    const image *own = volume->state;
    const size_t size = mw_scalar_size(volume->scalar);
    size_t strides[ROLES] = {0};
    for (int role = 0; role < ROLES; role++) {
        if (own->axes[role] != NO_AXIS) {
            strides[role] = own->array.strides[own->axes[role]];
            chunk += part->first[role] % own->array.chunk[own->axes[role]] * strides[role];
        }
    }

    const size_t width = (size_t)(part->end[X] - part->first[X]);
    const size_t run = strides[X] == size ? width : 1;
    for (uint64_t z = part->first[Z]; z < part->end[Z]; z++) {
        for (uint64_t y = part->first[Y]; y < part->end[Y]; y++) {
            const char *from =
                chunk + (z - part->first[Z]) * strides[Z] + (y - part->first[Y]) * strides[Y];
            char *to = stored + (z - (uint64_t)first_plane) * mw_volume_plane_bytes(volume) +
                       (y * (uint64_t)volume->dims[0] + part->first[X]) * size;
            for (size_t x = 0; x < width; x += run) {
                memcpy(to + x * size, from + x * strides[X], run * size);
            }
        }
    }
}

/* Ends a part where its chunk or the whole ends, and gives the chunk's numbers. */
static void find_chunk(const image *own, const region *whole, region *part, uint64_t *numbers) {
    for (int role = 0; role < ROLES; role++) {
        const int axis = own->axes[role];
        if (axis != NO_AXIS) {
            numbers[axis] = part->first[role] / own->array.chunk[axis];
            part->end[role] =
                mw_min_size((numbers[axis] + 1) * own->array.chunk[axis], whole->end[role]);
        }
    }
}

/* Moves a part on to the next chunk. Returns false after the last. */
static bool advance(const region *whole, region *part) {
    for (int role = X; role <= Z; role++) {
        part->first[role] = part->end[role];
        if (part->first[role] < whole->end[role]) {
            return true;
        }
        part->first[role] = whole->first[role];
    }
    return false;
}

static mw_status read_planes(mw_volume *volume, int first, int count, void *stored,
                             mw_error *error) {
    const image *own = volume->state;
    char *chunk = malloc(own->array.chunk_bytes);
    if (!chunk) {
        return MW_OUT_OF_MEMORY(error);
    }

    const region whole = {
        {0, 0, (uint64_t)first, (uint64_t)volume->channel, (uint64_t)volume->frame},
        {(uint64_t)volume->dims[0], (uint64_t)volume->dims[1], (uint64_t)first + (uint64_t)count}};
    region part = whole;
    mw_status status = MW_OK;
    do {
        uint64_t numbers[MW_ZARR_MAX_RANK] = {0};
        find_chunk(own, &whole, &part, numbers);
        MW_TRY_OR_CLEAN_UP(mw_zarr_read_chunk(&own->array, numbers, chunk, error));
        copy_chunk(volume, chunk, &part, first, stored);
    } while (advance(&whole, &part));

clean_up:
    free(chunk);
    return status;
}

/* An axis is an object, or in early versions only a name. Returns its role, or -1. */
static int find_role(json_t *axis) {
    static const char *const names[] = {"x", "y", "z", "c", "t", NULL};
    static const char *const types[] = {"channel", "time", NULL};
    const char *name =
        json_string_value(json_is_string(axis) ? axis : json_object_get(axis, "name"));
    const char *type = json_string_value(json_object_get(axis, "type"));
    if (type && mw_find_word(types, type) >= 0) {
        return CHANNEL + mw_find_word(types, type);
    }
    return name ? mw_find_word(names, name) : -1;
}

static bool read_roles(json_t *axes, image *own) {
    for (size_t axis = 0; axis < own->array.rank; axis++) {
        const int role = find_role(json_array_get(axes, axis));
        if (role >= 0 && own->axes[role] == NO_AXIS) {
            own->axes[role] = (int)axis;
        } else if (own->array.shape[axis] > 1) {
            return false;
        }
    }
    return own->axes[X] != NO_AXIS && own->axes[Y] != NO_AXIS && own->axes[Z] != NO_AXIS;
}

static mw_status assign_axes(json_t *axes, mw_volume *volume, mw_error *error) {
    image *own = volume->state;
    const int rank = (int)own->array.rank;
    for (int role = 0; role < ROLES; role++) {
        own->axes[role] = NO_AXIS;
    }

    if (!read_roles(axes, own)) {
        if (rank > ROLES) {
            return MW_FAIL(error, MW_ERROR_FILE, "it has more axes than space, channels and time");
        }
        for (int role = 0; role < ROLES; role++) {
            own->axes[role] = role < rank ? rank - 1 - role : NO_AXIS;
        }
        mw_volume_warn(volume, "it does not name three axes of space; its axes are taken to be %s",
                       &"TCZYX"[ROLES - rank]);
    }

    double sizes[ROLES];
    for (int role = 0; role < ROLES; role++) {
        sizes[role] = own->axes[role] == NO_AXIS ? 1 : (double)own->array.shape[own->axes[role]];
    }
    MW_TRY(mw_volume_set_channels(volume, sizes[CHANNEL], error));
    return mw_volume_set_dims(volume, sizes, sizes[TIME], error);
}

static mw_status apply_transforms(json_t *holder, mw_volume *volume, mw_error *error) {
    const image *own = volume->state;
    json_t *transforms = json_object_get(holder, "coordinateTransformations");
    for (size_t i = 0; i < json_array_size(transforms); i++) {
        json_t *transform = json_array_get(transforms, i);
        json_t *scale = json_object_get(transform, "scale");
        json_t *values = scale ? scale : json_object_get(transform, "translation");
        const char *type = json_string_value(json_object_get(transform, "type"));
        if (type && strcmp(type, "identity") == 0) {
            continue;
        }
        if (json_array_size(values) != own->array.rank) {
            return MW_FAIL(error, MW_ERROR_FILE,
                           "one of its transforms is not a scale or a translation of each axis");
        }

        for (int row = X; row <= Z; row++) {
            const double value = json_number_value(json_array_get(values, (size_t)own->axes[row]));
            double *out = volume->to_world[row];
            out[row] *= scale ? value : 1;
            out[3] = scale ? out[3] * value : out[3] + value;
        }
    }
    return MW_OK;
}

static mw_status open_array(const char *folder, json_t *multiscale, mw_volume *volume,
                            mw_error *error) {
    image *own = volume->state;
    json_t *axes = json_object_get(multiscale, "axes");
    json_t *level = json_array_get(json_object_get(multiscale, "datasets"), 0);
    const char *name = json_string_value(json_object_get(level, "path"));
    char path[3 * MW_PATH_SIZE];
    snprintf(path, sizeof path, "%s/%.200s", folder, name ? name : "");

    MW_TRY(mw_zarr_array_read(path, &own->array, error));
    MW_TRY(assign_axes(axes, volume, error));
    MW_TRY(apply_transforms(level, volume, error));
    MW_TRY(apply_transforms(multiscale, volume, error));

    const char *units[3];
    for (int role = X; role <= Z; role++) {
        json_t *axis = json_array_get(axes, (size_t)own->axes[role]);
        units[role] = json_string_value(json_object_get(axis, "unit"));
    }
    mw_volume_set_units(volume, units);
    volume->scalar = own->array.scalar;
    volume->big_endian = own->array.big_endian;
    volume->planes_at_once =
        (int)mw_min_size(own->array.chunk[own->axes[Z]], (size_t)volume->dims[2]);
    return MW_OK;
}

/* Gives OME's attributes of a group, within `*root`. Either may be NULL. */
static mw_status read_attributes(const char *folder, json_t **root, json_t **attributes,
                                 mw_error *error) {
    MW_TRY(mw_zarr_read_json(folder, "zarr.json", root, error));
    *attributes = json_object_get(*root, "attributes");
    if (!*root) {
        MW_TRY(mw_zarr_read_json(folder, ".zattrs", root, error));
        *attributes = *root;
    }
    if (json_object_get(*attributes, "ome")) {
        *attributes = json_object_get(*attributes, "ome");
    }
    return MW_OK;
}

/* Bio-Formats puts each image of a file into a folder of its own: 0, 1 and so on. */
static mw_status choose_image(mw_volume *volume, char *folder, size_t size, mw_error *error) {
    size_t count = 0;
    do {
        snprintf(folder, size, "%s/%zu", volume->path, ++count);
    } while (count < MOST_IMAGES && mw_is_folder(folder));

    size_t chosen = 0;
    MW_TRY(mw_volume_choose_image(volume, count, &chosen, error));
    snprintf(folder, size, "%s/%zu", volume->path, chosen);
    return MW_OK;
}

bool mw_is_zarr(const char *folder) {
    static const char *const names[] = {"zarr.json", ".zarray", ".zgroup", ".zattrs"};
    bool has_any = false;
    for (size_t i = 0; i < MW_COUNT(names); i++) {
        char path[2 * MW_PATH_SIZE];
        snprintf(path, sizeof path, "%s/%s", folder, names[i]);
        has_any = has_any || mw_path_exists(path);
    }
    return has_any;
}

mw_status mw_zarr_open(mw_volume *volume, mw_error *error) {
    volume->state = calloc(1, sizeof(image));
    if (!volume->state) {
        return MW_OUT_OF_MEMORY(error);
    }
    volume->release = free;
    volume->read = read_planes;

    char folder[2 * MW_PATH_SIZE];
    json_t *root = NULL;
    json_t *attributes = NULL;
    mw_status status = MW_OK;
    snprintf(folder, sizeof folder, "%s", volume->path);
    MW_TRY_OR_CLEAN_UP(read_attributes(folder, &root, &attributes, error));
    if (json_object_get(attributes, "bioformats2raw.layout")) {
        json_decref(root);
        root = NULL;
        MW_TRY_OR_CLEAN_UP(choose_image(volume, folder, sizeof folder, error));
        MW_TRY_OR_CLEAN_UP(read_attributes(folder, &root, &attributes, error));
    }

    volume->is_mask = json_object_get(attributes, "image-label") != NULL;
    status = open_array(folder, json_array_get(json_object_get(attributes, "multiscales"), 0),
                        volume, error);

clean_up:
    json_decref(root);
    return status;
}
