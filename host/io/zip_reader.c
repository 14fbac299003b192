#include "io/zip_reader.h"

#include "base/list.h"
#include "io/files.h"
#include "io/sandbox.h"

#include <stdlib.h>
#include <string.h>
#include <zip.h>

enum {
    BLOCK = 1 << 16
};

struct mw_zip_reader {
    zip_t *archive;
    zip_file_t *entry;
    uint64_t size;
    mw_list unpacked; /* The entry's bytes so far. */
};

static mw_status refuse(const char *cause, mw_error *error) {
    return MW_FAIL(error, MW_ERROR_FILE, "the zip archive cannot be read (%s)", cause);
}

static uint64_t size_of(const mw_zip_reader *zip, size_t entry) {
    zip_stat_t facts;
    return zip_stat_index(zip->archive, entry, 0, &facts) == 0 ? facts.size : 0;
}

/* The source takes over the file, and the archive the source. */
static mw_status open_archive(FILE *file, zip_t **archive, mw_error *error) {
    zip_error_t problem;
    zip_error_init(&problem);
    zip_source_t *source = zip_source_filep_create(file, 0, -1, &problem);
    if (!source) {
        fclose(file);
    } else if (!(*archive = zip_open_from_source(source, ZIP_RDONLY, &problem))) {
        zip_source_free(source);
    }

    const mw_status status = *archive ? MW_OK : refuse(zip_error_strerror(&problem), error);
    zip_error_fini(&problem);
    return status;
}

mw_status mw_zip_open(const char *path, mw_zip_reader **zip, size_t *count, mw_error *error) {
    mw_zip_reader *made = *zip = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(error);
    }

    FILE *file = NULL;
    uint64_t total = 0;
    MW_TRY(mw_open_input(path, &file, &total, error));
    MW_TRY(open_archive(file, &made->archive, error));
    *count = (size_t)zip_get_num_entries(made->archive, 0);

    total = 0;
    for (size_t entry = 0; entry < *count; entry++) {
        MW_TRY(mw_sandbox_check_size(size_of(made, entry), error));
        total += size_of(made, entry);
    }
    return mw_sandbox_check_size(total, error);
}

static void close_entry(mw_zip_reader *zip) {
    if (zip->entry) {
        zip_fclose(zip->entry);
    }
    zip->entry = NULL;
    zip->unpacked.count = 0;
}

void mw_zip_close(mw_zip_reader *zip) {
    if (!zip) {
        return;
    }
    close_entry(zip);
    if (zip->archive) {
        zip_discard(zip->archive);
    }
    free(zip->unpacked.items);
    free(zip);
}

mw_status mw_zip_select(mw_zip_reader *zip, size_t entry, uint64_t *size, mw_error *error) {
    close_entry(zip);
    *size = zip->size = size_of(zip, entry);
    zip->entry = zip_fopen_index(zip->archive, entry, 0);
    if (!zip->entry) {
        return refuse(zip_strerror(zip->archive), error);
    }
    return MW_OK;
}

/* Reading past the end makes libzip compare the checksum. */
static mw_status unpack_block(mw_zip_reader *zip, mw_error *error) {
    mw_list *unpacked = &zip->unpacked;
    MW_TRY(mw_list_reserve(unpacked, unpacked->count + BLOCK, 1, error));
    char *end = (char *)unpacked->items + unpacked->count;
    const zip_int64_t count = zip_fread(zip->entry, end, BLOCK);
    if (count <= 0) {
        return refuse("an entry is damaged", error);
    }

    char extra = 0;
    unpacked->count += (size_t)count;
    if (unpacked->count >= zip->size && zip_fread(zip->entry, &extra, 1) != 0) {
        return refuse("an entry's checksum is wrong", error);
    }
    return MW_OK;
}

mw_status mw_zip_read(mw_zip_reader *zip, uint64_t offset, void *bytes, size_t size,
                      mw_error *error) {
    while (zip->unpacked.count < offset + size) {
        MW_TRY(unpack_block(zip, error));
    }
    memcpy(bytes, (const char *)zip->unpacked.items + offset, size);
    return MW_OK;
}
