/* Our side of the talk with marchwind-dicom. It is started when it is needed, and again if a file
 * has made it crash. */
#ifndef MW_IO_VOLUMES_DICOM_HELPER_H
#define MW_IO_VOLUMES_DICOM_HELPER_H

#include "base/list.h"
#include "base/platform/child.h"
#include "io/volumes/dicom/files.h"
#include "io/volumes/dicom/protocol.h"

/* A zeroed struct has not started. */
typedef struct mw_dicom_helper {
    mw_child *child;
    mw_list result; /* The bytes of the last result. */
} mw_dicom_helper;

/* Has a task done on the current file, whose size it fills in. A damaged file is no failure: it
 * leaves `*is_done` false. */
mw_status mw_dicom_helper_ask(mw_dicom_helper *helper, mw_dicom_files *files,
                              mw_dicom_request request, bool *is_done, mw_error *error);

void mw_dicom_helper_release(mw_dicom_helper *helper);

#endif
