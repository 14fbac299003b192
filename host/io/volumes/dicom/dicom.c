/* A DICOM series as a volume: its samples, once its slices have been chosen and placed. */
#include "io/sandbox.h"
#include "io/volumes/dicom/geometry.h"
#include "io/volumes/readers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct series {
    mw_dicom_files files;
    mw_dicom_helper helper;
    mw_list catalogue;
    mw_dicom_stack stack;
    size_t decoded;  /* One more than the file whose pixels the helper has. */
    int64_t *values; /* Of one slice. */
} series;

static void release(void *state) {
    series *own = state;
    mw_dicom_helper_release(&own->helper);
    mw_dicom_files_release(&own->files);
    free(own->catalogue.items);
    free(own->values);
    free(own);
}

static uint64_t frame_bytes(const mw_dicom_image *image) {
    return (uint64_t)image->columns * image->rows * (image->bits_allocated / 8);
}

/* Leaves a slice's pixels in the helper's result. */
static mw_status fetch_pixels(series *own, const mw_dicom_slice *slice, mw_error *error) {
    const uint64_t size = frame_bytes(&slice->image);
    bool is_done = true;
    if (own->decoded != slice->file + 1) {
        const mw_dicom_request request = {MW_DICOM_DECODE, .size = size * slice->image.frames};
        own->decoded = 0;
        MW_TRY(mw_sandbox_check_size(request.size, error));
        MW_TRY(mw_dicom_files_select(&own->files, slice->file, error));
        MW_TRY(mw_dicom_helper_ask(&own->helper, &own->files, request, &is_done, error));
    }
    if (is_done) {
        const mw_dicom_request request = {MW_DICOM_FETCH, .offset = size * slice->number,
                                          .size = size};
        MW_TRY(mw_dicom_helper_ask(&own->helper, &own->files, request, &is_done, error));
    }

    if (!is_done || own->helper.result.count != size) {
        own->decoded = 0;
        return MW_FAIL(error, MW_ERROR_FILE,
                       "the image with instance number %.15g is damaged or cut short, or its "
                       "encoding is not supported",
                       slice->image.instance_number);
    }
    own->decoded = slice->file + 1;
    return MW_OK;
}

static int64_t lowest_value(const mw_dicom_image *image) {
    return image->flags & MW_DICOM_SIGNED ? -((int64_t)1 << (image->bits_stored - 1)) : 0;
}

/* Bits above the stored ones can hold anything. */
static void unpack(const mw_dicom_image *image, const void *pixels, size_t count, int64_t *values) {
    const int64_t lowest = lowest_value(image);
    const int64_t mask = ((int64_t)1 << image->bits_stored) - 1;
    for (size_t i = 0; i < count; i++) {
        int64_t bits = 0;
        if (image->bits_allocated == 16) {
            bits = ((const uint16_t *)pixels)[i];
        } else if (image->bits_allocated == 8) {
            bits = ((const uint8_t *)pixels)[i];
        } else {
            bits = ((const uint32_t *)pixels)[i];
        }
        values[i] = ((bits - lowest) & mask) + lowest;
    }
}

/* Padding must be outside. It usually is, and then stays as it is. */
static void move_padding_out(const mw_dicom_image *image, bool is_outside_low, size_t count,
                             int64_t *values) {
    if (!(fabs(image->padding[0]) < 1e6 && fabs(image->padding[1]) < 1e6)) {
        return;
    }
    const int64_t low = (int64_t)fmin(image->padding[0], image->padding[1]);
    const int64_t high = (int64_t)fmax(image->padding[0], image->padding[1]);
    const int64_t extreme =
        lowest_value(image) + (is_outside_low ? 0 : ((int64_t)1 << image->bits_stored) - 1);

    bool is_beyond_data = is_outside_low ? high <= 0 : low > 0;
    for (size_t i = 0; i < count && is_beyond_data; i++) {
        is_beyond_data = is_outside_low ? values[i] >= low : values[i] <= high;
    }
    for (size_t i = 0; i < count && !is_beyond_data; i++) {
        if (values[i] >= low && values[i] <= high) {
            values[i] = extreme;
        }
    }
}

