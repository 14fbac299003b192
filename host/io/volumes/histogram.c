#include "io/volumes/histogram.h"

#include "systems/isosurface/state.h"

#include <math.h>

mw_histogram mw_histogram_start(mw_sample_type type) {
    return (mw_histogram){.type = type, .lowest = INFINITY, .highest = -INFINITY};
}

/* Compares in the samples' own type, so that the compiler can vectorise the loop. */
#define MEASURE_INTEGERS(type)                                                                     \
    do {                                                                                           \
        const type *values = samples;                                                              \
        type lowest = values[0];                                                                   \
        type highest = values[0];                                                                  \
        for (size_t i = 0; i < count; i++) {                                                       \
            lowest = (type)(values[i] < lowest ? values[i] : lowest);                              \
            highest = (type)(values[i] > highest ? values[i] : highest);                           \
        }                                                                                          \
        histogram->lowest = fmin(histogram->lowest, lowest);                                       \
        histogram->highest = fmax(histogram->highest, highest);                                    \
    } while (0)

static void measure_floats(mw_histogram *histogram, const float *values, size_t count) {
    float lowest = (float)histogram->lowest;
    float highest = (float)histogram->highest;
    for (size_t i = 0; i < count; i++) {
        const float value = values[i];
        if (value >= lowest && value <= highest) {
            continue;
        }
        if (isfinite(value)) {
            lowest = fminf(lowest, value);
            highest = fmaxf(highest, value);
        } else if (isnan(value)) {
            histogram->nans++;
        } else if (value < 0) {
            histogram->below++;
        } else {
            histogram->above++;
        }
    }
    histogram->lowest = lowest;
    histogram->highest = highest;
}

void mw_histogram_measure(mw_histogram *histogram, const void *samples, size_t count) {
    if (count == 0) {
        return;
    }

    switch (histogram->type) {
    case MW_SAMPLE_UINT8:
        MEASURE_INTEGERS(uint8_t);
        break;
    case MW_SAMPLE_INT8:
        MEASURE_INTEGERS(int8_t);
        break;
    case MW_SAMPLE_UINT16:
        MEASURE_INTEGERS(uint16_t);
        break;
    case MW_SAMPLE_INT16:
        MEASURE_INTEGERS(int16_t);
        break;
    default:
        measure_floats(histogram, samples, count);
    }
}

double mw_histogram_edge(const mw_histogram *histogram, int bin) {
    const double span = histogram->highest - histogram->lowest;
    if (histogram->type == MW_SAMPLE_FLOAT) {
        return histogram->lowest + bin * span / MW_HISTOGRAM_BINS;
    }
    return histogram->lowest - 0.5 + bin * ceil((span + 1) / MW_HISTOGRAM_BINS);
}

void mw_histogram_count(mw_histogram *histogram, const void *samples, size_t count) {
    const double start = mw_histogram_edge(histogram, 0);
    const double width = mw_histogram_edge(histogram, 1) - start;
    const double scale = width > 0 ? 1 / width : 0;

    /* Four tallies, since runs of one value would otherwise wait on a single counter. */
    uint64_t tallies[4][MW_HISTOGRAM_BINS] = {{0}};
    for (size_t i = 0; i < count; i++) {
        const double place = (mw_sample_value(samples, histogram->type, i) - start) * scale;
        if (place >= 0 && place < INFINITY) {
            tallies[i % 4][place < MW_HISTOGRAM_BINS ? (int)place : MW_HISTOGRAM_BINS - 1]++;
        }
    }

    for (int bin = 0; bin < MW_HISTOGRAM_BINS; bin++) {
        histogram->bins[bin] +=
            tallies[0][bin] + tallies[1][bin] + tallies[2][bin] + tallies[3][bin];
    }
}
