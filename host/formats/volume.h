/* Volume files: opened by their header alone, then read a range of planes at a time. */
#ifndef MW_FORMATS_VOLUME_H
#define MW_FORMATS_VOLUME_H

#include "formats/scalar.h"
#include "formats/stream.h"

#include <marchwind/isosurface.h>

typedef struct mw_volume mw_volume;

struct mw_volume {
    char path[MW_PATH_SIZE];
    int dims[3];
    int frames; /* Volumes in a series. */
    int frame;  /* The one that is read. */
    double to_world[3][4];
    double slope, intercept; /* A value is slope * sample + intercept. */

    /* How samples are stored: plane after plane, from `offset` in `stream`. */
    mw_scalar scalar;
    bool big_endian;
    mw_stream *stream;
    uint64_t offset;
};

/* Whether a file is meant as a volume, and not as a scene. */
bool mw_is_volume_file(const char *path);

/* Checks the header against the file's real size. Messages, here and below, name the file. */
mw_status mw_volume_open(const char *path, mw_volume **volume, mw_error *error);

void mw_volume_close(mw_volume *volume);

/* The type that mw_volume_read() gives: the stored one if the kernels take it, else float. */
mw_sample_type mw_volume_sample_type(const mw_volume *volume);

/* Reads planes of samples, with neither slope nor intercept applied. */
mw_status mw_volume_read(mw_volume *volume, int first, int count, void *samples, mw_error *error);

/* All but the samples, for a surface whose solid lies on the given side in the file's values. */
mw_isosurface_def mw_volume_surface_def(const mw_volume *volume, mw_inside inside);

/* The sample that stands for one of the file's values. */
double mw_volume_unscale(const mw_volume *volume, double value);

/* For the readers. These messages do not name the file. */

mw_status mw_volume_set_dims(mw_volume *volume, const int64_t dims[3], int64_t frames,
                             mw_error *error);

/* Checks that the stream holds every frame. */
mw_status mw_volume_check_stream(mw_volume *volume, mw_error *error);

mw_status mw_nifti_open(mw_volume *volume, mw_error *error);

#endif
