#include "io/volumes/dicom/catalogue.h"

#include "io/sandbox.h"

#include <math.h>
#include <string.h>

/* A file can claim far more frames than it holds, but no codec stores one in fewer bytes. */
enum {
    SMALLEST_FRAME = 16
};

typedef struct catalogue {
    mw_dicom_files *files;
    mw_dicom_helper *helper;
    mw_list *slices;
    size_t seen, damaged;
    mw_dicom_slice named; /* Only its image is set. */
} catalogue;

int mw_dicom_compare_series(const mw_dicom_slice *a, const mw_dicom_slice *b) {
    const int order = strcmp(a->image.series_uid, b->image.series_uid);
    if (order != 0 || a->image.series_uid[0]) {
        return order;
    }
    return (a->image.series_number > b->image.series_number) -
           (a->image.series_number < b->image.series_number);
}

static bool read_image(const mw_list *result, uint64_t file_size, mw_dicom_image *image) {
    if (result->count < sizeof *image) {
        return false;
    }
    memcpy(image, result->items, sizeof *image);
    image->series_uid[MW_DICOM_UID_SIZE - 1] = image->instance_uid[MW_DICOM_UID_SIZE - 1] = '\0';
    image->modality[sizeof image->modality - 1] = '\0';
    image->series_number = isfinite(image->series_number) ? image->series_number : 0;
    image->instance_number = isfinite(image->instance_number) ? image->instance_number : 0;
    if (image->bits_stored == 0 || image->bits_stored > image->bits_allocated) {
        image->bits_stored = image->bits_allocated;
    }
    return result->count == sizeof *image + image->frames * sizeof(mw_dicom_frame) &&
           image->frames <= file_size / SMALLEST_FRAME;
}

static bool has_usual_pixels(const mw_dicom_image *image) {
    const uint32_t bits = image->bits_allocated;
    return image->columns > 0 && image->rows > 0 && (bits == 8 || bits == 16 || bits == 32) &&
           strcmp(image->modality, "SEG") != 0;
}

static mw_status add_frames(catalogue *all, mw_dicom_slice slice, mw_error *error) {
    const char *frames = (const char *)all->helper->result.items + sizeof slice.image;
    MW_TRY(mw_sandbox_check_size((all->slices->count + slice.image.frames) * sizeof slice, error));
    for (slice.number = 0; slice.number < slice.image.frames; slice.number++) {
        memcpy(&slice.frame, frames + slice.number * sizeof slice.frame, sizeof slice.frame);
        MW_TRY(mw_list_append(all->slices, &slice, sizeof slice, error));
    }
    return MW_OK;
}

static mw_status add_file(catalogue *all, size_t index, mw_error *error) {
    mw_dicom_files *files = all->files;
    unsigned char start[MW_DICOM_PROBE];
    const mw_status opened = mw_dicom_files_select(files, index, error);
    if (opened != MW_OK && !files->zip) {
        all->damaged++;
        return MW_OK;
    }
    MW_TRY(opened);
    if (files->size < sizeof start) {
        return MW_OK;
    }
    MW_TRY(mw_dicom_files_read(files, 0, start, sizeof start, error));
    if (!mw_may_be_dicom(start)) {
        return MW_OK;
    }

    bool is_done = false;
    mw_dicom_slice slice = {.file = index};
    MW_TRY(mw_dicom_helper_ask(all->helper, files, (mw_dicom_request){.task = MW_DICOM_DESCRIBE},
                               &is_done, error));
    if (!is_done || !read_image(&all->helper->result, files->size, &slice.image)) {
        all->damaged += mw_has_dicom_preamble(start);
        return MW_OK;
    }

    if (all->seen++ == 0) {
        all->named = slice;
    }
    if (!has_usual_pixels(&slice.image) ||
        (files->first_is_named && mw_dicom_compare_series(&slice, &all->named) != 0)) {
        return MW_OK;
    }
    return add_frames(all, slice, error);
}

mw_status mw_dicom_list_slices(mw_dicom_files *files, mw_dicom_helper *helper, mw_volume *volume,
                               mw_list *slices, mw_error *error) {
    catalogue all = {.files = files, .helper = helper, .slices = slices};
    for (size_t index = 0; index < files->count; index++) {
        MW_TRY(add_file(&all, index, error));
        if (files->first_is_named && all.seen == 0) {
            return MW_FAIL(error, MW_ERROR_FILE, "it is not a valid DICOM file; is it cut short?");
        }
    }

    if (all.seen == 0 && all.damaged > 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "its DICOM files are damaged, or cannot be read");
    }
    if (all.seen == 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "%s",
                       files->zip
                           ? "the archive holds no DICOM files"
                           : "the folder holds no DICOM files, and no PNG, TIFF or BMP slices");
    }
    if (all.damaged > 0) {
        mw_volume_warn(volume, "%zu of its files cannot be read as DICOM, and %s left out",
                       all.damaged, all.damaged == 1 ? "is" : "are");
    }
    return MW_OK;
}
