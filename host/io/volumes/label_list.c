#include "io/volumes/label_list.h"

#include "io/text.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

int mw_label_compare(mw_label a, mw_label b) {
    if (a.is_negative != b.is_negative) {
        return a.is_negative ? -1 : 1;
    }
    return (a.bits > b.bits) - (a.bits < b.bits);
}

mw_number_text mw_label_text(mw_label label) {
    mw_number_text made;
    if (label.is_negative) {
        snprintf(made.text, sizeof made.text, "-%" PRIu64, 0 - label.bits);
    } else {
        snprintf(made.text, sizeof made.text, "%" PRIu64, label.bits);
    }
    return made;
}

/* Moves `*text` past a label and the blanks around it. */
static bool take_label(const char **text, mw_label *label) {
    const char *start = *text + strspn(*text, " ");
    if (!isdigit((unsigned char)start[*start == '-'])) {
        return false;
    }

    char *end = NULL;
    errno = 0;
    if (*start == '-') {
        *label = mw_label_of(strtoll(start, &end, 10));
    } else {
        *label = (mw_label){strtoull(start, &end, 10), false};
    }
    *text = end + strspn(end, " ");
    return errno == 0;
}

static bool take_range(const char **text, mw_label range[2]) {
    if (!take_label(text, &range[0])) {
        return false;
    }
    range[1] = range[0];
    if (**text != '-') {
        return true;
    }
    ++*text;
    return take_label(text, &range[1]) && mw_label_compare(range[0], range[1]) <= 0;
}

mw_status mw_label_list_parse(const char *text, mw_label_list *list, mw_error *error) {
    list->count = 0;
    list->is_all = mw_same_word(text, "all");
    if (list->is_all) {
        return MW_OK;
    }
    if (strlen(text) >= MW_LABEL_LIST_SIZE) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "a list of labels has at most %d characters",
                       MW_LABEL_LIST_SIZE - 1);
    }

    for (const char *rest = text; take_range(&rest, list->ranges[list->count]); rest++) {
        list->count++;
        if (*rest == '\0') {
            return MW_OK;
        }
        if (*rest != ',') {
            break;
        }
    }
    return MW_FAIL(error, MW_ERROR_ARGUMENT,
                   "\"%.200s\" is not all, or a list of whole numbers such as 1,2,5-9", text);
}

bool mw_label_list_holds(const mw_label_list *list, mw_label label) {
    for (int i = 0; i < list->count; i++) {
        if (mw_label_compare(list->ranges[i][0], label) <= 0 &&
            mw_label_compare(label, list->ranges[i][1]) <= 0) {
            return true;
        }
    }
    return list->is_all && label.bits != 0;
}
