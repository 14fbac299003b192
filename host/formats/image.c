#include "formats/image.h"

#include <errno.h>
#include <png.h>
#include <string.h>

mw_status mw_write_png(mw_output *output, int width, int height, const unsigned char *pixels,
                       mw_error *error) {
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)width,
                       .height = (png_uint_32)height,
                       .format = PNG_FORMAT_RGB};
    if (!png_image_write_to_stdio(&image, output->file, 0, pixels, -3 * width, NULL)) {
        return MW_FAIL(error, MW_ERROR_FILE, "%s: cannot write it: %s", output->name,
                       ferror(output->file) ? strerror(errno) : image.message);
    }
    return MW_OK;
}
