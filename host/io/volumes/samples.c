#include "io/volumes/samples.h"

#include "device/context.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How far from a whole number a label may be: as a float, and as an integer that is scaled. */
#define FLOAT_LABEL_ERROR 0.001
#define SCALED_LABEL_ERROR 0.01

/* A reader that likes to read many planes at once may always have this much for them. */
#define BATCH_BYTES ((size_t)32 << 20)

bool mw_volume_has_labels(const mw_volume *volume) {
    return !isnan(volume->options.label) || volume->chosen.is_all || volume->chosen.count > 0;
}

static bool has_range(const mw_volume *volume) {
    return !isnan(volume->options.between[0]);
}

double mw_volume_fixed_iso(const mw_volume *volume) {
    if (mw_volume_has_labels(volume)) {
        return 0.5;
    }
    return has_range(volume) ? 0 : NAN;
}

static bool is_wide(const mw_volume *volume) {
    return volume->scalar > MW_FLOAT32;
}

static bool is_scaled(const mw_volume *volume) {
    return volume->slope != 1 || volume->intercept != 0;
}

static bool stores_integers(const mw_volume *volume) {
    return volume->scalar != MW_FLOAT32 && volume->scalar < MW_FLOAT64;
}

/* Converts a value to stored units. A slope such as 0.1 is inexact as a float, so a result
 * within rounding error of an integer becomes that integer. */
static double to_stored(const mw_volume *volume, double value) {
    const double stored = (value - volume->intercept) / volume->slope;
    const double tolerance =
        FLT_EPSILON * (fabs(value) + fabs(volume->intercept)) / fabs(volume->slope);
    if (is_scaled(volume) && stores_integers(volume) &&
        fabs(stored - round(stored)) <= fmin(tolerance, 0.01)) {
        return round(stored);
    }
    return stored;
}

/* Programs stretch labels over the whole range of an integer type, which moves each by up to half
 * a step. */
bool mw_volume_label_of(const mw_volume *volume, const void *stored, mw_label *label) {
    if (!is_scaled(volume) && (volume->scalar == MW_UINT64 || volume->scalar == MW_INT64)) {
        memcpy(&label->bits, stored, sizeof label->bits);
        label->is_negative = volume->scalar == MW_INT64 && label->bits >> 63;
        return true;
    }

    double tolerance = FLOAT_LABEL_ERROR;
    if (stores_integers(volume)) {
        tolerance = fmax(fmin(0.51 * fabs(volume->slope), 0.49), SCALED_LABEL_ERROR);
    }
    const double value =
        mw_scalar_value(stored, volume->scalar) * volume->slope + volume->intercept;
    if (!(fabs(value) < 0x1p63 && fabs(value - round(value)) <= tolerance)) {
        return false;
    }
    *label = mw_label_of((int64_t)round(value));
    return true;
}

static bool is_chosen(const mw_volume *volume, const void *stored) {
    const double wanted = volume->options.label;
    if (mw_scalar_value(stored, volume->scalar) == to_stored(volume, wanted)) {
        return true;
    }

    mw_label label;
    if (!mw_volume_label_of(volume, stored, &label)) {
        return false;
    }
    if (wanted == floor(wanted)) {
        return mw_label_compare(label, mw_label_of((int64_t)wanted)) == 0;
    }
    return mw_label_list_holds(&volume->chosen, label);
}

static mw_status read_stored(mw_volume *volume, int first, int count, void *stored,
                             mw_error *error) {
    const mw_status status = volume->read(volume, first, count, stored, error);
    MW_TRY(MW_WRAP_ERROR(status, error, "%s: ", volume->path));
    if (volume->big_endian) {
        mw_swap_bytes(stored, mw_scalar_size(volume->scalar),
                      (size_t)count * mw_volume_plane_samples(volume));
    }
    return MW_OK;
}

mw_status mw_volume_visit_planes(mw_volume *volume, int first, int count, mw_plane_visitor *visit,
                                 void *visitor, mw_error *error) {
    const size_t plane = mw_volume_plane_bytes(volume);
    const size_t fitting = mw_max_size(mw_max_size(volume->spare_memory, BATCH_BYTES) / plane, 1);
    const size_t batch = mw_min_size(fitting, (size_t)volume->planes_at_once);
    char *planes = malloc(batch * plane);
    if (!planes) {
        return MW_OUT_OF_MEMORY(error);
    }

    mw_status status = MW_OK;
    for (int z = first; z < first + count;) {
        const size_t taken = mw_min_size(batch - (size_t)z % batch, (size_t)(first + count - z));
        MW_TRY_OR_CLEAN_UP(read_stored(volume, z, (int)taken, planes, error));
        for (size_t i = 0; i < taken; i++) {
            MW_TRY_OR_CLEAN_UP(visit(visitor, z++, planes + i * plane));
        }
    }

clean_up:
    free(planes);
    return status;
}

