#include "io/stream.h"

#include "base/error.h"
#include "base/platform/memory.h"
#include "io/ascii.h"
#include "io/files.h"
#include "io/sandbox.h"

#include <bzlib.h>
#include <errno.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    BLOCK = 1 << 16,
    LARGEST_PIECE = 1 << 30
};

struct mw_stream {
    FILE *file;
    uint64_t start, stored; /* The part of the file that holds the stream. */
    mw_encoding encoding;
    bool is_gzip;
    size_t spare_memory;
    uint32_t trailer_length; /* The gzip trailer's length: that of the last member, modulo 2^32. */

    /* The decoder. Compressed files may be several members, one after the other. */
    bool in_member;
    z_stream deflate;
    bz_stream bzip2;
    mw_ascii_decoder ascii;
    uint64_t consumed, produced;
    uint64_t read_end; /* Where the last read ended, if this decoder made it. */
    size_t input_used, input_size;
    unsigned char input[BLOCK];
};

static mw_status read_stored(const mw_stream *stream, uint64_t offset, void *bytes, size_t size,
                             size_t *count, mw_error *error) {
    *count = 0;
    if (offset < stream->stored &&
        !mw_file_read_at(stream->file, stream->start + offset, bytes, size, count)) {
        return MW_FAIL(error, MW_ERROR_FILE, "cannot read it: %s", strerror(errno));
    }
    return MW_OK;
}

static uint32_t read_little_endian(const mw_stream *stream, uint64_t offset) {
    unsigned char b[4] = {0};
    size_t count = 0;
    read_stored(stream, offset, b, sizeof b, &count, NULL);
    return b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
}

mw_status mw_stream_open(const char *path, uint64_t start, mw_encoding encoding, mw_stream **stream,
                         mw_error *error) {
    FILE *file = NULL;
    uint64_t size = 0;
    MW_TRY(mw_open_input(path, &file, &size, error));

    mw_stream *made = calloc(1, sizeof *made);
    if (!made) {
        fclose(file);
        return MW_OUT_OF_MEMORY(error);
    }

    made->file = file;
    made->start = start;
    made->stored = size > start ? size - start : 0;
    made->is_gzip = (read_little_endian(made, 0) & 0xffffff) == 0x088b1f;
    made->trailer_length = made->stored >= 4 ? read_little_endian(made, made->stored - 4) : 0;
    if (encoding != MW_ENCODING_DETECT) {
        made->encoding = encoding;
    } else if (made->is_gzip) {
        made->encoding = MW_ENCODING_DEFLATE;
    } else {
        made->encoding = MW_ENCODING_RAW;
    }

    made->ascii.hex = encoding == MW_ENCODING_HEX;
    made->ascii.may_end = encoding == MW_ENCODING_SECTION;
    *stream = made;
    return MW_OK;
}

void mw_stream_set_spare_memory(mw_stream *stream, size_t spare_memory) {
    stream->spare_memory = spare_memory;
}

static bool is_text(const mw_stream *stream) {
    return stream->encoding == MW_ENCODING_HEX || stream->encoding == MW_ENCODING_TEXT ||
           stream->encoding == MW_ENCODING_SECTION;
}

static void end_member(mw_stream *stream) {
    if (stream->in_member && stream->encoding == MW_ENCODING_BZIP2) {
        BZ2_bzDecompressEnd(&stream->bzip2);
    } else if (stream->in_member) {
        inflateEnd(&stream->deflate);
    }
    stream->in_member = false;
}

void mw_stream_close(mw_stream *stream) {
    if (stream) {
        end_member(stream);
        fclose(stream->file);
        free(stream);
    }
}

static mw_status begin_member(mw_stream *stream, mw_error *error) {
    const int any_wrapper = MAX_WBITS + 32;
    if (stream->encoding == MW_ENCODING_BZIP2) {
        stream->in_member = BZ2_bzDecompressInit(&stream->bzip2, 0, 0) == BZ_OK;
    } else {
        stream->in_member = inflateInit2(&stream->deflate, any_wrapper) == Z_OK;
    }
    if (!stream->in_member) {
        return MW_OUT_OF_MEMORY(error);
    }
    return MW_OK;
}

