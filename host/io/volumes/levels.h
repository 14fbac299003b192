/* A fine histogram of a volume's samples within a range, and Otsu's threshold on any part of it. */
#ifndef MW_IO_VOLUMES_LEVELS_H
#define MW_IO_VOLUMES_LEVELS_H

#include <marchwind/isosurface.h>

enum {
    MW_LEVELS = 1 << 16 /* So each integer has its own. */
};

typedef struct mw_level_counts {
    mw_sample_type type;
    double lowest, highest; /* Samples outside these are not counted. */
    uint64_t counts[MW_LEVELS];
    float least[MW_LEVELS], most[MW_LEVELS]; /* Of the samples in each level that has any. */
} mw_level_counts;

/* The first and the last of some levels, both of which have samples. */
typedef struct mw_level_span {
    int first, last;
} mw_level_span;

typedef struct mw_split {
    double threshold;
    double separation; /* The part of the variance that it explains: 0.64 for plain noise. */
} mw_split;

void mw_levels_start(mw_level_counts *levels, mw_sample_type type, double lowest, double highest);

void mw_levels_count(mw_level_counts *levels, const void *samples, size_t count);

/* Narrows a span to the levels that have samples. There must be some. */
mw_level_span mw_levels_tighten(const mw_level_counts *levels, int first, int last);

uint64_t mw_levels_total(const mw_level_counts *levels, mw_level_span span);

/* Finds the threshold that best splits a span's samples into two classes (Otsu, 1979). */
mw_split mw_levels_split(const mw_level_counts *levels, mw_level_span span);

#endif
