#include "io/volumes/tiff/page.h"

#include "device/context.h"
#include "io/files.h"
#include "io/volumes/tiff/slice.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A compression ratio beyond what any TIFF codec reaches on a real page. */
#define BEST_RATIO 65536.0

/* A page is stored in strips or tiles; a strip is a tile as wide as the page. */
typedef struct page {
    mw_slice_format picture;
    uint16_t bits, channels, colours;
    uint16_t plane, channel; /* Where the wanted sample is: among the planes, or within a pixel. */
    bool tiled;
    uint32_t block_width, block_height;
} page;

static int note_problem(TIFF *tiff, void *data, const char *module, const char *format,
                        va_list values) MW_FORMAT(4, 0);

static int note_problem(TIFF *tiff, void *data, const char *module, const char *format,
                        va_list values) {
    (void)tiff;
    (void)module;
    mw_tiff_file *file = data;
    if (file && !file->problem[0]) {
        vsnprintf(file->problem, sizeof file->problem, format, values);
    }
    return 1;
}

mw_status mw_tiff_failure(const mw_tiff_file *file, mw_error *error) {
    return MW_FAIL(error, MW_ERROR_FILE, "it is not a valid TIFF file (%s); is it cut short?",
                   file->problem[0] ? file->problem : "a page cannot be read");
}

static tmsize_t read_bytes(thandle_t handle, void *bytes, tmsize_t size) {
    mw_tiff_file *file = handle;
    size_t count = 0;
    if (!mw_file_read_at(file->file, file->position, bytes, (size_t)size, &count)) {
        return -1;
    }
    file->position += count;
    return (tmsize_t)count;
}

static tmsize_t refuse_to_write(thandle_t handle, void *bytes, tmsize_t size) {
    (void)handle;
    (void)bytes;
    (void)size;
    return -1;
}

static toff_t seek(thandle_t handle, toff_t offset, int origin) {
    mw_tiff_file *file = handle;
    if (origin == SEEK_CUR) {
        offset += file->position;
    } else if (origin == SEEK_END) {
        offset += file->size;
    }
    file->position = offset;
    return offset;
}

static int close_file(thandle_t handle) {
    return fclose(((mw_tiff_file *)handle)->file);
}

static toff_t size_of(thandle_t handle) {
    return ((mw_tiff_file *)handle)->size;
}

mw_status mw_tiff_file_open(const char *path, mw_tiff_file *file, mw_error *error) {
    *file = (mw_tiff_file){.tiff = NULL};
    MW_TRY(mw_open_input(path, &file->file, &file->size, error));

    /* "m" reads the file without mapping it, which would count as memory in use. */
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (options) {
        TIFFOpenOptionsSetErrorHandlerExtR(options, note_problem, file);
        TIFFOpenOptionsSetWarningHandlerExtR(options, note_problem, NULL);
        file->tiff = TIFFClientOpenExt(mw_base_name(path), "rm", file, read_bytes, refuse_to_write,
                                       seek, close_file, size_of, NULL, NULL, options);
        TIFFOpenOptionsFree(options);
    }
    if (!file->tiff) {
        fclose(file->file);
        return mw_tiff_failure(file, error);
    }
    file->problem[0] = '\0';
    return MW_OK;
}

void mw_tiff_file_close(mw_tiff_file *file) {
    if (file->tiff) {
        TIFFClose(file->tiff);
    }
    file->tiff = NULL;
}

bool mw_tiff_is_extra(const mw_tiff_file *file) {
    uint32_t kind = 0;
    TIFFGetField(file->tiff, TIFFTAG_SUBFILETYPE, &kind);
    return kind & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK);
}

const char *mw_tiff_description(const mw_tiff_file *file) {
    const char *text = NULL;
    return TIFFGetField(file->tiff, TIFFTAG_IMAGEDESCRIPTION, &text) && text ? text : "";
}

int mw_tiff_samples(const mw_tiff_file *file) {
    uint16_t samples = 1;
    TIFFGetFieldDefaulted(file->tiff, TIFFTAG_SAMPLESPERPIXEL, &samples);
    return samples;
}

bool mw_tiff_is_planar(const mw_tiff_file *file) {
    uint16_t planar = PLANARCONFIG_CONTIG;
    TIFFGetField(file->tiff, TIFFTAG_PLANARCONFIG, &planar);
    return planar != PLANARCONFIG_CONTIG;
}

