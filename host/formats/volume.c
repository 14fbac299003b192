#include "formats/volume.h"

#include "isosurface/isosurface.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

mw_status mw_volume_set_dims(mw_volume *volume, const int64_t dims[3], int64_t frames,
                             mw_error *error) {
    for (int axis = 0; axis < 3; axis++) {
        if (dims[axis] < 1 || dims[axis] > MW_MAX_SIDE) {
            return MW_FAIL(error, MW_ERROR_FILE,
                           "a side of %" PRId64 " samples is not between 1 and %s", dims[axis],
                           mw_grouped(MW_MAX_SIDE).text);
        }
        volume->dims[axis] = (int)dims[axis];
    }
    if (frames < 1 || frames > INT32_MAX ||
        (double)(dims[0] * dims[1] * dims[2]) * (double)frames > 0x1p59) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "%" PRId64 " frames of %d by %d by %d samples cannot be right", frames,
                       volume->dims[0], volume->dims[1], volume->dims[2]);
    }
    volume->frames = (int)frames;
    return MW_OK;
}

static size_t plane_samples(const mw_volume *volume) {
    return (size_t)volume->dims[0] * (size_t)volume->dims[1];
}

static uint64_t plane_bytes(const mw_volume *volume) {
    return plane_samples(volume) * mw_scalar_size(volume->scalar);
}

mw_status mw_volume_check_stream(mw_volume *volume, mw_error *error) {
    const uint64_t promised =
        plane_bytes(volume) * (uint64_t)volume->dims[2] * (uint64_t)volume->frames;
    uint64_t length = 0;
    MW_TRY(mw_stream_length(volume->stream, volume->offset + promised, &length, error));

    const uint64_t held = length > volume->offset ? length - volume->offset : 0;
    if (held < promised) {
        return MW_FAIL(
            error, MW_ERROR_FILE,
            "the header promises %s bytes of samples but the file holds %s; is it cut short?",
            mw_grouped(promised).text, mw_grouped(held).text);
    }
    return MW_OK;
}

static mw_status check_transform(const mw_volume *volume, mw_error *error) {
    const double(*m)[4] = volume->to_world;
    if (!isfinite(m[0][3] + m[1][3] + m[2][3]) || !isnormal(mw_transform_determinant(m))) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its spacing or transform is not finite, or flattens the volume");
    }
    return MW_OK;
}

bool mw_is_volume_file(const char *path) {
    static const char *const suffixes[] = {".nii", ".nii.gz", ".hdr", ".hdr.gz", ".img", ".img.gz"};
    bool known = false;
    for (size_t i = 0; i < MW_COUNT(suffixes); i++) {
        known = known || mw_has_suffix(path, suffixes[i]);
    }
    return known;
}

mw_status mw_volume_open(const char *path, mw_volume **volume, mw_error *error) {
    *volume = NULL;
    mw_volume *made = malloc(sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(error);
    }
    *made = (mw_volume){
        .frames = 1, .slope = 1, .to_world = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

    mw_status status = mw_path_beside("", path, made->path, error);
    status = status == MW_OK ? mw_nifti_open(made, error) : status;
    status = status == MW_OK ? check_transform(made, error) : status;
    if (status != MW_OK) {
        mw_volume_close(made);
        return MW_LOCATE(status, error, "%s: ", path);
    }
    *volume = made;
    return MW_OK;
}

void mw_volume_close(mw_volume *volume) {
    if (volume) {
        mw_stream_close(volume->stream);
        free(volume);
    }
}

mw_sample_type mw_volume_sample_type(const mw_volume *volume) {
    return volume->scalar <= MW_FLOAT32 ? (mw_sample_type)volume->scalar : MW_SAMPLE_FLOAT;
}

static mw_status read_stored(mw_volume *volume, int first, int count, void *out, mw_error *error) {
    const uint64_t planes_before =
        (uint64_t)volume->frame * (uint64_t)volume->dims[2] + (uint64_t)first;
    MW_TRY(mw_stream_read(volume->stream, volume->offset + planes_before * plane_bytes(volume), out,
                          (size_t)count * plane_bytes(volume), error));
    if (first + count == volume->dims[2]) {
        MW_TRY(mw_stream_check_rest(volume->stream, error));
    }

    if (volume->big_endian) {
        mw_swap_bytes(out, mw_scalar_size(volume->scalar), (size_t)count * plane_samples(volume));
    }
    return MW_OK;
}

static mw_status read_as_floats(mw_volume *volume, int first, int count, float *out,
                                mw_error *error) {
    const size_t size = mw_scalar_size(volume->scalar);
    char *plane = malloc(plane_bytes(volume));
    mw_status status = plane ? MW_OK : MW_OUT_OF_MEMORY(error);
    for (int z = first; status == MW_OK && z < first + count; z++) {
        status = read_stored(volume, z, 1, plane, error);
        for (size_t i = 0; status == MW_OK && i < plane_samples(volume); i++) {
            const double value = mw_scalar_value(plane + i * size, volume->scalar);
            *out++ = (float)(fabs(value) > FLT_MAX ? value * INFINITY : value);
        }
    }
    free(plane);
    return status;
}

mw_status mw_volume_read(mw_volume *volume, int first, int count, void *samples, mw_error *error) {
    const mw_status status = volume->scalar <= MW_FLOAT32
                                 ? read_stored(volume, first, count, samples, error)
                                 : read_as_floats(volume, first, count, samples, error);
    return MW_LOCATE(status, error, "%s: ", volume->path);
}

mw_isosurface_def mw_volume_surface_def(const mw_volume *volume, mw_inside inside) {
    mw_isosurface_def def = mw_isosurface_defaults();
    memcpy(def.dims, volume->dims, sizeof def.dims);
    memcpy(def.to_world, volume->to_world, sizeof def.to_world);
    def.sample_type = mw_volume_sample_type(volume);
    def.inside =
        (inside == MW_INSIDE_ABOVE) == (volume->slope > 0) ? MW_INSIDE_ABOVE : MW_INSIDE_BELOW;
    return def;
}

double mw_volume_unscale(const mw_volume *volume, double value) {
    const double sample = (value - volume->intercept) / volume->slope;
    const bool scaled = volume->slope != 1 || volume->intercept != 0;

    /* A slope of 0.1 is stored as a float. A sample that is meant to equal the value still does. */
    const double tolerance =
        FLT_EPSILON * (fabs(value) + fabs(volume->intercept)) / fabs(volume->slope);
    const bool whole = mw_volume_sample_type(volume) != MW_SAMPLE_FLOAT;
    return scaled && whole && fabs(sample - round(sample)) <= fmin(tolerance, 0.01) ? round(sample)
                                                                                    : sample;
}
