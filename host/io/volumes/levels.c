#include "io/volumes/levels.h"

#include "io/volumes/histogram.h"
#include "io/volumes/scalar.h"
#include "systems/isosurface/state.h"

#include <math.h>
#include <string.h>

void mw_levels_start(mw_level_counts *levels, mw_sample_type type, double lowest, double highest) {
    levels->type = type;
    levels->lowest = lowest;
    levels->highest = highest;
    memset(levels->counts, 0, sizeof levels->counts);
    for (int i = 0; i < MW_LEVELS; i++) {
        levels->least[i] = type == MW_SAMPLE_FLOAT ? INFINITY : (float)(lowest + i);
        levels->most[i] = type == MW_SAMPLE_FLOAT ? -INFINITY : (float)(lowest + i);
    }
}

/* Counting a run at once keeps a plain background from waiting on one counter. */
#define COUNT_INTEGERS(type)                                                                       \
    for (size_t i = 0, end = 0; i < count; i = end) {                                              \
        const type *values = samples;                                                              \
        end = i + 1;                                                                               \
        if (i + 8 < count && values[i + 8] == values[i]) {                                         \
            end = i + mw_count_equal(values + i, sizeof(type), count - i);                         \
        }                                                                                          \
        levels->counts[(uint16_t)(values[i] - lowest)] += end - i;                                 \
    }

static void count_floats(mw_level_counts *levels, const float *values, size_t count) {
    const double span = levels->highest - levels->lowest;
    const double scale = span > 0 ? MW_LEVELS / span : 0;
    for (size_t i = 0; i < count; i++) {
        const float value = values[i];
        if (!(value >= levels->lowest && value <= levels->highest)) {
            continue;
        }
        const double place = (value - levels->lowest) * scale;
        const int level = place < MW_LEVELS ? (int)place : MW_LEVELS - 1;
        levels->counts[level]++;
        if (value < levels->least[level]) {
            levels->least[level] = value;
        }
        if (value > levels->most[level]) {
            levels->most[level] = value;
        }
    }
}

void mw_levels_count(mw_level_counts *levels, const void *samples, size_t count) {
    if (levels->type == MW_SAMPLE_FLOAT) {
        count_floats(levels, samples, count);
        return;
    }

    const int lowest = (int)levels->lowest;
    if (levels->type == MW_SAMPLE_UINT8) {
        COUNT_INTEGERS(uint8_t)
    } else if (levels->type == MW_SAMPLE_INT8) {
        COUNT_INTEGERS(int8_t)
    } else if (levels->type == MW_SAMPLE_UINT16) {
        COUNT_INTEGERS(uint16_t)
    } else {
        COUNT_INTEGERS(int16_t)
    }
}

mw_level_span mw_levels_tighten(const mw_level_counts *levels, int first, int last) {
    while (first < last && levels->counts[first] == 0) {
        first++;
    }
    while (last > first && levels->counts[last] == 0) {
        last--;
    }
    return (mw_level_span){first, last};
}

uint64_t mw_levels_total(const mw_level_counts *levels, mw_level_span span) {
    uint64_t total = 0;
    for (int level = span.first; level <= span.last; level++) {
        total += levels->counts[level];
    }
    return total;
}

static mw_histogram coarsen(const mw_level_counts *levels, mw_level_span span) {
    mw_histogram coarse = mw_histogram_start(levels->type);
    coarse.lowest = levels->least[span.first];
    coarse.highest = levels->most[span.last];
    const double start = mw_histogram_edge(&coarse, 0);
    const double width = mw_histogram_edge(&coarse, 1) - start;
    for (int level = span.first; level <= span.last; level++) {
        if (levels->counts[level] > 0) {
            const double place = width > 0 ? (levels->least[level] - start) / width : 0;
            coarse.bins[(int)fmin(place, MW_HISTOGRAM_BINS - 1)] += levels->counts[level];
        }
    }
    return coarse;
}

mw_split mw_levels_split(const mw_level_counts *levels, mw_level_span span) {
    const mw_histogram histogram = coarsen(levels, span);
    double total = 0;
    double total_moment = 0;
    double total_square = 0;
    for (int bin = 0; bin < MW_HISTOGRAM_BINS; bin++) {
        total += (double)histogram.bins[bin];
        total_moment += (double)histogram.bins[bin] * bin;
        total_square += (double)histogram.bins[bin] * bin * bin;
    }

    /* Empty bins make a run of equally good splits; the middle one suits a mask best. */
    double best = 0;
    int first = 0;
    int last = 0;
    double lower = 0;
    double moment = 0;
    for (int split = 1; split < MW_HISTOGRAM_BINS; split++) {
        lower += (double)histogram.bins[split - 1];
        moment += (double)histogram.bins[split - 1] * (split - 1);
        if (lower == 0 || lower == total) {
            continue;
        }

        const double gap = (total_moment - moment) / (total - lower) - moment / lower;
        const double between = lower * (total - lower) * gap * gap;
        if (between > best) {
            best = between;
            first = last = split;
        } else if (last == split - 1 && histogram.bins[split - 1] == 0) {
            last = split;
        }
    }

    if (best == 0) {
        return (mw_split){histogram.lowest, 0};
    }
    return (mw_split){(mw_histogram_edge(&histogram, first) + mw_histogram_edge(&histogram, last)) /
                          2,
                      best / (total * total_square - total_moment * total_moment)};
}
