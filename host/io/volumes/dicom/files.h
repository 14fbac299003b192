/* The files in which a DICOM series may be: those of a tree of folders, or of a zip archive. Their
 * names often hold the patient's, so no message gives one. */
#ifndef MW_IO_VOLUMES_DICOM_FILES_H
#define MW_IO_VOLUMES_DICOM_FILES_H

#include "io/volumes/file_list.h"
#include "io/zip_reader.h"

#include <stdbool.h>

enum {
    MW_DICOM_PROBE = 132 /* The bytes of a file that these three functions look at. */
};

bool mw_has_dicom_preamble(const unsigned char *start);

/* Old files have no preamble, and start with their first tag. */
bool mw_may_be_dicom(const unsigned char *start);

bool mw_is_zip(const unsigned char *start);

typedef struct mw_dicom_files {
    size_t count;
    bool first_is_named; /* The user gave the first file, and the others lie beside it. */
    mw_names paths;
    mw_zip_reader *zip;

    /* The current file. */
    FILE *file;
    uint64_t size;
} mw_dicom_files;

/* Lists what a folder, a DICOMDIR, an archive or one file of a series stands for. Release the
 * zeroed `files` after a failure too. */
mw_status mw_dicom_files_find(const char *path, mw_dicom_files *files, mw_error *error);

void mw_dicom_files_release(mw_dicom_files *files);

/* Makes a file the current one. */
mw_status mw_dicom_files_select(mw_dicom_files *files, size_t index, mw_error *error);

/* Reads a range that lies within the current file. */
mw_status mw_dicom_files_read(mw_dicom_files *files, uint64_t offset, void *bytes, size_t size,
                              mw_error *error);

#endif