/* Converts to a float without flushing a tiny value to zero, which could move it across the
 * surface. */
static float narrow(double value) {
    const double magnitude = fabs(value);
    if (magnitude > FLT_MAX) {
        return (float)copysign(INFINITY, value);
    }
    return (float)(magnitude > 0 && magnitude < FLT_MIN ? copysign(FLT_MIN, value) : value);
}

typedef struct conversion {
    const mw_volume *volume;
    char *out; /* The next plane. */
} conversion;

static mw_status convert_to_mask(void *visitor, int z, const void *stored) {
    (void)z;
    conversion *work = visitor;
    const size_t size = mw_scalar_size(work->volume->scalar);
    const size_t length = mw_volume_plane_samples(work->volume);
    for (size_t i = 0; i < length;) {
        const char *sample = (const char *)stored + i * size;
        const size_t run = mw_count_equal(sample, size, length - i);
        memset(work->out + i, is_chosen(work->volume, sample), run);
        i += run;
    }
    work->out += length;
    return MW_OK;
}

static mw_status convert_to_floats(void *visitor, int z, const void *stored) {
    (void)z;
    conversion *work = visitor;
    const mw_volume *volume = work->volume;
    const size_t size = mw_scalar_size(volume->scalar);
    const size_t length = mw_volume_plane_samples(volume);
    const double low = to_stored(volume, volume->options.between[volume->slope < 0]);
    const double high = to_stored(volume, volume->options.between[volume->slope > 0]);

    for (size_t i = 0; i < length; i++) {
        const double value = mw_scalar_value((const char *)stored + i * size, volume->scalar);
        double sample = (value - volume->centre) * volume->gain;
        if (has_range(volume)) {
            sample = fmin(value - low, high - value);
        }
        ((float *)work->out)[i] = narrow(sample);
    }
    work->out += length * sizeof(float);
    return MW_OK;
}

mw_status mw_volume_read(mw_volume *volume, int first, int count, void *samples, mw_error *error) {
    if (count == 0) {
        return MW_OK;
    }

    conversion work = {volume, samples};
    if (mw_volume_has_labels(volume)) {
        return mw_volume_visit_planes(volume, first, count, convert_to_mask, &work, error);
    }
    if (is_wide(volume) || has_range(volume)) {
        return mw_volume_visit_planes(volume, first, count, convert_to_floats, &work, error);
    }
    return read_stored(volume, first, count, samples, error);
}

mw_isosurface_def mw_volume_surface_def(const mw_volume *volume) {
    mw_isosurface_def def = mw_isosurface_defaults();
    memcpy(def.dims, volume->dims, sizeof def.dims);
    memcpy(def.to_world, volume->to_world, sizeof def.to_world);
    if (mw_volume_has_labels(volume)) {
        def.sample_type = MW_SAMPLE_UINT8;
    } else if (is_wide(volume) || has_range(volume)) {
        def.sample_type = MW_SAMPLE_FLOAT;
    } else {
        def.sample_type = (mw_sample_type)volume->scalar;
    }

    const bool above = !isnan(mw_volume_fixed_iso(volume)) ||
                       (volume->options.inside == MW_INSIDE_ABOVE) == (volume->slope > 0);
    def.inside = above ? MW_INSIDE_ABOVE : MW_INSIDE_BELOW;
    return def;
}

void mw_volume_centre_on(mw_volume *volume, double value) {
    if (is_wide(volume) && !isnan(value)) {
        volume->centre = to_stored(volume, value);
        const double size = fabs(volume->centre);
        volume->gain = isnormal(size) && (size < 1e-15 || size > 1e15) ? 1 / size : 1;
    }
}

double mw_volume_to_sample(const mw_volume *volume, double value) {
    if (!isnan(mw_volume_fixed_iso(volume))) {
        return value;
    }
    return (to_stored(volume, value) - volume->centre) * volume->gain;
}

double mw_volume_to_value(const mw_volume *volume, double sample) {
    if (!isnan(mw_volume_fixed_iso(volume))) {
        return sample;
    }
    return (sample / volume->gain + volume->centre) * volume->slope + volume->intercept;
}
