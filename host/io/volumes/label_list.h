/* Lists of labels as users write them: "all", or "1,2,5-9". */
#ifndef MW_IO_VOLUMES_LABEL_LIST_H
#define MW_IO_VOLUMES_LABEL_LIST_H

#include "base/error.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    MW_LABEL_LIST_SIZE = 2048 /* The room for a list's text. */
};

/* Any signed or unsigned integer of 64 bits. */
typedef struct mw_label {
    uint64_t bits; /* In two's complement. */
    bool is_negative;
} mw_label;

typedef struct mw_label_list {
    bool is_all; /* Every label but 0. */
    int count;
    mw_label ranges[MW_LABEL_LIST_SIZE / 2][2];
} mw_label_list;

static inline mw_label mw_label_of(int64_t value) {
    return (mw_label){(uint64_t)value, value < 0};
}

/* Returns a number below, at or above 0, as qsort() wants. */
int mw_label_compare(mw_label a, mw_label b);

/* Writes a label in decimal. Use it as mw_label_text(label).text. */
mw_number_text mw_label_text(mw_label label);

/* The message does not name the option. */
mw_status mw_label_list_parse(const char *text, mw_label_list *list, mw_error *error);

bool mw_label_list_holds(const mw_label_list *list, mw_label label);

#endif
