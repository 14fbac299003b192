/* Every grey image among some DICOM files. */
#ifndef MW_IO_VOLUMES_DICOM_CATALOGUE_H
#define MW_IO_VOLUMES_DICOM_CATALOGUE_H

#include "io/volumes/dicom/helper.h"
#include "io/volumes/source.h"

/* One frame of one file. */
typedef struct mw_dicom_slice {
    size_t file;
    uint32_t number; /* Of the frame in its file. */
    mw_dicom_image image;
    mw_dicom_frame frame;
    double height; /* Along the normal of its stack, once that is known. */
} mw_dicom_slice;

/* Adds an mw_dicom_slice for each frame, and warns of files that are damaged. If the user named one
 * file, only its series is listed. */
mw_status mw_dicom_list_slices(mw_dicom_files *files, mw_dicom_helper *helper, mw_volume *volume,
                               mw_list *slices, mw_error *error);

/* Orders two slices by their series. */
int mw_dicom_compare_series(const mw_dicom_slice *a, const mw_dicom_slice *b);

#endif
