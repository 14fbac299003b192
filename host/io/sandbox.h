/* A path sandbox: keeps a thread that reads other people's files inside one folder.
 *
 * The sandbox belongs to the thread rather than being an argument, so that no reader can forget
 * it. Every reader opens its files through files.h, which checks it. */
#ifndef MW_IO_SANDBOX_H
#define MW_IO_SANDBOX_H

#include "marchwind/status.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct mw_sandbox {
    const char *folder; /* Ends with a slash. Hidden files in it count as outside. */
    const char *also;   /* One more file that may be read, or NULL. */
    uint64_t largest;   /* The most bytes that a file may unpack to. */
} mw_sandbox;

/* Sets the calling thread's sandbox. NULL removes it. */
void mw_sandbox_set(const mw_sandbox *sandbox);

/* Whether the thread may read `path`. Only the name is checked, so links inside the folder are
 * followed. */
bool mw_sandbox_admits(const char *path);

/* Whether `path` is the one more file, which has no neighbours. */
bool mw_sandbox_is_extra(const char *path);

/* Fails if `bytes` is more than the sandbox lets a file unpack to. */
mw_status mw_sandbox_check_size(uint64_t bytes, mw_error *error);

#endif
