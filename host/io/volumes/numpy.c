/* NumPy's .npy. The array's axes are X, Y and Z in that order, however it is laid out in memory. */
#include "base/error.h"
#include "io/stream.h"
#include "io/volumes/layout.h"
#include "io/volumes/readers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_HEADER = 65536,
    MAX_AXES = 32
};

/* Returns the text after 'key': in the header's dictionary, or an empty text if the key is
 * missing. */
static const char *value_of(const char *header, const char *key) {
    const char *found = strstr(header, key);
    return found ? found + strlen(key) + strspn(found + strlen(key), "'\": ") : "";
}

static const char *describe_unusable_type(char code) {
    switch (code) {
    case 'c':
        return "complex numbers";
    case '[':
        return "records";
    case 'O':
        return "Python objects";
    default:
        return "of an unknown type";
    }
}

static mw_status read_type(const char *header, mw_volume *volume, mw_error *error) {
    static const char *const codes[] = {"u1", "i1", "u2", "i2", "f4", "u4",
                                        "i4", "u8", "i8", "f8", "f2", "b1"};
    const char *type = value_of(header, "descr");
    volume->big_endian = *type == '>';
    type += *type && strchr("<>|=", *type);

    const size_t length = strcspn(type, "'\"");
    for (size_t i = 0; i < MW_COUNT(codes); i++) {
        if (length == 2 && strncmp(type, codes[i], 2) == 0) {
            volume->scalar = i > MW_FLOAT16 ? MW_UINT8 : (mw_scalar)i;
            return MW_OK;
        }
    }

    const char *kind = describe_unusable_type(*type);
    return MW_FAIL(
        error, MW_ERROR_FILE,
        "its elements are %s, and a surface needs booleans, integers or floats of up to 64 bits",
        kind);
}

/* Reads the shape, and returns the number of axes. While there are more than three, axes of
 * length 1, such as a batch or a channel, are dropped. */
static int read_shape(const char *header, double shape[MAX_AXES]) {
    const char *text = value_of(header, "shape");
    int count = 0;
    for (text += strspn(text, "( "); *text >= '0' && *text <= '9' && count < MAX_AXES;
         text += strspn(text, "L, ")) {
        char *end = NULL;
        shape[count++] = (double)strtoull(text, &end, 10);
        text = end;
    }

    for (int axis = 0; axis < count && count > 3;) {
        if (shape[axis] == 1) {
            memmove(shape + axis, shape + axis + 1, (size_t)(--count - axis) * sizeof *shape);
        } else {
            axis++;
        }
    }
    return count;
}

static mw_status read_dictionary(const char *header, mw_volume *volume, mw_layout *layout,
                                 mw_error *error) {
    double shape[MAX_AXES] = {0};
    const int count = read_shape(header, shape);
    MW_TRY(read_type(header, volume, error));
    if (count != 3 && count != 4) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it has %d dimensions, and a volume needs 3, or 4 for a series", count);
    }

    const bool fortran = *value_of(header, "fortran_order") == 'T';
    const bool frames_first = count == 4 && shape[0] < shape[3];
    const double *sides = shape + frames_first;
    double frames = 1;
    if (count == 4) {
        frames = shape[frames_first ? 0 : 3];
        mw_volume_warn(volume, "its %s axis, of length %.15g, is taken as the frames",
                       frames_first ? "first" : "last", frames);
    }

    volume->reversed_axes = !fortran;
    layout->interleaved = frames_first == fortran;
    return mw_volume_set_dims(
        volume, (const double[]){sides[fortran ? 0 : 2], sides[1], sides[fortran ? 2 : 0]}, frames,
        error);
}

static mw_status read_header(mw_stream *stream, mw_volume *volume, mw_layout *layout,
                             mw_error *error) {
    unsigned char start[12] = {0};
    size_t count = 0;
    MW_TRY(mw_stream_read_some(stream, 0, start, sizeof start, &count, error));
    if (memcmp(start, "\x93NUMPY", 6) != 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is not a NumPy file: it does not start as one");
    }

    const bool version_1 = start[6] == 1;
    const size_t offset = version_1 ? 10 : 12;
    const size_t length = (size_t)mw_scalar_value(start + 8, version_1 ? MW_UINT16 : MW_UINT32);
    if (length >= LONGEST_HEADER) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its header of %s bytes is too long to be that of a plain array",
                       mw_grouped(length).text);
    }

    char header[LONGEST_HEADER];
    MW_TRY(mw_stream_read(stream, offset, header, length, error));
    header[length] = '\0';
    layout->skip = (double)(offset + length);
    return read_dictionary(header, volume, layout, error);
}

mw_status mw_numpy_open(mw_volume *volume, mw_error *error) {
    mw_layout layout = {.encoding = MW_ENCODING_DETECT};
    mw_stream *stream = NULL;
    MW_TRY(mw_stream_open(volume->path, 0, MW_ENCODING_DETECT, &stream, error));

    const mw_status status = read_header(stream, volume, &layout, error);
    mw_stream_close(stream);
    if (status != MW_OK) {
        return status;
    }
    return mw_volume_use_layout(volume, &layout, error);
}
