/* Reads the few tags of a DICOM file that a volume needs. */
#ifndef MW_APPS_DICOM_TAGS_H
#define MW_APPS_DICOM_TAGS_H

#include "io/volumes/dicom/protocol.h"

#include <gdcmDataSet.h>
#include <vector>

/* Describes the whole file. */
mw_dicom_image describe_image(const gdcm::DataSet &data);

/* Describes each of its frames. */
std::vector<mw_dicom_frame> describe_frames(const gdcm::DataSet &data, uint32_t count);

#endif
