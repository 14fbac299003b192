/* VTK's XML format for images. Its arrays of single numbers are the channels. */
#include "io/text.h"
#include "io/volumes/layout.h"
#include "io/volumes/readers.h"
#include "io/volumes/vtk/blocks.h"
#include "io/volumes/vtk/grid.h"
#include "io/xml.h"

#include <string.h>

/* The arrays that have been seen, of which the one that the piece calls its scalars is first. */
typedef struct array_search {
    int wanted, count;
    const mw_xml_element *found;
    const char *components; /* Of an array that has several, or NULL. */
} array_search;

static void search_arrays(const mw_xml_element *data, bool scalars, array_search *search) {
    const char *active = mw_xml_attribute(data, "Scalars", "");
    for (const mw_xml_element *array = mw_xml_child(data, "DataArray"); array;
         array = mw_xml_next(array)) {
        const char *name = mw_xml_attribute(array, "Name", "");
        const char *components = mw_xml_attribute(array, "NumberOfComponents", "1");
        if (scalars != (strcmp(name, active) == 0) || strcmp(name, "vtkGhostType") == 0) {
            continue;
        }
        if (!mw_same_word(components, "1")) {
            search->components = components;
        } else if (search->count++ == search->wanted) {
            search->found = array;
        }
    }
}

static mw_status choose_array(const mw_xml_element *piece, mw_volume *volume,
                              const mw_xml_element **array, mw_error *error) {
    array_search search = {.wanted = volume->options.channel < 0 ? 0 : volume->options.channel};
    for (int i = 0; i < 4; i++) {
        search_arrays(mw_xml_child(piece, i % 2 ? "CellData" : "PointData"), i < 2, &search);
    }
    if (search.count == 0 && search.components) {
        return mw_vtk_refuse_components(search.components, error);
    }
    if (search.count == 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has no array of samples");
    }

    *array = search.found;
    MW_TRY(mw_volume_set_channels(volume, search.count, error));
    return mw_volume_choose_frame(volume, error);
}

static mw_status read_grid(const mw_xml_element *piece, const mw_xml_element *array,
                           mw_volume *volume, mw_error *error) {
    const mw_xml_element *image = piece->parent;
    mw_vtk_grid grid = mw_vtk_default_grid();
    MW_TRY(mw_xml_numbers(image, "WholeExtent", 6, grid.extent, error));
    MW_TRY(mw_xml_numbers(piece, "Extent", 6, grid.extent, error));
    MW_TRY(mw_xml_numbers(image, "Origin", 3, grid.origin, error));
    MW_TRY(mw_xml_numbers(image, "Spacing", 3, grid.spacing, error));
    MW_TRY(mw_xml_numbers(image, "Direction", 9, grid.direction, error));
    return mw_vtk_use_grid(&grid, strcmp(array->parent->strings, "CellData") == 0, volume, error);
}

static mw_status describe_blocks(const mw_xml_element *root, const mw_xml_element *array,
                                 mw_vtk_blocks_def *def, mw_error *error) {
    const char *compressor = mw_xml_attribute(root, "compressor", "");
    if (compressor[0] && strcmp(compressor, "vtkZLibDataCompressor") != 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is compressed by %.40s; save it with zlib",
                       compressor);
    }
    *def = (mw_vtk_blocks_def){
        .start = array->content,
        .is_base64 = true,
        .is_compressed = compressor[0] != '\0',
        .number_size = mw_same_word(mw_xml_attribute(root, "header_type", ""), "UInt64") ? 8 : 4};
    if (!mw_same_word(mw_xml_attribute(array, "format", ""), "appended")) {
        return MW_OK;
    }

    const mw_xml_element *appended = mw_xml_child(root, "AppendedData");
    double offset = 0;
    MW_TRY(mw_xml_numbers(array, "offset", 1, &offset, error));
    if (!appended || !(offset >= 0 && offset < 0x1p53)) {
        return MW_FAIL(error, MW_ERROR_FILE, "its appended data are missing; is it cut short?");
    }
    def->start = appended->content;
    def->offset = (uint64_t)offset;
    def->is_appended = true;
    def->is_base64 = mw_same_word(mw_xml_attribute(appended, "encoding", ""), "base64");
    return MW_OK;
}

static mw_status open_array(const mw_xml_element *root, const mw_xml_element *array,
                            mw_volume *volume, mw_error *error) {
    const char *type = mw_xml_attribute(array, "type", "");
    const int scalar = mw_find_word(mw_scalar_names, type);
    if (scalar < 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "\"%.40s\" is not a type such as Int16 or Float32",
                       type);
    }
    volume->scalar = (mw_scalar)scalar;
    volume->big_endian = mw_same_word(mw_xml_attribute(root, "byte_order", ""), "BigEndian");

    if (mw_same_word(mw_xml_attribute(array, "format", "ascii"), "ascii")) {
        mw_layout layout = {.encoding = MW_ENCODING_SECTION, .start = array->content};
        return mw_volume_use_layout(volume, &layout, error);
    }
    mw_vtk_blocks_def def;
    MW_TRY(describe_blocks(root, array, &def, error));
    return mw_vtk_use_blocks(volume, &def, error);
}

static mw_status open_image(const mw_xml_element *root, mw_volume *volume, mw_error *error) {
    const mw_xml_element *piece = mw_xml_child(mw_xml_child(root, "ImageData"), "Piece");
    if (!piece) {
        return MW_FAIL(error, MW_ERROR_FILE, "it holds %.40s, and a volume is ImageData",
                       mw_xml_attribute(root, "type", "no VTK data"));
    }
    if (mw_xml_next(piece)) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has several pieces; save it as one");
    }

    const mw_xml_element *array = NULL;
    MW_TRY(choose_array(piece, volume, &array, error));
    MW_TRY(read_grid(piece, array, volume, error));
    return open_array(root, array, volume, error);
}

mw_status mw_vti_open(mw_volume *volume, mw_error *error) {
    mw_xml_element *root = NULL;
    mw_status status = mw_xml_read(volume->path, "AppendedData", &root, error);
    if (status == MW_OK) {
        status = open_image(root, volume, error);
    }
    mw_xml_free(root);
    return status;
}
