/* A volume file as its reader describes it: its shape, sample type and transform, and how to
 * read its planes. */
#ifndef MW_IO_VOLUMES_SOURCE_H
#define MW_IO_VOLUMES_SOURCE_H

#include "base/list.h"
#include "base/params.h"
#include "geometry/mesh.h"
#include "io/files.h"
#include "io/volumes/label_list.h"
#include "io/volumes/scalar.h"
#include "marchwind/isosurface.h"

enum {
    MW_MAX_WARNINGS = 8,
    MW_WARNING_SIZE = 256
};

/* The coordinates that the user wants the mesh in. */
typedef enum mw_space {
    MW_SPACE_FILE,
    MW_SPACE_RAS,
    MW_SPACE_LPS,
    MW_SPACE_VOXEL
} mw_space;

/* How the user wants a volume read. Start from mw_volume_defaults(). */
typedef struct mw_volume_options {
    int frame, channel;        /* From 0. -1 means the first, with a warning if there are more. */
    char series[MW_NAME_SIZE]; /* Empty, or a number or a UID. */

    /* At most one of these three says what is inside, in the place of an iso value. */
    double label;                    /* NaN for none. */
    char labels[MW_LABEL_LIST_SIZE]; /* Empty for none. */
    double between[2];               /* NaN for none. */
    bool merged;                     /* `labels` make one surface, rather than a part each. */

    mw_inside inside;
    mw_space space;
    mw_unit units;
    double spacing[3]; /* NaN, or a spacing that replaces the file's. */

    /* For a file of raw samples. `dims` is all zeros for any other. */
    int dims[3];
    mw_scalar sample_type;
    int endian;    /* 0 for little, 1 for big. */
    double offset; /* Bytes to skip before the samples. */
} mw_volume_options;

/* A label that the file names. Segments in different layers may overlap; a layer is a frame. */
typedef struct mw_segment {
    int64_t value;  /* In its layer. */
    int64_t number; /* The same, unless a segment of another layer has that already. */
    int layer;
    char name[MW_PART_NAME_SIZE];
    float color[3]; /* sRGB, or negative for none. */
} mw_segment;

typedef struct mw_volume mw_volume;

struct mw_volume {
    char path[MW_PATH_SIZE];
    mw_volume_options options;
    char warnings[MW_MAX_WARNINGS][MW_WARNING_SIZE];
    int warning_count;

    int dims[3];        /* As stored: the first varies fastest. */
    bool reversed_axes; /* The format names its axes in the opposite order. */
    int frames, channels;
    int frame, channel;   /* The ones that are read; -1 until they are chosen. */
    bool can_have_series; /* The reader has looked at the option `series`. */

    double to_world[3][4];
    /* NULL, or how far each plane lies from where `to_world` puts it, in samples along each axis.
     * The volume frees it. */
    double (*plane_offsets)[3];
    mw_anatomy anatomy;         /* Of the file. */
    mw_coordinates coordinates; /* Of the mesh. A reader sets only the unit, and whether Z is up. */
    bool is_unit_assumed;

    double slope, intercept; /* A value is slope * stored + intercept. */
    mw_scalar scalar;
    bool big_endian;
    double own_iso;   /* NaN, or the iso value that the format implies. */
    bool own_closed;  /* The file says that its surface is closed. */
    bool is_mask;     /* The file says that its samples are labels. */
    mw_list segments; /* Of mw_segment. */

    /* Set by the reader: `read` gives planes as they are stored, and `release` frees `state`. */
    mw_status (*read)(mw_volume *volume, int first, int count, void *stored, mw_error *error);
    void (*release)(void *state);
    void *state;
    int planes_at_once;  /* Reading one plane costs as much as reading this many. */
    size_t spare_memory; /* Temporary bytes that a read may use, to be faster. */

    double centre, gain;  /* A sample of a wide type is (stored - centre) * gain. */
    mw_label_list chosen; /* From the option `labels`. */
};

/* Checks and sets the sides and the number of frames. They are doubles so that any value from a
 * header can be checked. */
mw_status mw_volume_set_dims(mw_volume *volume, const double dims[3], double frames,
                             mw_error *error);

/* Checks and sets the number of channels. */
mw_status mw_volume_set_channels(mw_volume *volume, double channels, mw_error *error);

/* Sets `frame` and `channel` from the options. A reader calls it only if it needs them early. */
mw_status mw_volume_choose_frame(mw_volume *volume, mw_error *error);

/* For a format whose images are numbered from 0: gives the one that the option `series` picks. */
mw_status mw_volume_choose_image(mw_volume *volume, size_t count, size_t *image, mw_error *error);

/* Takes the unit of X, and converts Y and Z to it, in `to_world`. A name may be NULL. */
void mw_volume_set_units(mw_volume *volume, const char *const names[3]);

/* Adds something that the user should know. */
void mw_volume_warn(mw_volume *volume, const char *format, ...) MW_PRINTF(2);

/* Returns whether each label is wanted as a part of its own. */
static inline bool mw_wants_parts(const mw_volume_options *options) {
    return options->labels[0] && !options->merged;
}

size_t mw_volume_plane_samples(const mw_volume *volume);

/* The size of one plane, as it is stored. */
size_t mw_volume_plane_bytes(const mw_volume *volume);

#endif
