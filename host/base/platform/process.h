/*
 * A program's start, its terminal, and requests to stop it: Ctrl-C, SIGTERM, SIGHUP, or closing the
 * console. This is state of the whole process, so the library never uses it.
 */
#ifndef MW_BASE_PLATFORM_PROCESS_H
#define MW_BASE_PLATFORM_PROCESS_H

#include <stdbool.h>
#include <stdint.h>

/* Call first. Returns the program's arguments in UTF-8. It also makes the standard streams binary
 * and UTF-8, and makes a write past the limit on file sizes fail rather than end the process. */
char **mw_process_set_up(char **arguments);

/* Sets an environment variable, unless it is set already. Both are ASCII. */
void mw_process_default_variable(const char *name, const char *value);

/* Lets the process have this much memory, and this much more time on a processor. It leaves no core
 * dump when it ends for want of either. */
void mw_process_limit(uint64_t bytes, uint64_t seconds);

/* Whether standard error is a terminal. */
bool mw_process_has_terminal(void);

/* Names the one file to remove if a request ends the process. */
void mw_stop_removes(const char *path);

/* From now on, the first request is only noted. A second ends the process. */
void mw_stop_defer(void);

/* Whether a request has been noted. */
bool mw_stop_is_requested(void);

/* Ends the process as the noted request would have. */
void mw_stop_now(void);

/* For a server: holds requests for mw_stop_wait(), so that they interrupt no thread. A client that
 * hangs up cannot end the process either. Call it before any thread starts. */
void mw_stop_hold(void);

/* Waits this long for a held request. Once it has returned true, the next ends the process. */
bool mw_stop_wait(int milliseconds);

#endif
