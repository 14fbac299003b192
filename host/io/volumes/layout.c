#include "io/volumes/layout.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SLACK = 64 /* Bytes after the samples that are never worth a warning. */
};

typedef struct parts {
    mw_layout layout;
    uint64_t size; /* The bytes of samples in each part. */

    /* The part that is open. */
    size_t index;
    mw_stream *stream;
    uint64_t offset;
    bool has_more; /* Than its samples. */
} parts;

static void release(void *state) {
    parts *all = state;
    mw_stream_close(all->stream);
    mw_names_release(&all->layout.files);
    free(all);
}

static bool holds_numbers(const mw_layout *layout) {
    return layout->encoding == MW_ENCODING_TEXT || layout->encoding == MW_ENCODING_SECTION;
}

static mw_status skip_lines(const char *path, double lines, uint64_t *start, mw_error *error) {
    mw_stream *stream = NULL;
    MW_TRY(mw_stream_open(path, 0, MW_ENCODING_RAW, &stream, error));

    mw_status status = MW_OK;
    for (size_t count = 1; lines > 0 && count > 0;) {
        char block[4096];
        MW_TRY_OR_CLEAN_UP(mw_stream_read_some(stream, *start, block, sizeof block, &count, error));
        for (size_t i = 0; i < count && lines > 0; i++, ++*start) {
            lines -= block[i] == '\n';
        }
    }

clean_up:
    mw_stream_close(stream);
    return status;
}

/* Opens part `index`. It also checks the part's length if `checked` is set, or if the samples
 * are found from its end. */
static mw_status open_part(parts *all, size_t index, bool checked, mw_error *error) {
    const mw_layout *layout = &all->layout;
    const char *path = layout->files.names[index];
    const bool at_end = layout->skip < 0;
    mw_stream_close(all->stream);
    all->stream = NULL;
    all->index = index;
    all->offset = at_end ? 0 : (uint64_t)layout->skip;

    uint64_t start = layout->start;
    if (layout->lines > 0) {
        MW_TRY(skip_lines(path, layout->lines, &start, error));
    }
    MW_TRY(
        mw_stream_open(path, start + layout->after_lines, layout->encoding, &all->stream, error));
    if (!checked && !at_end) {
        return MW_OK;
    }

    uint64_t length = 0;
    MW_TRY(mw_stream_length(all->stream, at_end ? UINT64_MAX : all->offset + all->size, &length,
                            error));

    const bool is_text = holds_numbers(layout);
    const uint64_t held = length > all->offset ? length - all->offset : 0;
    if (held < all->size) {
        const uint64_t unit = is_text ? sizeof(double) : 1;
        return MW_FAIL(error, MW_ERROR_FILE,
                       "the header promises %s %s but the file holds %s; is it cut short?",
                       mw_grouped(all->size / unit).text, unit > 1 ? "numbers" : "bytes of samples",
                       mw_grouped(held / unit).text);
    }

    /* Extra numbers are the only sign of a decimal comma, or of wrong sizes. */
    if (held > all->size && is_text) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "the file holds more than the %s numbers that the header promises",
                       mw_grouped(all->size / sizeof(double)).text);
    }

    all->has_more = held > all->size && !at_end;
    if (at_end) {
        all->offset = length - all->size;
    }
    return MW_OK;
}

/* Adds the open part's file name to an error, unless that is the volume's own file. */
static mw_status name_the_part(const mw_volume *volume, const parts *all, mw_status status,
                               mw_error *error) {
    const char *path = all->layout.files.names[all->index];
    if (strcmp(path, volume->path) == 0) {
        return status;
    }
    return MW_WRAP_ERROR(status, error, "%s: ", path);
}

/* Reads across parts. `ends` says that nothing after these bytes will be read, so the checksum
 * can be checked. */
static mw_status read_bytes(mw_volume *volume, uint64_t offset, char *bytes, size_t size, bool ends,
                            mw_error *error) {
    parts *all = volume->state;
    while (size > 0) {
        const size_t index = (size_t)(offset / all->size);
        const uint64_t within = offset % all->size;
        const size_t count = size < all->size - within ? size : (size_t)(all->size - within);
        if (!all->stream || all->index != index) {
            MW_TRY(open_part(all, index, false, error));
        }

        mw_stream_set_spare_memory(all->stream, volume->spare_memory);
        MW_TRY(mw_stream_read(all->stream, all->offset + within, bytes, count, error));
        if (ends || within + count == all->size) {
            MW_TRY(mw_stream_check_rest(all->stream, error));
        }
        offset += count;
        bytes += count;
        size -= count;
    }
    return MW_OK;
}

