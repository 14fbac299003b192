#include "io/volumes/readers.h"

#include "base/params.h"
#include "io/sandbox.h"
#include "io/volumes/detect.h"
#include "io/volumes/volume.h"
#include "systems/isosurface/isosurface.h"
#include "systems/isosurface/state.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FIELD(member, kind) MW_PARAM(mw_volume_options, member, kind)

const char *const mw_space_names[] = {"file", "ras", "lps", "voxel", NULL};
const char *const mw_inside_names[] = {"above", "below", NULL};

const char *const mw_units_names[] = {"file", "m", "cm", "mm", "um", "nm", NULL};

const mw_param mw_volume_params[] = {
    {FIELD(frame, MW_PARAM_INT), .min = -1, .max = INT32_MAX, .initial = {-1},
     .help = "Which volume of a series to use, from 0; -1 takes the first, and warns if there are "
             "more"},
    {FIELD(channel, MW_PARAM_INT), .min = -1, .max = INT32_MAX, .initial = {-1},
     .help = "Which channel of a microscope's file to use, in the same way"},
    {FIELD(series, MW_PARAM_NAME), .hidden = true,
     .help = "Which series to use: DICOM's number or UID, or an OME image's number from 0"},
    {FIELD(label, MW_PARAM_DOUBLE), .min = -0x1p53, .max = 0x1p53, .initial = {NAN}, .hidden = true,
     .help = "The one sample value that counts as inside, for a volume of labels"},
    {FIELD(labels, MW_PARAM_NAME), .name_size = MW_LABEL_LIST_SIZE, .hidden = true,
     .help = "`all`, or a list such as `1,2,5-9`. Each of these labels becomes a part"},
    {FIELD(merged, MW_PARAM_BOOL), .hidden = true,
     .help = "Makes one surface around all of `labels` instead"},
    {FIELD(between, MW_PARAM_DOUBLE), .length = 2, .min = -1e300, .max = 1e300,
     .initial = {NAN, NAN}, .hidden = true,
     .help = "The lowest and the highest value that count as inside"},
    {FIELD(inside, MW_PARAM_CHOICE), .choices = mw_inside_names,
     .help = "Which side of the iso value is solid"},
    {FIELD(space, MW_PARAM_CHOICE), .choices = mw_space_names,
     .help =
         "The coordinates of the mesh: the file's own, the patient's RAS or LPS, or voxel indices"},
    {FIELD(units, MW_PARAM_CHOICE), .choices = mw_units_names, .hidden = true,
     .help = "The unit to convert to; or, if the file states none, the one that it is in"},
    {FIELD(spacing, MW_PARAM_DOUBLE), .length = 3, .min = 1e-30, .max = 1e30,
     .initial = {NAN, NAN, NAN}, .hidden = true,
     .help = "The distance between samples along each axis, replacing the file's"},
    {FIELD(dims, MW_PARAM_INT), .length = 3, .max = MW_MAX_SIDE, .hidden = true,
     .help = "For raw samples: how many there are along each axis"},
    {FIELD(sample_type, MW_PARAM_CHOICE), .choices = mw_scalar_names, .hidden = true,
     .help = "For raw samples: their type"},
    {FIELD(endian, MW_PARAM_CHOICE), .choices = mw_endian_names, .hidden = true,
     .help = "For raw samples: their byte order"},
    {FIELD(offset, MW_PARAM_DOUBLE), .max = 0x1p53, .hidden = true,
     .help = "For raw samples: the bytes to skip before them"},
    {0}};

mw_volume_options mw_volume_defaults(void) {
    mw_volume_options options = {0};
    mw_params_fill_defaults(mw_volume_params, &options);
    return options;
}

mw_status mw_volume_options_check(const mw_volume_options *options, const char *other,
                                  const char *dashes, mw_error *error) {
    const double *between = options->between;
    if (isnan(between[0]) != isnan(between[1]) || between[0] > between[1]) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "%sbetween needs two numbers, the lower one first",
                       dashes);
    }

    const struct {
        bool is_given;
        const char *name;
    } ways[] = {{!isnan(options->label), "label"},
                {options->labels[0] != '\0', options->merged ? "label" : "labels"},
                {!isnan(between[0]), "between"},
                {other != NULL, other}};
    for (size_t first = 0; first < MW_COUNT(ways); first++) {
        for (size_t second = first + 1; second < MW_COUNT(ways); second++) {
            if (ways[first].is_given && ways[second].is_given) {
                return MW_FAIL(error, MW_ERROR_ARGUMENT, "give %s%s or %s%s, not both", dashes,
                               ways[first].name, dashes, ways[second].name);
            }
        }
    }
    return MW_OK;
}

/* Says what the mesh's coordinates will mean, and returns what converts the file's lengths. Medical
 * formats are in millimetres by custom. */
