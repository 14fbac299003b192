#include "apps/shared/mesh_options.h"

#include "apps/shared/options.h"

#include "io/text.h"
#include "systems/isosurface/state.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* In Hounsfield units. Skin lies halfway between air and water. */
#define BONE 300
#define SKIN (-500)

static bool is_label_list(const char *text) {
    mw_label_list list;
    return mw_label_list_parse(text, &list, NULL) == MW_OK;
}

static bool parse_labels(const char *text, void *labels) {
    snprintf(labels, MW_LABEL_LIST_SIZE, "%s", text);
    return is_label_list(text);
}

static bool add_label(const char *text, void *labels) {
    const size_t used = strlen(labels);
    const size_t room = MW_LABEL_LIST_SIZE - used;
    double number = 0;
    if ((size_t)snprintf((char *)labels + used, room, "%s%s", used > 0 ? "," : "", text) >= room) {
        return false;
    }
    return mw_parse_number(labels, &number) || is_label_list(labels);
}

static bool parse_series(const char *text, void *series) {
    snprintf(series, MW_NAME_SIZE, "%s", text);
    return text[0] && strlen(text) < MW_NAME_SIZE && text[strspn(text, "-0123456789.")] == '\0';
}

static bool parse_iso(const char *text, void *value) {
    static const char *const names[] = {"auto", "bone", "skin", NULL};
    static const double levels[] = {NAN, BONE, SKIN};
    mw_mesher_job *job = value;
    const int found = mw_find_word(names, text);
    job->iso_is_hounsfield = found > 0;
    if (found < 0) {
        return mw_parse_number(text, &job->iso);
    }
    job->iso = levels[found];
    return true;
}

void mw_options_add_volume(mw_options *options, mw_volume_options *volume) {
    *volume = mw_volume_defaults();
    options->volume = volume;
    options->raw_type = -1;

    const mw_option added[] = {
        {"--inside", "above|below", "The side of the iso value that is solid (default above)",
         MW_OPTION_CHOICE, &volume->inside, .choices = mw_inside_names},
        {"--label", "N", "Mesh around the samples that equal N; may be repeated", MW_OPTION_CUSTOM,
         options->each_label, .parse = add_label,
         .expected = "a number, or with other labels a whole one"},
        {"--labels", "all|LIST", "Make a part of each label, or of those in a list such as 1,2,5-9",
         MW_OPTION_CUSTOM, volume->labels, .parse = parse_labels,
         .expected = "all, or a list of whole numbers such as 1,2,5-9"},
        {"--between", "A,B", "Mesh around the samples from A to B", MW_OPTION_NUMBERS,
         volume->between, .min = -1e300, .max = 1e300, .length = 2},
        {"--series", "N|UID", "The DICOM series to read, or the image of an OME file",
         MW_OPTION_CUSTOM, volume->series, .parse = parse_series, .expected = "a number or a UID"},
        {"--channel", "N", "The channel to read, counted from 0", MW_OPTION_INTEGER,
         &volume->channel, .max = INT32_MAX},
        {"--frame", "N", "The point in time to read, counted from 0", MW_OPTION_INTEGER,
         &volume->frame, .max = INT32_MAX},
        {"--space", "file|ras|lps|voxel", "The mesh's coordinates (default the file's)",
         MW_OPTION_CHOICE, &volume->space, .choices = mw_space_names},
        {"--units", "mm|cm|m|um", "The mesh's unit (default the file's)", MW_OPTION_CHOICE,
         &volume->units, .choices = mw_units_names},
        {"--spacing", "X,Y,Z", "The distance between samples, instead of the file's",
         MW_OPTION_NUMBERS, volume->spacing, .min = 1e-30, .max = 1e30, .length = 3},
        {"--dims", "X,Y,Z", "Read raw samples without a header, with X varying fastest",
         MW_OPTION_INTEGERS, volume->dims, .min = 1, .max = MW_MAX_SIDE, .length = 3},
        {"--type", "TYPE", "The type of raw samples, such as uint8, int16 or float32",
         MW_OPTION_CHOICE, &options->raw_type, .choices = mw_scalar_names},
        {"--endian", "little|big", "The byte order of raw samples (default little)",
         MW_OPTION_CHOICE, &volume->endian, .choices = mw_endian_names},
        {"--offset", "BYTES", "The bytes to skip before raw samples", MW_OPTION_NUMBER,
         &volume->offset, .max = 0x1p53},
        {0}};
    mw_options_add(options, added);
}

