/* Reads the entries of a zip archive, through libzip. Error messages name no entry. */
#ifndef MW_IO_ZIP_READER_H
#define MW_IO_ZIP_READER_H

#include "base/error.h"

typedef struct mw_zip_reader mw_zip_reader;

/* Fails if the entries together are more than the sandbox allows. Close it after a failure too. */
mw_status mw_zip_open(const char *path, mw_zip_reader **zip, size_t *count, mw_error *error);

void mw_zip_close(mw_zip_reader *zip);

/* Makes an entry the current one. A folder has the size 0. */
mw_status mw_zip_select(mw_zip_reader *zip, size_t entry, uint64_t *size, mw_error *error);

/* Reads a range that lies within the current entry. It is unpacked only as far as that. */
mw_status mw_zip_read(mw_zip_reader *zip, uint64_t offset, void *bytes, size_t size,
                      mw_error *error);

#endif
