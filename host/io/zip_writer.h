/* Writes a zip archive straight to an output, which need not be able to seek. */
#ifndef MW_IO_ZIP_WRITER_H
#define MW_IO_ZIP_WRITER_H

#include "io/output.h"

enum {
    MW_MAX_ZIP_ENTRIES = 4
};

typedef struct mw_zip_writer mw_zip_writer;

mw_status mw_zip_writer_open(mw_output *output, mw_zip_writer **zip, mw_error *error);

/* Ends the entry before, and starts another. Its name must outlive the writer. */
void mw_zip_begin_entry(mw_zip_writer *zip, const char *name);

void mw_zip_write(mw_zip_writer *zip, const void *bytes, size_t size);

/* Ends the archive, and frees the writer. Fails if an entry or the whole has 4 GiB or more. */
mw_status mw_zip_writer_close(mw_zip_writer *zip, mw_error *error);

#endif
