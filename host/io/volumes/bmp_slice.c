#include "io/volumes/bmp_slice.h"

#include "base/error.h"
#include "io/files.h"

#include <math.h>
#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

/* Offsets in a file with a header of Windows 3 or later. */
enum {
    PIXELS_START = 10,
    INFO_SIZE = 14,
    WIDTH = 18,
    HEIGHT = 22,
    BITS = 28,
    COMPRESSION = 30,
    HEADER_SIZE = 54
};

/* stb_image would fill a file that is cut short with black. */
static mw_status describe(const char *bytes, size_t size, mw_slice_format *found, mw_error *error) {
    if (size < HEADER_SIZE || memcmp(bytes, "BM", 2) != 0 ||
        mw_scalar_value(bytes + INFO_SIZE, MW_UINT32) < HEADER_SIZE - INFO_SIZE) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is not a Windows BMP file");
    }
    const double compression = mw_scalar_value(bytes + COMPRESSION, MW_UINT32);
    if (compression != 0 && compression != 3) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is a compressed BMP; save it as PNG or TIFF");
    }

    const double width = mw_scalar_value(bytes + WIDTH, MW_UINT32);
    const double height = fabs(mw_scalar_value(bytes + HEIGHT, MW_INT32));
    const double row = 4 * ceil(width * mw_scalar_value(bytes + BITS, MW_UINT16) / 32);
    if (row * height == 0 ||
        mw_scalar_value(bytes + PIXELS_START, MW_UINT32) + row * height > (double)size) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "the header promises %.0fx%.0f pixels that the file does not hold; is it "
                       "cut short?",
                       width, height);
    }
    *found = (mw_slice_format){(uint32_t)width, (uint32_t)height, MW_UINT8, 255};
    return MW_OK;
}

static mw_status decode(const char *bytes, size_t size, void *pixels, mw_error *error) {
    int width = 0;
    int height = 0;
    stbi_uc *colours =
        stbi_load_from_memory((const stbi_uc *)bytes, (int)size, &width, &height, NULL, 3);
    if (!colours) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is not a valid BMP file");
    }
    const mw_status status =
        mw_extract_grey(colours, (size_t)width * (size_t)height, 1, 3, 3, pixels, error);
    stbi_image_free(colours);
    return status;
}

mw_status mw_bmp_slice(const char *path, mw_slice_format *picture, void *pixels, mw_error *error) {
    char *bytes = NULL;
    size_t size = 0;
    mw_slice_format found = {0};
    mw_status status = MW_OK;
    MW_TRY_OR_CLEAN_UP(mw_read_file(path, INT32_MAX, &bytes, &size, error));
    MW_TRY_OR_CLEAN_UP(describe(bytes, size, &found, error));
    MW_TRY_OR_CLEAN_UP(mw_slice_format_match(picture, &found, pixels != NULL, error));
    if (pixels) {
        status = decode(bytes, size, pixels, error);
    }

clean_up:
    free(bytes);
    return status;
}
