#include "io/volumes/dicom/geometry.h"

#include "base/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define WIDE_GAP 1.6 /* Times the usual one. */

/* Slices that lie this near to an even spacing, in samples, are taken to be on it. */
#define ROUNDING 1e-4

static bool is_copy(const mw_dicom_slice *a, const mw_dicom_slice *b) {
    return a->height == b->height && a->number == b->number && a->image.instance_uid[0] &&
           a->image.instance_number == b->image.instance_number &&
           strcmp(a->image.instance_uid, b->image.instance_uid) == 0;
}

static void drop_copies(mw_dicom_stack *stack) {
    size_t kept = 1;
    for (size_t i = 1; i < stack->count; i++) {
        if (!is_copy(&stack->slices[kept - 1], &stack->slices[i])) {
            stack->slices[kept++] = stack->slices[i];
        }
    }
    stack->count = kept;
}

static size_t count_repeats(const mw_dicom_stack *stack, size_t first) {
    size_t end = first;
    while (end < stack->count && stack->slices[end].height == stack->slices[first].height) {
        end++;
    }
    return end - first;
}

/* Time points and echoes repeat every place. */
static mw_status choose_frame(mw_dicom_stack *stack, mw_volume *volume, mw_error *error) {
    size_t frames = stack->count;
    size_t places = 0;
    for (size_t i = 0; i < stack->count; i += count_repeats(stack, i), places++) {
        if (count_repeats(stack, i) < frames) {
            frames = count_repeats(stack, i);
        }
    }
    if (frames * places < stack->count) {
        mw_volume_warn(volume, "it leaves out %zu of its slices, whose places others have",
                       stack->count - frames * places);
    }

    const mw_dicom_image *image = &stack->slices->image;
    MW_TRY(mw_volume_set_dims(volume, (const double[]){image->columns, image->rows, (double)places},
                              (double)frames, error));
    MW_TRY(mw_volume_choose_frame(volume, error));

    for (size_t first = 0, kept = 0; first < stack->count;) {
        const size_t repeats = count_repeats(stack, first);
        stack->slices[kept++] = stack->slices[first + (size_t)volume->frame];
        first += repeats;
    }
    stack->count = places;
    return MW_OK;
}

/* Returns the gap above a slice, or 0 outside the stack. */
static double gap_after(const mw_dicom_stack *stack, size_t index) {
    if (index >= stack->count - 1) {
        return 0;
    }
    return stack->slices[index + 1].height - stack->slices[index].height;
}

static bool is_numbered_in_order(const mw_dicom_stack *stack) {
    size_t rises = 0;
    for (size_t i = 1; i < stack->count; i++) {
        rises +=
            stack->slices[i].image.instance_number > stack->slices[i - 1].image.instance_number;
    }
    return rises == 0 || rises == stack->count - 1;
}

/* A scan may change its spacing on purpose. So a gap counts only if it is wider than both of its
 * neighbours, or than one of them where the instance numbers also jump. */
static void warn_of_gaps(const mw_dicom_stack *stack, mw_volume *volume) {
    const bool is_numbered = is_numbered_in_order(stack);
    size_t count = 0;
    size_t first = 0;
    for (size_t i = stack->count - 1; i-- > 0;) {
        const double before = i > 0 ? gap_after(stack, i - 1) : gap_after(stack, 1);
        const double after = i + 2 < stack->count ? gap_after(stack, i + 1) : before;
        const double jump = fabs(stack->slices[i + 1].image.instance_number -
                                 stack->slices[i].image.instance_number);
        const double usual =
            is_numbered && jump > volume->frames ? fmin(before, after) : fmax(before, after);
        if (usual > 0 && gap_after(stack, i) > WIDE_GAP * usual) {
            count++;
            first = i;
        }
    }

    if (count > 0) {
        mw_volume_warn(
            volume,
            "a slice seems to be missing%s: there is a gap of %.4g mm after slice %zu of "
            "%zu, which the surface bridges",
            count > 1 ? " in several places" : "", gap_after(stack, first), first + 1,
            stack->count);
    }
}

static mw_vec position_of(const mw_dicom_slice *slice) {
    return (mw_vec){slice->frame.position[0], slice->frame.position[1], slice->frame.position[2]};
}

/* It leans if the gantry did. If some slices are much closer than the mean it is shorter, since the
 * mesher keeps vertices apart by a part of it. */
static mw_vec find_step(const mw_dicom_stack *stack) {
    const mw_dicom_slice *last = &stack->slices[stack->count - 1];
    const double span = last->height - stack->slices->height;
    double step = span / (double)(stack->count - 1);
    for (size_t i = 0; i + 1 < stack->count; i++) {
        step = fmin(step, 2 * gap_after(stack, i));
    }
    return mw_scale(mw_subtract(position_of(last), position_of(stack->slices)), step / span);
}

static mw_status find_offsets(const mw_dicom_stack *stack, const mw_vec axes[4], mw_volume *volume,
                              mw_error *error) {
    double(*offsets)[3] = calloc(stack->count, sizeof *offsets);
    if (!offsets) {
        return MW_OUT_OF_MEMORY(error);
    }

    bool is_even = true;
    for (size_t i = 0; i < stack->count; i++) {
        const mw_vec away =
            mw_subtract(position_of(&stack->slices[i]), mw_add_scaled(axes[3], axes[2], (double)i));
        for (int axis = 0; axis < 3; axis++) {
            const mw_vec across = mw_cross(axes[(axis + 1) % 3], axes[(axis + 2) % 3]);
            offsets[i][axis] = mw_dot(away, across) / mw_dot(axes[axis], across);
            is_even = is_even && fabs(offsets[i][axis]) < ROUNDING;
            if (!(fabs(offsets[i][axis]) < 1e7)) {
                free(offsets);
                return MW_FAIL(error, MW_ERROR_FILE, "the positions of its slices cannot be right");
            }
        }
    }

    if (is_even) {
        free(offsets);
    } else {
        volume->plane_offsets = offsets;
    }
    return MW_OK;
}

mw_status mw_dicom_place_slices(mw_dicom_stack *stack, mw_volume *volume, mw_error *error) {
    drop_copies(stack);
    MW_TRY(choose_frame(stack, volume, error));
    warn_of_gaps(stack, volume);

    mw_dicom_frame *first = &stack->slices->frame;
    volume->coordinates.unit = MW_UNIT_MM;
    if (!(first->spacing[0] > 0 && first->spacing[1] > 0)) {
        mw_volume_warn(volume, "it gives no size of a pixel, which is taken to be 1 mm");
        first->spacing[0] = first->spacing[1] = 1;
    }

    const double *along = first->orientation;
    const mw_vec axes[4] = {mw_scale((mw_vec){along[0], along[1], along[2]}, first->spacing[1]),
                            mw_scale((mw_vec){along[3], along[4], along[5]}, first->spacing[0]),
                            find_step(stack), position_of(stack->slices)};
    for (int column = 0; column < 4; column++) {
        volume->to_world[0][column] = axes[column].x;
        volume->to_world[1][column] = axes[column].y;
        volume->to_world[2][column] = axes[column].z;
    }
    return find_offsets(stack, axes, volume, error);
}
