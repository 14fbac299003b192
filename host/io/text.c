#include "io/text.h"
#include "base/error.h"

#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_WORD = 64
};

typedef struct encoding {
    size_t width;
    bool big_endian;
} encoding;

/* Every format that we read starts with an ASCII character, so without a byte-order mark the
 * zero bytes show the encoding. */
static encoding detect_encoding(const unsigned char *b, size_t size) {
    if (size >= 4 && b[0] == 0 && b[1] == 0) {
        return (encoding){4, true};
    }
    if (size >= 4 && b[2] == 0 && b[3] == 0) {
        return (encoding){4, false};
    }
    if (size >= 2 && (b[0] == 0 || (b[0] == 0xfe && b[1] == 0xff))) {
        return (encoding){2, true};
    }

    if (size >= 2 && (b[1] == 0 || (b[0] == 0xff && b[1] == 0xfe))) {
        return (encoding){2, false};
    }
    return (encoding){1, false};
}

static uint32_t read_unit(const unsigned char *bytes, encoding from) {
    uint32_t unit = 0;
    for (size_t i = 0; i < from.width; i++) {
        unit = unit << 8 | bytes[from.big_endian ? i : from.width - 1 - i];
    }
    return unit;
}

static char *put_utf8(char *out, uint32_t code) {
    static const unsigned leads[] = {0x00, 0xc0, 0xe0, 0xf0};
    const int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(leads[trailing] | code >> 6 * trailing);
    for (int i = trailing - 1; i >= 0; i--) {
        *out++ = (char)(0x80 | (code >> 6 * i & 0x3f));
    }
    return out;
}

/* Drops byte-order marks, and turns CRLF and CR into LF, in place. */
static void normalise_line_ends(char *text) {
    const char *in = text;
    while (strncmp(in, "\xef\xbb\xbf", 3) == 0) {
        in += 3;
    }

    for (; *in; in++) {
        if (in[0] != '\r' || in[1] != '\n') {
            *text++ = (char)(*in == '\r' ? '\n' : *in);
        }
    }
    *text = '\0';
}

mw_status mw_decode_text(const char *bytes, size_t size, char **text, mw_error *error) {
    const unsigned char *in = (const unsigned char *)bytes;
    const encoding from = detect_encoding(in, size);
    char *out = *text = calloc(2 * size + 4, 1);
    if (!out) {
        return MW_OUT_OF_MEMORY(error);
    }

    for (size_t i = 0; i + from.width <= size; i += from.width) {
        uint32_t code = read_unit(in + i, from);
        if (code == 0 || code > 0x10ffff) {
            free(*text);
            *text = NULL;
            return MW_FAIL(error, MW_ERROR_FILE, "it is not a text file");
        }
        /* A high surrogate and the unit after it make one character. */
        if (from.width == 2 && code >> 10 == 0x36 && i + 4 <= size) {
            i += 2;
            code = 0x10000 + ((code & 0x3ff) << 10 | (read_unit(in + i, from) & 0x3ff));
        }

        if (from.width == 1) {
            *out++ = (char)code;
        } else {
            out = put_utf8(out, code);
        }
    }
    normalise_line_ends(*text);
    return MW_OK;
}

/* Copies a word without the blanks around it. Fails if it is too long to be one of ours. */
static bool trim(const char *text, char word[LONGEST_WORD + 1]) {
    text += strspn(text, " \t\n");
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1])) {
        length--;
    }

    if (length > LONGEST_WORD) {
        return false;
    }

    memcpy(word, text, length);
    word[length] = '\0';
    return true;
}

bool mw_parse_number(const char *text, double *number) {
    char word[LONGEST_WORD + 1];
    if (!trim(text, word) || !word[0] || word[strspn(word, "0123456789+-.eE")]) {
        return false;
    }

    char *point = strchr(word, '.');
    if (point) {
        *point = localeconv()->decimal_point[0];
    }
    char *end = NULL;
    *number = strtod(word, &end);
    return !*end && isfinite(*number);
}

static int fold_character(char c) {
    return c == '-' || c == ' ' ? '_' : tolower((unsigned char)c);
}

/* The Levenshtein distance: how many insertions, deletions and replacements turn one word into
 * the other. */
static size_t edit_distance(const char *first, const char *second) {
    char a[LONGEST_WORD + 1] = "";
    char b[LONGEST_WORD + 1] = "";
    if (!trim(first, a) || !trim(second, b)) {
        return LONGEST_WORD;
    }

    const size_t length = strlen(b);
    size_t row[LONGEST_WORD + 1];
    for (size_t j = 0; j <= length; j++) {
        row[j] = j;
    }

    for (const char *c = a; *c; c++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t replaced = diagonal + (fold_character(*c) != fold_character(b[j - 1]));
            const size_t shifted = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replaced < shifted ? replaced : shifted;
        }
    }
    return row[length];
}

bool mw_same_word(const char *a, const char *b) {
    return edit_distance(a, b) == 0;
}

int mw_find_word(const char *const *words, const char *word) {
    for (int i = 0; words[i]; i++) {
        if (mw_same_word(words[i], word)) {
            return i;
        }
    }
    return -1;
}

const char *mw_nearest_word(const char *const *words, const char *word) {
    const char *nearest = NULL;
    size_t fewest = strlen(word) / 3 + 2;
    for (; *words; words++) {
        const size_t edits = edit_distance(*words, word);
        if (edits < fewest) {
            fewest = edits;
            nearest = *words;
        }
    }
    return nearest;
}

/* Returns the length of the printable character that `text` starts with, or 0. */
static size_t printable_length(const unsigned char *text) {
    if (text[0] < 0x80) {
        return text[0] >= ' ' && text[0] != 0x7f;
    }

    static const uint32_t least[] = {0, 0, 0xa0, 0x800, 0x10000};
    const size_t length = 2 + (size_t)(text[0] >= 0xe0) + (size_t)(text[0] >= 0xf0);
    uint32_t code = text[0] & (0xffu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | (text[i] & 0x3fu);
    }
    const bool is_reserved = (code >= 0xd800 && code < 0xe000) || code == 0xfffe || code == 0xffff;
    return text[0] >= 0xc0 && code >= least[length] && code <= 0x10ffff && !is_reserved ? length
                                                                                        : 0;
}

void mw_make_printable(char *text) {
    while (*text) {
        const size_t length = printable_length((const unsigned char *)text);
        if (length == 0) {
            *text++ = '?';
        }
        text += length;
    }
}

const char *mw_take_word(const char *text, char *word, size_t size) {
    static const char blanks[] = " \t\r\n";
    text += strspn(text, blanks);
    const size_t length = strcspn(text, blanks);
    snprintf(word, size, "%.*s", (int)(length < size ? length : size), text);
    return text + length;
}

bool mw_parse_numbers(const char *text, int count, double *numbers) {
    char word[80];
    for (int i = 0; i < count; i++) {
        text = mw_take_word(text, word, sizeof word);
        if (!mw_parse_number(word, &numbers[i])) {
            return false;
        }
    }
    mw_take_word(text, word, sizeof word);
    return word[0] == '\0';
}
