/* A folder of PNG, TIFF or BMP slices, in natural order: slice2 comes before slice10. */
#include "base/error.h"
#include "io/files.h"
#include "io/stream.h"
#include "io/volumes/bmp_slice.h"
#include "io/volumes/dicom/files.h"
#include "io/volumes/file_list.h"
#include "io/volumes/png_slice.h"
#include "io/volumes/readers.h"
#include "io/volumes/slice.h"
#include "io/volumes/tiff/slice.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* Runs of digits compare by their value, and letters in any case. */
static int compare_naturally(const void *first, const void *second) {
    const char *a = *(char *const *)first;
    const char *b = *(char *const *)second;
    while (*a || *b) {
        int order = tolower((unsigned char)*a) - tolower((unsigned char)*b);
        size_t length = 1;
        if (isdigit((unsigned char)*a) && isdigit((unsigned char)*b)) {
            a += strspn(a, "0");
            b += strspn(b, "0");
            length = strspn(a, DIGITS);
            if (length != strspn(b, DIGITS)) {
                order = length < strspn(b, DIGITS) ? -1 : 1;
            } else {
                order = strncmp(a, b, length);
            }
        }

        if (order != 0) {
            return order;
        }
        a += length;
        b += length;
    }
    return strcmp(*(char *const *)first, *(char *const *)second);
}

typedef struct listing {
    const char *folder;
    mw_names *slices;
    size_t pictures, dicom_files, subfolders;
    mw_status status;
    mw_error *error;
} listing;

static bool is_tiff(const char *path) {
    return mw_has_suffix(path, ".tif") || mw_has_suffix(path, ".tiff");
}

/* Counts an entry, and adds a picture to the slices if there are any. */
static bool note_entry(const char *name, void *data) {
    listing *found = data;
    char path[2 * MW_PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", found->folder, name);

    /* Hidden files belong to the system, such as the "._" files that macOS leaves. */
    if (name[0] == '.') {
        return true;
    }
    if (mw_is_folder(path)) {
        found->subfolders++;
    } else if (is_tiff(path) || mw_has_suffix(path, ".png") || mw_has_suffix(path, ".bmp")) {
        found->pictures++;
        if (found->slices) {
            found->status = mw_names_add(found->slices, "", path, found->error);
        }
    } else if (!found->slices) {
        unsigned char start[MW_DICOM_PROBE];
        mw_stream_peek(path, start, sizeof start);
        found->dicom_files += mw_has_dicom_preamble(start);
    }
    return found->status == MW_OK;
}

/* A disc of DICOM often has a logo or two beside its folders. */
bool mw_holds_slices(const char *folder) {
    listing found = {.folder = folder};
    char index[2 * MW_PATH_SIZE];
    snprintf(index, sizeof index, "%s/DICOMDIR", folder);
    mw_folder_list(folder, note_entry, &found);
    return found.pictures > found.dicom_files && !mw_path_exists(index) &&
           (found.pictures > 2 || found.subfolders == 0);
}

static bool ends_in_number(const char *path) {
    return isdigit((unsigned char)strrchr(path, '.')[-1]);
}

/* Scanners leave previews among the slices, such as rec_spr.bmp beside rec0001.bmp. */
static void drop_previews(mw_volume *volume, mw_names *slices) {
    size_t numbered = 0;
    for (size_t i = 0; i < slices->count; i++) {
        numbered += ends_in_number(slices->names[i]);
    }
    if (numbered < 4 * (slices->count - numbered)) {
        return;
    }

    size_t kept = 0;
    for (size_t i = 0; i < slices->count; i++) {
        char *name = slices->names[i];
        slices->names[i] = NULL;
        if (ends_in_number(name)) {
            slices->names[kept++] = name;
            continue;
        }
        mw_volume_warn(volume, "%.100s is not numbered as the slices are, and is left out",
                       mw_base_name(name));
        free(name);
    }
    slices->count = kept;
}

static mw_status list_slices(mw_volume *volume, mw_names *slices, mw_error *error) {
    listing found = {.folder = volume->path, .slices = slices, .error = error};
    if (!mw_folder_list(volume->path, note_entry, &found)) {
        return MW_FAIL(error, MW_ERROR_FILE, "cannot open it: %s", strerror(errno));
    }
    MW_TRY(found.status);
    if (slices->count == 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "the folder holds no PNG, TIFF or BMP slices");
    }

    qsort(slices->names, slices->count, sizeof(char *), compare_naturally);
    drop_previews(volume, slices);
    return MW_OK;
}

static mw_status read_slice(const char *path, mw_slice_format *picture, void *pixels,
                            mw_error *error) {
    mw_status status = MW_OK;
    if (is_tiff(path)) {
        status = mw_tiff_slice(path, picture, pixels, error);
    } else if (mw_has_suffix(path, ".png")) {
        status = mw_png_slice(path, picture, pixels, error);
    } else {
        status = mw_bmp_slice(path, picture, pixels, error);
    }
    return MW_WRAP_ERROR(status, error, "%s: ", mw_base_name(path));
}

static mw_status read_slices(mw_volume *volume, int first, int count, void *stored,
                             mw_error *error) {
    const mw_names *slices = volume->state;
    mw_slice_format picture = {(uint32_t)volume->dims[0], (uint32_t)volume->dims[1], volume->scalar,
                               0};
    for (int i = 0; i < count; i++) {
        MW_TRY(read_slice(slices->names[first + i], &picture,
                          (char *)stored + (size_t)i * mw_volume_plane_bytes(volume), error));
    }
    return MW_OK;
}

/* The last number in a file's name, or -1. */
static double number_of(const char *path) {
    double number = -1;
    for (const char *c = mw_base_name(path); *(c += strcspn(c, DIGITS)); c += strspn(c, DIGITS)) {
        number = (double)strtoull(c, NULL, 10);
    }
    return number;
}

/* Warns if the files are numbered unevenly. A missing slice would otherwise shorten the volume
 * silently. */
static void warn_of_gaps(mw_volume *volume, const mw_names *slices) {
    char *const *names = slices->names;
    for (size_t i = 2; i < slices->count; i++) {
        if (number_of(names[i]) - number_of(names[i - 1]) !=
            number_of(names[i - 1]) - number_of(names[i - 2])) {
            mw_volume_warn(volume, "its slices are numbered unevenly: %.50s, %.50s, %.50s",
                           mw_base_name(names[i - 2]), mw_base_name(names[i - 1]),
                           mw_base_name(names[i]));
            return;
        }
    }
}

static void release(void *state) {
    mw_names_release(state);
    free(state);
}

static mw_status open_ome_set(mw_volume *volume, mw_error *error) {
    mw_names *files = volume->state;
    volume->state = NULL;
    const mw_status status = mw_tiff_open_file(volume, files->names[0], error);
    release(files);
    return status;
}

mw_status mw_slices_open(mw_volume *volume, mw_error *error) {
    mw_names *slices = volume->state = calloc(1, sizeof *slices);
    if (!slices) {
        return MW_OUT_OF_MEMORY(error);
    }
    volume->release = release;
    volume->read = read_slices;

    MW_TRY(list_slices(volume, slices, error));
    if (is_tiff(slices->names[0]) && mw_tiff_names_other_files(slices->names[0])) {
        return open_ome_set(volume, error);
    }

    mw_slice_format picture;
    MW_TRY(read_slice(slices->names[0], &picture, NULL, error));
    warn_of_gaps(volume, slices);
    volume->scalar = picture.scalar;
    return mw_volume_set_dims(
        volume, (const double[]){picture.width, picture.height, (double)slices->count}, 1, error);
}
