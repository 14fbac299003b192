/* Decodes samples that are written as text, a piece at a time. */
#ifndef MW_IO_ASCII_H
#define MW_IO_ASCII_H

#include "marchwind/status.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct mw_ascii_decoder {
    bool hex;     /* Pairs of hex digits make bytes; otherwise decimal numbers make doubles. */
    bool may_end; /* A "<", or a word that starts with a letter, ends the numbers. */
    bool has_ended;
    char word[72]; /* The characters of the number being read. */
    size_t word_length;
    unsigned char ready[sizeof(double)];
    size_t ready_count; /* Decoded bytes not yet delivered, at the end of `ready`. */
} mw_ascii_decoder;

/* Decodes from `from` to `to`. `in` and `out` give the bytes available, and come back as the
 * bytes left over. An `*in` of 0 means that the text has ended. */
mw_status mw_ascii_decode(mw_ascii_decoder *decoder, const unsigned char *from, unsigned *in,
                          unsigned char *to, unsigned *out, mw_error *error);

#endif
