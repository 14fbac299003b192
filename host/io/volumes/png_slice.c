#include "io/volumes/png_slice.h"

#include "base/error.h"
#include "io/files.h"
#include "io/stream.h"
#include "io/volumes/slice.h"

#include <png.h>
#include <stdlib.h>

typedef struct decoder {
    png_structp png;
    png_infop info;
    FILE *file;
    uint64_t file_size;
    unsigned char *rows;
    mw_error *error;
} decoder;

static void on_error(png_structp png, const char *message) {
    const decoder *own = png_get_error_ptr(png);
    mw_error_set(own->error, MW_ERROR_FILE,
                 feof(own->file) ? "it is not a whole PNG file (%s); is it cut short?"
                                 : "it is not a valid PNG file: %s",
                 message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message) {
    (void)png;
    (void)message;
}

/* If the palette is all greys, replaces each index with its grey. Any other palette holds
 * labels, so the indices stay. */
static void apply_grey_palette(const decoder *own, unsigned char *pixels, size_t count) {
    png_colorp palette = NULL;
    int entries = 0;
    png_get_PLTE(own->png, own->info, &palette, &entries);

    unsigned char greys[256] = {0};
    for (int i = 0; i < entries && i < 256; i++) {
        if (palette[i].red != palette[i].green || palette[i].red != palette[i].blue) {
            return;
        }
        greys[i] = palette[i].red;
    }

    for (size_t i = 0; i < count; i++) {
        pixels[i] = greys[pixels[i]];
    }
}

static mw_status read_pixels(decoder *own, const mw_slice_format *picture, void *pixels) {
    const int type = png_get_color_type(own->png, own->info);
    png_set_packing(own->png);
    png_set_swap(own->png);
    const int passes = png_set_interlace_handling(own->png);
    png_read_update_info(own->png, own->info);

    const size_t row_size = png_get_rowbytes(own->png, own->info);
    own->rows = calloc(picture->height, row_size);
    if (!own->rows) {
        return MW_OUT_OF_MEMORY(own->error);
    }

    for (size_t row = 0; row < (size_t)passes * picture->height; row++) {
        png_read_row(own->png, own->rows + row % picture->height * row_size, NULL);
    }
    png_read_end(own->png, NULL);

    const size_t count = (size_t)picture->width * picture->height;
    const size_t channels = png_get_channels(own->png, own->info);
    if (type == PNG_COLOR_TYPE_PALETTE) {
        apply_grey_palette(own, own->rows, count);
    }
    return mw_extract_grey(own->rows, count, mw_scalar_size(picture->scalar), channels,
                           channels >= 3 ? 3 : 1, pixels, own->error);
}

/* libpng's errors jump back to here. */
static mw_status decode(decoder *own, mw_slice_format *picture, void *pixels) {
    if (setjmp(png_jmpbuf(own->png))) {
        return MW_ERROR_FILE;
    }
    png_init_io(own->png, own->file);
    png_read_info(own->png, own->info);

    const mw_slice_format found = {
        png_get_image_width(own->png, own->info), png_get_image_height(own->png, own->info),
        png_get_bit_depth(own->png, own->info) == 16 ? MW_UINT16 : MW_UINT8,
        png_get_color_type(own->png, own->info) == PNG_COLOR_TYPE_PALETTE
            ? 255
            : (1 << png_get_bit_depth(own->png, own->info)) - 1};
    if ((uint64_t)png_get_rowbytes(own->png, own->info) * found.height / MW_DEFLATE_BEST_RATIO >
        own->file_size) {
        return MW_FAIL(own->error, MW_ERROR_FILE,
                       "the header promises %ux%u pixels, more than a file of %s bytes can hold",
                       found.width, found.height, mw_grouped(own->file_size).text);
    }

    MW_TRY(mw_slice_format_match(picture, &found, pixels != NULL, own->error));
    if (!pixels) {
        return MW_OK;
    }
    return read_pixels(own, picture, pixels);
}

mw_status mw_png_slice(const char *path, mw_slice_format *picture, void *pixels, mw_error *error) {
    decoder own = {.error = error};
    MW_TRY(mw_open_input(path, &own.file, &own.file_size, error));

    own.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &own, on_error, on_warning);
    own.info = png_create_info_struct(own.png);
    mw_status status = MW_OK;
    if (own.info) {
        status = decode(&own, picture, pixels);
    } else {
        status = MW_OUT_OF_MEMORY(error);
    }

    png_destroy_read_struct(&own.png, &own.info, NULL);
    free(own.rows);
    fclose(own.file);
    return status;
}
