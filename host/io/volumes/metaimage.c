/* MetaImage, as ITK and VTK write it: .mha with its samples, or .mhd beside them. */
#include "io/volumes/header.h"

#include "base/error.h"
#include "base/letter_case.h"
#include "io/text.h"
#include "io/volumes/readers.h"

/* Fields with several names are listed together, the usual one first. */
enum {
    NDIMS,
    DIM_SIZE,
    TYPE,
    CHANNELS,
    SPACING,
    ELEMENT_SIZE,
    OFFSET,
    POSITION,
    ORIGIN,
    MATRIX,
    ROTATION,
    ORIENTATION,
    MSB,
    ELEMENT_MSB,
    BINARY,
    COMPRESSED,
    HEADER_SIZE,
    UNITS,
    DATA_FILE
};

static const char *const keys[] = {"NDims",
                                   "DimSize",
                                   "ElementType",
                                   "ElementNumberOfChannels",
                                   "ElementSpacing",
                                   "ElementSize",
                                   "Offset",
                                   "Position",
                                   "Origin",
                                   "TransformMatrix",
                                   "Rotation",
                                   "Orientation",
                                   "BinaryDataByteOrderMSB",
                                   "ElementByteOrderMSB",
                                   "BinaryData",
                                   "CompressedData",
                                   "HeaderSize",
                                   "DistanceUnits",
                                   "ElementDataFile",
                                   NULL};

static const char *const unused_keys[] = {"ObjectType",
                                          "ObjectSubType",
                                          "TransformType",
                                          "CenterOfRotation",
                                          "AnatomicalOrientation",
                                          "CompressedDataSize",
                                          "ElementMin",
                                          "ElementMax",
                                          "ElementNBits",
                                          "ElementOrigin",
                                          "ElementDirection",
                                          "SequenceID",
                                          "Comment",
                                          "Name",
                                          "Color",
                                          "Modality",
                                          "ID",
                                          "ParentID",
                                          NULL};

/* Of the synonyms from `key` to `last`, returns the first that the header has, or `last`. */
static int first_given(const mw_header *header, int key, int last) {
    while (key < last && !header->values[key]) {
        key++;
    }
    return key;
}

static mw_status read_boolean(const mw_header *header, int key, bool *value, mw_error *error) {
    static const char *const words[] = {"False", "True", "0", "1", NULL};
    int choice = *value;
    MW_TRY(mw_header_choice(header, key, words, &choice, error));
    *value = choice % 2;
    return MW_OK;
}

static mw_status read_type(const mw_header *header, mw_volume *volume, mw_error *error) {
    /* A MET_LONG has 32 bits on every system. */
    static const char *const names[] = {
        "MET_UCHAR", "MET_CHAR",       "MET_USHORT",    "MET_SHORT",  "MET_FLOAT", "MET_UINT",
        "MET_INT",   "MET_ULONG_LONG", "MET_LONG_LONG", "MET_DOUBLE", "MET_ULONG", "MET_LONG",
        NULL};
    double channels = 1;
    MW_TRY(mw_header_numbers(header, CHANNELS, 1, &channels, error));

    if (channels != 1) {
        return MW_FAIL(
            error, MW_ERROR_FILE,
            "each voxel holds %g channels, such as colours, and a surface needs one number",
            channels);
    }

    int type = -1;
    MW_TRY(mw_header_choice(header, TYPE, names, &type, error));
    volume->scalar = (mw_scalar)(type > MW_FLOAT64 ? type - MW_FLOAT64 - 1 + MW_UINT32 : type);
    return read_boolean(header, first_given(header, MSB, ELEMENT_MSB), &volume->big_endian, error);
}

