#include "io/volumes/dicom/series.h"

#include "base/vector.h"
#include "io/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How far the directions of parallel slices may differ; and their spacings, as a part. */
#define SAME_DIRECTION 5e-4
#define SAME_PLACE 0.01 /* In pixels. */

enum {
    MAX_STACKS = 64 /* That are tried in one series. */
};

typedef struct series {
    mw_dicom_stack stack; /* Its largest. */
    size_t others;        /* Its slices that are not in that. */
    size_t places;
    bool is_scout;
    bool is_guessed; /* Its files give no positions. */
} series;

static int compare_numbers(double a, double b) {
    return (a > b) - (a < b);
}

static int compare_instances(const mw_dicom_slice *a, const mw_dicom_slice *b) {
    const int by_uid = strcmp(a->image.instance_uid, b->image.instance_uid);
    const double keys[][2] = {{a->frame.time, b->frame.time},
                              {a->image.instance_number, b->image.instance_number},
                              {by_uid, 0},
                              {a->number, b->number},
                              {(double)a->file, (double)b->file}};
    for (size_t i = 0; i < MW_COUNT(keys); i++) {
        if (keys[i][0] != keys[i][1]) {
            return compare_numbers(keys[i][0], keys[i][1]);
        }
    }
    return 0;
}

static int compare_by_series(const void *a, const void *b) {
    const int order = mw_dicom_compare_series(a, b);
    return order != 0 ? order : compare_instances(a, b);
}

static int compare_by_height(const void *a, const void *b) {
    const int order =
        compare_numbers(((const mw_dicom_slice *)a)->height, ((const mw_dicom_slice *)b)->height);
    return order != 0 ? order : compare_instances(a, b);
}

static bool is_placed(const mw_dicom_frame *frame) {
    double sum = frame->position[0] + frame->position[1] + frame->position[2];
    for (int i = 0; i < 6; i++) {
        sum += frame->orientation[i];
    }
    return isfinite(sum);
}

static bool are_near(const double *a, const double *b, int count, double tolerance) {
    for (int i = 0; i < count; i++) {
        if (fabs(a[i] - b[i]) > tolerance) {
            return false;
        }
    }
    return true;
}

static bool are_alike(const mw_dicom_slice *a, const mw_dicom_slice *b) {
    return a->image.columns == b->image.columns && a->image.rows == b->image.rows &&
           (a->image.flags & MW_DICOM_SCOUT) == (b->image.flags & MW_DICOM_SCOUT) &&
           is_placed(&a->frame) == is_placed(&b->frame) &&
           are_near(a->frame.orientation, b->frame.orientation, 6, SAME_DIRECTION) &&
           are_near(a->frame.spacing, b->frame.spacing, 2,
                    SAME_DIRECTION * fabs(a->frame.spacing[0]));
}

/* Moves the slices that are like the first to the front, and counts them. */
static size_t gather_alike(mw_dicom_slice *slices, size_t count) {
    size_t alike = 1;
    for (size_t i = 1; i < count; i++) {
        if (are_alike(&slices[0], &slices[i])) {
            const mw_dicom_slice found = slices[i];
            slices[i] = slices[alike];
            slices[alike++] = found;
        }
    }
    return alike;
}

static bool coincide(const mw_dicom_slice *a, const mw_dicom_slice *b) {
    const double pixel = a->frame.spacing[0] > 0 ? a->frame.spacing[0] : 1;
    return fabs(a->height - b->height) <= SAME_PLACE * pixel;
}

static mw_vec vector_of(const double *values) {
    return (mw_vec){values[0], values[1], values[2]};
}

/* Lays slices out along Z in the order of their numbers. */
static void guess_places(mw_dicom_stack stack) {
    qsort(stack.slices, stack.count, sizeof *stack.slices, compare_by_series);
    const double gap = isnormal(stack.slices->frame.gap) ? fabs(stack.slices->frame.gap) : 1;
    for (size_t i = 0; i < stack.count; i++) {
        mw_dicom_frame *frame = &stack.slices[i].frame;
        memcpy(frame->position, (const double[]){0, 0, (double)i * gap}, sizeof frame->position);
        memcpy(frame->orientation, (const double[]){1, 0, 0, 0, 1, 0}, sizeof frame->orientation);
    }
}

/* Returns how many places there are. Slices in one place get exactly the same height. */
static size_t sort_by_height(mw_dicom_stack stack) {
    const double *orientation = stack.slices->frame.orientation;
    const mw_vec normal =
        mw_normalize(mw_cross(vector_of(orientation), vector_of(orientation + 3)));
    for (size_t i = 0; i < stack.count; i++) {
        const double height = mw_dot(vector_of(stack.slices[i].frame.position), normal);
        stack.slices[i].height = isfinite(height) ? height : 0;
    }
    qsort(stack.slices, stack.count, sizeof *stack.slices, compare_by_height);

    size_t places = 1;
    for (size_t i = 1; i < stack.count; i++) {
        if (coincide(&stack.slices[i - 1], &stack.slices[i])) {
            stack.slices[i].height = stack.slices[i - 1].height;
        } else {
            places++;
        }
    }
    qsort(stack.slices, stack.count, sizeof *stack.slices, compare_by_height);
    return places;
}

static bool is_called_scout(mw_dicom_stack stack) {
    return stack.slices->image.flags & MW_DICOM_SCOUT;
}

