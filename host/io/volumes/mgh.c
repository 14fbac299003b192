/* FreeSurfer's MGH, and MGZ, which is the same under gzip. It is big-endian. */
#include "io/stream.h"
#include "io/volumes/layout.h"
#include "io/volumes/readers.h"

#include <string.h>

/* The header's fields, as offsets in bytes. */
enum {
    VERSION = 0,
    SIZES = 4,
    TYPE = 20,
    HAS_TRANSFORM = 28,
    SPACINGS = 30,
    DIRECTIONS = 42,
    CENTRE = 78,
    HEADER_SIZE = 284
};

static double read_field(const unsigned char *header, size_t offset, mw_scalar scalar, int index) {
    const size_t size = mw_scalar_size(scalar);
    unsigned char value[4];
    memcpy(value, header + offset + (size_t)index * size, size);
    mw_swap_bytes(value, size, 1);
    return mw_scalar_value(value, scalar);
}

static mw_status read_type(const unsigned char *header, mw_volume *volume, mw_error *error) {
    static const struct {
        int code;
        mw_scalar scalar;
    } types[] = {{0, MW_UINT8}, {1, MW_INT32}, {3, MW_FLOAT32}, {4, MW_INT16}, {10, MW_UINT16}};
    const double code = read_field(header, TYPE, MW_INT32, 0);
    for (size_t i = 0; i < MW_COUNT(types); i++) {
        if (types[i].code == code) {
            volume->scalar = types[i].scalar;
            volume->big_endian = true;
            return MW_OK;
        }
    }
    return MW_FAIL(error, MW_ERROR_FILE, "its type, %g, is not uchar, short, int or float", code);
}

/* The header places the middle of the volume. Without a transform, FreeSurfer takes the slices to
 * be coronal. */
static void read_transform(const unsigned char *header, mw_volume *volume) {
    static const double coronal[3][3] = {{-1, 0, 0}, {0, 0, 1}, {0, -1, 0}};
    const bool has_transform = read_field(header, HAS_TRANSFORM, MW_INT16, 0) > 0;
    if (!has_transform) {
        mw_volume_warn(volume, "it has no transform; its slices are taken as coronal, 1 mm apart");
    }

    for (int row = 0; row < 3; row++) {
        double *out = volume->to_world[row];
        out[3] = has_transform ? read_field(header, CENTRE, MW_FLOAT32, row) : 0;
        for (int axis = 0; axis < 3; axis++) {
            out[axis] = coronal[row][axis];
            if (has_transform) {
                out[axis] = read_field(header, DIRECTIONS, MW_FLOAT32, 3 * axis + row) *
                            read_field(header, SPACINGS, MW_FLOAT32, axis);
            }
            out[3] -= out[axis] * volume->dims[axis] / 2;
        }
    }
    volume->anatomy = MW_ANATOMY_RAS;
    volume->coordinates.unit = MW_UNIT_MM;
}

/* The last byte of the first word is the version. */
bool mw_is_mgh(const unsigned char *start) {
    bool is_plausible = start[VERSION] == 0 && start[VERSION + 3] == 1;
    for (int i = 0; i < 4; i++) {
        is_plausible =
            is_plausible && start[SIZES + 4 * i] == 0 && read_field(start, SIZES, MW_INT32, i) > 0;
    }
    return is_plausible && read_field(start, TYPE, MW_UINT32, 0) <= 10;
}

mw_status mw_mgh_open(mw_volume *volume, mw_error *error) {
    unsigned char header[HEADER_SIZE];
    MW_TRY(mw_stream_read_header(volume->path, header, sizeof header, "an MGH", error));
    if (header[VERSION] != 0 || header[VERSION + 3] != 1) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is not an MGH file of version 1");
    }

    double sizes[4];
    for (int i = 0; i < 4; i++) {
        sizes[i] = read_field(header, SIZES, MW_INT32, i);
    }
    MW_TRY(mw_volume_set_dims(volume, sizes, sizes[3], error));
    MW_TRY(read_type(header, volume, error));
    read_transform(header, volume);

    mw_layout layout = {.encoding = MW_ENCODING_DETECT, .skip = HEADER_SIZE};
    return mw_volume_use_layout(volume, &layout, error);
}
