#include "io/volumes/tiff/ome.h"

#include "io/volumes/tiff/page.h"
#include "io/xml.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NOT_FOUND SIZE_MAX

typedef struct reader {
    mw_volume *volume;
    mw_tiff_slices *slices;
    mw_error *error;
    const char *uuid;  /* Of the file that was opened. */
    const char *order; /* The letters of the axes after X and Y, as the file has them. */
    mw_hyperstack stack;
} reader;

bool mw_is_ome(const char *description) {
    return strstr(description, "openmicroscopy.org/") &&
           (strstr(description, "<OME") || strstr(description, ":OME "));
}

/* Reads a number whose name is `stem` and a letter, such as SizeZ. */
static mw_status read_for_axis(const mw_xml_element *element, const char *stem, char letter,
                               double *number, mw_error *error) {
    char name[32];
    snprintf(name, sizeof name, "%s%c", stem, letter);
    return mw_xml_numbers(element, name, 1, number, error);
}

static mw_status read_axes(reader *ome, const mw_xml_element *pixels, int samples) {
    const char *order = mw_xml_attribute(pixels, "DimensionOrder", "");
    if (strlen(order) != 5 || strncmp(order, "XY", 2) != 0 || !strchr(order, 'Z') ||
        !strchr(order, 'C') || !strchr(order, 'T')) {
        return MW_FAIL(ome->error, MW_ERROR_FILE,
                       "DimensionOrder: \"%.40s\" is not an order such as XYZCT", order);
    }

    ome->order = order + 2;
    for (int axis = 0; axis < 3; axis++) {
        ome->stack.letters[axis] = ome->order[axis];
        ome->stack.sizes[axis] = 1;
        MW_TRY(
            read_for_axis(pixels, "Size", ome->order[axis], &ome->stack.sizes[axis], ome->error));
    }
    ome->stack.samples = samples;
    ome->stack.sample_axis = (int)strcspn(ome->order, "C");
    return MW_OK;
}

/* A size that is not given is taken from the axis before. */
static mw_status read_spacing(const reader *ome, const mw_xml_element *pixels) {
    const char *units[3] = {NULL, NULL, NULL};
    double size = 1;
    for (int axis = 0; axis < 3; axis++) {
        char name[32];
        double given = NAN;
        snprintf(name, sizeof name, "PhysicalSize%cUnit", "XYZ"[axis]);
        MW_TRY(read_for_axis(pixels, "PhysicalSize", "XYZ"[axis], &given, ome -> error));

        if (given > 0) {
            size = given;
            units[axis] = mw_xml_attribute(pixels, name, "um");
        } else if (axis > 0 && units[axis - 1]) {
            units[axis] = units[axis - 1];
            mw_volume_warn(ome->volume, "it gives no voxel size along %c; that along %c is taken",
                           "XYZ"[axis], "XYZ"[axis - 1]);
        }
        ome->volume->to_world[axis][axis] = size;
    }
    mw_volume_set_units(ome->volume, units);
    return MW_OK;
}

/* A file knows itself by its UUID, so it may have been renamed. */
static mw_status find_file(const reader *ome, const mw_xml_element *data, size_t *file) {
    const mw_xml_element *uuid = mw_xml_child(data, "UUID");
    *file = 0;
    if (!uuid || (uuid->text[0] && strcmp(uuid->text, ome->uuid) == 0)) {
        return MW_OK;
    }

    char path[MW_PATH_SIZE];
    mw_names *files = &ome->slices->files;
    const char *name = mw_xml_attribute(uuid, "FileName", mw_base_name(files->names[0]));
    MW_TRY(mw_name_beside(files->names[0], name, path, ome->error));
    if (strcmp(path, files->names[files->count - 1]) != 0) {
        MW_TRY(mw_names_add(files, "", path, ome->error));
    }
    *file = files->count - 1;
    return MW_OK;
}

/* A TiffData element puts a run of planes, in the file's order of axes, on a run of pages. */
typedef struct plane_run {
    double first_plane, count, first_page;
} plane_run;

static mw_status read_run(const reader *ome, const mw_xml_element *data, plane_run *run) {
    *run = (plane_run){.count = mw_xml_attribute(data, "IFD", NULL) ? 1 : 0x1p48};
    MW_TRY(mw_xml_numbers(data, "IFD", 1, &run->first_page, ome->error));
    MW_TRY(mw_xml_numbers(data, "NumPlanes", 1, &run->count, ome->error));
    MW_TRY(mw_xml_numbers(data, "PlaneCount", 1, &run->count, ome->error));
    for (size_t axis = 0; axis < 3; axis++) {
        double first = 0;
        MW_TRY(read_for_axis(data, "First", ome->order[axis], &first, ome->error));
        run->first_plane += first * mw_hyperstack_stride(&ome->stack, axis);
    }

    if (!(run->first_page >= 0 && run->first_page < 0x1p48 && run->first_plane >= 0 &&
          run->first_plane < 0x1p48)) {
        return MW_FAIL(ome->error, MW_ERROR_FILE, "one of its TiffData elements is out of range");
    }
    return MW_OK;
}

