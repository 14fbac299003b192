/* The core of the isosurface type: its fields, and how it starts, steps and is saved. */

#include "device/buffer.h"
#include "device/geometry.h"
#include "io/volumes/auto_iso.h"
#include "io/volumes/volume.h"
#include "scene/objects/isosurface/isosurface.h"
#include "scene/params.h"
#include "scene/scene.h"
#include "systems/isosurface/isosurface.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

static const mw_param params[] = {
    {MW_PARAM(mw_isosurface_settings, volume, MW_PARAM_PATH),
     .help = "A file that `mesh` reads, relative to the scene. Without one, a built-in sculpture 1 "
             "m wide"},
    {MW_PARAM(mw_isosurface_settings, iso, MW_PARAM_DOUBLE), .min = -DBL_MAX, .max = DBL_MAX,
     .initial = {NAN}, .live = true,
     .help = "The value at which the surface lies. `auto` chooses one, as `mesh` does"},
    {MW_PARAM(mw_isosurface_settings, smooth, MW_PARAM_INT), .max = MW_MAX_SMOOTHING,
     .initial = {10}, .hidden = true, .help = "Rounds of smoothing for the parts of `labels`"},
    {MW_PARAM(mw_isosurface_settings, closed, MW_PARAM_BOOL),
     .help = "Caps the surface at the volume's border"},
    {MW_PARAM(mw_isosurface_settings, upright, MW_PARAM_BOOL),
     .help = "Turns the volume's Z axis up, and a patient to face +Z, before anything else"},
    {MW_POSITION_PARAM(mw_isosurface_settings, position),
     .help = "Where the volume's origin is placed, after scaling and rotating"},
    {MW_ROTATION_PARAM(mw_isosurface_settings, rotation)},
    {MW_RIDE_PARAM(mw_isosurface_settings)},
    {MW_PARAM(mw_isosurface_settings, scale, MW_PARAM_FLOAT), .min = 1e-9, .max = 1e9,
     .initial = {1}, .help = "Metres for each unit of the volume's world coordinates"},
    {MW_COLOR_PARAM(mw_isosurface_settings, color, 0.93, 0.84, 0.74),
     .help = "The colour of the surface"},
    {0}};

/*
 * Fills the bars under the iso slider. They are on a log scale, or a scan's background would dwarf
 * the rest.
 */
static void describe_levels(const mw_volume *volume, const mw_histogram *histogram,
                            mw_levels *levels) {
    const bool any = histogram->lowest <= histogram->highest;
    const double ends[2] = {any ? mw_volume_to_value(volume, histogram->lowest) : 0,
                            any ? mw_volume_to_value(volume, histogram->highest) : 0};
    levels->lowest = fmin(ends[0], ends[1]);
    levels->highest = fmax(ends[0], ends[1]);
    levels->inside_below = volume->options.inside == MW_INSIDE_BELOW;

    double tallest = 1;
    levels->bar_count = 1;
    for (int bin = 0; bin < MW_HISTOGRAM_BINS; bin++) {
        tallest = fmax(tallest, (double)histogram->bins[bin]);
        if (histogram->bins[bin]) {
            levels->bar_count = bin + 1;
        }
    }

    for (int bar = 0; bar < levels->bar_count; bar++) {
        const int bin = ends[0] <= ends[1] ? bar : levels->bar_count - 1 - bar;
        levels->bars[bar] = (float)(log1p((double)histogram->bins[bin]) / log1p(tallest));
    }
}

/* Reads the samples into a new surface, and chooses their level unless it is given. */
static mw_status load_samples(mw_context *context, mw_object *object, mw_histogram *histogram,
                              mw_iso_choice *level) {
    const mw_isosurface_settings *settings = object->settings;
    mw_isosurface_state *state = object->state;
    mw_volume *volume = state->volume;
    const bool is_given = mw_use_given_iso(volume, settings->iso, level);

    mw_isosurface_def def = mw_volume_surface_def(volume);
    def.closed = settings->closed;
    mw_isosurface_place(settings, volume, def.to_world);
    mw_isosurface_destroy(state->surface);
    MW_TRY(mw_isosurface_create_unfilled(context, &def, def.dims[2], &state->surface));
    MW_TRY(mw_plane_shifts_set(context, &def, (const double *)volume->plane_offsets,
                               &state->surface->shifts));

    const size_t count = mw_volume_plane_samples(volume) * (size_t)def.dims[2];
    void *samples = NULL;
    mw_status status = MW_OK;
    MW_TRY(mw_isosurface_map_samples(state->surface, MW_ACCESS_WRITE, &samples));
    MW_TRY_OR_CLEAN_UP(mw_volume_read(volume, 0, def.dims[2], samples, &context->error));

    *histogram = mw_histogram_start(def.sample_type);
    mw_histogram_measure(histogram, samples, count);
    mw_histogram_count(histogram, samples, count);
    if (!is_given) {
        status = mw_choose_iso_of_whole(volume, histogram, samples, level, &context->error);
    }

clean_up:
    return mw_first_failure(status, mw_buffer_unmap(context, &state->surface->samples, samples));
}