/* Many scouts do not say so, but have a few slices in each of three directions. */
static series study(mw_dicom_slice *slices, size_t count) {
    series own = {.stack = {slices, 0}};
    int stacks = 0;
    for (size_t first = 0; first < count && stacks < MAX_STACKS; stacks++) {
        const mw_dicom_stack stack = {slices + first, gather_alike(slices + first, count - first)};
        const int kinds = is_called_scout(own.stack) - is_called_scout(stack);
        if (kinds > 0 || (kinds == 0 && stack.count > own.stack.count)) {
            own.stack = stack;
        }
        first += stack.count;
    }

    own.others = count - own.stack.count;
    own.is_scout = is_called_scout(own.stack) || (stacks >= 3 && 3 * own.others >= count);
    own.is_guessed = !is_placed(&own.stack.slices->frame);
    if (own.is_guessed) {
        guess_places(own.stack);
    }
    own.places = sort_by_height(own.stack);
    return own;
}

static const mw_dicom_image *image_of(const series *own) {
    return &own->stack.slices->image;
}

static int compare_series(const void *a, const void *b) {
    const int order = compare_numbers(image_of(a)->series_number, image_of(b)->series_number);
    return order != 0 ? order : strcmp(image_of(a)->series_uid, image_of(b)->series_uid);
}

static mw_status list_series(mw_list *catalogue, mw_list *found, mw_error *error) {
    mw_dicom_slice *slices = catalogue->items;
    if (catalogue->count > 0) {
        qsort(slices, catalogue->count, sizeof *slices, compare_by_series);
    }
    for (size_t first = 0, end = 0; first < catalogue->count; first = end) {
        while (end < catalogue->count &&
               mw_dicom_compare_series(&slices[first], &slices[end]) == 0) {
            end++;
        }
        const series own = study(slices + first, end - first);
        if (image_of(&own)->flags & MW_DICOM_MOSAIC && end - first == catalogue->count) {
            return MW_FAIL(error, MW_ERROR_FILE,
                           "its slices are tiled into mosaics; convert it with dcm2niix");
        }
        if (own.places > 1 && !(image_of(&own)->flags & MW_DICOM_MOSAIC)) {
            MW_TRY(mw_list_append(found, &own, sizeof own, error));
        }
    }

    if (found->count == 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "it holds no DICOM series of two or more grey slices");
    }
    qsort(found->items, found->count, sizeof(series), compare_series);
    return MW_OK;
}

/* Scouts, and pictures without a position, count only if they are asked for or there is nothing
 * better. */
static int rank_of(const series *own, const char *asked) {
    double number = 0;
    if (!asked[0]) {
        return 3 - own->is_guessed - own->is_scout;
    }
    return strcmp(asked, image_of(own)->series_uid) == 0 ||
           (mw_parse_number(asked, &number) && number == image_of(own)->series_number);
}

/* Lists the series of a rank or better. A UID is given only where a number repeats. */
static void write_list(const mw_list *found, const char *asked, int rank, char *text, size_t size) {
    const series *all = found->items;
    size_t length = 0;
    for (size_t i = 0; i < found->count && length < size; i++) {
        if (rank_of(&all[i], asked) < rank) {
            continue;
        }
        const mw_dicom_image *image = image_of(&all[i]);
        const bool repeats =
            (i > 0 && image_of(&all[i - 1])->series_number == image->series_number) ||
            (i + 1 < found->count && image_of(&all[i + 1])->series_number == image->series_number);
        char uid[sizeof ", UID " + MW_DICOM_UID_SIZE] = "";
        if (repeats) {
            snprintf(uid, sizeof uid, ", UID %s", image->series_uid);
        }
        length +=
            (size_t)snprintf(text + length, size - length, "%s%.15g (%s, %ux%u, %zu slices%s)",
                             length > 0 ? "; " : "", image->series_number, image->modality,
                             image->columns, image->rows, all[i].places, uid);
    }
    if (length >= size) {
        memcpy(text + size - sizeof "...", "...", sizeof "...");
    }
}

static mw_status choose(const mw_list *found, const char *asked, series *chosen, mw_error *error) {
    const series *all = found->items;
    int best = 0;
    size_t ties = 0;
    for (size_t i = 0; i < found->count; i++) {
        const int rank = rank_of(&all[i], asked);
        ties = rank > best ? 1 : ties + (rank == best);
        if (rank > best) {
            best = rank;
            *chosen = all[i];
        }
    }
    if (best > 0 && ties == 1) {
        return MW_OK;
    }

    char list[800] = "";
    write_list(found, asked, best, list, sizeof list);
    if (best == 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has no series %s; --series can be %s", asked,
                       list);
    }
    return MW_FAIL(error, MW_ERROR_FILE, "it holds %zu series; choose one with --series: %s", ties,
                   list);
}

mw_status mw_dicom_choose_series(mw_list *catalogue, mw_volume *volume, mw_dicom_stack *stack,
                                 mw_error *error) {
    mw_list found = {.items = NULL};
    series chosen = {.others = 0};
    mw_status status = list_series(catalogue, &found, error);
    if (status == MW_OK) {
        status = choose(&found, volume->options.series, &chosen, error);
    }
    free(found.items);
    MW_TRY(status);

    *stack = chosen.stack;
    volume->can_have_series = true;
    volume->anatomy = chosen.is_guessed ? MW_ANATOMY_UNKNOWN : MW_ANATOMY_LPS;
    if (chosen.is_guessed) {
        mw_volume_warn(volume,
                       "its slices have no positions; they are taken in the order of their "
                       "numbers, %.6g apart",
                       stack->slices[1].height - stack->slices[0].height);
    }
    if (chosen.others > 0) {
        mw_volume_warn(volume,
                       "it leaves out %zu image%s of the series with another size or direction",
                       chosen.others, chosen.others == 1 ? "" : "s");
    }
    return MW_OK;
}
