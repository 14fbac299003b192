/* A volume whose slices are the pages of TIFF files. */
#include "io/volumes/layout.h"
#include "io/volumes/readers.h"
#include "io/volumes/tiff/descriptions.h"
#include "io/volumes/tiff/ome.h"
#include "io/volumes/tiff/slice.h"
#include "systems/isosurface/state.h"

#include <stdlib.h>
#include <string.h>

typedef struct stack {
    mw_tiff_slices slices;

    /* The file that is open. */
    size_t index;
    mw_tiff_file file;
    mw_list pages; /* The offset of each page's directory. */
} stack;

static void release(void *state) {
    stack *own = state;
    mw_tiff_file_close(&own->file);
    mw_names_release(&own->slices.files);
    free(own->slices.places);
    free(own->pages.items);
    free(own);
}

static mw_status list_pages(stack *own, mw_error *error) {
    own->pages.count = 0;
    for (;;) {
        if (own->pages.count == MW_MAX_SIDE) {
            return MW_FAIL(error, MW_ERROR_FILE, "it has over %s pages",
                           mw_grouped(MW_MAX_SIDE).text);
        }
        if (own->pages.count == 0 || !mw_tiff_is_extra(&own->file)) {
            const uint64_t offset = TIFFCurrentDirOffset(own->file.tiff);
            MW_TRY(mw_list_append(&own->pages, &offset, sizeof offset, error));
        }

        if (TIFFLastDirectory(own->file.tiff)) {
            return MW_OK;
        }
        if (!TIFFReadDirectory(own->file.tiff)) {
            return mw_tiff_failure(&own->file, error);
        }
    }
}

static mw_status go_to(stack *own, mw_tiff_place place, mw_error *error) {
    if (!own->file.tiff || own->index != place.file) {
        mw_tiff_file_close(&own->file);
        own->index = place.file;
        MW_TRY(mw_tiff_file_open(own->slices.files.names[place.file], &own->file, error));
        MW_TRY(list_pages(own, error));
    }

    if (place.page >= own->pages.count) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its description promises more pages than the %zu that it has; is it cut "
                       "short?",
                       own->pages.count);
    }
    if (!TIFFSetSubDirectory(own->file.tiff, ((const uint64_t *)own->pages.items)[place.page])) {
        return mw_tiff_failure(&own->file, error);
    }
    return MW_OK;
}

/* Describes or reads a slice, as mw_tiff_page() does a page. */
static mw_status use_slice(stack *own, mw_tiff_place place, mw_slice_format *picture, void *pixels,
                           mw_error *error) {
    mw_status status = go_to(own, place, error);
    if (status == MW_OK) {
        status = mw_tiff_page(&own->file, place.sample, picture, pixels, error);
        status = MW_WRAP_ERROR(status, error, "page %zu: ", (size_t)place.page + 1);
    }
    if (place.file == 0) {
        return status;
    }
    return MW_WRAP_ERROR(status, error, "%s: ", mw_base_name(own->slices.files.names[place.file]));
}

static mw_slice_format format_of(const mw_volume *volume) {
    return (mw_slice_format){(uint32_t)volume->dims[0], (uint32_t)volume->dims[1], volume->scalar,
                             0};
}

static mw_status read_slices(mw_volume *volume, int first, int count, void *stored,
                             mw_error *error) {
    stack *own = volume->state;
    mw_slice_format picture = format_of(volume);
    for (int i = 0; i < count; i++) {
        char *pixels = (char *)stored + (size_t)i * mw_volume_plane_bytes(volume);
        MW_TRY(use_slice(own, own->slices.places[first + i], &picture, pixels, error));
    }
    return MW_OK;
}

/* The images of one file can differ in type, so the first slice decides it. */
static mw_status check_slices(mw_volume *volume, mw_error *error) {
    stack *own = volume->state;
    for (int z = 0; z < volume->dims[2]; z++) {
        const mw_tiff_place place = own->slices.places[z];
        mw_slice_format found = {0};
        MW_TRY(use_slice(own, place, &found, NULL, error));
        if (z == 0) {
            volume->scalar = found.scalar;
        }

        mw_slice_format first = format_of(volume);
        const mw_status status = mw_slice_format_match(&first, &found, true, error);
        MW_TRY(MW_WRAP_ERROR(status, error, "page %zu: ", (size_t)place.page + 1));
    }
    return MW_OK;
}

