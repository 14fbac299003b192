/* Takes the place of the zip reader in a build without libzip. */
#include "io/zip_reader.h"

#include <string.h>

static mw_status refuse(mw_error *error) {
    return MW_FAIL(error, MW_ERROR_FILE,
                   "this build cannot read zip archives; unpack it, or install libzip and build "
                   "again");
}

mw_status mw_zip_open(const char *path, mw_zip_reader **zip, size_t *count, mw_error *error) {
    (void)path;
    *zip = NULL;
    *count = 0;
    return refuse(error);
}

void mw_zip_close(mw_zip_reader *zip) {
    (void)zip;
}

mw_status mw_zip_select(mw_zip_reader *zip, size_t entry, uint64_t *size, mw_error *error) {
    (void)zip;
    (void)entry;
    *size = 0;
    return refuse(error);
}

mw_status mw_zip_read(mw_zip_reader *zip, uint64_t offset, void *bytes, size_t size,
                      mw_error *error) {
    (void)zip;
    (void)offset;
    memset(bytes, 0, size);
    return refuse(error);
}