void mw_options_add_level(mw_options *options, mw_mesher_job *job) {
    const mw_option added[] = {{"--iso", "V|auto|bone|skin",
                                "The level of the surface (default auto)", MW_OPTION_CUSTOM, job,
                                .parse = parse_iso, .expected = "a number, auto, bone or skin"},
                               {0}};
    mw_options_add(options, added);
}

void mw_options_add_surface(mw_options *options, mw_mesher_job *job) {
    mw_options_add_level(options, job);
    const mw_option added[] = {{"--closed", NULL, "Cap the surface at the volume's border",
                                MW_OPTION_FLAG, .value = &job->closed},
                               {"--max-memory", "SIZE",
                                "A limit on memory, such as 512M (default half of the computer's)",
                                MW_OPTION_BYTES, .value = &job->max_memory},
                               {0}};
    mw_options_add(options, added);
}

void mw_options_add_editing(mw_options *options, mw_mesher_job *job) {
    const mw_option added[] = {
        {"--largest", NULL, "Keep only the largest piece", MW_OPTION_FLAG, .value = &job->largest},
        {"--min-volume", "V",
         "Drop the pieces and cavities that are smaller, in the mesh's unit cubed",
         MW_OPTION_NUMBER, &job->min_volume, .max = DBL_MAX},
        {"--smooth", "N", "Apply N rounds of smoothing, which keep the volume", MW_OPTION_INTEGER,
         &job->smooth, .max = MW_MAX_SMOOTHING},
        {"--simplify", "RATIO", "Keep this fraction of the triangles", MW_OPTION_NUMBER,
         &job->simplify, .min = 1e-9, .max = 1},
        {0}};
    mw_options_add(options, added);
}

/* One label can be any number, such as 0.5. A double cannot hold every whole one. */
static mw_status use_labels(const mw_options *options, const char *dashes, mw_error *error) {
    mw_volume_options *volume = options->volume;
    double number = NAN;
    if (volume->labels[0]) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "give %slabel or %slabels, not both", dashes,
                       dashes);
    }
    if (mw_parse_number(options->each_label, &number) && fabs(number) < 0x1p53) {
        volume->label = number;
        return MW_OK;
    }

    memcpy(volume->labels, options->each_label, sizeof volume->labels);
    volume->merged = true;
    if (!is_label_list(volume->labels)) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "%slabel: %.200s does not fit 64 bits", dashes,
                       volume->labels);
    }
    return MW_OK;
}

mw_status mw_options_validate(const mw_options *options, const mw_mesher_job *job,
                              mw_error *error) {
    mw_volume_options *volume = options->volume;
    if (!volume) {
        return MW_OK;
    }

    const char *dashes = options->undashed ? "" : "--";
    const bool is_raw = volume->dims[0] != 0;
    if (is_raw != (options->raw_type >= 0) ||
        (!is_raw && (volume->endian != 0 || volume->offset != 0))) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "raw samples need both %sdims and %stype", dashes,
                       dashes);
    }

    const char *conflicting = NULL;
    if (volume->inside != MW_INSIDE_ABOVE) {
        conflicting = "inside";
    } else if (job && !isnan(job->iso)) {
        conflicting = "iso";
    }
    if (options->each_label[0]) {
        MW_TRY(use_labels(options, dashes, error));
    }
    MW_TRY(mw_volume_options_check(volume, conflicting, dashes, error));

    if (is_raw) {
        volume->sample_type = (mw_scalar)options->raw_type;
    }
    return MW_OK;
}