static bool is_packed(const page *found) {
    return found->bits < 16 && found->bits != 8;
}

static mw_status choose_sample(const mw_tiff_file *file, int sample, page *found, mw_error *error) {
    const int samples = mw_tiff_samples(file);
    const bool is_planar = mw_tiff_is_planar(file);
    uint16_t photometric = PHOTOMETRIC_MINISBLACK;
    TIFFGetField(file->tiff, TIFFTAG_PHOTOMETRIC, &photometric);

    found->channels = (uint16_t)(is_planar ? 1 : samples);
    found->colours = sample < 0 && samples >= 3 ? 3 : 1;
    if (sample >= 0 && is_planar) {
        found->plane = (uint16_t)sample;
    } else if (sample >= 0) {
        found->channel = (uint16_t)sample;
    }

    const bool may_be_grey =
        !is_planar &&
        (photometric == PHOTOMETRIC_RGB ? samples == 3 || samples == 4 : samples == 2);
    const bool is_readable = photometric != PHOTOMETRIC_YCBCR && (is_planar || !is_packed(found));
    if (sample >= samples || (samples != 1 && (!is_readable || (sample < 0 && !may_be_grey)))) {
        return MW_FAIL(
            error, MW_ERROR_FILE,
            "each pixel holds %d channels, such as colours, and a surface needs one number",
            samples);
    }
    return MW_OK;
}

static mw_status read_type(TIFF *tiff, page *found, mw_error *error) {
    static const uint16_t formats[] = {SAMPLEFORMAT_UINT,   SAMPLEFORMAT_INT,    SAMPLEFORMAT_UINT,
                                       SAMPLEFORMAT_INT,    SAMPLEFORMAT_IEEEFP, SAMPLEFORMAT_UINT,
                                       SAMPLEFORMAT_INT,    SAMPLEFORMAT_UINT,   SAMPLEFORMAT_INT,
                                       SAMPLEFORMAT_IEEEFP, SAMPLEFORMAT_IEEEFP};
    uint16_t format = SAMPLEFORMAT_UINT;
    TIFFGetField(tiff, TIFFTAG_SAMPLEFORMAT, &format);

    const bool packed = is_packed(found);
    const size_t size = packed ? (found->bits + 7u) / 8 * 8 : found->bits;
    for (size_t i = 0; i < MW_COUNT(formats); i++) {
        if (formats[i] == format && 8 * mw_scalar_size((mw_scalar)i) == size &&
            (!packed || format == SAMPLEFORMAT_UINT)) {
            found->picture.scalar = (mw_scalar)i;
            return MW_OK;
        }
    }

    return MW_FAIL(
        error, MW_ERROR_FILE,
        "its samples, of %d bits and format %d, are not real integers or floats of a usual size",
        found->bits, format);
}

static mw_status check_size(const mw_tiff_file *file, const page *found, mw_error *error) {
    uint16_t compression = COMPRESSION_NONE;
    TIFFGetField(file->tiff, TIFFTAG_COMPRESSION, &compression);
    const uint32_t blocks =
        found->tiled ? TIFFNumberOfTiles(file->tiff) : TIFFNumberOfStrips(file->tiff);
    const double area = (double)found->picture.width * found->picture.height;
    const double block_area = (double)found->block_width * found->block_height;
    const double promised =
        (area > block_area ? area : block_area) * found->channels * found->bits / 8;

    bool fits =
        promised <= (double)file->size * (compression == COMPRESSION_NONE ? 1 : BEST_RATIO) &&
        blocks <= file->size;
    for (uint32_t i = 0; fits && i < blocks; i++) {
        const uint64_t offset = TIFFGetStrileOffset(file->tiff, i);
        fits = offset <= file->size && TIFFGetStrileByteCount(file->tiff, i) <= file->size - offset;
    }

    if (!fits || area == 0 || block_area == 0) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "the header promises a page of %ux%u pixels that the file does not hold; is "
                       "it cut short?",
                       found->picture.width, found->picture.height);
    }
    return MW_OK;
}

