#include "io/volumes/header.h"

#include "base/error.h"
#include "base/letter_case.h"
#include "base/params.h"
#include "io/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_HEADER ((size_t)16 << 20)
#define BETWEEN_NUMBERS " \t(),"

static mw_status read_text(const char *path, mw_header *header, mw_error *error) {
    header->text = calloc(LONGEST_HEADER + 1, 1);
    if (!header->text) {
        return MW_OUT_OF_MEMORY(error);
    }

    mw_stream *stream = NULL;
    MW_TRY(mw_stream_open(path, 0, MW_ENCODING_RAW, &stream, error));
    mw_status status =
        mw_stream_read_some(stream, 0, header->text, LONGEST_HEADER, &header->size, error);
    mw_stream_close(stream);
    MW_TRY(status);

    /* An editor may have saved a detached header as UTF-16, or with a byte-order mark. */
    if (header->size >= 4 && memchr(header->text, 0, 4)) {
        char *wide = header->text;
        header->is_wide = true;
        header->text = NULL;
        status = mw_decode_text(wide, header->size, &header->text, error);
        header->size = header->text ? strlen(header->text) : 0;
        free(wide);
    } else {
        while (strncmp(header->text + header->next, "\xef\xbb\xbf", 3) == 0) {
            header->next += 3;
        }
    }
    return status;
}

mw_status
mw_header_open_volume(mw_volume *volume, const char *const *keys, const char *const *unused_keys,
                      mw_status (*describe)(mw_header *, mw_volume *, mw_layout *, mw_error *),
                      mw_error *error) {
    mw_header header = {.keys = keys, .unused_keys = unused_keys, .volume = volume};
    mw_layout layout = {.encoding = MW_ENCODING_RAW, .ends_file = true};
    mw_status status = MW_OK;

    MW_TRY_OR_CLEAN_UP(read_text(volume->path, &header, error));
    MW_TRY_OR_CLEAN_UP(describe(&header, volume, &layout, error));
    if (header.is_wide && layout.files.count == 0) {
        status = MW_FAIL(error, MW_ERROR_FILE,
                         "a header with its samples attached cannot be UTF-16; save it as UTF-8");
        goto clean_up;
    }
    status = mw_volume_use_layout(volume, &layout, error);

clean_up:
    free(header.text);
    mw_names_release(&layout.files);
    return status;
}

static char *trim(char *text) {
    text += strspn(text, " \t");
    for (char *end = text + strlen(text); end > text && isspace((unsigned char)end[-1]); end--) {
        end[-1] = '\0';
    }
    return text;
}

char *mw_header_line(mw_header *header) {
    if (header->next >= header->size) {
        return NULL;
    }

    char *line = header->text + header->next;
    const size_t length = strcspn(line, "\r\n");
    header->next += length + (line[length] == '\r' && line[length + 1] == '\n' ? 2 : 1);
    line[length] = '\0';
    return trim(line);
}

static bool same_key(const char *a, const char *b) {
    for (;; a++, b++) {
        a += strspn(a, " \t");
        b += strspn(b, " \t");
        if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b)) {
            return !*a && !*b;
        }
    }
}

/* Strips a value's comment, blanks and quotes. A file name may contain " #", so it cannot have
 * a comment. */
static char *tidy_value(char *value, bool names_file) {
    char *comment = names_file ? NULL : strstr(value, " #");
    if (comment) {
        *comment = '\0';
    }
    for (char *space = strstr(value, "\xc2\xa0"); space; space = strstr(space, "\xc2\xa0")) {
        space[0] = space[1] = ' ';
    }

    value = trim(value);
    char *closing = value[0] == '"' ? strchr(value + 1, '"') : NULL;
    if (closing && !closing[1]) {
        *closing = '\0';
        value++;
    }
    return value;
}

static void warn_if_misspelt(const mw_header *header, const char *key) {
    for (const char *const *unused = header->unused_keys; *unused; unused++) {
        if (same_key(key, *unused)) {
            return;
        }
    }
    const char *nearest = mw_nearest_word(header->keys, key);
    if (nearest && isalpha((unsigned char)key[0])) {
        mw_volume_warn(header->volume, "the key \"%.60s\" is ignored; did you mean \"%s\"?", key,
                       nearest);
    }
}