/* Calls the decoder once. `in` and `out` give the bytes available, and come back as the bytes
 * left over. */
static mw_status run_decoder(mw_stream *stream, unsigned char *to, unsigned *in, unsigned *out,
                             mw_error *error) {
    unsigned char *from = stream->input + stream->input_used;
    if (is_text(stream)) {
        return mw_ascii_decode(&stream->ascii, from, in, to, out, error);
    }

    bool ended = false;
    bool healthy = false;
    if (stream->encoding == MW_ENCODING_BZIP2) {
        bz_stream *z = &stream->bzip2;
        z->next_in = (char *)from;
        z->avail_in = *in;
        z->next_out = (char *)to;
        z->avail_out = *out;
        const int result = BZ2_bzDecompress(z);
        ended = result == BZ_STREAM_END;
        healthy = result == BZ_OK;
        *in = z->avail_in;
        *out = z->avail_out;
    } else {
        z_stream *z = &stream->deflate;
        z->next_in = from;
        z->avail_in = *in;
        z->next_out = to;
        z->avail_out = *out;
        const int result = inflate(z, Z_NO_FLUSH);
        ended = result == Z_STREAM_END;
        healthy = result == Z_OK || result == Z_BUF_ERROR;
        *in = z->avail_in;
        *out = z->avail_out;
    }

    if (ended) {
        end_member(stream);
    }
    if (!ended && !healthy) {
        return MW_FAIL(error, MW_ERROR_FILE, "its compressed data are damaged");
    }
    return MW_OK;
}

/* Whether another member starts here. Anything else after a member is padding. */
static bool member_follows(const mw_stream *stream) {
    const unsigned char magic = stream->encoding == MW_ENCODING_BZIP2 ? 'B' : 0x1f;
    return stream->input_used < stream->input_size &&
           (stream->produced == 0 || stream->input[stream->input_used] == magic);
}

/* Decodes the next `size` bytes. Gives fewer only if the stream ends or was cut short. */
static mw_status decode(mw_stream *stream, unsigned char *bytes, size_t size, size_t *count,
                        mw_error *error) {
    for (*count = 0; *count < size;) {
        if (stream->input_used == stream->input_size) {
            stream->input_used = 0;
            MW_TRY(read_stored(stream, stream->consumed, stream->input, BLOCK, &stream->input_size,
                               error));
            stream->consumed += stream->input_size;
        }
        if (!stream->in_member && !is_text(stream)) {
            if (!member_follows(stream)) {
                break;
            }
            MW_TRY(begin_member(stream, error));
        }

        const unsigned room =
            size - *count < LARGEST_PIECE ? (unsigned)(size - *count) : LARGEST_PIECE;
        unsigned in = (unsigned)(stream->input_size - stream->input_used);
        unsigned out = room;
        MW_TRY(run_decoder(stream, bytes + *count, &in, &out, error));
        stream->input_used = stream->input_size - in;
        stream->produced += room - out;
        *count += room - out;
        MW_TRY(mw_sandbox_check_size(stream->produced, error));
        if ((stream->input_size == 0 || stream->ascii.has_ended) && out == room) {
            break;
        }
    }
    return MW_OK;
}

/* Decodes up to `offset`, or to the stream's end if that comes first. */
static mw_status seek(mw_stream *stream, uint64_t offset, mw_error *error) {
    if (offset < stream->produced) {
        end_member(stream);
        stream->consumed = stream->produced = 0;
        stream->input_used = stream->input_size = 0;
        stream->ascii =
            (mw_ascii_decoder){.hex = stream->ascii.hex, .may_end = stream->ascii.may_end};
    }

    unsigned char skipped[BLOCK];
    for (size_t count = 1; stream->produced < offset && count > 0;) {
        const uint64_t left = offset - stream->produced;
        MW_TRY(decode(stream, skipped, left < BLOCK ? (size_t)left : BLOCK, &count, error));
    }
    return MW_OK;
}