static mw_status describe_page(const mw_tiff_file *file, int sample, page *found, mw_error *error) {
    TIFF *tiff = file->tiff;
    *found = (page){.tiled = TIFFIsTiled(tiff)};
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &found->picture.width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &found->picture.height);
    if (found->tiled) {
        TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &found->block_width);
        TIFFGetField(tiff, TIFFTAG_TILELENGTH, &found->block_height);
    } else {
        TIFFGetFieldDefaulted(tiff, TIFFTAG_ROWSPERSTRIP, &found->block_height);
        found->block_width = found->picture.width;
        found->block_height = (uint32_t)mw_min_size(found->block_height, found->picture.height);
    }
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &found->bits);
    MW_TRY(choose_sample(file, sample, found, error));
    MW_TRY(read_type(tiff, found, error));
    return check_size(file, found, error);
}

/* Unpacks samples of 1 to 15 bits, which are stored highest bit first. */
static void unpack_row(const unsigned char *from, size_t count, size_t bits, char *to) {
    for (size_t i = 0; i < count; i++) {
        uint16_t value = 0;
        for (size_t bit = i * bits; bit < (i + 1) * bits; bit++) {
            value = (uint16_t)(value << 1 | (from[bit / 8] >> (7 - bit % 8) & 1));
        }
        const size_t size = bits > 8 ? 2 : 1;
        memcpy(to + i * size, &value, size);
    }
}

static mw_status read_block(mw_tiff_file *file, const page *found, uint32_t index,
                            unsigned char *block, char *pixels, mw_error *error) {
    const mw_slice_format *picture = &found->picture;
    const size_t size = mw_scalar_size(picture->scalar);
    const size_t row_size =
        mw_divide_up((size_t)found->block_width * found->channels * found->bits, 8);
    const size_t across = mw_divide_up(picture->width, found->block_width);
    const size_t left = index % across * found->block_width;
    const size_t top = index / across * found->block_height;
    const size_t width = mw_min_size(found->block_width, picture->width - left);
    const size_t height = mw_min_size(found->block_height, picture->height - top);

    const tmsize_t wanted = (tmsize_t)(row_size * (found->tiled ? found->block_height : height));
    const size_t in_plane = across * mw_divide_up(picture->height, found->block_height);
    const uint32_t number = index + (uint32_t)in_plane * found->plane;
    tmsize_t got = 0;
    if (found->tiled) {
        got = TIFFReadEncodedTile(file->tiff, number, block, wanted);
    } else {
        got = TIFFReadEncodedStrip(file->tiff, number, block, wanted);
    }
    if (got != wanted) {
        return mw_tiff_failure(file, error);
    }

    for (size_t row = 0; row < height; row++) {
        char *to = pixels + ((top + row) * picture->width + left) * size;
        if (found->bits == 8 * size) {
            MW_TRY(mw_extract_grey(block + row * row_size + found->channel * size, width, size,
                                   found->channels, found->colours, to, error));
        } else {
            unpack_row(block + row * row_size, width, found->bits, to);
        }
    }
    return MW_OK;
}

mw_status mw_tiff_page(mw_tiff_file *file, int sample, mw_slice_format *picture, void *pixels,
                       mw_error *error) {
    page found;
    MW_TRY(describe_page(file, sample, &found, error));
    MW_TRY(mw_slice_format_match(picture, &found.picture, pixels != NULL, error));
    if (!pixels) {
        return MW_OK;
    }

    const size_t blocks = mw_divide_up(picture->width, found.block_width) *
                          mw_divide_up(picture->height, found.block_height);
    unsigned char *block = calloc((size_t)found.block_width * found.block_height,
                                  found.channels * mw_scalar_size(picture->scalar));
    if (!block) {
        return MW_OUT_OF_MEMORY(error);
    }

    mw_status status = MW_OK;
    for (uint32_t i = 0; i < blocks; i++) {
        MW_TRY_OR_CLEAN_UP(read_block(file, &found, i, block, pixels, error));
    }

clean_up:
    free(block);
    return status;
}

mw_status mw_tiff_slice(const char *path, mw_slice_format *picture, void *pixels, mw_error *error) {
    mw_tiff_file file;
    MW_TRY(mw_tiff_file_open(path, &file, error));
    mw_status status = mw_tiff_page(&file, -1, picture, pixels, error);
    if (status == MW_OK && TIFFReadDirectory(file.tiff) && !mw_tiff_is_extra(&file)) {
        status = MW_FAIL(
            error, MW_ERROR_FILE,
            "it has several pages, so it is a volume and not a slice; give the file itself");
    }
    mw_tiff_file_close(&file);
    return status;
}
