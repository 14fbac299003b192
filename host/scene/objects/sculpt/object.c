/* The core of the sculpt type: its fields, and how it starts, steps and is saved. */

#include "geometry/measure.h"
#include "scene/objects/sculpt/sculpt.h"
#include "scene/objects/timeline.h"
#include "scene/params.h"
#include "scene/parts/export.h"
#include "scene/saving.h"
#include "systems/sculpt/sculpt.h"
#include "systems/sculpt/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const mw_param pull_params[] = {{MW_PARAM(mw_timed_pull, time, MW_PARAM_DOUBLE), .unit = "s",
                                        .max = 1e9, .help = "When the pull happens"},
                                       {MW_PARAM(mw_timed_pull, vertex, MW_PARAM_INT),
                                        .max = INT32_MAX, .help = "The vertex that is pulled"},
                                       {MW_PARAM(mw_timed_pull, amount, MW_PARAM_FLOAT),
                                        .min = -1000, .max = 1000, .initial = {1},
                                        .help = "Multiplies `pull`. A negative amount pushes"},
                                       {0}};

static const mw_param params[] = {
    {MW_PARAM(mw_sculpt_settings, mesh, MW_PARAM_PATH),
     .help = "A mesh file to use instead of the grid: any that Assimp reads, such as PLY, STL, OBJ "
             "or glTF"},
    {MW_PARAM(mw_sculpt_settings, pulls, MW_PARAM_LIST), .item = pull_params,
     .item_size = sizeof(mw_timed_pull), .count_offset = offsetof(mw_sculpt_settings, pull_count),
     .named_items = true, .help = "Pulls that happen at set times"},
    {MW_COLOR_PARAM(mw_sculpt_settings, color, 0.80, 0.52, 0.40),
     .help = "The colour of the surface"},
    {0}};

/* A mesh that is opened on its own can be of any size, so the pull is scaled to fit it. */
static void fit_pull(const mw_mesh *mesh, mw_sculpt_def *def) {
    const mw_bounds box = mw_mesh_measure(mesh).bounds;
    const double width =
        hypot(hypot(box.max[0] - box.min[0], box.max[1] - box.min[1]), box.max[2] - box.min[2]);
    if (width > 1e-4 && width < 1e6) {
        def->radius = (float)(0.1 * width);
        def->pull[1] = (float)(0.04 * width);
        def->min_height = (float)(box.min[1] - width);
        def->max_height = (float)(box.max[1] + width);
    }
}

static mw_status create(mw_scene *scene, mw_object *object, mw_sculpt **sculpt) {
    mw_sculpt_settings *settings = object->settings;
    const bool lone = !scene->path[0] && !object->saved && !object->mesh.positions;
    if (settings->mesh) {
        MW_TRY(mw_object_load_mesh(scene, object, settings->mesh, false));
    }
    if (settings->mesh && lone) {
        fit_pull(&object->mesh, &settings->def);
    }

    mw_sculpt_def def = settings->def;
    MW_USE_MESH(def, object->mesh);
    def.uvs = object->mesh.uvs;
    return mw_sculpt_create(scene->context, &def, sculpt);
}

static mw_status pull(mw_object *object, const void *item) {
    const mw_timed_pull *timed = item;
    return mw_sculpt_pull(mw_sculpt_of(object), timed->vertex, timed->amount);
}

static mw_status step(mw_scene *scene, mw_object *object) {
    return mw_timeline_step(&((mw_sculpt_state *)object->state)->pulls, scene, object);
}

static mw_status save(mw_object *object, mw_record_writer *out) {
    const mw_sculpt *sculpt = mw_sculpt_of(object);
    const size_t size = 3 * sizeof(float) * sculpt->def.vertex_count;
    MW_TRY(mw_save_buffer(sculpt->context, out, "positions", &sculpt->positions, 0, size));
    return mw_save_buffer(sculpt->context, out, "normals", &sculpt->normals, 0, size);
}

static mw_status load(mw_sculpt *sculpt, const mw_record_reader *saved) {
    const size_t size = 3 * sizeof(float) * sculpt->def.vertex_count;
    MW_TRY(mw_load_buffer(sculpt->context, saved, "positions", &sculpt->positions, 0, size));
    MW_TRY(mw_sculpt_adopt_positions(sculpt));
    return mw_load_buffer(sculpt->context, saved, "normals", &sculpt->normals, 0, size);
}

static mw_status start(mw_scene *scene, mw_object *object) {
    mw_error *error = &scene->context->error;
    const mw_sculpt_settings *settings = object->settings;
    mw_sculpt_state *state = object->state;
    state->pulls = MW_TIMELINE(settings->pulls, settings->pull_count, mw_timed_pull, pull);

    MW_TRY(create(scene, object, &state->sculpt));
    const size_t count = mw_sculpt_vertex_count(state->sculpt);
    for (int i = 0; i < settings->pull_count; i++) {
        if ((size_t)settings->pulls[i].vertex >= count) {
            return MW_FAIL(error, MW_ERROR_ARGUMENT,
                           "pulls[%d].vertex: %d is not between 0 and %zu", i,
                           settings->pulls[i].vertex, count - 1);
        }
    }

    if (object->saved) {
        MW_TRY(load(state->sculpt, object->saved));
    }
    return mw_timeline_start(&state->pulls, scene, object);
}

static void stop(mw_object *object) {
    mw_sculpt_state *state = object->state;
    mw_sculpt_destroy(state->sculpt);
    free(state->pulls.order);
}

static mw_status update(mw_scene *scene, mw_object *object) {
    (void)scene;
    return mw_sculpt_update(mw_sculpt_of(object),
                            &((const mw_sculpt_settings *)object->settings)->def);
}

static mw_status geometry(mw_object *object, mw_geometry *out) {
    *out = mw_sculpt_geometry(mw_sculpt_of(object));
    return MW_OK;
}

const mw_object_type mw_sculpt_type = {
    .name = "sculpt",
    .tables = {mw_sculpt_params, params},
    .settings_size = sizeof(mw_sculpt_settings),
    .state_size = sizeof(mw_sculpt_state),
    .start = start,
    .stop = stop,
    .update = update,
    .step = step,
    .save = save,
    .geometry = geometry,
    .exporter = &mw_mesh_export,
    .draw = &mw_sculpt_draw,
    .edit = &mw_sculpt_edit,
};
