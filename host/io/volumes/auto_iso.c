#include "io/volumes/auto_iso.h"

#include "io/volumes/levels.h"
#include "io/volumes/samples.h"
#include "systems/isosurface/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Air is about -1000 in a CT, and scanners pad with values well below it. */
#define BELOW_AIR (-1100)

/* Outliers are at most this part of the samples at each end, and widen the range this many times.
 */
#define OUTLIER_PART 1e-3
#define OUTLIER_REACH 4

/* Leaving samples out must leave two clear classes, unless they are no more than a few. */
#define CLEAR_SEPARATION 0.78
#define A_FEW 8

enum {
    MAX_NESTED_LABELS = 32,
    GENTLE_STEP = 3,
    ROWS_FOR_MASKS = 4096, /* About this many rows are looked at, or all of a small volume. */
    MAX_PASSES = 8,
    FEWEST_LEVELS = 4096 /* Floats that span fewer are counted again. */
};

/* How rows go on, just after they leave a background of 0. In a mask they stay level. */
typedef struct entries {
    uint64_t level, sloping;
    uint64_t steep; /* Of the level ones: those that start high. */
    bool has_fractions;
} entries;

typedef struct survey {
    const mw_volume *volume;
    mw_level_counts levels;
    entries seen;
    uint64_t rows;
    double padding;
    uint64_t outliers;
} survey;

static double value_of(const survey *work, double sample) {
    return mw_volume_to_value(work->volume, sample);
}

static void note_entries(survey *work, const void *samples, size_t first) {
    const mw_sample_type type = work->levels.type;
    const double background = work->levels.lowest;
    for (size_t i = first + 1; i + 1 < first + (size_t)work->volume->dims[0]; i++) {
        const double own = mw_sample_value(samples, type, i);
        if (own == background || mw_sample_value(samples, type, i - 1) != background) {
            continue;
        }

        const double next = mw_sample_value(samples, type, i + 1);
        const double value = value_of(work, own);
        work->seen.level += next == own;
        work->seen.sloping += next != own && next != background;
        work->seen.steep += next == own && value > GENTLE_STEP;
        work->seen.has_fractions |= fabs(value - round(value)) > 0.25 || value < 0.75;
    }
}

static void count_samples(void *visitor, const void *samples, size_t count) {
    survey *work = visitor;
    const int *dims = work->volume->dims;
    const uint64_t stride = (uint64_t)dims[1] * (uint64_t)dims[2] / ROWS_FOR_MASKS | 1;
    mw_levels_count(&work->levels, samples, count);
    for (size_t first = 0; first < count; first += (size_t)dims[0]) {
        if (work->rows++ % stride == 0) {
            note_entries(work, samples, first);
        }
    }
}

static int count_values(const mw_level_counts *levels, mw_level_span span) {
    int values = 0;
    for (int level = span.first; level <= span.last; level++) {
        values += (levels->counts[level] > 0) +
                  (levels->most[level] > levels->least[level] && levels->type == MW_SAMPLE_FLOAT);
    }
    return values;
}

/* A smooth field of small integers is level too, but it has many values and starts low. */
static bool is_mask(const survey *work, int values) {
    const mw_volume *volume = work->volume;
    const entries *seen = &work->seen;
    if (values < 3 || volume->slope < 0 || fabs(value_of(work, work->levels.lowest)) > 1e-3) {
        return false;
    }
    if (volume->is_mask) {
        return true;
    }
    return !seen->has_fractions && seen->level > seen->sloping &&
           (values <= MAX_NESTED_LABELS || 4 * seen->steep > seen->level);
}

static double width_of(const mw_level_counts *levels, mw_level_span span) {
    return (double)levels->most[span.last] - levels->least[span.first];
}