static mw_status place_run(const reader *ome, const mw_xml_element *data) {
    const mw_volume *volume = ome->volume;
    const double start = (double)mw_hyperstack_place(&ome->stack, volume, 0).page;
    plane_run run;
    MW_TRY(read_run(ome, data, &run));

    /* Slices that share a page come no earlier than this would have them. */
    const int together = ome->stack.letters[ome->stack.sample_axis] == 'Z' ? ome->stack.samples : 1;
    const double stride = (double)mw_hyperstack_place(&ome->stack, volume, together).page - start;
    const double first = together * ceil((run.first_plane - start) / fmax(stride, 1));

    for (int z = (int)fmin(fmax(first, 0), volume->dims[2]); z < volume->dims[2]; z++) {
        mw_tiff_place place = mw_hyperstack_place(&ome->stack, volume, z);
        const double within = (double)place.page - run.first_plane;
        if (within >= run.count || within < 0) {
            break;
        }
        if (ome->slices->places[z].file != NOT_FOUND) {
            return MW_FAIL(ome->error, MW_ERROR_FILE, "it gives two pages for slice %d", z);
        }
        place.page = (uint64_t)(run.first_page + within);
        MW_TRY(find_file(ome, data, &place.file));
        ome->slices->places[z] = place;
    }
    return MW_OK;
}

static mw_status place_slices(const reader *ome, const mw_xml_element *pixels) {
    const int count = ome->volume->dims[2];
    mw_tiff_place *places = ome->slices->places = calloc((size_t)count, sizeof *places);
    if (!places) {
        return MW_OUT_OF_MEMORY(ome->error);
    }
    for (int z = 0; z < count; z++) {
        places[z].file = NOT_FOUND;
    }

    const mw_xml_element *data = mw_xml_child(pixels, "TiffData");
    do {
        MW_TRY(place_run(ome, data));
        data = mw_xml_next(data);
    } while (data);

    for (int z = 0; z < count; z++) {
        if (places[z].file == NOT_FOUND) {
            return MW_FAIL(ome->error, MW_ERROR_FILE,
                           "it gives no page for slice %d of %d; was its recording cut short?", z,
                           count);
        }
    }
    return MW_OK;
}

static mw_status find_pixels(const reader *ome, const mw_xml_element *root,
                             const mw_xml_element **pixels) {
    size_t count = 0;
    const mw_xml_element *image = mw_xml_child(root, "Image");
    for (const mw_xml_element *each = image; each; each = mw_xml_next(each)) {
        count++;
    }
    if (count == 0) {
        return MW_FAIL(ome->error, MW_ERROR_FILE, "its OME description has no image");
    }

    size_t chosen = 0;
    MW_TRY(mw_volume_choose_image(ome->volume, count, &chosen, ome->error));
    while (chosen-- > 0) {
        image = mw_xml_next(image);
    }
    *pixels = mw_xml_child(image, "Pixels");
    return MW_OK;
}

/* Reads a description that is kept in another file: as XML, or in its first page. */
static mw_status read_companion(const char *path, mw_xml_element **root, mw_error *error) {
    if (mw_has_suffix(path, ".ome") || mw_has_suffix(path, ".xml")) {
        return mw_xml_read(path, NULL, root, error);
    }

    mw_tiff_file file;
    MW_TRY(mw_tiff_file_open(path, &file, error));
    const mw_status status = mw_xml_parse(mw_tiff_description(&file), root, error);
    mw_tiff_file_close(&file);
    return status;
}

static mw_status read_image(reader *ome, const mw_xml_element *root, mw_slice_format picture,
                            int samples) {
    const mw_xml_element *pixels = NULL;
    double sides[2] = {picture.width, picture.height};
    MW_TRY(find_pixels(ome, root, &pixels));
    MW_TRY(read_axes(ome, pixels, samples));
    MW_TRY(read_for_axis(pixels, "Size", 'X', &sides[0], ome->error));
    MW_TRY(read_for_axis(pixels, "Size", 'Y', &sides[1], ome->error));

    picture.width = (uint32_t)fmin(fmax(sides[0], 0), UINT32_MAX);
    picture.height = (uint32_t)fmin(fmax(sides[1], 0), UINT32_MAX);
    MW_TRY(mw_hyperstack_apply(&ome->stack, &picture, ome->volume, ome->error));
    MW_TRY(mw_volume_choose_frame(ome->volume, ome->error));
    MW_TRY(read_spacing(ome, pixels));
    return place_slices(ome, pixels);
}

mw_status mw_ome_read(const char *description, const mw_slice_format *picture, int samples,
                      mw_volume *volume, mw_tiff_slices *slices, mw_error *error) {
    mw_xml_element *own = NULL;
    mw_xml_element *companion = NULL;
    mw_status status = MW_OK;
    MW_TRY_OR_CLEAN_UP(mw_xml_parse(description, &own, error));

    const char *other = mw_xml_attribute(mw_xml_child(own, "BinaryOnly"), "MetadataFile", NULL);
    if (other) {
        char path[MW_PATH_SIZE];
        MW_TRY_OR_CLEAN_UP(mw_name_beside(slices->files.names[0], other, path, error));
        status = read_companion(path, &companion, error);
        MW_TRY_OR_CLEAN_UP(MW_WRAP_ERROR(status, error, "%s: ", mw_base_name(path)));
    }

    reader ome = {volume, slices, error, .uuid = mw_xml_attribute(own, "UUID", "")};
    status = read_image(&ome, companion ? companion : own, *picture, samples);

clean_up:
    mw_xml_free(own);
    mw_xml_free(companion);
    return status;
}
