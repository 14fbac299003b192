/* What ImageJ and tifffile write into the description of a TIFF file's first page. */
#ifndef MW_IO_VOLUMES_TIFF_DESCRIPTIONS_H
#define MW_IO_VOLUMES_TIFF_DESCRIPTIONS_H

#include "io/volumes/tiff/hyperstack.h"
#include "io/volumes/tiff/page.h"

/* Reads the spacing and the unit from the current page, if ImageJ wrote it. */
void mw_tiff_read_calibration(const mw_tiff_file *file, mw_volume *volume);

/* Describes the axes of a file of `pages` pages, whose current page is its first. */
mw_hyperstack mw_tiff_read_axes(const mw_tiff_file *file, size_t pages, mw_volume *volume);

#endif