static mw_status read_interleaved(mw_volume *volume, uint64_t first, size_t count, char *stored,
                                  mw_error *error) {
    const size_t size = mw_scalar_size(volume->scalar);
    const size_t stride = size * (size_t)volume->frames;
    char block[1 << 16];
    const size_t batch = (sizeof block - size) / stride + 1;

    for (size_t done = 0; done < count; done += batch) {
        const size_t taken = count - done < batch ? count - done : batch;
        const uint64_t offset = (first + done) * stride + size * (size_t)volume->frame;
        MW_TRY(read_bytes(volume, offset, block, (taken - 1) * stride + size, false, error));
        for (size_t i = 0; i < taken; i++) {
            memcpy(stored + (done + i) * size, block + i * stride, size);
        }
    }
    return MW_OK;
}

static mw_status read_planes(mw_volume *volume, int first, int count, void *stored,
                             mw_error *error) {
    const parts *all = volume->state;
    const size_t samples = mw_volume_plane_samples(volume);
    const size_t bytes = mw_volume_plane_bytes(volume);
    const uint64_t before = (uint64_t)volume->frame * (uint64_t)volume->dims[2] + (uint64_t)first;

    mw_status status = MW_OK;
    if (all->layout.interleaved && volume->frames > 1) {
        status = read_interleaved(volume, (uint64_t)first * samples, (size_t)count * samples,
                                  stored, error);
    } else {
        status = read_bytes(volume, before * bytes, stored, (size_t)count * bytes,
                            first + count == volume->dims[2], error);
    }
    return name_the_part(volume, all, status, error);
}

/* A wrong type or size in a header leaves much over. Some programs pad a file a little. */
static mw_status warn_of_excess(mw_volume *volume, parts *all, mw_error *error) {
    uint64_t length = 0;
    MW_TRY(mw_stream_length(all->stream, all->offset + 4 * all->size, &length, error));
    const uint64_t held = length - all->offset;
    if (held - all->size > SLACK && held - all->size >= all->size / 2048) {
        mw_volume_warn(
            volume,
            "the header promises %s bytes of samples but the file holds %s%s; the rest is ignored",
            mw_grouped(all->size).text, held > 4 * all->size ? "at least " : "",
            mw_grouped(held).text);
    }
    return MW_OK;
}

mw_status mw_volume_use_layout(mw_volume *volume, mw_layout *layout, mw_error *error) {
    parts *all = volume->state = calloc(1, sizeof *all);
    if (!all) {
        mw_names_release(&layout->files);
        return MW_OUT_OF_MEMORY(error);
    }
    volume->release = release;
    volume->read = read_planes;
    all->layout = *layout;
    layout->files = (mw_names){NULL, 0};

    mw_names *files = &all->layout.files;
    if (files->count == 0) {
        MW_TRY(mw_names_add(files, "", volume->path, error));
    }
    if (!(layout->skip >= -1 && layout->skip < 0x1p53 && layout->skip == floor(layout->skip))) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its byte skip, %g, is invalid: it must be -1 or a number of bytes",
                       layout->skip);
    }

    if (holds_numbers(layout)) {
        volume->scalar = MW_FLOAT64;
        volume->big_endian = false;
    }

    const uint64_t rows =
        (uint64_t)volume->dims[1] * (uint64_t)volume->dims[2] * (uint64_t)volume->frames;
    if (files->count == 0 || rows % files->count != 0) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its %d slices cannot be shared evenly among %zu files", volume->dims[2],
                       files->count);
    }
    all->size = rows / files->count * (uint64_t)volume->dims[0] * mw_scalar_size(volume->scalar);

    for (size_t i = 0; i < files->count; i++) {
        MW_TRY(name_the_part(volume, all, open_part(all, i, true, error), error));
        if (i == 0 && layout->ends_file && all->has_more) {
            MW_TRY(name_the_part(volume, all, warn_of_excess(volume, all, error), error));
        }
    }
    return MW_OK;
}
