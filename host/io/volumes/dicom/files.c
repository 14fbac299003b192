#include "io/volumes/dicom/files.h"

#include "base/letter_case.h"
#include "io/files.h"
#include "io/sandbox.h"
#include "io/stream.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    PREAMBLE = 128,
    DEEPEST = 32
};

bool mw_has_dicom_preamble(const unsigned char *start) {
    return memcmp(start + PREAMBLE, "DICM", 4) == 0;
}

/* After the tag comes either the name of its type, or a short length. */
bool mw_may_be_dicom(const unsigned char *start) {
    const bool has_tag =
        (start[0] == 2 || start[0] == 8) && start[1] == 0 && start[2] < 0x20 && start[3] == 0;
    const bool has_type = start[4] >= 'A' && start[4] <= 'Z' && start[5] >= 'A' && start[5] <= 'Z';
    const bool has_length = start[4] > 0 && start[5] == 0 && start[6] == 0 && start[7] == 0;
    return mw_has_dicom_preamble(start) || (has_tag && (has_type || has_length));
}

bool mw_is_zip(const unsigned char *start) {
    return memcmp(start, "PK\3\4", 4) == 0;
}

/* A folder that is being listed. */
typedef struct listing {
    const char *folder;
    mw_file_facts facts;
    const struct listing *parent;
    int depth_left;
    mw_dicom_files *files;
    mw_status status;
    mw_error *error;
} listing;

static mw_status list_folder(listing *own);

static bool note_entry(const char *name, void *data) {
    listing *own = data;
    mw_dicom_files *files = own->files;
    char path[MW_PATH_SIZE];
    const bool is_named =
        files->first_is_named && strcmp(name, mw_base_name(files->paths.names[0])) == 0;
    if (name[0] == '.' || is_named ||
        snprintf(path, sizeof path, "%s/%s", own->folder, name) >= (int)sizeof path) {
        return true;
    }

    if (mw_is_regular_file(path)) {
        own->status = mw_names_add(&files->paths, "", path, own->error);
    } else if (own->depth_left > 0 && mw_is_folder(path)) {
        listing inner = {path,      mw_file_examine(path), own, own->depth_left - 1, files, MW_OK,
                         own->error};
        own->status = list_folder(&inner);
    }
    return own->status == MW_OK;
}

/* A link may lead back to a folder above. Only the folder that the user named must be readable. */
static mw_status list_folder(listing *own) {
    for (const listing *above = own->parent; above; above = above->parent) {
        if (memcmp(above->facts.identity, own->facts.identity, sizeof own->facts.identity) == 0) {
            return MW_OK;
        }
    }
    if (!mw_folder_list(own->folder, note_entry, own) && !own->parent && own->depth_left > 0) {
        return MW_FAIL(own->error, MW_ERROR_FILE, "cannot open it: %s", strerror(errno));
    }
    return own->status;
}

static int compare_names(const void *first, const void *second) {
    return strcmp(*(char *const *)first, *(char *const *)second);
}

/* A DICOMDIR only lists the files beneath it, and often with the wrong letter case. */
mw_status mw_dicom_files_find(const char *path, mw_dicom_files *files, mw_error *error) {
    char folder[MW_PATH_SIZE];
    snprintf(folder, sizeof folder, "%s", path);
    if (!mw_is_folder(path)) {
        unsigned char start[MW_DICOM_PROBE];
        mw_stream_peek(path, start, sizeof start);
        if (mw_is_zip(start) || mw_has_suffix(path, ".zip")) {
            return mw_zip_open(path, &files->zip, &files->count, error);
        }
        MW_TRY(mw_name_beside(path, ".", folder, error));
        files->first_is_named = !mw_equal_any_case(mw_base_name(path), "DICOMDIR");
    }

    if (files->first_is_named) {
        MW_TRY(mw_names_add(&files->paths, "", path, error));
    }
    listing top = {
        folder, mw_file_examine(folder), NULL, files->first_is_named ? 0 : DEEPEST, files, MW_OK,
        error};
    if (mw_sandbox_admits(folder) && !mw_sandbox_is_extra(path)) {
        MW_TRY(list_folder(&top));
    }

    files->count = files->paths.count;
    if (files->count > 1) {
        qsort(files->paths.names + files->first_is_named, files->count - files->first_is_named,
              sizeof(char *), compare_names);
    }
    return MW_OK;
}

static void close_file(mw_dicom_files *files) {
    if (files->file) {
        fclose(files->file);
    }
    files->file = NULL;
}

void mw_dicom_files_release(mw_dicom_files *files) {
    close_file(files);
    mw_zip_close(files->zip);
    mw_names_release(&files->paths);
}

mw_status mw_dicom_files_select(mw_dicom_files *files, size_t index, mw_error *error) {
    if (files->zip) {
        return mw_zip_select(files->zip, index, &files->size, error);
    }
    close_file(files);
    return mw_open_input(files->paths.names[index], &files->file, &files->size, error);
}

mw_status mw_dicom_files_read(mw_dicom_files *files, uint64_t offset, void *bytes, size_t size,
                              mw_error *error) {
    if (files->zip) {
        return mw_zip_read(files->zip, offset, bytes, size, error);
    }

    if (!mw_read_exactly(files->file, offset, bytes, size)) {
        return MW_FAIL(error, MW_ERROR_FILE, "one of its files cannot be read");
    }
    return MW_OK;
}
