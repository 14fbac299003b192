/* Another copy of this program, or one beside it, run as a child process that answers requests. */
#ifndef MW_BASE_PLATFORM_CHILD_H
#define MW_BASE_PLATFORM_CHILD_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct mw_child mw_child;

/* Starts a child with these words, which begin with its name and end with NULL. Its standard error
 * is discarded. Returns NULL if it cannot. */
mw_child *mw_child_start(const char *const *words);

/* The same for the program in this one's folder that the first word names. */
mw_child *mw_child_start_sibling(const char *const *words);

/* Writes to the child's standard input. Returns false if it has ended. */
bool mw_child_send(const mw_child *child, const void *bytes, size_t size);

/* Waits for exactly `size` bytes on its standard output. Returns false if it has ended. */
bool mw_child_receive(const mw_child *child, void *bytes, size_t size);

/* Writes to the child's standard input, and waits for a byte on its standard output. Returns false
 * if it has ended. */
static inline bool mw_child_ask(const mw_child *child, const char *request) {
    char answer = 0;
    return mw_child_send(child, request, strlen(request)) && mw_child_receive(child, &answer, 1);
}

/* Ends the child at once. Another thread may be waiting for its answer. `child` may be NULL. */
void mw_child_kill(const mw_child *child);

/* Ends the child if it still runs, and frees it. `child` may be NULL. */
void mw_child_destroy(mw_child *child);

#endif