static void store(const mw_volume *volume, const mw_dicom_frame *frame, const int64_t *values,
                  void *stored) {
    const size_t count = mw_volume_plane_samples(volume);
    const size_t size = mw_scalar_size(volume->scalar);
    for (size_t i = 0; i < count; i++) {
        if (volume->scalar == MW_FLOAT32) {
            ((float *)stored)[i] = (float)((double)values[i] * frame->slope + frame->intercept);
        } else if (size == 2) {
            ((uint16_t *)stored)[i] = (uint16_t)values[i];
        } else if (size == 1) {
            ((uint8_t *)stored)[i] = (uint8_t)values[i];
        } else {
            ((uint32_t *)stored)[i] = (uint32_t)values[i];
        }
    }
}

static mw_status read_slices(mw_volume *volume, int first, int count, void *stored,
                             mw_error *error) {
    series *own = volume->state;
    const size_t samples = mw_volume_plane_samples(volume);
    for (int i = 0; i < count; i++) {
        const mw_dicom_slice *slice = &own->stack.slices[first + i];
        MW_TRY(fetch_pixels(own, slice, error));
        if (!own->values && !(own->values = calloc(samples, sizeof *own->values))) {
            return MW_OUT_OF_MEMORY(error);
        }

        const bool is_outside_low =
            (volume->options.inside == MW_INSIDE_ABOVE) == (slice->frame.slope > 0);
        unpack(&slice->image, own->helper.result.items, samples, own->values);
        move_padding_out(&slice->image, is_outside_low, samples, own->values);
        store(volume, &slice->frame, own->values,
              (char *)stored + (size_t)i * mw_volume_plane_bytes(volume));
    }
    return MW_OK;
}

static mw_scalar scalar_of(const mw_dicom_image *image) {
    static const mw_scalar types[][2] = {
        {MW_UINT8, MW_INT8}, {MW_UINT16, MW_INT16}, {MW_UINT32, MW_INT32}};
    return types[image->bits_allocated / 16][(image->flags & MW_DICOM_SIGNED) != 0];
}

/* Slices that differ in their type or their scaling, as in PET, are read as floats. */
static void choose_type(const mw_dicom_stack *stack, mw_volume *volume) {
    const mw_dicom_slice *first = stack->slices;
    bool are_alike = true;
    for (mw_dicom_slice *slice = stack->slices; slice < first + stack->count; slice++) {
        if (!isnormal(slice->frame.slope) || !isfinite(slice->frame.intercept)) {
            slice->frame.slope = 1;
            slice->frame.intercept = isfinite(slice->frame.intercept) ? slice->frame.intercept : 0;
        }
        are_alike = are_alike && scalar_of(&slice->image) == scalar_of(&first->image) &&
                    slice->frame.slope == first->frame.slope &&
                    slice->frame.intercept == first->frame.intercept;
    }

    volume->scalar = are_alike ? scalar_of(&first->image) : MW_FLOAT32;
    volume->slope = are_alike ? first->frame.slope : 1;
    volume->intercept = are_alike ? first->frame.intercept : 0;
    if (first->image.flags & MW_DICOM_LOOKUP_TABLE) {
        mw_volume_warn(volume,
                       "its table of values is not applied, so the iso value is a stored one");
    }
}

/* The first slice is decoded at once, so that a false size is found before room is made for it. */
mw_status mw_dicom_open(mw_volume *volume, mw_error *error) {
    series *own = volume->state = calloc(1, sizeof *own);
    if (!own) {
        return MW_OUT_OF_MEMORY(error);
    }
    volume->release = release;
    volume->read = read_slices;

    MW_TRY(mw_dicom_files_find(volume->path, &own->files, error));
    MW_TRY(mw_dicom_list_slices(&own->files, &own->helper, volume, &own->catalogue, error));
    MW_TRY(mw_dicom_choose_series(&own->catalogue, volume, &own->stack, error));
    MW_TRY(mw_dicom_place_slices(&own->stack, volume, error));
    choose_type(&own->stack, volume);
    return fetch_pixels(own, own->stack.slices, error);
}