static mw_status read_shape(const mw_header *header, mw_volume *volume, mw_error *error) {
    double dimensions = 0;
    MW_TRY(mw_header_required(header, NDIMS, 1, &dimensions, error));
    if (dimensions != 3 && dimensions != 4) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it has %g dimensions, and a volume needs 3, or 4 for a series", dimensions);
    }

    const int count = (int)dimensions;
    double sizes[4] = {1, 1, 1, 1};
    double spacing[4] = {1, 1, 1, 1};
    double offset[4] = {0};
    double directions[16] = {0}; /* The direction of each axis in turn. */
    for (int axis = 0; axis < count; axis++) {
        directions[axis * count + axis] = 1;
    }

    MW_TRY(mw_header_required(header, DIM_SIZE, count, sizes, error));
    MW_TRY(mw_header_numbers(header, first_given(header, SPACING, ELEMENT_SIZE), count, spacing,
                             error));
    MW_TRY(mw_header_numbers(header, first_given(header, OFFSET, ORIGIN), count, offset, error));
    MW_TRY(mw_header_numbers(header, first_given(header, MATRIX, ORIENTATION), count * count,
                             directions, error));

    for (int row = 0; row < 3; row++) {
        for (int axis = 0; axis < 3; axis++) {
            volume->to_world[row][axis] = directions[axis * count + row] * spacing[axis];
        }
        volume->to_world[row][3] = offset[row];
    }
    volume->anatomy = MW_ANATOMY_LPS;
    mw_volume_set_units(volume, (const char *[]){header->values[UNITS], NULL, NULL});
    return mw_volume_set_dims(volume, sizes, sizes[3], error);
}

static mw_status read_layout(mw_header *header, const mw_volume *volume, mw_layout *layout,
                             mw_error *error) {
    bool binary = true;
    bool compressed = false;
    double header_size = 0;
    MW_TRY(read_boolean(header, BINARY, &binary, error));
    MW_TRY(read_boolean(header, COMPRESSED, &compressed, error));
    MW_TRY(mw_header_numbers(header, HEADER_SIZE, 1, &header_size, error));
    if (!(header_size >= -1 && header_size < 0x1p53)) {
        return MW_FAIL(error, MW_ERROR_FILE, "HeaderSize: %g is not -1 or a number of bytes",
                       header_size);
    }

    const bool local = mw_same_word(header->values[DATA_FILE], "LOCAL");
    if (!binary) {
        layout->encoding = MW_ENCODING_TEXT;
    } else if (compressed) {
        layout->encoding = MW_ENCODING_DEFLATE;
    } else {
        layout->encoding = MW_ENCODING_RAW;
    }

    if (header_size > 0) {
        layout->start = (uint64_t)header_size;
    } else if (local) {
        layout->start = header->next;
    } else {
        layout->start = 0;
    }

    layout->skip = header_size < 0 ? -1 : 0;
    if (local) {
        return MW_OK;
    }
    return mw_header_files(header, DATA_FILE, volume->path, &layout->files, error);
}

static mw_status read_header(mw_header *header, mw_volume *volume, mw_layout *layout,
                             mw_error *error) {
    while (!header->values[DATA_FILE]) {
        char *line = mw_header_line(header);
        if (!line) {
            return MW_FAIL(error, MW_ERROR_FILE,
                           "it is not a whole MetaImage header: it has no \"ElementDataFile =\"");
        }
        mw_header_parse_field(header, line, '=');
    }

    /* ElementDataFile should be the last field, but people add others after it. */

    const char *data = header->values[DATA_FILE];
    const bool more = !mw_same_word(data, "LOCAL") && !mw_starts_with_any_case(data, "LIST");
    for (char *line = more ? mw_header_line(header) : NULL; line; line = mw_header_line(header)) {
        mw_header_parse_field(header, line, '=');
    }

    MW_TRY(read_shape(header, volume, error));
    MW_TRY(read_type(header, volume, error));
    return read_layout(header, volume, layout, error);
}

mw_status mw_metaimage_open(mw_volume *volume, mw_error *error) {
    return mw_header_open_volume(volume, keys, unused_keys, read_header, error);
}
