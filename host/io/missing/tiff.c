/* Takes the place of the TIFF readers in a build without libtiff. */
#include "base/error.h"
#include "io/volumes/readers.h"
#include "io/volumes/tiff/slice.h"

static mw_status refuse(mw_error *error) {
    return MW_FAIL(error, MW_ERROR_FILE,
                   "this build cannot read TIFF; install libtiff 4.5 or later and build it again");
}

mw_status mw_tiff_open(mw_volume *volume, mw_error *error) {
    (void)volume;
    return refuse(error);
}

mw_status mw_tiff_slice(const char *path, mw_slice_format *picture, void *pixels, mw_error *error) {
    (void)path;
    (void)picture;
    (void)pixels;
    return refuse(error);
}

bool mw_tiff_names_other_files(const char *path) {
    (void)path;
    return false;
}

mw_status mw_tiff_open_file(mw_volume *volume, const char *path, mw_error *error) {
    (void)path;
    return mw_tiff_open(volume, error);
}
