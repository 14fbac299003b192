#include "io/volumes/tiff/hyperstack.h"

#include <math.h>
#include <string.h>

enum {
    USUAL_CHANNELS = 4,
    NO_AXIS = -1
};

/* Returns the longest axis that has this letter, or for '?' none of Z, C and T. Axes of length 1
 * do not count. */
static int find_axis(const mw_hyperstack *stack, char letter) {
    int found = NO_AXIS;
    for (int axis = 0; stack->letters[axis]; axis++) {
        const char own = stack->letters[axis];
        const bool matches = letter == '?' ? !strchr("ZCT", own) : own == letter;
        if (matches && stack->sizes[axis] > (found == NO_AXIS ? 1 : stack->sizes[found])) {
            found = axis;
        }
    }
    return found;
}

static double size_of(const mw_hyperstack *stack, char letter) {
    const int axis = find_axis(stack, letter);
    return axis == NO_AXIS ? 1 : stack->sizes[axis];
}

/* Plain pages are slices by definition, so that alone is no guess. */
static void guess_slices(mw_hyperstack *stack, mw_volume *volume) {
    static const char letters[] = "?TC";
    static const char *const names[] = {"longest axis", "time axis", "channel axis"};
    for (int i = 0; i < 3 && find_axis(stack, 'Z') == NO_AXIS; i++) {
        const int axis = find_axis(stack, letters[i]);
        if (axis == NO_AXIS) {
            continue;
        }

        const bool is_colour = stack->samples > 1 && axis == stack->sample_axis;
        stack->letters[axis] = 'Z';
        if (i > 0 || is_colour || find_axis(stack, '?') != NO_AXIS) {
            mw_volume_warn(volume, "it names no Z axis; its %s, of length %.15g, is taken as that",
                           is_colour ? "colour axis" : names[i], stack->sizes[axis]);
        }
    }
}

static void guess_the_rest(mw_hyperstack *stack, mw_volume *volume) {
    for (int axis = find_axis(stack, '?'); axis != NO_AXIS; axis = find_axis(stack, '?')) {
        const bool has_channels = find_axis(stack, 'C') != NO_AXIS;
        const bool has_times = find_axis(stack, 'T') != NO_AXIS;
        if (has_channels && has_times) {
            return;
        }

        const bool is_time = has_channels || (!has_times && stack->sizes[axis] > USUAL_CHANNELS);
        stack->letters[axis] = is_time ? 'T' : 'C';
        mw_volume_warn(volume, "its axis of length %.15g is taken as the %s", stack->sizes[axis],
                       is_time ? "frames" : "channels");
    }
}

mw_status mw_hyperstack_apply(mw_hyperstack *stack, const mw_slice_format *picture,
                              mw_volume *volume, mw_error *error) {
    double planes = 1;
    for (int axis = 0; stack->letters[axis]; axis++) {
        const double size = stack->sizes[axis];
        planes *= size;
        if (!(size >= 1 && size == floor(size) && planes < 0x1p48)) {
            return MW_FAIL(error, MW_ERROR_FILE, "an axis of %.15g planes cannot be right", size);
        }
    }

    guess_slices(stack, volume);
    guess_the_rest(stack, volume);
    if (size_of(stack, 'Z') * size_of(stack, 'C') * size_of(stack, 'T') != planes) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has more axes than slices, channels and time");
    }

    volume->scalar = picture->scalar;
    MW_TRY(mw_volume_set_channels(volume, size_of(stack, 'C'), error));
    return mw_volume_set_dims(
        volume, (const double[]){picture->width, picture->height, size_of(stack, 'Z')},
        size_of(stack, 'T'), error);
}

static int planes_in_page(const mw_hyperstack *stack, size_t axis) {
    return stack->samples > 1 && axis == (size_t)stack->sample_axis ? stack->samples : 1;
}

double mw_hyperstack_stride(const mw_hyperstack *stack, size_t axis) {
    double stride = 1;
    for (size_t faster = 0; faster < axis; faster++) {
        stride *= ceil(stack->sizes[faster] / planes_in_page(stack, faster));
    }
    return stride;
}

mw_tiff_place mw_hyperstack_place(const mw_hyperstack *stack, const mw_volume *volume, int z) {
    mw_tiff_place place = {.sample = -1};
    for (size_t axis = 0; stack->letters[axis]; axis++) {
        if (stack->sizes[axis] == 1) {
            continue;
        }

        int index = z;
        if (stack->letters[axis] != 'Z') {
            index = stack->letters[axis] == 'C' ? volume->channel : volume->frame;
        }
        const int together = planes_in_page(stack, axis);
        place.page += (uint64_t)(index / together) * (uint64_t)mw_hyperstack_stride(stack, axis);
        if (together > 1) {
            place.sample = index % together;
        }
    }
    return place;
}
