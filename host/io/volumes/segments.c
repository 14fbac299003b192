#include "io/volumes/segments.h"

#include "base/letter_case.h"
#include "io/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_SEGMENTS = 1 << 16,
    NO_LAYER = -1
};

static mw_status find_segment(mw_volume *volume, unsigned long index, mw_segment **segment,
                              mw_error *error) {
    if (index >= MAX_SEGMENTS) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has over %s segments",
                       mw_grouped(MAX_SEGMENTS).text);
    }
    const mw_segment blank = {.value = 1, .layer = NO_LAYER, .color = {-1, -1, -1}};
    while (volume->segments.count <= index) {
        MW_TRY(mw_list_append(&volume->segments, &blank, sizeof blank, error));
    }

    /* Until the end, `number` only says that the header mentions the segment. */
    *segment = (mw_segment *)volume->segments.items + index;
    (*segment)->number = 1;
    return MW_OK;
}

static bool read_color(const char *text, float color[3]) {
    double numbers[3];
    if (!mw_parse_numbers(text, 3, numbers)) {
        return false;
    }
    for (int i = 0; i < 3; i++) {
        color[i] = (float)fmin(fmax(numbers[i], 0), 1);
    }
    return true;
}

static bool read_whole(const char *text, double least, double most, int64_t *whole) {
    double number = 0;
    if (!mw_parse_number(text, &number) || number != floor(number) || number < least ||
        number > most) {
        return false;
    }
    *whole = (int64_t)number;
    return true;
}

static bool read_field(mw_segment *segment, const char *key, const char *value) {
    int64_t layer = 0;
    if (mw_same_word(key, "Name")) {
        snprintf(segment->name, sizeof segment->name, "%s", value);
        mw_make_printable(segment->name);
    } else if (mw_same_word(key, "Color")) {
        return read_color(value, segment->color);
    } else if (mw_same_word(key, "LabelValue")) {
        return read_whole(value, -0x1p53, 0x1p53, &segment->value);
    } else if (mw_same_word(key, "Layer")) {
        if (!read_whole(value, 0, INT32_MAX, &layer)) {
            return false;
        }
        segment->layer = (int)layer;
    }
    return true;
}

mw_status mw_segments_read_line(mw_volume *volume, const char *line, mw_error *error) {
    const size_t prefix = strlen("Segment");
    const char *split = strstr(line, ":=");
    if (!split || !mw_starts_with_any_case(line, "Segment") ||
        !isdigit((unsigned char)line[prefix])) {
        return MW_OK;
    }

    char *rest = NULL;
    const unsigned long index = strtoul(line + prefix, &rest, 10);
    if (*rest != '_') {
        return MW_OK;
    }

    char key[32];
    mw_segment *segment = NULL;
    snprintf(key, sizeof key, "%.*s", (int)(split - rest - 1), rest + 1);
    MW_TRY(find_segment(volume, index, &segment, error));
    if (!read_field(segment, key, split + 2 + strspn(split + 2, " \t"))) {
        return MW_FAIL(error, MW_ERROR_FILE, "Segment%lu_%s: \"%.80s\" is not valid", index, key,
                       split + 2);
    }
    return MW_OK;
}

static int compare_values(const void *first, const void *second) {
    const mw_segment *a = first;
    const mw_segment *b = second;
    if (a->value != b->value) {
        return a->value < b->value ? -1 : 1;
    }
    return (a->layer > b->layer) - (a->layer < b->layer);
}

/* Before Slicer 4.11, each segment had a layer of its own, and the value 1. */
mw_status mw_segments_finish(mw_volume *volume, mw_error *error) {
    mw_segment *segments = volume->segments.items;
    size_t count = 0;
    for (size_t i = 0; i < volume->segments.count; i++) {
        if (segments[i].layer == NO_LAYER) {
            segments[i].layer = volume->frames > 1 ? (int)i : 0;
        }
        if (segments[i].number == 0) {
            continue;
        }
        if (segments[i].layer >= volume->frames) {
            return MW_FAIL(error, MW_ERROR_FILE,
                           "its segment %zu is in layer %d, but it has only %d", i,
                           segments[i].layer, volume->frames);
        }
        segments[count++] = segments[i];
    }

    volume->segments.count = count;
    volume->is_mask = count > 0;
    if (count == 0) {
        return MW_OK;
    }

    qsort(segments, count, sizeof *segments, compare_values);
    int64_t highest = segments[count - 1].value;
    for (size_t i = 0; i < count; i++) {
        const bool is_taken = i > 0 && segments[i].value == segments[i - 1].value;
        segments[i].number = is_taken ? ++highest : segments[i].value;
    }
    return MW_OK;
}
