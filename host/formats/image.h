/* Writing pictures. */
#ifndef MW_FORMATS_IMAGE_H
#define MW_FORMATS_IMAGE_H

#include "formats/output.h"

/* `pixels` are RGB bytes with the bottom row first, as OpenGL gives them. */
mw_status mw_write_png(mw_output *output, int width, int height, const unsigned char *pixels,
                       mw_error *error);

#endif
