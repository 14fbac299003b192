/* MRC and CCP4 maps, from electron microscopy and crystallography (Cheng et al., 2015). */
#include "base/rotation.h"
#include "io/stream.h"
#include "io/volumes/layout.h"
#include "io/volumes/readers.h"

#include <math.h>

/* The header's fields, as numbers of 4-byte words. */
enum {
    SIZES = 0,
    MODE = 3,
    STARTS = 4,
    GRID = 7,
    CELL = 10,
    ANGLES = 13,
    AXES = 16,
    SPACE_GROUP = 22,
    EXTENSION = 23,
    VERSION = 27,
    IMOD_STAMP = 38,
    IMOD_FLAGS = 39,
    ORIGIN = 49,
    WORDS = 256
};

enum {
    IMOD = 1146047817,
    FIRST_STACK_OF_VOLUMES = 401
};

typedef union word {
    int32_t whole;
    float real;
} word;

/* Many files have a wrong stamp for their byte order, so this goes by which order makes sense. */
static bool is_swapped(const word *header) {
    const int32_t small[] = {header[MODE].whole, header[AXES].whole, header[SIZES + 2].whole};
    for (size_t i = 0; i < MW_COUNT(small); i++) {
        if (small[i] != 0) {
            return (uint32_t)small[i] > 0xffffff;
        }
    }
    return false;
}

/* The standard's bytes are signed. IMOD's are not, unless a flag says so. */
static mw_status read_type(const word *header, mw_volume *volume, mw_error *error) {
    switch (header[MODE].whole) {
    case 0:
        volume->scalar = MW_INT8;
        if (header[IMOD_STAMP].whole == IMOD && !(header[IMOD_FLAGS].whole & 1)) {
            volume->scalar = MW_UINT8;
        } else if (header[IMOD_STAMP].whole != IMOD && header[VERSION].whole < 20140) {
            mw_volume_warn(volume, "it does not say if its bytes are signed; they are taken to be");
        }
        return MW_OK;
    case 1:
        volume->scalar = MW_INT16;
        return MW_OK;
    case 2:
        volume->scalar = MW_FLOAT32;
        return MW_OK;
    case 6:
        volume->scalar = MW_UINT16;
        return MW_OK;
    case 12:
        volume->scalar = MW_FLOAT16;
        return MW_OK;
    default:
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its mode is %d, and a surface needs real numbers: mode 0, 1, 2, 6 or 12",
                       header[MODE].whole);
    }
}

/* Gives the axis of the cell along which each stored axis runs. */
static void read_axes(const word *header, mw_volume *volume, int axes[3]) {
    unsigned seen = 0;
    for (int i = 0; i < 3; i++) {
        const int32_t axis = header[AXES + i].whole;
        seen |= axis >= 1 && axis <= 3 ? 1u << axis : 0;
    }
    for (int i = 0; i < 3; i++) {
        axes[i] = seen == 0xe ? header[AXES + i].whole - 1 : i;
    }
    if (seen != 0xe) {
        mw_volume_warn(volume, "it does not name its axes; they are taken to be X, Y and Z");
    }
}

/* A crystal's cell may be oblique. Its first side lies along X, and its second in the XY plane. */
static void find_directions(const word *header, double directions[3][3]) {
    double cosines[3];
    for (int i = 0; i < 3; i++) {
        const double degrees = header[ANGLES + i].real;
        cosines[i] = degrees > 0 && degrees < 180 && degrees != 90 ? cos(degrees * MW_PI / 180) : 0;
    }
    const double sine = sqrt(1 - cosines[2] * cosines[2]);
    const double lean = (cosines[0] - cosines[1] * cosines[2]) / sine;
    directions[0][0] = 1;
    directions[1][0] = cosines[2];
    directions[1][1] = sine;
    directions[2][0] = cosines[1];
    directions[2][1] = lean;
    directions[2][2] = sqrt(1 - cosines[1] * cosines[1] - lean * lean);
}

/* The origin is given in ångströms, or failing that as the numbers of the first samples. */
static void read_transform(const word *header, mw_volume *volume) {
    int axes[3];
    double directions[3][3] = {{0}};
    read_axes(header, volume, axes);
    find_directions(header, directions);

    double spacings[3];
    bool has_cell = true;
    bool has_origin = false;
    for (int i = 0; i < 3; i++) {
        const bool has_side = isnormal(header[CELL + i].real) && header[GRID + i].whole > 0;
        spacings[i] = has_side ? header[CELL + i].real / (double)header[GRID + i].whole : 1;
        has_cell = has_cell && has_side;
        has_origin = has_origin || header[ORIGIN + i].real != 0;
    }
    volume->coordinates.unit = has_cell ? MW_UNIT_ANGSTROM : MW_UNIT_NONE;

    for (int row = 0; row < 3; row++) {
        double start = 0;
        for (int i = 0; i < 3; i++) {
            volume->to_world[row][i] = directions[axes[i]][row] * spacings[axes[i]];
            start += volume->to_world[row][i] * header[STARTS + i].whole;
        }
        volume->to_world[row][3] = has_origin ? header[ORIGIN + row].real : start;
    }
}

mw_status mw_mrc_open(mw_volume *volume, mw_error *error) {
    word header[WORDS];
    MW_TRY(mw_stream_read_header(volume->path, header, sizeof header, "an MRC", error));
    volume->big_endian = is_swapped(header);
    mw_swap_bytes(header, sizeof *header, volume->big_endian ? WORDS : 0);

    double dims[3] = {header[SIZES].whole, header[SIZES + 1].whole, header[SIZES + 2].whole};
    double frames = 1;
    if (header[SPACE_GROUP].whole >= FIRST_STACK_OF_VOLUMES && header[GRID + 2].whole > 0) {
        frames = dims[2] / header[GRID + 2].whole;
        dims[2] = header[GRID + 2].whole;
    } else if (header[SPACE_GROUP].whole == 0 && header[GRID + 2].whole != dims[2]) {
        mw_volume_warn(volume, "it is a stack of images, and they are taken as slices along Z");
    }

    MW_TRY(mw_volume_set_dims(volume, dims, frames, error));
    MW_TRY(read_type(header, volume, error));
    read_transform(header, volume);
    if (header[EXTENSION].whole < 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "its extended header has a negative size");
    }

    mw_layout layout = {.encoding = MW_ENCODING_DETECT,
                        .skip = (double)sizeof header + header[EXTENSION].whole,
                        .ends_file = true};
    return mw_volume_use_layout(volume, &layout, error);
}
