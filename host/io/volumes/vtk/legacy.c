/* VTK's legacy format, where the data set is STRUCTURED_POINTS. Its binary data are big-endian. */
#include "io/text.h"
#include "io/volumes/header.h"
#include "io/volumes/readers.h"
#include "io/volumes/vtk/grid.h"

#include <string.h>

enum {
    DATASET,
    DIMENSIONS,
    SPACING,
    ASPECT_RATIO,
    ORIGIN,
    DIRECTION,
    POINT_DATA,
    CELL_DATA,
    SCALARS,
    COLOR_SCALARS,
    FIELD,
    LOOKUP_TABLE
};

static const char *const keys[] = {"DATASET", "DIMENSIONS",    "SPACING",    "ASPECT_RATIO",
                                   "ORIGIN",  "DIRECTION",     "POINT_DATA", "CELL_DATA",
                                   "SCALARS", "COLOR_SCALARS", "FIELD",      "LOOKUP_TABLE",
                                   NULL};
static const char *const unused_keys[] = {NULL};

/* The line that introduces an array, after any keyword. */
typedef struct array_line {
    char words[4][32];
} array_line;

static array_line split(const char *text) {
    array_line line = {{""}};
    for (size_t i = 0; i < MW_COUNT(line.words) && text; i++) {
        text = mw_take_word(text, line.words[i], sizeof line.words[i]);
    }
    return line;
}

static char *next_line(mw_header *header) {
    char *line = mw_header_line(header);
    while (line && (!*line || *line == '#')) {
        line = mw_header_line(header);
    }
    return line;
}

static mw_status read_type(const char *name, const char *components, mw_volume *volume,
                           mw_error *error) {
    static const char *const names[][4] = {{"unsigned_char"},
                                           {"char", "signed_char"},
                                           {"unsigned_short"},
                                           {"short"},
                                           {"float"},
                                           {"unsigned_int", "vtktypeuint32"},
                                           {"int", "vtkidtype", "vtktypeint32"},
                                           {"unsigned_long", "vtktypeuint64"},
                                           {"long", "vtktypeint64"},
                                           {"double"}};
    double count = 1;
    if (components[0] && (!mw_parse_number(components, &count) || count != 1)) {
        return mw_vtk_refuse_components(components, error);
    }

    for (size_t i = 0; i < MW_COUNT(names); i++) {
        if (mw_find_word(names[i], name) >= 0) {
            volume->scalar = (mw_scalar)i;
            return MW_OK;
        }
    }
    return MW_FAIL(error, MW_ERROR_FILE, "\"%s\" is not a type such as short or float", name);
}

/* Reads up to the samples of the first array. As text, colours run from 0 to 1. */
static mw_status read_array(mw_header *header, int key, bool is_text, mw_volume *volume,
                            mw_error *error) {
    if (key == COLOR_SCALARS) {
        volume->slope = is_text ? 255 : 1;
        return read_type("unsigned_char", split(header->values[key]).words[1], volume, error);
    }
    if (key == FIELD) {
        const array_line line = split(next_line(header));
        return read_type(line.words[3], line.words[1], volume, error);
    }

    const array_line line = split(header->values[SCALARS]);
    char *table = next_line(header);
    if (!table || mw_header_parse_field(header, table, ' ') != LOOKUP_TABLE) {
        return MW_FAIL(error, MW_ERROR_FILE, "no line \"LOOKUP_TABLE\" follows its SCALARS");
    }
    return read_type(line.words[1], line.words[2], volume, error);
}

static mw_status read_grid(const mw_header *header, mw_volume *volume, mw_error *error) {
    mw_vtk_grid grid = mw_vtk_default_grid();
    double dims[3];
    MW_TRY(mw_header_required(header, DIMENSIONS, 3, dims, error));
    MW_TRY(mw_header_numbers(header, ASPECT_RATIO, 3, grid.spacing, error));
    MW_TRY(mw_header_numbers(header, SPACING, 3, grid.spacing, error));
    MW_TRY(mw_header_numbers(header, ORIGIN, 3, grid.origin, error));
    MW_TRY(mw_header_numbers(header, DIRECTION, 9, grid.direction, error));
    for (int axis = 0; axis < 3; axis++) {
        grid.extent[2 * axis + 1] = dims[axis] - 1;
    }
    return mw_vtk_use_grid(&grid, header->values[CELL_DATA] != NULL, volume, error);
}

/* Returns the key that starts the first array, or -1. */
static int read_fields(mw_header *header) {
    for (char *line = next_line(header); line; line = next_line(header)) {
        const int key = mw_header_parse_field(header, line, ' ');
        if (key == DATASET && !mw_same_word(header->values[key], "STRUCTURED_POINTS")) {
            return key;
        }
        if (key >= SCALARS && (header->values[POINT_DATA] || header->values[CELL_DATA])) {
            return key;
        }
        if (key < 0 && (header->values[POINT_DATA] || header->values[CELL_DATA])) {
            return -1;
        }
    }
    return -1;
}

static mw_status read_header(mw_header *header, mw_volume *volume, mw_layout *layout,
                             mw_error *error) {
    static const char *const forms[] = {"BINARY", "ASCII", NULL};
    int form = -1;
    for (int i = 0; i < 8 && form < 0; i++) {
        const char *line = mw_header_line(header);
        form = line && i >= 2 ? mw_find_word(forms, line) : -1;
    }
    if (form < 0) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it is not a VTK file: its third line is not ASCII or BINARY");
    }

    const int key = read_fields(header);
    if (key == DATASET) {
        return MW_FAIL(error, MW_ERROR_FILE, "it holds %.40s, and a volume is STRUCTURED_POINTS",
                       header->values[key]);
    }
    if (key < 0 || key == LOOKUP_TABLE) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its first array is not SCALARS, and a surface needs one number a voxel");
    }

    MW_TRY(read_grid(header, volume, error));
    MW_TRY(read_array(header, key, form == 1, volume, error));
    volume->big_endian = true;
    layout->encoding = form == 1 ? MW_ENCODING_SECTION : MW_ENCODING_RAW;
    layout->start = header->next;
    return MW_OK;
}

mw_status mw_vtk_open(mw_volume *volume, mw_error *error) {
    return mw_header_open_volume(volume, keys, unused_keys, read_header, error);
}
