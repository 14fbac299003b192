/* Pages of a TIFF file, through libtiff. */
#ifndef MW_IO_VOLUMES_TIFF_PAGE_H
#define MW_IO_VOLUMES_TIFF_PAGE_H

#include "io/volumes/slice.h"

#include <stdbool.h>
#include <tiffio.h>

/* An open file. libtiff keeps its address, so it must not move. */
typedef struct mw_tiff_file {
    TIFF *tiff;
    FILE *file;
    uint64_t size, position;
    char problem[256]; /* libtiff's first error message. */
} mw_tiff_file;

/* Fails with libtiff's first error message. */
mw_status mw_tiff_failure(const mw_tiff_file *file, mw_error *error);

mw_status mw_tiff_file_open(const char *path, mw_tiff_file *file, mw_error *error);

void mw_tiff_file_close(mw_tiff_file *file);

/* Whether the current page is a thumbnail or a mask rather than a slice. */
bool mw_tiff_is_extra(const mw_tiff_file *file);

/* Returns the current page's description, which lasts while that page is current. */
const char *mw_tiff_description(const mw_tiff_file *file);

/* Returns how many samples each pixel of the current page has. */
int mw_tiff_samples(const mw_tiff_file *file);

/* Returns whether the page keeps each of those samples in a plane of its own. */
bool mw_tiff_is_planar(const mw_tiff_file *file);

/* Describes or reads the current page, as mw_png_slice() does a file. It takes one sample of each
 * pixel, or for a `sample` of -1 its grey. */
mw_status mw_tiff_page(mw_tiff_file *file, int sample, mw_slice_format *picture, void *pixels,
                       mw_error *error);

#endif
