/*
 * NRRD, attached or detached. Teem is not used, since it loads a volume whole, and allocates what
 * a header asks for before it looks at the file.
 */
#include "io/volumes/header.h"

#include "base/error.h"
#include "base/letter_case.h"
#include "io/text.h"
#include "io/volumes/readers.h"
#include "io/volumes/segments.h"

#include <math.h>
#include <stdio.h>

#include <string.h>

enum {
    TYPE,
    DIMENSION,
    SIZES,
    ENCODING,
    ENDIAN,
    KINDS,
    SPACE,
    DIRECTIONS,
    ORIGIN,
    SPACINGS,
    MINS,
    MAXS,
    CENTERS,
    CENTERINGS,
    SPACE_DIMENSION,
    SPACE_UNITS,
    UNITS,
    LINE_SKIP,
    BYTE_SKIP,
    DATA_FILE
};

static const char *const keys[] = {"type",
                                   "dimension",
                                   "sizes",
                                   "encoding",
                                   "endian",
                                   "kinds",
                                   "space",
                                   "space directions",
                                   "space origin",
                                   "spacings",
                                   "axis mins",
                                   "axis maxs",
                                   "centers",
                                   "centerings",
                                   "space dimension",
                                   "space units",
                                   "units",
                                   "line skip",
                                   "byte skip",
                                   "data file",
                                   NULL};

static const char *const unused_keys[] = {
    "content", "block size", "min",         "max",          "old min",           "old max",
    "number",  "labels",     "thicknesses", "sample units", "measurement frame", NULL};

typedef struct axes {
    int count;
    int first; /* The first of the three spatial axes. */
    double sizes[MW_MAX_AXES];
    int coordinates; /* In a direction: 3, or 4 if time is one of them. */
    double directions[MW_MAX_AXES * 4];
} axes;

static mw_status read_fields(mw_header *header, mw_error *error) {
    const char *magic = mw_header_line(header);
    while (magic && !*magic) {
        magic = mw_header_line(header);
    }

    if (!magic || !mw_starts_with_any_case(magic, "NRRD")) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it is not a NRRD file: it does not start with \"NRRD\"");
    }

    for (char *line = mw_header_line(header); line; line = mw_header_line(header)) {
        /* A blank line ends the header. One before the encoding was added by an editor, and is
         * skipped. */
        if (!*line && header->values[ENCODING]) {
            break;
        }
        MW_TRY(mw_segments_read_line(header->volume, line, error));
        if (*line != '#' && mw_header_parse_field(header, line, ':') == DATA_FILE &&
            mw_starts_with_any_case(header->values[DATA_FILE], "LIST")) {
            break;
        }
    }
    return MW_OK;
}

static mw_status read_type(const mw_header *header, mw_volume *volume, mw_error *error) {
    static const char *const names[][8] = {
        {"uint8", "uint8_t", "uchar", "unsigned char"},
        {"int8", "int8_t", "signed char", "char"},
        {"uint16", "uint16_t", "ushort", "unsigned short", "unsigned short int"},
        {"int16", "int16_t", "short", "short int", "signed short", "signed short int"},
        {"float"},
        {"uint32", "uint32_t", "uint", "unsigned int"},
        {"int32", "int32_t", "int", "signed int"},
        {"uint64", "uint64_t", "ulonglong", "unsigned long long", "unsigned long long int"},
        {"int64", "int64_t", "longlong", "long long", "long long int", "signed long long",
         "signed long long int"},
        {"double"}};
    const char *type = header->values[TYPE] ? header->values[TYPE] : "";

    for (size_t i = 0; i < MW_COUNT(names); i++) {
        if (mw_find_word(names[i], type) >= 0) {
            volume->scalar = (mw_scalar)i;
            return MW_OK;
        }
    }
    return MW_FAIL(error, MW_ERROR_FILE,
                   "type: \"%.80s\" is not a number type such as uint8, short or float", type);
}

/* Copies word `index` of a field that has one word for each axis. `word` is empty if there is
 * none. */
static void word_for_axis(const char *text, int index, char word[32]) {
    word[0] = '\0';
    for (int i = 0; text && i <= index; i++) {
        text = mw_take_word(text, word, 32);
    }
}

static bool is_spatial(const mw_header *header, int axis) {
    static const char *const kinds[] = {"", "domain", "space", "none", "???", NULL};
    char kind[32];
    word_for_axis(header->values[KINDS], axis, kind);
    return mw_find_word(kinds, kind) >= 0;
}

