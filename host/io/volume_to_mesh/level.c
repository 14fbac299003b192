#include "io/volume_to_mesh/level.h"

#include "io/volumes/samples.h"

#include <math.h>

/* Any CT has something darker than this, if it is in Hounsfield units. Fat is about -100. */
#define DARK_IN_A_CT (-50)

mw_status mw_open_at_level(mw_slab_reader *reader, mw_context *context, mw_volume *volume,
                           const mw_mesher_job *job, mw_iso_choice *level) {
    MW_TRY(mw_slab_reader_open(reader, context, volume, job));
    if (mw_use_given_iso(volume, job->iso, level)) {
        return MW_OK;
    }

    MW_TRY(mw_slab_reader_choose_iso(reader, level));
    if (!mw_switch_to_labels(volume, level)) {
        return MW_OK;
    }
    mw_slab_reader_close(reader);
    return mw_slab_reader_open(reader, context, volume, job);
}

static mw_status explain_nothing_chosen(const mw_volume_options *options, mw_error *error) {
    if (!isnan(options->label)) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "no sample has the label %.15g", options->label);
    }
    if (options->labels[0]) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "no sample has one of the labels %.200s",
                       options->labels);
    }
    return MW_FAIL(error, MW_ERROR_ARGUMENT, "no sample lies between %.7g and %.7g",
                   options->between[0], options->between[1]);
}

static mw_status explain_empty_mesh(const mw_slab_reader *reader, double iso, const double range[2],
                                    mw_error *error) {
    const mw_volume *volume = reader->volume;
    const bool is_fixed = !isnan(mw_volume_fixed_iso(volume));
    if (reader->histogram.lowest > reader->histogram.highest) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "it has no finite sample, and so no surface");
    }
    if (is_fixed && range[1] < iso) {
        return explain_nothing_chosen(&volume->options, error);
    }
    if (!is_fixed && (iso < range[0] || iso > range[1])) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT,
                       "the iso value %.7g is outside the data, which run from %.7g to %.7g", iso,
                       range[0], range[1]);
    }

    if (volume->dims[0] == 1 || volume->dims[1] == 1 || volume->dims[2] == 1) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT,
                       "it is one sample thick, and has a surface only with --closed");
    }
    if (is_fixed) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT,
                       "all of its samples are inside; --closed gives their box");
    }
    return MW_FAIL(error, MW_ERROR_ARGUMENT,
                   "at the iso value %.7g all of the data, which run from %.7g to %.7g, are "
                   "inside; --closed gives their box",
                   iso, range[0], range[1]);
}

/* With `closed`, a volume that is all inside gives its box, which is not an error. */
mw_status mw_check_surface(const mw_slab_reader *reader, double iso, const mw_mesh *mesh,
                           mw_error *error) {
    const mw_volume *volume = reader->volume;
    const mw_mesher_job *job = reader->job;
    const mw_histogram *seen = &reader->histogram;
    const double ends[2] = {mw_volume_to_value(volume, seen->below ? -INFINITY : seen->lowest),
                            mw_volume_to_value(volume, seen->above ? INFINITY : seen->highest)};
    const double range[2] = {fmin(ends[0], ends[1]), fmax(ends[0], ends[1])};
    const bool is_beyond = isnan(mw_volume_fixed_iso(volume)) && (iso < range[0] || iso > range[1]);

    if (seen->nans > 0) {
        mw_job_warn(job, volume, "%s samples are NaN, and count as outside",
                    mw_grouped(seen->nans).text);
    }
    if (job->iso_is_hounsfield && range[0] > DARK_IN_A_CT) {
        mw_job_warn(job, volume,
                    "bone and skin are for a CT in Hounsfield units, where air is -1000; these "
                    "data run from %.7g to %.7g",
                    range[0], range[1]);
    }
    if (mesh->triangle_count == 0 || (is_beyond && !job->closed && !volume->own_closed)) {
        return explain_empty_mesh(reader, iso, range, error);
    }

    if (is_beyond) {
        mw_job_warn(job, volume,
                    "the iso value %.7g is outside the data, which run from %.7g to %.7g", iso,
                    range[0], range[1]);
    }
    return MW_OK;
}
