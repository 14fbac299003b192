/* Reads the bytes of a file from some offset on, decoding them if need be. Error messages do
 * not name the file. */
#ifndef MW_IO_STREAM_H
#define MW_IO_STREAM_H

#include <stddef.h>
#include <stdint.h>

#include "marchwind/status.h"

enum {
    MW_DEFLATE_BEST_RATIO = 1032 /* No data unpack to more times their size. */
};

typedef struct mw_stream mw_stream;

typedef enum mw_encoding {
    MW_ENCODING_RAW,
    MW_ENCODING_DEFLATE, /* With a gzip or a zlib wrapper. */
    MW_ENCODING_BZIP2,
    MW_ENCODING_HEX,
    MW_ENCODING_TEXT,    /* Decimal numbers, each decoded to a double. */
    MW_ENCODING_SECTION, /* The same, up to the first word that is not a number. */
    MW_ENCODING_DETECT   /* gzip if the file starts as gzip does, otherwise raw. */
} mw_encoding;

/* Opens the part of a file from byte `start` to its end. */
mw_status mw_stream_open(const char *path, uint64_t start, mw_encoding encoding, mw_stream **stream,
                         mw_error *error);

void mw_stream_close(mw_stream *stream);

/* Lets a read use this much temporary memory, if that makes it faster. */
void mw_stream_set_spare_memory(mw_stream *stream, size_t spare_memory);

/* Reads up to `size` bytes. Seeking back in a compressed stream decodes it again from its
 * start. */
mw_status mw_stream_read_some(mw_stream *stream, uint64_t offset, void *bytes, size_t size,
                              size_t *count, mw_error *error);

/* Reads exactly `size` bytes. */
mw_status mw_stream_read(mw_stream *stream, uint64_t offset, void *bytes, size_t size,
                         mw_error *error);

/* Call after the last read: decodes the rest of a compressed stream, to check the checksum at
 * its end. */
mw_status mw_stream_check_rest(mw_stream *stream, mw_error *error);

/* Finds the decoded length in constant memory, and stops counting once it passes `enough`. This
 * is quick for a raw stream, and for gzip whose trailer claims exactly `enough`. */
mw_status mw_stream_length(mw_stream *stream, uint64_t enough, uint64_t *length, mw_error *error);

/* Reads a binary header, through gzip if need be. `format` is for the message, as in "an MRC". */
mw_status mw_stream_read_header(const char *path, void *header, size_t size, const char *format,
                                mw_error *error);

/* Reads a file's first bytes, through gzip if need be. What cannot be read is left as zeros. */
void mw_stream_peek(const char *path, void *bytes, size_t size);

#endif