static double choose_coordinates(mw_volume *volume) {
    const mw_volume_options *options = &volume->options;
    mw_coordinates *chosen = &volume->coordinates;
    chosen->anatomy = volume->anatomy;
    if (options->space == MW_SPACE_VOXEL) {
        *chosen = (mw_coordinates){.is_z_up = chosen->is_z_up};
    } else if (options->space != MW_SPACE_FILE) {
        chosen->anatomy = options->space == MW_SPACE_RAS ? MW_ANATOMY_RAS : MW_ANATOMY_LPS;
    }

    if (chosen->unit == MW_UNIT_NONE && chosen->anatomy != MW_ANATOMY_UNKNOWN) {
        chosen->unit = MW_UNIT_MM;
        volume->is_unit_assumed = true;
    }
    if (options->units == MW_UNIT_NONE || options->units == chosen->unit) {
        return 1;
    }

    const mw_unit own = chosen->unit == MW_UNIT_NONE ? options->units : chosen->unit;
    if (volume->is_unit_assumed) {
        mw_volume_warn(volume, "it states no unit, and is taken to be in mm");
    }
    chosen->unit = options->units;
    return mw_unit_metres(own) / mw_unit_metres(chosen->unit);
}

/* Applies the chosen space and spacing to `to_world`. Readers give its columns in the format's
 * order of axes; this puts them in stored order. */
static mw_status choose_space(mw_volume *volume, mw_error *error) {
    const mw_volume_options *options = &volume->options;
    const bool anatomical = options->space == MW_SPACE_RAS || options->space == MW_SPACE_LPS;
    if (anatomical && volume->anatomy == MW_ANATOMY_UNKNOWN) {
        return MW_FAIL(
            error, MW_ERROR_FILE,
            "it does not give the patient's orientation, so it cannot be converted to %s",
            mw_space_names[options->space]);
    }

    if (options->space == MW_SPACE_VOXEL || !isnan(options->spacing[2])) {
        free(volume->plane_offsets);
        volume->plane_offsets = NULL;
    }

    const double conversion = choose_coordinates(volume);
    const bool ras = options->space == MW_SPACE_RAS;
    const bool flips[3] = {anatomical && ras != (volume->anatomy == MW_ANATOMY_RAS),
                           anatomical && ras == (volume->anatomy == MW_ANATOMY_LPS), false};
    double(*m)[4] = volume->to_world;
    for (int column = 0; column < 4; column++) {
        const bool respaced = column < 3 && !isnan(options->spacing[column]);
        double scale = conversion;
        if (respaced) {
            scale *=
                options->spacing[column] / hypot(hypot(m[0][column], m[1][column]), m[2][column]);
        }

        for (int row = 0; row < 3; row++) {
            if (options->space == MW_SPACE_VOXEL) {
                m[row][column] = row == column;
            } else {
                m[row][column] *= flips[row] ? -scale : scale;
            }
        }
    }

    for (int row = 0; volume->reversed_axes && row < 3; row++) {
        const double first = m[row][0];
        m[row][0] = m[row][2];
        m[row][2] = first;
    }
    return MW_OK;
}

static mw_status check_shape(const mw_volume *volume, mw_error *error) {
    const double(*m)[4] = volume->to_world;
    if (!isfinite(m[0][3] + m[1][3] + m[2][3]) || !isnormal(mw_transform_determinant(m))) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its spacing or transform is not finite, or flattens the volume");
    }

    const mw_isosurface_def def = mw_volume_surface_def(volume);
    if (mw_isosurface_check(&def, error) != MW_OK) {
        error->status = MW_ERROR_FILE;
        return MW_ERROR_FILE;
    }
    return MW_OK;
}

static mw_status open_file(mw_volume *volume, const char *path, mw_error *error) {
    MW_TRY(mw_name_beside("", path ? path : "sculpture", volume->path, error));
    if (volume->options.labels[0]) {
        const mw_status status =
            mw_label_list_parse(volume->options.labels, &volume->chosen, error);
        MW_TRY(MW_WRAP_ERROR(status, error, "labels: "));
    }
    if (path) {
        MW_TRY(mw_open_any_format(volume, error));
    } else {
        MW_TRY(mw_sculpture_open(volume, error));
    }

    if (volume->options.series[0] && !volume->can_have_series) {
        return MW_FAIL(error, MW_ERROR_FILE, "its format has no series; --frame chooses a frame");
    }
    MW_TRY(mw_volume_choose_frame(volume, error));
    MW_TRY(choose_space(volume, error));
    MW_TRY(check_shape(volume, error));
    return mw_sandbox_check_size(
        (uint64_t)mw_volume_plane_bytes(volume) * (uint64_t)volume->dims[2], error);
}

mw_status mw_volume_open(const char *path, const mw_volume_options *options, mw_volume **volume,
                         mw_error *error) {
    *volume = NULL;
    MW_TRY(mw_params_check(mw_volume_params, options, error));
    MW_TRY(mw_volume_options_check(options, NULL, "", error));
    mw_volume *made = malloc(sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(error);
    }

    *made = (mw_volume){.options = *options,
                        .frames = 1,
                        .channels = 1,
                        .frame = -1,
                        .channel = -1,
                        .coordinates = {.is_z_up = true},
                        .planes_at_once = 1,
                        .slope = 1,
                        .gain = 1,
                        .own_iso = NAN,
                        .spare_memory = (size_t)256 << 20,
                        .to_world = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};

    const mw_status status = open_file(made, path, error);
    if (status != MW_OK) {
        mw_volume_close(made);
        return MW_WRAP_ERROR(status, error, "%s: ", path ? path : "sculpture");
    }
    *volume = made;
    return MW_OK;
}

void mw_volume_close(mw_volume *volume) {
    if (!volume) {
        return;
    }
    if (volume->state) {
        volume->release(volume->state);
    }
    free(volume->plane_offsets);
    free(volume->segments.items);
    free(volume);
}