/* Tries to read through libdeflate, which is about three times as fast as zlib but decodes only
 * a whole member at once. Returns whether it did. */
static bool read_at_once(const mw_stream *stream, uint64_t offset, void *bytes, size_t size) {
    if (!stream->is_gzip || size < BLOCK || size < stream->trailer_length / 2 ||
        offset + size > stream->trailer_length ||
        stream->trailer_length + stream->stored > stream->spare_memory) {
        return false;
    }

    struct libdeflate_decompressor *decoder = libdeflate_alloc_decompressor();
    char *memory = mw_allocate_large(stream->trailer_length + stream->stored);
    size_t count = 0;
    const bool done =
        decoder && memory &&
        read_stored(stream, 0, memory + stream->trailer_length, stream->stored, &count, NULL) ==
            MW_OK &&
        libdeflate_gzip_decompress(decoder, memory + stream->trailer_length, count, memory,
                                   stream->trailer_length, NULL) == LIBDEFLATE_SUCCESS;
    if (done) {
        memcpy(bytes, memory + offset, size);
    }

    free(memory);
    libdeflate_free_decompressor(decoder);
    return done;
}

mw_status mw_stream_read_some(mw_stream *stream, uint64_t offset, void *bytes, size_t size,
                              size_t *count, mw_error *error) {
    if (stream->encoding == MW_ENCODING_RAW) {
        return read_stored(stream, offset, bytes, size, count, error);
    }

    *count = size;
    if (read_at_once(stream, offset, bytes, size)) {
        stream->read_end = UINT64_MAX;
        return MW_OK;
    }
    MW_TRY(seek(stream, offset, error));
    stream->read_end = offset + size;
    return decode(stream, bytes, size, count, error);
}

mw_status mw_stream_read(mw_stream *stream, uint64_t offset, void *bytes, size_t size,
                         mw_error *error) {
    size_t count = 0;
    MW_TRY(mw_stream_read_some(stream, offset, bytes, size, &count, error));
    if (count < size) {
        return MW_FAIL(error, MW_ERROR_FILE, "it ends %s bytes early; is it cut short?",
                       mw_grouped(size - count).text);
    }
    return MW_OK;
}

mw_status mw_stream_check_rest(mw_stream *stream, mw_error *error) {
    if (!stream->in_member || stream->produced != stream->read_end) {
        return MW_OK;
    }
    MW_TRY(seek(stream, UINT64_MAX, error));
    if (stream->in_member) {
        return MW_FAIL(error, MW_ERROR_FILE, "its checksum is missing; is it cut short?");
    }
    return MW_OK;
}

mw_status mw_stream_length(mw_stream *stream, uint64_t enough, uint64_t *length, mw_error *error) {
    if (stream->encoding == MW_ENCODING_RAW) {
        *length = stream->stored;
    } else if (stream->is_gzip && stream->trailer_length == (uint32_t)enough &&
               enough / MW_DEFLATE_BEST_RATIO <= stream->stored) {
        *length = enough;
    } else {
        MW_TRY(seek(stream, enough + (enough < UINT64_MAX), error));
        *length = stream->produced;
    }
    return MW_OK;
}

void mw_stream_peek(const char *path, void *bytes, size_t size) {
    memset(bytes, 0, size);
    mw_stream *stream = NULL;
    if (mw_stream_open(path, 0, MW_ENCODING_DETECT, &stream, NULL) != MW_OK) {
        return;
    }
    size_t count = 0;
    mw_stream_read_some(stream, 0, bytes, size, &count, NULL);
    mw_stream_close(stream);
}

mw_status mw_stream_read_header(const char *path, void *header, size_t size, const char *format,
                                mw_error *error) {
    mw_stream *stream = NULL;
    size_t count = 0;
    MW_TRY(mw_stream_open(path, 0, MW_ENCODING_DETECT, &stream, error));
    const mw_status status = mw_stream_read_some(stream, 0, header, size, &count, error);
    mw_stream_close(stream);
    MW_TRY(status);

    if (count < size) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it has only %zu of %s header's %zu bytes; is it cut short?", count, format,
                       size);
    }
    return MW_OK;
}
