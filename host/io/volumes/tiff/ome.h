/* OME-TIFF: a description in XML says what each page is, in one file or in several. */
#ifndef MW_IO_VOLUMES_TIFF_OME_H
#define MW_IO_VOLUMES_TIFF_OME_H

#include "io/volumes/file_list.h"
#include "io/volumes/tiff/hyperstack.h"

/* The slices of the chosen channel and frame. The owner frees both members. */
typedef struct mw_tiff_slices {
    mw_names files; /* The first is the one that was opened. */
    mw_tiff_place *places;
} mw_tiff_slices;

bool mw_is_ome(const char *description);

/* Describes the volume, and finds its slices. `picture` and `samples` describe the first page. */
mw_status mw_ome_read(const char *description, const mw_slice_format *picture, int samples,
                      mw_volume *volume, mw_tiff_slices *slices, mw_error *error);

#endif
