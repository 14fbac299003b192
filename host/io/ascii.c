#include "io/ascii.h"

#include "base/error.h"
#include "io/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool parse_sample(const char *word, double *number) {
    static const char *const specials[] = {"nan", "inf", "infinity", NULL};
    if (mw_parse_number(word, number)) {
        return true;
    }

    const int special = mw_find_word(specials, word + (*word == '-' || *word == '+'));
    if (special == 0) {
        *number = NAN;
    } else if (*word == '-') {
        *number = -INFINITY;
    } else {
        *number = INFINITY;
    }
    return special >= 0;
}

static mw_status finish_word(mw_ascii_decoder *decoder, mw_error *error) {
    char *word = decoder->word;
    word[decoder->word_length] = '\0';
    decoder->word_length = 0;

    double number = 0;
    if (decoder->hex && isxdigit((unsigned char)word[0]) && isxdigit((unsigned char)word[1])) {
        decoder->ready[sizeof decoder->ready - 1] = (unsigned char)strtoul(word, NULL, 16);
        decoder->ready_count = 1;
    } else if (!decoder->hex && parse_sample(word, &number)) {
        memcpy(decoder->ready, &number, sizeof number);
        decoder->ready_count = sizeof number;
    } else if (decoder->may_end && isalpha((unsigned char)word[0])) {
        decoder->has_ended = true;
    } else {
        for (char *c = word; *c; c++) {
            *c = (char)(isprint((unsigned char)*c) ? *c : '?');
        }
        return MW_FAIL(error, MW_ERROR_FILE, "\"%s\" among its samples is not a %s", word,
                       decoder->hex ? "pair of hex digits" : "number");
    }
    return MW_OK;
}

mw_status mw_ascii_decode(mw_ascii_decoder *decoder, const unsigned char *from, unsigned *in,
                          unsigned char *to, unsigned *out, mw_error *error) {
    if (*in == 0 && decoder->word_length > 0 && decoder->ready_count == 0) {
        MW_TRY(finish_word(decoder, error));
    }

    while (*out > 0 && (decoder->ready_count > 0 || (*in > 0 && !decoder->has_ended))) {
        if (decoder->ready_count > 0) {
            *to++ = decoder->ready[sizeof decoder->ready - decoder->ready_count--];
            --*out;
            continue;
        }

        const unsigned char c = *from++;
        decoder->has_ended = decoder->may_end && c == '<';
        const bool separates = isspace(c) || c == ',' || decoder->has_ended;
        --*in;
        if (!separates) {
            decoder->word[decoder->word_length++] = (char)(c ? c : '?');
        }

        const bool ends = decoder->hex
                              ? decoder->word_length == 2
                              : separates || decoder->word_length + 1 == sizeof decoder->word;
        if (ends && decoder->word_length > 0) {
            MW_TRY(finish_word(decoder, error));
        }
    }
    return MW_OK;
}
