#include "scene/objects/terrain/source.h"

#include "io/volumes/auto_iso.h"
#include "io/volumes/png_slice.h"
#include "io/volumes/readers.h"
#include "io/volumes/slice.h"
#include "io/volumes/volume.h"
#include "systems/isosurface/state.h"

#include <math.h>
#include <stdlib.h>

#define MAX_SAMPLES ((size_t)1 << 30)

static mw_status read_heights(const char *path, int size[2], float **heights, mw_error *error) {
    mw_slice_format picture;
    MW_TRY(mw_png_slice(path, &picture, NULL, error));
    const size_t count = (size_t)picture.width * picture.height;
    if (count > MAX_SAMPLES) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has %s pixels, and the limit is %s",
                       mw_grouped(count).text, mw_grouped(MAX_SAMPLES).text);
    }

    void *pixels = malloc(count * mw_scalar_size(picture.scalar));
    *heights = malloc(count * sizeof(float));
    mw_status status = MW_OK;
    if (!pixels || !*heights) {
        status = MW_OUT_OF_MEMORY(error);
        goto clean_up;
    }

    MW_TRY_OR_CLEAN_UP(mw_png_slice(path, &picture, pixels, error));
    for (size_t i = 0; i < count; i++) {
        (*heights)[i] =
            (float)(mw_sample_value(pixels, (mw_sample_type)picture.scalar, i) / picture.white);
    }
    size[0] = (int)picture.width;
    size[1] = (int)picture.height;

clean_up:
    free(pixels);
    return status;
}

mw_status mw_read_heightmap(const char *path, int size[2], float **heights, mw_error *error) {
    const mw_status status = read_heights(path, size, heights, error);
    return MW_WRAP_ERROR(status, error, "%s: ", path);
}

typedef struct source {
    mw_isosurface_def def;
    const void *samples;
    double iso, span; /* A sample counts as (sample - iso) / span, which is -1 to 1. */
    double to_index[3][4];
} source;

/*
 * Turns Z up into Y up, and fits the volume's box into the terrain's. Leaves the inverse in
 * `to_index`.
 */
static void fit(source *from, const int size[3]) {
    double m[3][4];
    for (int column = 0; column < 4; column++) {
        m[0][column] = from->def.to_world[0][column];
        m[1][column] = from->def.to_world[2][column];
        m[2][column] = -from->def.to_world[1][column];
    }

    double extents[3] = {0};
    double scale = INFINITY;
    for (int row = 0; row < 3; row++) {
        for (int axis = 0; axis < 3; axis++) {
            extents[row] += fabs(m[row][axis]) * fmax(from->def.dims[axis] - 1, 1);
        }
        scale = fmin(scale, size[row] / extents[row]);
    }

    const double centre[3] = {size[0] / 2.0, scale * extents[1] / 2, size[2] / 2.0};
    const double determinant = mw_transform_determinant((const double(*)[4])m);
    for (int axis = 0; axis < 3; axis++) {
        const int a = (axis + 1) % 3;
        const int b = (axis + 2) % 3;
        from->to_index[axis][3] = (from->def.dims[axis] - 1) / 2.0;
        for (int row = 0; row < 3; row++) {
            const double cofactor = m[(row + 1) % 3][a] * m[(row + 2) % 3][b] -
                                    m[(row + 1) % 3][b] * m[(row + 2) % 3][a];
            from->to_index[axis][row] = cofactor / determinant / scale;
            from->to_index[axis][3] -= from->to_index[axis][row] * centre[row];
        }
    }
}

/* Returns -1, for air, outside the volume and where a sample is NaN. */
static double value_at(const source *from, const double at[3]) {
    const int *dims = from->def.dims;
    if (at[0] < 0 || at[1] < 0 || at[2] < 0 || at[0] >= dims[0] || at[1] >= dims[1] ||
        at[2] >= dims[2]) {
        return -1;
    }
    const double sample = mw_sample_value(from->samples, from->def.sample_type,
                                          (size_t)((at[2] * dims[1] + at[1]) * dims[0] + at[0]));
    return isnan(sample) ? -1 : fmin(fmax((sample - from->iso) / from->span, -1), 1);
}

static float interpolate(const source *from, const int sample[3]) {
    double place[3];
    for (int axis = 0; axis < 3; axis++) {
        const double *row = from->to_index[axis];
        place[axis] = row[0] * sample[0] + row[1] * sample[1] + row[2] * sample[2] + row[3];
    }

    double sum = 0;
    for (int corner = 0; corner < 8; corner++) {
        double at[3];
        double weight = 1;
        for (int axis = 0; axis < 3; axis++) {
            at[axis] = floor(place[axis]) + (corner >> axis & 1);
            weight *= 1 - fabs(at[axis] - place[axis]);
        }
        sum += weight * value_at(from, at);
    }
    return (float)sum;
}

static mw_status resample(mw_volume *volume, double iso, void *samples, const int size[3],
                          float *values, mw_error *error) {
    source from = {.def = mw_volume_surface_def(volume), .samples = samples};
    const size_t count = mw_volume_plane_samples(volume) * (size_t)volume->dims[2];
    mw_histogram histogram = mw_histogram_start(from.def.sample_type);
    mw_iso_choice level;
    const bool is_given = mw_use_given_iso(volume, iso, &level);
    MW_TRY(mw_volume_read(volume, 0, volume->dims[2], samples, error));
    mw_histogram_measure(&histogram, samples, count);
    if (!is_given) {
        MW_TRY(mw_choose_iso_of_whole(volume, &histogram, samples, &level, error));
    }
    if (mw_switch_to_labels(volume, &level)) {
        return resample(volume, iso, samples, size, values, error);
    }

    from.iso = level.sample;
    if (!(from.iso >= histogram.lowest && from.iso <= histogram.highest)) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT,
                       "iso: %.7g is outside the volume's data, which lie between %.7g and %.7g",
                       level.value, mw_volume_to_value(volume, histogram.lowest),
                       mw_volume_to_value(volume, histogram.highest));
    }

    from.span = (from.def.inside == MW_INSIDE_ABOVE ? 1 : -1) *
                fmax(fmax(from.iso - histogram.lowest, histogram.highest - from.iso), 1e-300);
    fit(&from, size);

    for (int z = 0; z <= size[2]; z++) {
        for (int y = 0; y <= size[1]; y++) {
            for (int x = 0; x <= size[0]; x++) {
                *values++ = interpolate(&from, (const int[]){x, y, z});
            }
        }
    }
    return MW_OK;
}

mw_status mw_resample_volume(const char *path, double iso, const mw_terrain_def *def,
                             float **values, mw_error *error) {
    const size_t count =
        (size_t)(def->size[0] + 1) * (size_t)(def->size[1] + 1) * (size_t)(def->size[2] + 1);
    if (count > MAX_SAMPLES) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT,
                       "size: a terrain made from a volume has at most %s samples",
                       mw_grouped(MAX_SAMPLES).text);
    }

    const mw_volume_options options = mw_volume_defaults();
    mw_volume *volume = NULL;
    MW_TRY(mw_volume_open(path, &options, &volume, error));
    void *samples = malloc(mw_volume_plane_samples(volume) * (size_t)volume->dims[2] *
                           mw_sample_size(mw_volume_surface_def(volume).sample_type));
    *values = malloc(count * sizeof(float));

    mw_status status = MW_OK;
    if (samples && *values) {
        status = resample(volume, iso, samples, def->size, *values, error);
    } else {
        status = MW_OUT_OF_MEMORY(error);
    }

    free(samples);
    mw_volume_close(volume);
    return status;
}