/* Past 4 GiB, ImageJ writes one page's directory and then all the samples in a row. */
static bool has_contiguous_samples(const stack *own, const mw_volume *volume) {
    TIFF *tiff = own->file.tiff;
    uint16_t compression = COMPRESSION_NONE;
    TIFFGetField(tiff, TIFFTAG_COMPRESSION, &compression);
    return own->pages.count == 1 && volume->dims[2] > 1 && volume->channels == 1 &&
           compression == COMPRESSION_NONE && !TIFFIsTiled(tiff) &&
           mw_tiff_samples(&own->file) == 1 &&
           TIFFScanlineSize64(tiff) == (uint64_t)volume->dims[0] * mw_scalar_size(volume->scalar);
}

static mw_status use_contiguous_samples(mw_volume *volume, mw_error *error) {
    stack *own = volume->state;
    mw_layout layout = {.start = TIFFGetStrileOffset(own->file.tiff, 0)};
    volume->big_endian = TIFFIsBigEndian(own->file.tiff);
    volume->state = NULL;
    release(own);
    return mw_volume_use_layout(volume, &layout, error);
}

/* Without the option `channel`, `frame` counts each channel of each time point. */
static mw_status choose_frame(mw_volume *volume, mw_error *error) {
    mw_volume_options *options = &volume->options;
    if (options->channel < 0 && options->frame >= 0) {
        if (options->frame / volume->channels >= volume->frames) {
            return MW_FAIL(error, MW_ERROR_FILE, "it has no frame %d; its frames are 0 to %.0f",
                           options->frame, (double)volume->frames * volume->channels - 1);
        }
        options->channel = options->frame % volume->channels;
        options->frame /= volume->channels;
    }
    return mw_volume_choose_frame(volume, error);
}

static mw_status open_plain(mw_volume *volume, const mw_slice_format *picture, mw_error *error) {
    stack *own = volume->state;
    mw_hyperstack axes = mw_tiff_read_axes(&own->file, own->pages.count, volume);
    mw_tiff_read_calibration(&own->file, volume);
    MW_TRY(mw_hyperstack_apply(&axes, picture, volume, error));
    MW_TRY(choose_frame(volume, error));
    if (has_contiguous_samples(own, volume)) {
        return use_contiguous_samples(volume, error);
    }

    own->slices.places = calloc((size_t)volume->dims[2], sizeof *own->slices.places);
    if (!own->slices.places) {
        return MW_OUT_OF_MEMORY(error);
    }
    for (int z = 0; z < volume->dims[2]; z++) {
        own->slices.places[z] = mw_hyperstack_place(&axes, volume, z);
    }
    return check_slices(volume, error);
}

mw_status mw_tiff_open_file(mw_volume *volume, const char *path, mw_error *error) {
    stack *own = volume->state = calloc(1, sizeof *own);
    if (!own) {
        return MW_OUT_OF_MEMORY(error);
    }
    volume->release = release;
    volume->read = read_slices;

    mw_slice_format picture = {0};
    MW_TRY(mw_names_add(&own->slices.files, "", path, error));
    MW_TRY(use_slice(own, (mw_tiff_place){.sample = 0}, &picture, NULL, error));

    const char *description = mw_tiff_description(&own->file);
    if (!mw_is_ome(description)) {
        return open_plain(volume, &picture, error);
    }
    MW_TRY(mw_ome_read(description, &picture, mw_tiff_samples(&own->file), volume, &own->slices,
                       error));
    return check_slices(volume, error);
}

mw_status mw_tiff_open(mw_volume *volume, mw_error *error) {
    return mw_tiff_open_file(volume, volume->path, error);
}

bool mw_tiff_names_other_files(const char *path) {
    mw_tiff_file file;
    if (mw_tiff_file_open(path, &file, NULL) != MW_OK) {
        return false;
    }

    const char *description = mw_tiff_description(&file);
    const char *first = strstr(description, "FileName=");
    const bool has_others = mw_is_ome(description) && (strstr(description, "MetadataFile=") ||
                                                       (first && strstr(first + 1, "FileName=")));
    mw_tiff_file_close(&file);
    return has_others;
}