/* Padding is one value at an end of the range, apart from the others. A background of 0 is not. */
static bool drop_padding(survey *work, bool at_top, mw_level_span *span) {
    const mw_level_counts *levels = &work->levels;
    const int end = at_top ? span->last : span->first;
    if (span->first == span->last || levels->least[end] != levels->most[end]) {
        return false;
    }

    const mw_level_span rest =
        mw_levels_tighten(levels, span->first + !at_top, span->last - at_top);
    const double next = at_top ? levels->most[rest.last] : levels->least[rest.first];
    const double value = value_of(work, levels->least[end]);
    const bool is_far = fabs(next - levels->least[end]) > 2 * width_of(levels, rest);
    const bool is_common =
        (double)levels->counts[end] > OUTLIER_PART * (double)mw_levels_total(levels, *span);
    const bool is_under_air = value < BELOW_AIR && value_of(work, next) - value > 100;
    const bool splits =
        rest.last - rest.first < FEWEST_LEVELS / 16 && levels->type == MW_SAMPLE_FLOAT
            ? width_of(levels, rest) > 0
            : mw_levels_split(levels, rest).separation > CLEAR_SEPARATION;
    if (width_of(levels, rest) == 0 || levels->counts[end] <= A_FEW ||
        !(is_under_air || (is_far && is_common && splits && value != 0 && (at_top || value < 0)))) {
        return false;
    }
    work->padding = value;
    *span = rest;
    return true;
}

/* Returns the levels that are left without up to `allowed` samples at each end. */
static mw_level_span trim(const mw_level_counts *levels, mw_level_span span, uint64_t allowed) {
    for (uint64_t gone = 0;
         span.first < span.last && (gone += levels->counts[span.first]) <= allowed;) {
        span.first++;
    }
    for (uint64_t gone = 0;
         span.first < span.last && (gone += levels->counts[span.last]) <= allowed;) {
        span.last--;
    }
    return mw_levels_tighten(levels, span.first, span.last);
}

/* Takes back the levels that lie within a trimmed span's own width of it. */
static mw_level_span take_back_tails(const mw_level_counts *levels, mw_level_span rest,
                                     mw_level_span all) {
    const double width = width_of(levels, rest);
    while (levels->counts[all.first] == 0 ||
           levels->most[all.first] < levels->least[rest.first] - width) {
        all.first++;
    }
    while (levels->counts[all.last] == 0 ||
           levels->least[all.last] > levels->most[rest.last] + width) {
        all.last--;
    }
    return all;
}

/* A small bright object in noise looks like outliers, but then the rest does not split. */
static bool drop_outliers(survey *work, mw_level_span *span) {
    const mw_level_counts *levels = &work->levels;
    const uint64_t total = mw_levels_total(levels, *span);
    const uint64_t most = (uint64_t)(OUTLIER_PART * (double)total);
    const uint64_t tries[2] = {most < A_FEW ? most : A_FEW, most};
    for (int i = 0; i < 2; i++) {
        const mw_level_span rest = trim(levels, *span, tries[i]);
        const double width = width_of(levels, rest);
        const bool is_unresolved = levels->type == MW_SAMPLE_FLOAT && rest.last - rest.first < 16;
        if (width > 0 && OUTLIER_REACH * width < width_of(levels, *span) &&
            (i == 0 || is_unresolved ||
             mw_levels_split(levels, rest).separation > CLEAR_SEPARATION)) {
            *span = take_back_tails(levels, rest, *span);
            work->outliers += total - mw_levels_total(levels, *span);
            return mw_levels_total(levels, *span) < total;
        }
    }
    return false;
}

/* A mask with soft edges has its two ends as its commonest values, and its surface halfway. */
static bool is_soft_mask(const mw_level_counts *levels, mw_level_span span) {
    const uint64_t rarer = mw_min_size(levels->counts[span.first], levels->counts[span.last]);
    for (int level = span.first + 1; level < span.last; level++) {
        if (levels->counts[level] >= rarer) {
            return false;
        }
    }
    return rarer > A_FEW;
}

