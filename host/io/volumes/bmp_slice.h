/* A BMP file as one slice of a stack. */
#ifndef MW_IO_VOLUMES_BMP_SLICE_H
#define MW_IO_VOLUMES_BMP_SLICE_H

#include "io/volumes/slice.h"

/* Describes or reads a file, as mw_png_slice() does. A palette gives its greys. */
mw_status mw_bmp_slice(const char *path, mw_slice_format *picture, void *pixels, mw_error *error);

#endif
