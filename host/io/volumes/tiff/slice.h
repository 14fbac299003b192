/* What a folder of slices needs of TIFF files. */
#ifndef MW_IO_VOLUMES_TIFF_SLICE_H
#define MW_IO_VOLUMES_TIFF_SLICE_H

#include "io/volumes/slice.h"
#include "io/volumes/source.h"

/* Describes or reads a file that must have only one page, as mw_png_slice() does. */
mw_status mw_tiff_slice(const char *path, mw_slice_format *picture, void *pixels, mw_error *error);

/* Returns whether a file is one of a set that OME's description ties together. */
bool mw_tiff_names_other_files(const char *path);

/* Opens a file as the volume, whatever the volume's own path is. */
mw_status mw_tiff_open_file(mw_volume *volume, const char *path, mw_error *error);

#endif
