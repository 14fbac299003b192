/* Where the slices of a DICOM series lie. */
#ifndef MW_IO_VOLUMES_DICOM_GEOMETRY_H
#define MW_IO_VOLUMES_DICOM_GEOMETRY_H

#include "io/volumes/dicom/series.h"

/* Keeps one slice for each place: those of the chosen frame, if places repeat. Sets the volume's
 * sides and transform, and warns of gaps. */
mw_status mw_dicom_place_slices(mw_dicom_stack *stack, mw_volume *volume, mw_error *error);

#endif