static mw_status update(mw_scene *scene, mw_object *object) {
    const mw_isosurface_settings *settings = object->settings;
    mw_isosurface_state *state = object->state;
    if (!state->surface || settings->iso == state->extracted) {
        return MW_OK;
    }

    const double start = mw_context_clock(scene->context);
    state->extracted = NAN;
    MW_TRY(
        mw_isosurface_extract(state->surface, mw_volume_to_sample(state->volume, settings->iso)));
    MW_TRY(mw_context_finish(scene->context));
    state->extracted = settings->iso;
    object->milliseconds = mw_context_clock(scene->context) - start;
    return MW_OK;
}

static void note_warnings(mw_object *object, const mw_histogram *histogram,
                          const mw_iso_choice *level) {
    const mw_isosurface_state *state = object->state;
    char message[sizeof object->warning] = "";
    if (state->surface->vertex_count == 0) {
        snprintf(message, sizeof message,
                 "it has no surface at %.7g; its data run from %.7g to %.7g", level->value,
                 state->levels.lowest, state->levels.highest);
    } else if (histogram->nans > 0) {
        snprintf(message, sizeof message, "%s samples are NaN, and count as outside",
                 mw_grouped(histogram->nans).text);
    } else if (!level->is_plain) {
        snprintf(message, sizeof message, "the iso value is %.7g: %s", level->value, level->reason);
    } else {
        return;
    }
    mw_isosurface_warn(object, message);
}

/* What was chosen goes into the settings, so that a saved scene gives the same surface. */
static mw_status start_surface(mw_scene *scene, mw_object *object) {
    mw_isosurface_settings *settings = object->settings;
    mw_isosurface_state *state = object->state;
    mw_histogram histogram;
    mw_iso_choice level;
    MW_TRY(load_samples(scene->context, object, &histogram, &level));
    if (mw_switch_to_labels(state->volume, &level)) {
        snprintf(settings->options.labels, sizeof settings->options.labels, "all");
        settings->options.merged = true;
        MW_TRY(load_samples(scene->context, object, &histogram, &(mw_iso_choice){.sample = 0}));
    }
    settings->iso = level.value;
    settings->options.frame = state->volume->frame;
    settings->options.channel = state->volume->channel;

    describe_levels(state->volume, &histogram, &state->levels);
    object->levels = &state->levels;
    state->extracted = NAN;
    MW_TRY(update(scene, object));
    note_warnings(object, &histogram, &level);
    return MW_OK;
}

static mw_status start(mw_scene *scene, mw_object *object) {
    const mw_isosurface_settings *settings = object->settings;
    mw_isosurface_state *state = object->state;
    MW_TRY(mw_isosurface_open_volume(scene, settings, &state->volume));
    object->warning[0] = '\0';
    for (int i = 0; i < state->volume->warning_count; i++) {
        mw_isosurface_warn(object, state->volume->warnings[i]);
    }

    if (mw_wants_parts(&settings->options)) {
        return mw_isosurface_start_parts(scene->context, object);
    }
    return start_surface(scene, object);
}

static void stop(mw_object *object) {
    mw_isosurface_state *state = object->state;
    object->levels = NULL;
    object->parts = NULL;
    mw_isosurface_stop_parts(state);
    mw_isosurface_destroy(state->surface);
    mw_volume_close(state->volume);
}

static mw_status geometry(mw_object *object, mw_geometry *out) {
    const mw_isosurface_state *state = object->state;
    if (state->surface) {
        *out = mw_isosurface_geometry(state->surface);
    } else {
        *out = (mw_geometry){state->labels.mesh.vertex_count, state->labels.mesh.triangle_count,
                             .positions = &state->positions, .normals = &state->normals,
                             .indices = &state->indices};
    }
    out->pose = mw_object_leader_name(object) ? &object->leader_pose : NULL;
    return MW_OK;
}

static mw_status find_pose(mw_object *object, double time, mw_pose *pose) {
    (void)time;
    const mw_isosurface_settings *settings = object->settings;
    *pose = mw_object_placed(object, settings->position, settings->rotation);
    return MW_OK;
}

const mw_object_type mw_isosurface_type = {
    .name = "isosurface",
    .tables = {mw_volume_params, params},
    .settings_size = sizeof(mw_isosurface_settings),
    .state_size = sizeof(mw_isosurface_state),
    .start = start,
    .stop = stop,
    .update = update,
    .geometry = geometry,
    .pose = find_pose,
    .draw = &mw_isosurface_draw,
    .exporter = &mw_isosurface_export,
};
