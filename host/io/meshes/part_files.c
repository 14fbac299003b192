#include "io/meshes/part_files.h"

#include "io/meshes/mesh_file.h"
#include "io/meshes/ply.h"
#include "io/parallel.h"

#include <ctype.h>
#include <stdlib.h>

#define LABEL "{label}"
#define NAME "{name}"

typedef struct part_file {
    size_t part;
    char *path;
} part_file;

bool mw_is_part_pattern(const char *path) {
    return strstr(path, LABEL) || strstr(path, NAME);
}

/* A leading dot would hide the file, or lead out of its folder. */
static void make_safe(char *name) {
    for (char *c = name; *c; c++) {
        if (strchr("/\\:*?\"<>|", *c) || (c == name && *c == '.')) {
            *c = '_';
        }
    }
}

/* `suffix` goes before the file's ending. */
static mw_status fill_in(const char *pattern, const mw_part_identity *identity, const char *suffix,
                         char **made, mw_error *error) {
    char name[MW_PART_NAME_SIZE];
    memcpy(name, identity->name, sizeof name);
    make_safe(name);

    char path[MW_PATH_SIZE];
    const char *ending = strrchr(pattern, '.');
    size_t length = 0;
    for (const char *rest = pattern; *rest && length < sizeof path;) {
        const size_t room = sizeof path - length;
        if (strncmp(rest, LABEL, strlen(LABEL)) == 0) {
            length += (size_t)snprintf(path + length, room, "%s", identity->label);
            rest += strlen(LABEL);
        } else if (strncmp(rest, NAME, strlen(NAME)) == 0) {
            length += (size_t)snprintf(path + length, room, "%s", name);
            rest += strlen(NAME);
        } else {
            length +=
                (size_t)snprintf(path + length, room, "%s%c", rest == ending ? suffix : "", *rest);
            rest++;
        }
    }
    if (length >= sizeof path) {
        return MW_FAIL(error, MW_ERROR_FILE, "%.200s: the name for label %s is too long", pattern,
                       identity->label);
    }

    free(*made);
    *made = malloc(length + 1);
    if (!*made) {
        return MW_OUT_OF_MEMORY(error);
    }
    memcpy(*made, path, length + 1);
    return MW_OK;
}

/* Many file systems ignore letter case. */
static int compare_paths(const void *first, const void *second) {
    const unsigned char *a = (const unsigned char *)((const part_file *)first)->path;
    const unsigned char *b = (const unsigned char *)((const part_file *)second)->path;
    while (*a && tolower(*a) == tolower(*b)) {
        a++;
        b++;
    }
    return tolower(*a) - tolower(*b);
}

/* Sorts the files, and gives a label to each whose path another has. Sets `*clash` to one of them.
 */
static mw_status tell_apart(const mw_mesh *mesh, const char *pattern, part_file *files,
                            const part_file **clash, mw_error *error) {
    qsort(files, mesh->part_count, sizeof *files, compare_paths);
    *clash = NULL;
    for (size_t first = 0, end = 0; first < mesh->part_count; first = end) {
        while (end < mesh->part_count && compare_paths(&files[first], &files[end]) == 0) {
            end++;
        }
        for (size_t i = first; i < end && end - first > 1; i++) {
            const mw_part_identity *identity = mesh->parts[files[i].part].identity;
            char suffix[sizeof identity->label + 1];
            snprintf(suffix, sizeof suffix, "_%s", identity->label);
            MW_TRY(fill_in(pattern, identity, suffix, &files[i].path, error));
            *clash = &files[i];
        }
    }
    return MW_OK;
}

/* A name with its label may be another part's plain name, which then gets its own label. */
static mw_status name_files(const mw_mesh *mesh, const char *pattern, part_file *files,
                            mw_error *error) {
    for (size_t i = 0; i < mesh->part_count; i++) {
        files[i].part = i;
        MW_TRY(fill_in(pattern, mesh->parts[i].identity, "", &files[i].path, error));
    }

    const part_file *clash = NULL;
    for (int round = 0; round == 0 || clash; round++) {
        if (round == 4) {
            return MW_FAIL(error, MW_ERROR_FILE, "%s: two parts would get this name", clash->path);
        }
        MW_TRY(tell_apart(mesh, pattern, files, &clash, error));
    }
    return MW_OK;
}

typedef struct saving {
    const mw_mesh *mesh;
    const part_file *files;
} saving;

static mw_status save_part(void *data, size_t index, bool is_caller, mw_error *error) {
    const mw_mesh *mesh = ((const saving *)data)->mesh;
    const part_file *file = ((const saving *)data)->files + index;
    if (is_caller) {
        mw_mesh_tick(mesh, (double)index / (double)mesh->part_count);
    }

    mw_mesh alone = mw_mesh_of_part(mesh, file->part);
    mw_mesh_part whole = mw_mesh_part_at(&alone, 0);
    whole.identity = mesh->parts[file->part].identity;
    alone.parts = &whole;
    alone.part_count = 1;
    alone.on_batch = NULL;

    /* Its neighbours have the same vertices, bit for bit. */
    mw_ply_choose_first_vertex(&alone);
    return mw_save_mesh(&alone, file->path, error);
}

mw_status mw_save_parts(const mw_mesh *mesh, const char *pattern, mw_error *error) {
    part_file *files = calloc(mesh->part_count, sizeof *files);
    if (!files) {
        return MW_OUT_OF_MEMORY(error);
    }

    mw_status status = name_files(mesh, pattern, files, error);
    if (status == MW_OK) {
        status = mw_run_tasks(mesh->part_count, save_part, &(saving){mesh, files}, error);
    }

    for (size_t i = 0; i < mesh->part_count; i++) {
        free(files[i].path);
    }
    free(files);
    return status;
}
