/* File names, and reading files with error messages that a user can act on. */
#ifndef MW_IO_FILES_H
#define MW_IO_FILES_H

#include "base/platform/files.h"
#include "marchwind/status.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether `path` ends in `suffix`, in any letter case. */
bool mw_has_suffix(const char *path, const char *suffix);

/* Returns the part of `path` after its last separator. */
const char *mw_base_name(const char *path);

/* These three are false outside the path sandbox. */
bool mw_path_exists(const char *path);

bool mw_is_folder(const char *path);

bool mw_is_regular_file(const char *path);

/* Resolves `name` relative to the folder that holds the file `beside`. An absolute name stays
 * as it is. */
mw_status mw_name_beside(const char *beside, const char *name, char path[MW_PATH_SIZE],
                         mw_error *error);

/* The reverse: the name to write for `path` in the file `beside`. It is relative if `path` is
 * under that file's folder, and absolute otherwise. */
mw_status mw_name_seen_from(const char *beside, const char *path, char name[MW_PATH_SIZE],
                            mw_error *error);

/* Whether a file begins with `magic`, which is at most 16 bytes long. */
bool mw_file_starts_with(const char *path, const char *magic);

/* Makes a folder and its parents. */
mw_status mw_make_folder(const char *path, mw_error *error);

/* Opens a regular file for reading. The error message does not name the file. */
mw_status mw_open_input(const char *path, FILE **file, uint64_t *size, mw_error *error);

/* Reads a whole file of at most `limit` bytes, and appends a zero byte. The caller frees
 * `*bytes`. */
mw_status mw_read_file(const char *path, size_t limit, char **bytes, size_t *size, mw_error *error);

/* Reads at an offset. Returns false unless all `size` bytes were there. */
bool mw_read_exactly(FILE *file, uint64_t offset, void *bytes, size_t size);

#endif
