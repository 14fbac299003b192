/* Safe output: a file appears whole or not at all.
 *
 * It is written as a draft, which replaces any earlier file only when it is complete. Where the
 * system allows, the draft has no name, so that even a killed process leaves nothing behind. */
#ifndef MW_IO_OUTPUT_H
#define MW_IO_OUTPUT_H

#include "base/error.h"
#include "io/files.h"

#include <stdio.h>

enum {
    MW_DRAFT_SIZE = MW_PATH_SIZE + 32
};

typedef struct mw_output {
    FILE *file;
    int failure;      /* The errno of the first write that failed, or 0. */
    const char *name; /* The path as the user gave it, for messages. */
    /* The file to replace. Empty for a device or a pipe, which is written directly. */
    char target[MW_PATH_SIZE];
    char draft[MW_DRAFT_SIZE]; /* The draft's path. Empty while the draft has no name. */
} mw_output;

/* Starts writing to `path`, which must outlive the output. */
mw_status mw_output_open(mw_output *output, const char *path, mw_error *error);

/* Gives the name that a draft of `path` gets if it needs one, so that a signal handler can
 * remove it. */
void mw_output_draft_name(const char *path, char draft[MW_DRAFT_SIZE]);

/* These two return nothing: mw_output_close() reports the first failure. */
void mw_output_write(mw_output *output, const void *bytes, size_t size);

void mw_output_print(mw_output *output, const char *format, ...) MW_PRINTF(2);

/* Puts the file in place if `status` is MW_OK and every write succeeded, and discards it
 * otherwise. Returns the first failure, including `status`. */
mw_status mw_output_close(mw_output *output, mw_status status, mw_error *error);

/* Ends an output, and leaves any earlier file as it was. */
static inline void mw_output_discard(mw_output *output) {
    mw_output_close(output, MW_ERROR_FILE, NULL);
}

#endif
