#include "io/files.h"

#include "base/error.h"
#include "base/file_names.h"
#include "base/letter_case.h"
#include "io/sandbox.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool mw_has_suffix(const char *path, const char *suffix) {
    const size_t length = strlen(path);
    return length >= strlen(suffix) && mw_equal_any_case(path + length - strlen(suffix), suffix);
}

const char *mw_base_name(const char *path) {
    const char *name = path + mw_root_length(path);
    for (const char *end = strpbrk(name, mw_separators); end; end = strpbrk(name, mw_separators)) {
        name = end + 1;
    }
    return name;
}

static mw_file_kind kind_of(const char *path) {
    return mw_sandbox_admits(path) ? mw_file_examine(path).kind : MW_FILE_MISSING;
}

bool mw_path_exists(const char *path) {
    return kind_of(path) != MW_FILE_MISSING;
}

bool mw_is_folder(const char *path) {
    return kind_of(path) == MW_FILE_FOLDER;
}

bool mw_is_regular_file(const char *path) {
    return kind_of(path) == MW_FILE_REGULAR;
}

mw_status mw_name_beside(const char *beside, const char *name, char path[MW_PATH_SIZE],
                         mw_error *error) {
    const int folder = mw_root_length(name) > 0 ? 0 : (int)(mw_base_name(beside) - beside);
    if (snprintf(path, MW_PATH_SIZE, "%.*s%s", folder, beside, name) >= MW_PATH_SIZE) {
        return MW_FAIL(error, MW_ERROR_FILE, "a file name is over %d bytes long", MW_PATH_SIZE - 1);
    }

    /* If there is no such file, the name may have been typed on Windows, with backslashes. */
    if (!mw_path_exists(path)) {
        for (char *slash = strchr(path + folder, '\\'); slash; slash = strchr(slash, '\\')) {
            *slash = '/';
        }
    }
    return MW_OK;
}

/* Makes `path` absolute. The file need not exist; if its folder does not, the path stays as it
 * is. */
static mw_status make_absolute(const char *path, char whole[MW_PATH_SIZE], mw_error *error) {
    char folder[MW_PATH_SIZE];
    MW_TRY(mw_name_beside(path, ".", folder, error));

    char real[MW_PATH_SIZE];
    int length = 0;
    if (mw_real_path(folder, real)) {
        const bool is_root = real[strlen(real) - 1] == '/';
        length =
            snprintf(whole, MW_PATH_SIZE, "%s%s%s", real, is_root ? "" : "/", mw_base_name(path));
    } else {
        length = snprintf(whole, MW_PATH_SIZE, "%s", path);
    }

    if (length < MW_PATH_SIZE) {
        return MW_OK;
    }
    return MW_FAIL(error, MW_ERROR_FILE, "a file name is over %d bytes long", MW_PATH_SIZE - 1);
}

mw_status mw_name_seen_from(const char *beside, const char *path, char name[MW_PATH_SIZE],
                            mw_error *error) {
    char home[MW_PATH_SIZE];
    MW_TRY(make_absolute(beside, home, error));
    MW_TRY(make_absolute(path, name, error));
    const size_t folder = (size_t)(mw_base_name(home) - home);
    if (strncmp(name, home, folder) == 0 && name[folder]) {
        memmove(name, name + folder, strlen(name + folder) + 1);
    }
    return MW_OK;
}

bool mw_file_starts_with(const char *path, const char *magic) {
    FILE *file = NULL;
    uint64_t size = 0;
    if (!mw_is_regular_file(path) || mw_open_input(path, &file, &size, NULL) != MW_OK) {
        return false;
    }

    char start[16];
    const size_t length = strlen(magic);
    const bool matches = fread(start, length, 1, file) == 1 && memcmp(start, magic, length) == 0;
    fclose(file);
    return matches;
}

mw_status mw_make_folder(const char *path, mw_error *error) {
    mw_create_parent_folders(path, MW_FOR_ANYONE);
    const int cause = mw_folder_create(path, MW_FOR_ANYONE) ? 0 : errno;
    if (!mw_is_folder(path)) {
        return MW_FAIL(error, MW_ERROR_FILE, "%s: cannot make this folder: %s", path,
                       strerror(cause));
    }
    return MW_OK;
}

mw_status mw_open_input(const char *path, FILE **file, uint64_t *size, mw_error *error) {
    *file = NULL;
    if (!mw_sandbox_admits(path)) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is outside the assets folder");
    }

    mw_file_facts facts;
    FILE *opened = mw_file_open(path, &facts);
    if (!opened) {
        return MW_FAIL(error, MW_ERROR_FILE, "cannot open it: %s", strerror(errno));
    }
    if (facts.kind != MW_FILE_REGULAR) {
        fclose(opened);
        return MW_FAIL(error, MW_ERROR_FILE, "it is %s",
                       facts.kind == MW_FILE_FOLDER ? "a folder, not a file"
                                                    : "not a regular file");
    }

    *file = opened;
    *size = facts.size;
    return MW_OK;
}

static mw_status read_all(FILE *file, char *bytes, size_t size, mw_error *error) {
    size_t count = 0;
    if (!mw_file_read_at(file, 0, bytes, size, &count)) {
        return MW_FAIL(error, MW_ERROR_FILE, "cannot read it: %s", strerror(errno));
    }
    if (count < size) {
        return MW_FAIL(error, MW_ERROR_FILE, "cannot read it: it was truncated while being read");
    }
    return MW_OK;
}

static mw_status read_open_file(FILE *file, uint64_t length, size_t limit, char **bytes,
                                mw_error *error) {
    MW_TRY(mw_sandbox_check_size(length, error));
    if (length > limit) {
        return MW_FAIL(error, MW_ERROR_FILE, "it has %s bytes, and the limit is %s",
                       mw_grouped(length).text, mw_grouped(limit).text);
    }

    *bytes = calloc((size_t)length + 1, 1);
    if (!*bytes) {
        return MW_OUT_OF_MEMORY(error);
    }
    return read_all(file, *bytes, (size_t)length, error);
}

mw_status mw_read_file(const char *path, size_t limit, char **bytes, size_t *size,
                       mw_error *error) {
    FILE *file = NULL;
    uint64_t length = 0;
    *bytes = NULL;
    MW_TRY(mw_open_input(path, &file, &length, error));

    const mw_status status = read_open_file(file, length, limit, bytes, error);
    fclose(file);
    if (status != MW_OK) {
        free(*bytes);
        *bytes = NULL;
        return status;
    }

    *size = (size_t)length;
    return MW_OK;
}

bool mw_read_exactly(FILE *file, uint64_t offset, void *bytes, size_t size) {
    size_t count = 0;
    return mw_file_read_at(file, offset, bytes, size, &count) && count == size;
}
