/* How the pages of a TIFF file make up slices, channels and time points. */
#ifndef MW_IO_VOLUMES_TIFF_HYPERSTACK_H
#define MW_IO_VOLUMES_TIFF_HYPERSTACK_H

#include "io/volumes/slice.h"
#include "io/volumes/source.h"

enum {
    MW_MAX_PAGE_AXES = 6
};

typedef struct mw_hyperstack {
    /* The fastest first. A letter is Z, C or T, or any other for an axis of unknown meaning. */
    char letters[MW_MAX_PAGE_AXES + 1];
    double sizes[MW_MAX_PAGE_AXES];

    /* If over 1, each page holds this many planes along one axis, as the samples of its pixels. */
    int samples, sample_axis;
} mw_hyperstack;

/* Where a slice is. */
typedef struct mw_tiff_place {
    size_t file;
    uint64_t page;
    int sample; /* -1 for a grey page. */
} mw_tiff_place;

/* Guesses the axes that are not known, and says so. Sets the volume's sides, channels and frames.
 */
mw_status mw_hyperstack_apply(mw_hyperstack *stack, const mw_slice_format *picture,
                              mw_volume *volume, mw_error *error);

/* Returns how many pages one step along an axis passes. After the last axis, that is all of them.
 */
double mw_hyperstack_stride(const mw_hyperstack *stack, size_t axis);

/* Finds a slice of the volume's chosen channel and frame, if the pages are in order in one file. */
mw_tiff_place mw_hyperstack_place(const mw_hyperstack *stack, const mw_volume *volume, int z);

#endif