static mw_status check_kinds(const mw_header *header, int count, mw_error *error) {
    static const char *const series[] = {"list", "time", "stub", "scalar", NULL};
    for (int axis = 0; axis < count; axis++) {
        char kind[32];
        word_for_axis(header->values[KINDS], axis, kind);
        if (!is_spatial(header, axis) && (count == 3 || mw_find_word(series, kind) < 0)) {
            return MW_FAIL(error, MW_ERROR_FILE,
                           "its axis %d is of the kind %s, and a surface needs one number a voxel "
                           "on three axes of space",
                           axis, kind);
        }
    }
    return MW_OK;
}

static bool is_time(const axes *all, size_t axis) {
    const double *direction = all->directions + 4 * axis;
    return all->coordinates == 4 && direction[0] == 0 && direction[1] == 0 && direction[2] == 0 &&
           direction[3] != 0;
}

static mw_status count_coordinates(const mw_header *header, int *coordinates, mw_error *error) {
    static const char *const with_time[] = {"RAST",
                                            "LAST",
                                            "LPST",
                                            "right-anterior-superior-time",
                                            "left-anterior-superior-time",
                                            "left-posterior-superior-time",
                                            "scanner-xyz-time",
                                            "3D-right-handed-time",
                                            "3D-left-handed-time",
                                            NULL};
    const char *space = header->values[SPACE];
    double count = space && mw_find_word(with_time, space) >= 0 ? 4 : 3;
    MW_TRY(mw_header_numbers(header, SPACE_DIMENSION, 1, &count, error));
    if (count != 3 && count != 4) {
        return MW_FAIL(error, MW_ERROR_FILE, "its space has %g dimensions, and a volume needs 3",
                       count);
    }
    *coordinates = (int)count;
    return MW_OK;
}

static mw_status read_axes(const mw_header *header, axes *all, mw_volume *volume, mw_error *error) {
    double count = 0;
    MW_TRY(mw_header_required(header, DIMENSION, 1, &count, error));
    if (count != 3 && count != 4) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it has %g dimensions, and a volume needs 3, or 4 for a series", count);
    }

    all->count = (int)count;
    MW_TRY(check_kinds(header, all->count, error));
    MW_TRY(mw_header_required(header, SIZES, all->count, all->sizes, error));
    MW_TRY(count_coordinates(header, &all->coordinates, error));
    MW_TRY(mw_header_vectors(header, DIRECTIONS, all->count, all->coordinates, all->directions,
                             error));

    all->first =
        all->count == 4 && (!is_spatial(header, 0) || isnan(all->directions[0]) || is_time(all, 0));
    double frames = 1;
    if (all->count == 4) {
        frames = all->sizes[all->first == 1 ? 0 : 3];
    }
    const bool is_plain = is_spatial(header, 3) &&
                          !isnan(all->directions[(size_t)3 * (size_t)all->coordinates]) &&
                          !is_time(all, 3);
    if (frames > 1 && all->first == 0 && is_plain) {
        mw_volume_warn(volume, "its last axis, of length %.15g, is taken as the frames", frames);
    }
    return mw_volume_set_dims(volume, all->sizes + all->first, frames, error);
}

/* Reads the older fields for geometry: spacings, or the two ends of each axis. Samples are
 * cell-centred unless the header says "node". */
static mw_status read_spacings(const mw_header *header, const axes *all, mw_volume *volume,
                               mw_error *error) {
    double fields[3][4] = {{NAN, NAN, NAN, NAN}, {NAN, NAN, NAN, NAN}, {NAN, NAN, NAN, NAN}};
    for (int i = 0; i < 3; i++) {
        MW_TRY(mw_header_numbers(header, SPACINGS + i, all->count, fields[i], error));
    }

    for (int axis = 0; axis < 3; axis++) {
        const int stored = all->first + axis;
        char centre[32];
        word_for_axis(header->values[header->values[CENTERS] ? CENTERS : CENTERINGS], stored,
                      centre);
        const bool node = mw_same_word(centre, "node");

        const double low = fields[1][stored];
        const double between = (fields[2][stored] - low) / (all->sizes[stored] - node);
        double spacing = fields[0][stored];
        if (isnan(spacing)) {
            spacing = isnormal(between) ? between : 1;
        }

        volume->to_world[axis][axis] = spacing;
        if (isnan(low)) {
            volume->to_world[axis][3] = 0;
        } else if (node) {
            volume->to_world[axis][3] = low;
        } else {
            volume->to_world[axis][3] = low + spacing / 2;
        }
    }
    return MW_OK;
}

