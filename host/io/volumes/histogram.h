/* The range and histogram of a volume's samples. */
#ifndef MW_IO_VOLUMES_HISTOGRAM_H
#define MW_IO_VOLUMES_HISTOGRAM_H

#include <marchwind/isosurface.h>

enum {
    MW_HISTOGRAM_BINS = 256
};

/* Pass all samples to mw_histogram_measure(). If the bins are needed, pass them all to
 * mw_histogram_count() after that. */
typedef struct mw_histogram {
    mw_sample_type type;
    /* Of the finite samples. While there are none, `lowest` is above `highest`. */
    double lowest, highest;
    uint64_t nans;
    uint64_t below, above; /* How many samples are minus and plus infinity. */
    uint64_t bins[MW_HISTOGRAM_BINS];
} mw_histogram;

mw_histogram mw_histogram_start(mw_sample_type type);

/* Widens the range to include these samples, and counts those that are not finite. */
void mw_histogram_measure(mw_histogram *histogram, const void *samples, size_t count);

/* Adds these samples to the bins. */
void mw_histogram_count(mw_histogram *histogram, const void *samples, size_t count);

/* Returns where a bin begins. For integer samples, bins are a whole number wide and begin
 * halfway between two integers. */
double mw_histogram_edge(const mw_histogram *histogram, int bin);

#endif