/* Where nothing is left out, the choice is always Otsu's, on which scripts may rely. */
static void split_rest(const survey *work, mw_level_span span, mw_iso_choice *choice) {
    const mw_level_counts *levels = &work->levels;
    char padding[64] = "";
    char outliers[64] = "";
    if (!isnan(work->padding)) {
        snprintf(padding, sizeof padding, ", without the padding of %.7g", work->padding);
    }
    if (work->outliers > 0) {
        snprintf(outliers, sizeof outliers, ", without %s outlier%s",
                 mw_grouped(work->outliers).text, work->outliers == 1 ? "" : "s");
    }

    const char *method = "Otsu's method";
    choice->sample = mw_levels_split(levels, span).threshold;
    choice->is_plain = !padding[0] && !outliers[0];
    if (!choice->is_plain && is_soft_mask(levels, span)) {
        method = "halfway between its two commonest values";
        choice->sample = levels->least[span.first] + width_of(levels, span) / 2;
    }
    snprintf(choice->reason, sizeof choice->reason, "%s%s%s", method, padding, outliers);
}

static mw_status choose(survey *work, mw_sample_pass *pass, void *source, mw_iso_choice *choice) {
    mw_level_counts *levels = &work->levels;
    MW_TRY(pass(source, count_samples, work));
    mw_level_span span = mw_levels_tighten(levels, 0, MW_LEVELS - 1);

    const int values = count_values(levels, span);
    if (is_mask(work, values)) {
        choice->sample = mw_volume_to_sample(work->volume, 0.5);
        choice->has_several_labels = true;
        choice->is_plain = false;
        snprintf(choice->reason, sizeof choice->reason, "a mask, with every label but 0 inside");
        return MW_OK;
    }

    for (int passes = 1; drop_padding(work, false, &span) || drop_padding(work, true, &span) ||
                         drop_outliers(work, &span);) {
        if (levels->type == MW_SAMPLE_FLOAT && span.last - span.first < FEWEST_LEVELS &&
            passes++ < MAX_PASSES) {
            mw_levels_start(levels, levels->type, levels->least[span.first],
                            levels->most[span.last]);
            MW_TRY(pass(source, count_samples, work));
            span = mw_levels_tighten(levels, 0, MW_LEVELS - 1);
        }
    }
    split_rest(work, span, choice);
    return MW_OK;
}

bool mw_use_given_iso(mw_volume *volume, double asked, mw_iso_choice *choice) {
    double value = mw_volume_fixed_iso(volume);
    if (isnan(value)) {
        value = isnan(asked) ? volume->own_iso : asked;
        mw_volume_centre_on(volume, value);
    }
    *choice = (mw_iso_choice){
        .sample = mw_volume_to_sample(volume, value), .value = value, .is_plain = true};
    return !isnan(value);
}

bool mw_switch_to_labels(mw_volume *volume, mw_iso_choice *choice) {
    if (!choice->has_several_labels || volume->options.inside != MW_INSIDE_ABOVE) {
        return false;
    }
    volume->chosen.is_all = true;
    choice->sample = mw_volume_fixed_iso(volume);
    return true;
}

mw_status mw_choose_iso(const mw_volume *volume, const mw_histogram *range, mw_sample_pass *pass,
                        void *source, mw_iso_choice *choice, mw_error *error) {
    *choice = (mw_iso_choice){.value = mw_volume_to_value(volume, 0), .is_plain = true};
    if (range->lowest > range->highest) {
        return MW_OK;
    }
    survey *work = calloc(1, sizeof *work);
    if (!work) {
        return MW_OUT_OF_MEMORY(error);
    }

    work->volume = volume;
    work->padding = NAN;
    mw_levels_start(&work->levels, range->type, range->lowest, range->highest);
    const mw_status status = choose(work, pass, source, choice);
    choice->value = choice->has_several_labels ? 0.5 : value_of(work, choice->sample);
    free(work);
    return status;
}

typedef struct whole {
    const void *samples;
    size_t count;
} whole;

static mw_status pass_whole(void *source, mw_sample_visitor *visit, void *visitor) {
    const whole *own = source;
    visit(visitor, own->samples, own->count);
    return MW_OK;
}

mw_status mw_choose_iso_of_whole(const mw_volume *volume, const mw_histogram *range,
                                 const void *samples, mw_iso_choice *choice, mw_error *error) {
    whole source = {samples, mw_volume_plane_samples(volume) * (size_t)volume->dims[2]};
    return mw_choose_iso(volume, range, pass_whole, &source, choice, error);
}