/* "space units" belong to the world's axes, and the older "units" to the array's. */
static void read_units(const mw_header *header, const axes *all, mw_volume *volume) {
    const char *units = header->values[SPACE_UNITS];
    int first = 0;
    if (!units) {
        units = header->values[UNITS];
        first = all->first;
    }

    char words[3][32];
    const char *names[3];
    for (int i = 0; i < 3; i++) {
        word_for_axis(units, first + i, words[i]);
        char *name = words[i] + (words[i][0] == '"');
        name[strcspn(name, "\"")] = '\0';
        names[i] = name;
    }

    mw_volume_set_units(volume, names);
}

static mw_anatomy find_anatomy(const char *space) {
    static const char *const names[][5] = {
        {"RAS", "RAST", "right-anterior-superior", "right-anterior-superior-time"},
        {"LAS", "LAST", "left-anterior-superior", "left-anterior-superior-time"},
        {"LPS", "LPST", "left-posterior-superior", "left-posterior-superior-time"}};
    for (int i = 0; i < 3 && space; i++) {
        if (mw_find_word(names[i], space) >= 0) {
            return (mw_anatomy)(MW_ANATOMY_RAS + i);
        }
    }
    return MW_ANATOMY_UNKNOWN;
}

static mw_status read_transform(const mw_header *header, const axes *all, mw_volume *volume,
                                mw_error *error) {
    double origin[4] = {NAN, NAN, NAN, NAN};
    MW_TRY(read_spacings(header, all, volume, error));
    MW_TRY(mw_header_vectors(header, ORIGIN, 1, all->coordinates, origin, error));
    for (int row = 0; row < 3; row++) {
        for (int column = 0; header->values[DIRECTIONS] && column < 3; column++) {
            volume->to_world[row][column] =
                all->directions[(all->first + column) * all->coordinates + row];
        }
        if (!isnan(origin[row])) {
            volume->to_world[row][3] = origin[row];
        }
    }

    volume->anatomy = find_anatomy(header->values[SPACE]);
    read_units(header, all, volume);
    return MW_OK;
}

static mw_status read_layout(mw_header *header, mw_volume *volume, mw_layout *layout,
                             mw_error *error) {
    static const char *const names[] = {"raw", "gzip",  "gz",   "bzip2", "bz2",
                                        "hex", "ascii", "text", "txt",   NULL};
    static const mw_encoding encodings[] = {
        MW_ENCODING_RAW,   MW_ENCODING_DEFLATE, MW_ENCODING_DEFLATE,
        MW_ENCODING_BZIP2, MW_ENCODING_BZIP2,   MW_ENCODING_HEX,
        MW_ENCODING_TEXT,  MW_ENCODING_TEXT,    MW_ENCODING_TEXT};
    int encoding = -1;
    MW_TRY(mw_header_choice(header, ENCODING, names, &encoding, error));
    layout->encoding = encodings[encoding];

    int endian =
        layout->encoding == MW_ENCODING_TEXT || mw_scalar_size(volume->scalar) == 1 ? 0 : -1;
    MW_TRY(mw_header_choice(header, ENDIAN, mw_endian_names, &endian, error));
    volume->big_endian = endian == 1;

    MW_TRY(mw_header_numbers(header, LINE_SKIP, 1, &layout->lines, error));
    MW_TRY(mw_header_numbers(header, BYTE_SKIP, 1, &layout->skip, error));
    if (!(layout->lines >= 0)) {
        return MW_FAIL(error, MW_ERROR_FILE, "its line skip, %g, is invalid", layout->lines);
    }

    /* Only the compressed encodings skip bytes after decoding. */
    if (layout->encoding == MW_ENCODING_HEX || layout->encoding == MW_ENCODING_TEXT) {
        if (!(layout->skip >= 0 && layout->skip < 0x1p53)) {
            return MW_FAIL(error, MW_ERROR_FILE,
                           "its byte skip, %g, is invalid for the encoding %s", layout->skip,
                           names[encoding]);
        }
        layout->after_lines = (uint64_t)layout->skip;
        layout->skip = 0;
    }

    layout->start = header->values[DATA_FILE] ? 0 : header->next;
    if (!header->values[DATA_FILE]) {
        return MW_OK;
    }
    return mw_header_files(header, DATA_FILE, volume->path, &layout->files, error);
}

static mw_status read_header(mw_header *header, mw_volume *volume, mw_layout *layout,
                             mw_error *error) {
    axes all = {0};

    MW_TRY(read_fields(header, error));
    MW_TRY(read_axes(header, &all, volume, error));
    MW_TRY(mw_segments_finish(volume, error));
    MW_TRY(read_type(header, volume, error));
    MW_TRY(read_transform(header, &all, volume, error));
    layout->interleaved = all.first == 1;
    return read_layout(header, volume, layout, error);
}

mw_status mw_nrrd_open(mw_volume *volume, mw_error *error) {
    return mw_header_open_volume(volume, keys, unused_keys, read_header, error);
}
