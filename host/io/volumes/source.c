#include "io/volumes/source.h"

#include "io/text.h"
#include "systems/isosurface/state.h"

#include <math.h>
#include <stdarg.h>

mw_status mw_volume_set_dims(mw_volume *volume, const double dims[3], double frames,
                             mw_error *error) {
    for (int axis = 0; axis < 3; axis++) {
        if (!(dims[axis] >= 1 && dims[axis] <= MW_MAX_SIDE && dims[axis] == floor(dims[axis]))) {
            return MW_FAIL(error, MW_ERROR_FILE,
                           "a side of %.15g samples is not a whole number from 1 to %s", dims[axis],
                           mw_grouped(MW_MAX_SIDE).text);
        }
        volume->dims[axis] = (int)dims[axis];
    }

    if (!(frames >= 1 && frames <= INT32_MAX && frames == floor(frames)) ||
        dims[0] * dims[1] * dims[2] * frames > 0x1p60) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "%.15g frames of %d by %d by %d samples cannot be right", frames,
                       volume->dims[0], volume->dims[1], volume->dims[2]);
    }
    volume->frames = (int)frames;
    return MW_OK;
}

mw_status mw_volume_set_channels(mw_volume *volume, double channels, mw_error *error) {
    if (!(channels >= 1 && channels <= MW_MAX_SIDE && channels == floor(channels))) {
        return MW_FAIL(error, MW_ERROR_FILE, "%.15g channels cannot be right", channels);
    }
    volume->channels = (int)channels;
    return MW_OK;
}

/* `what` is also the name of the option. */
static mw_status choose(mw_volume *volume, const char *what, int asked, int count, int *chosen,
                        mw_error *error) {
    if (*chosen >= 0) {
        return MW_OK;
    }
    if (asked >= count) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has no %s %d; its %ss are 0 to %d", what, asked,
                       what, count - 1);
    }
    if (asked < 0 && count > 1) {
        mw_volume_warn(volume, "it has %d %ss, and the first is used; --%s chooses another", count,
                       what, what);
    }
    *chosen = asked < 0 ? 0 : asked;
    return MW_OK;
}

/* Parts come from every layer of a segmentation. */
mw_status mw_volume_choose_frame(mw_volume *volume, mw_error *error) {
    const mw_volume_options *options = &volume->options;
    if (options->frame < 0 && volume->segments.count > 0 && mw_wants_parts(options)) {
        volume->frame = 0;
    }
    if (options->channel > 0 && volume->channels == 1 && volume->frames > 1) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has no channels, but %d frames; give --frame",
                       volume->frames);
    }
    MW_TRY(choose(volume, "channel", options->channel, volume->channels, &volume->channel, error));
    return choose(volume, "frame", options->frame, volume->frames, &volume->frame, error);
}

mw_status mw_volume_choose_image(mw_volume *volume, size_t count, size_t *image, mw_error *error) {
    const char *asked = volume->options.series;
    double number = 0;
    volume->can_have_series = true;
    if (!asked[0] && count > 1) {
        mw_volume_warn(volume, "it has %zu images, and the first is used; --series chooses another",
                       count);
    }
    if (asked[0] && !(mw_parse_number(asked, &number) && number >= 0 && number < (double)count &&
                      number == floor(number))) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has no series %s; its images are 0 to %zu", asked,
                       count - 1);
    }
    *image = (size_t)number;
    return MW_OK;
}

static mw_unit find_unit(mw_volume *volume, const char *name) {
    static const char *const none[] = {"",  "pixel", "pixels", "voxel", "voxels",
                                       "?", "???",   "none",   NULL};
    if (!name || mw_find_word(none, name) >= 0) {
        return MW_UNIT_NONE;
    }
    const mw_unit unit = mw_unit_find(name);
    if (unit == MW_UNIT_NONE) {
        mw_volume_warn(volume, "its unit \"%.40s\" is not known, and is ignored", name);
    }
    return unit;
}

void mw_volume_set_units(mw_volume *volume, const char *const names[3]) {
    const mw_unit first = find_unit(volume, names[0]);
    volume->coordinates.unit = first;
    for (int axis = 1; axis < 3 && first != MW_UNIT_NONE; axis++) {
        const mw_unit own = find_unit(volume, names[axis]);
        for (int column = 0; column < 4 && own != MW_UNIT_NONE; column++) {
            volume->to_world[axis][column] *= mw_unit_metres(own) / mw_unit_metres(first);
        }
    }
}

void mw_volume_warn(mw_volume *volume, const char *format, ...) {
    if (volume->warning_count == MW_MAX_WARNINGS) {
        return;
    }
    char *text = volume->warnings[volume->warning_count++];
    va_list values;
    va_start(values, format);
    vsnprintf(text, MW_WARNING_SIZE, format, values);
    va_end(values);
    mw_make_printable(text);
}

size_t mw_volume_plane_samples(const mw_volume *volume) {
    return (size_t)volume->dims[0] * (size_t)volume->dims[1];
}

size_t mw_volume_plane_bytes(const mw_volume *volume) {
    return mw_volume_plane_samples(volume) * mw_scalar_size(volume->scalar);
}
