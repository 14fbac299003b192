/* Named options whose values are text, as on a command line or in a query. */
#ifndef MW_SHARED_OPTIONS_H
#define MW_SHARED_OPTIONS_H

#include "io/volumes/volume.h"
#include "marchwind/status.h"

enum {
    MW_MAX_OPTIONS = 40,
    MW_MAX_CHANGES = 256
};

typedef enum mw_option_type {
    MW_OPTION_FLAG,     /* bool */
    MW_OPTION_TEXT,     /* const char * */
    MW_OPTION_NUMBER,   /* double; "auto" is NaN, where the placeholder offers it. */
    MW_OPTION_INTEGER,  /* int */
    MW_OPTION_CHOICE,   /* int */
    MW_OPTION_INTEGERS, /* int[length], as in 640x480 */
    MW_OPTION_NUMBERS,  /* double[length] */
    MW_OPTION_BYTES,    /* size_t, as in 512M */
    MW_OPTION_CHANGE,   /* mw_changes, which each use adds to */
    MW_OPTION_CUSTOM    /* Whatever its `parse` takes */
} mw_option_type;

typedef struct mw_option {
    const char *name; /* With its dashes. */
    const char *placeholder;
    const char *help;
    mw_option_type type;
    void *value;
    double min, max;
    const char *const *choices;
    int length;

    /* For a custom option. `expected` follows "is not" in a refusal. */
    bool (*parse)(const char *text, void *value);
    const char *expected;
} mw_option;

/* All zeros is empty. The items end with a NULL name. */
typedef struct mw_options {
    mw_option items[MW_MAX_OPTIONS];
    bool undashed; /* Users give the names without their dashes. */
    int raw_type;
    char each_label[MW_LABEL_LIST_SIZE]; /* What was given as a label, with commas between. */
    mw_volume_options *volume;
} mw_options;

typedef struct mw_changes {
    const char *items[MW_MAX_CHANGES];
    int count;
} mw_changes;

/* Appends the options in `added`, which is NULL or ends with a NULL name. */
void mw_options_add(mw_options *options, const mw_option *added);

/* Returns an option's name as users type it. */
const char *mw_option_name(const mw_options *options, const mw_option *option);

/* Finds an option by name. The failure suggests the nearest one. */
mw_status mw_options_find(const mw_options *options, const char *name, const mw_option **option,
                          mw_error *error);

/* Parses `text` into the option's value. The text must outlive the value. For a flag, NULL or
 * empty means true. */
mw_status mw_options_set(const mw_options *options, const mw_option *option, const char *text,
                         mw_error *error);

#endif
