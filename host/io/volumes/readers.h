/* The reader of each volume format.
 *
 * Each fills in the volume's shape, sample type and transform, and its `read` function. Their
 * error messages do not name the volume. */
#ifndef MW_IO_VOLUMES_READERS_H
#define MW_IO_VOLUMES_READERS_H

#include "io/volumes/source.h"

mw_status mw_nifti_open(mw_volume *volume, mw_error *error);
mw_status mw_nrrd_open(mw_volume *volume, mw_error *error);
mw_status mw_metaimage_open(mw_volume *volume, mw_error *error);
mw_status mw_numpy_open(mw_volume *volume, mw_error *error);
mw_status mw_raw_open(mw_volume *volume, mw_error *error);
mw_status mw_tiff_open(mw_volume *volume, mw_error *error);
mw_status mw_slices_open(mw_volume *volume, mw_error *error);
mw_status mw_dicom_open(mw_volume *volume, mw_error *error);
mw_status mw_mrc_open(mw_volume *volume, mw_error *error);
mw_status mw_mgh_open(mw_volume *volume, mw_error *error);
mw_status mw_vtk_open(mw_volume *volume, mw_error *error);
mw_status mw_vti_open(mw_volume *volume, mw_error *error);
mw_status mw_zarr_open(mw_volume *volume, mw_error *error);
mw_status mw_vox_open(mw_volume *volume, mw_error *error);
mw_status mw_terrain_volume_open(mw_volume *volume, mw_error *error);
mw_status mw_sculpture_open(mw_volume *volume, mw_error *error);

/* Returns whether the first 24 bytes of a file could be those of MGH. */
bool mw_is_mgh(const unsigned char *start);

/* Returns whether a folder is a Zarr array or group. */
bool mw_is_zarr(const char *folder);

/* Returns whether a folder is one of pictures, rather than of DICOM. */
bool mw_holds_slices(const char *folder);

#endif
