/* The core of the character type: how it starts, steps and is saved. */
#include "scene/object.h"
#include "device/context.h"
#include "io/gltf/gltf.h"
#include "io/records.h"
#include "io/rigs/figure.h"
#include "scene/objects/character/character.h"
#include "scene/objects/character/script.h"
#include "scene/objects/instances.h"
#include "scene/parts/export.h"
#include "scene/scene.h"
#include "scene/summary.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static mw_status reset_bends(const mw_character_settings *settings, mw_character_state *state,
                             mw_error *error) {
    const size_t count = (size_t)settings->count * (size_t)settings->goal_count;
    if (count != state->bends.count) {
        MW_TRY(mw_list_reserve(&state->bends, count + 1, 3 * sizeof(float), error));
        memset(state->bends.items, 0, count * 3 * sizeof(float));
        state->bends.count = count;
    }
    return MW_OK;
}

static mw_status try_script(mw_scene *scene, mw_object *object) {
    const mw_character_settings *settings = object->settings;
    mw_character_state *state = object->state;
    mw_error *error = &scene->context->error;
    for (int i = 0; i < settings->goal_count; i++) {
        mw_object *target = NULL;
        if (settings->goals[i].target[0]) {
            const mw_status status =
                mw_scene_require(scene, "target", settings->goals[i].target, &target);
            MW_TRY(MW_WRAP_ERROR(status, error, "goals[%d].", i));
        }
    }

    MW_TRY(mw_script_read(settings, &state->instances.asset, state->script, error));
    MW_TRY(reset_bends(settings, state, error));
    return mw_character_pose_copies(object, 0);
}

/* Reads the script again. If that fails, the character keeps its old one. */
static mw_status update(mw_scene *scene, mw_object *object) {
    mw_character_state *state = object->state;
    mw_script *old_script = state->script;
    mw_script *new_script = calloc(1, sizeof *new_script);
    if (!new_script) {
        return MW_OUT_OF_MEMORY(&scene->context->error);
    }

    state->script = new_script;
    const mw_status status = try_script(scene, object);
    if (status != MW_OK) {
        state->script = old_script;
        mw_script_release(new_script);
        return status;
    }
    mw_script_release(old_script);
    return MW_OK;
}

static mw_status save(mw_object *object, mw_record_writer *out) {
    const mw_character_state *state = object->state;
    MW_SAVE(out, "targets", state->targets);
    mw_records_put(out, "bends", state->bends.items, state->bends.count * 3 * sizeof(float));
    return MW_OK;
}

/* If the goals differ from the saved ones, the joints choose their sides afresh. */
static mw_status load(mw_object *object) {
    mw_character_state *state = object->state;
    void *bends = NULL;
    size_t count = 0;
    MW_TRY(MW_LOAD(object->saved, "targets", state->targets));
    MW_TRY(mw_records_view(object->saved, "bends", 3 * sizeof(float), &bends, &count));
    if (count > 0 && count == state->bends.count) {
        memcpy(state->bends.items, bends, count * 3 * sizeof(float));
    }
    return mw_character_pose_copies(object, 0);
}

static mw_status start(mw_scene *scene, mw_object *object) {
    const mw_character_settings *settings = object->settings;
    mw_error *error = &scene->context->error;
    mw_character_state *state = object->state;
    state->time = mw_scene_time(scene);
    state->seed = mw_scene_seed(scene, object);

    if (settings->model) {
        char path[MW_PATH_SIZE];
        MW_TRY(mw_name_beside(scene->path, settings->model, path, error));
        MW_TRY(mw_gltf_read(path, &state->instances.asset, error));
    } else {
        MW_TRY(mw_make_figure(&state->instances.asset, error));
    }

    snprintf(object->warning, sizeof object->warning, "%s", state->instances.asset.warning);
    MW_TRY(mw_instances_start(&state->instances, scene->context, settings->count));
    MW_TRY(update(scene, object));
    if (object->saved) {
        return load(object);
    }
    return mw_character_settle(scene, object);
}

static void stop(mw_object *object) {
    mw_character_state *state = object->state;
    mw_script_release(state->script);
    mw_instances_release(&state->instances);
    free(state->bends.items);
}

static mw_status step(mw_scene *scene, mw_object *object) {
    mw_character_state *state = object->state;
    state->time = mw_scene_next_time(scene);
    MW_TRY(mw_character_find_targets(scene, object));
    MW_TRY(reset_bends(object->settings, state, &scene->context->error));
    return mw_character_pose_copies(object, scene->settings.step);
}

static mw_status geometry(mw_object *object, mw_geometry *out) {
    mw_character_state *state = object->state;
    MW_TRY(mw_character_update_skin(object));
    return mw_instances_geometry(&state->instances, out);
}

static mw_status summarize(mw_object *object, json_t *summary) {
    const mw_character_state *state = object->state;
    const mw_rig *rig = &state->instances.asset.rig;
    json_t *clips = json_object();
    json_t *events = json_object();
    for (int i = 0; i < rig->clip_count; i++) {
        json_object_set_new(clips, rig->clips[i].name, json_real(mw_clip_duration(&rig->clips[i])));
    }

    for (size_t i = 0; i < state->script->clip_events.count; i++) {
        const char *name = ((const mw_clip_event *)state->script->clip_events.items)[i].name;
        json_object_set_new(events, name, json_integer(mw_character_count_events(object, name)));
    }
    json_object_update_new(summary, json_pack("{s:o, s:o}", "clips", clips, "events", events));

    mw_pose pose;
    MW_TRY(mw_character_root_pose(object, 0, &pose));
    mw_summarize_pose(&pose, summary);
    return MW_OK;
}

const mw_object_type mw_character_type = {
    .name = "character",
    .tables = {mw_character_params},
    .settings_size = sizeof(mw_character_settings),
    .state_size = sizeof(mw_character_state),
    .start = start,
    .stop = stop,
    .update = update,
    .step = step,
    .stage = MW_STAGE_LEADER,
    .pose = mw_character_root_pose,
    .save = save,
    .geometry = geometry,
    .summarize = summarize,
    .exporter = &mw_mesh_export,
    .draw = &mw_character_draw,
    .edit = &mw_character_edit,
    .interaction = &mw_character_interaction,
    .panel = &mw_character_panel,
};
