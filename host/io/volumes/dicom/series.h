/* Picks the slices of one volume out of a catalogue. */
#ifndef MW_IO_VOLUMES_DICOM_SERIES_H
#define MW_IO_VOLUMES_DICOM_SERIES_H

#include "io/volumes/dicom/catalogue.h"

/* Parallel slices of one size. */
typedef struct mw_dicom_stack {
    mw_dicom_slice *slices;
    size_t count;
} mw_dicom_stack;

/* Reorders the catalogue, and gives the part of it that the user wants, sorted by height. Several
 * slices may have the same. */
mw_status mw_dicom_choose_series(mw_list *catalogue, mw_volume *volume, mw_dicom_stack *stack,
                                 mw_error *error);

#endif
