#include "io/sandbox.h"
#include "base/error.h"
#include "base/platform/paths.h"

#include <string.h>

static _Thread_local const mw_sandbox *current;

void mw_sandbox_set(const mw_sandbox *sandbox) {
    current = sandbox;
}

/* Whether a relative path stays under its starting folder, and names nothing hidden. */
static bool stays_inside(const char *name) {
    for (int depth = 0; *name;) {
        const size_t length = strcspn(name, mw_separators);
        const bool stays_here = length == 0 || (length == 1 && name[0] == '.');
        if (length == 2 && name[0] == '.' && name[1] == '.') {
            depth--;
        } else if (!stays_here && (name[0] == '.' || !mw_is_ordinary_name(name, length))) {
            return false;
        } else {
            depth += !stays_here;
        }

        if (depth < 0) {
            return false;
        }
        name += length + (name[length] != '\0');
    }
    return true;
}

bool mw_sandbox_is_extra(const char *path) {
    return current && current->also && strcmp(path, current->also) == 0;
}

bool mw_sandbox_admits(const char *path) {
    if (!current || mw_sandbox_is_extra(path)) {
        return true;
    }
    const size_t length = strlen(current->folder);
    return strncmp(path, current->folder, length) == 0 && stays_inside(path + length);
}

mw_status mw_sandbox_check_size(uint64_t bytes, mw_error *error) {
    if (current && bytes > current->largest) {
        return MW_FAIL(error, MW_ERROR_MEMORY, "it unpacks to more than the limit of %s bytes",
                       mw_grouped(current->largest).text);
    }
    return MW_OK;
}