int mw_header_parse_field(mw_header *header, char *line, char separator) {
    char *split = separator == ' ' ? strpbrk(line, " \t") : strchr(line, separator);
    if (!split || split[1] == '=') {
        return -1;
    }

    *split = '\0';
    for (int key = 0; header->keys[key]; key++) {
        if (same_key(line, header->keys[key])) {
            header->values[key] = tidy_value(split + 1, !header->keys[key + 1]);
            return key;
        }
    }
    warn_if_misspelt(header, trim(line));
    return -1;
}

/* Returns how many numbers `text` holds, or -1 if it holds more than `most` or a word that is
 * not a number. */
static int parse_numbers(const char *text, int most, int width, double *numbers) {
    int count = 0;
    for (text += strspn(text, BETWEEN_NUMBERS); *text; text += strspn(text, BETWEEN_NUMBERS)) {
        char word[80];
        const size_t length = strcspn(text, BETWEEN_NUMBERS);
        snprintf(word, sizeof word, "%.*s", (int)length, text);
        text += length;

        double number = NAN;
        const bool is_none = width > 1 && mw_equal_any_case(word, "none");
        const int copies = is_none ? width : 1;
        if (count + copies > most ||
            (!is_none && !mw_equal_any_case(word, "nan") && !mw_parse_number(word, &number))) {
            return -1;
        }
        for (int i = 0; i < copies; i++) {
            numbers[count++] = number;
        }
    }
    return count;
}

mw_status mw_header_vectors(const mw_header *header, int key, int count, int width, double *numbers,
                            mw_error *error) {
    const char *text = header->values[key];
    const int total = count * width;
    if (text && parse_numbers(text, total, width, numbers) != total) {
        return MW_FAIL(error, MW_ERROR_FILE, "%s: \"%.200s\" is not %d number%s", header->keys[key],
                       text, total, total == 1 ? "" : "s");
    }
    return MW_OK;
}

mw_status mw_header_numbers(const mw_header *header, int key, int count, double *numbers,
                            mw_error *error) {
    return mw_header_vectors(header, key, count, 1, numbers, error);
}

static mw_status require(const mw_header *header, int key, mw_error *error) {
    const mw_volume *volume = header->volume;
    if (!header->values[key]) {
        return MW_FAIL(error, MW_ERROR_FILE, "its header has no \"%s\"%s%s", header->keys[key],
                       volume->warning_count > 0 ? "; " : "", volume->warnings[0]);
    }
    return MW_OK;
}

mw_status mw_header_required(const mw_header *header, int key, int count, double *numbers,
                             mw_error *error) {
    MW_TRY(require(header, key, error));
    return mw_header_numbers(header, key, count, numbers, error);
}

mw_status mw_header_choice(const mw_header *header, int key, const char *const *choices,
                           int *choice, mw_error *error) {
    if (!header->values[key]) {
        if (*choice < 0) {
            return require(header, key, error);
        }
        return MW_OK;
    }

    *choice = mw_find_word(choices, header->values[key]);
    if (*choice < 0) {
        char all[700];
        mw_join_words(choices, all, sizeof all);
        return MW_FAIL(error, MW_ERROR_FILE, "%s: \"%.80s\" is not one of %s", header->keys[key],
                       header->values[key], all);
    }
    return MW_OK;
}

mw_status mw_header_files(mw_header *header, int key, const char *beside, mw_names *files,
                          mw_error *error) {
    const char *text = header->values[key];
    if (mw_starts_with_any_case(text, "LIST") && (!text[4] || isspace((unsigned char)text[4]))) {
        for (const char *line = mw_header_line(header); line; line = mw_header_line(header)) {
            if (*line) {
                MW_TRY(mw_names_add(files, beside, line, error));
            }
        }
        if (files->count > 0) {
            return MW_OK;
        }
        return MW_FAIL(error, MW_ERROR_FILE, "%s: the list of files is empty", header->keys[key]);
    }

    const char *mark = strchr(text, '%');
    const char *blank = mark ? mark + strcspn(mark, " \t") : NULL;
    double range[4] = {0, 0, 1};
    if (blank && parse_numbers(blank, 4, 1, range) >= 2) {
        char pattern[MW_PATH_SIZE];
        snprintf(pattern, sizeof pattern, "%.*s", (int)(blank - text), text);
        return mw_names_add_numbered(files, beside, pattern, range, error);
    }

    if (!*text) {
        return MW_FAIL(error, MW_ERROR_FILE, "%s: no file is named", header->keys[key]);
    }
    return mw_names_add(files, beside, text, error);
}
