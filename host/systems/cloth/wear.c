#include "systems/cloth/wear.h"

#include "systems/character/solid.h"
#include "systems/cloth/origin.h"
#include "systems/cloth/pins.h"
#include "systems/collision/skin.h"

#include <stdlib.h>

static mw_skin_binding *bindings_of(const mw_cloth *cloth) {
    return cloth->wear.bindings.items;
}

static mw_vec skinned_place(const mw_cloth *cloth, size_t particle) {
    return mw_skinned_place(cloth->wear.character, &bindings_of(cloth)[particle]);
}

static mw_status make_room(mw_cloth *cloth) {
    mw_error *error = &cloth->context->error;
    MW_TRY(
        mw_list_resize_zeroed(&cloth->wear.bindings, cloth->count, sizeof(mw_skin_binding), error));
    return mw_list_resize_zeroed(&cloth->wear.places, cloth->count, sizeof(mw_path_segment), error);
}

static mw_status put_on(mw_cloth *cloth, mw_character *character) {
    cloth->wear.character = character;
    cloth->wear.rig_vertices = character->rig.vertex_count;
    cloth->wear.rig_joints = character->rig.joint_count;
    for (size_t i = 0; i < cloth->count; i++) {
        ((mw_path_segment *)cloth->wear.places.items)[i].to = skinned_place(cloth, i);
    }
    cloth->wear.has_places = true;
    return mw_obstacles_add(cloth->context, &cloth->obstacles, mw_cloth_wearer_skin(cloth));
}

mw_status mw_cloth_wear(mw_cloth *cloth, mw_character *character, float max_stray) {
    if (!cloth) {
        return MW_ERROR_ARGUMENT;
    }
    mw_error *error = &cloth->context->error;
    if (character && (character->context != cloth->context || !character->solid.collider.skin)) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT,
                       "character: it belongs to another context, or mw_character_make_solid() was "
                       "not called for it");
    }
    if (!(max_stray >= 0)) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "max_stray: %g is not 0 or more", max_stray);
    }

    mw_obstacles_remove(&cloth->obstacles, mw_cloth_wearer_skin(cloth));
    cloth->wear.character = NULL;
    cloth->wear.max_stray = max_stray;
    if (!character) {
        return MW_OK;
    }
    MW_TRY(make_room(cloth));
    MW_TRY(mw_cloth_bind(cloth, character, bindings_of(cloth)));
    return put_on(cloth, character);
}

static bool is_valid(const mw_skin_binding *binding, const mw_rig *rig) {
    for (int i = 0; i < MW_BINDING_JOINTS; i++) {
        if (binding->joints[i] >= (uint32_t)rig->joint_count ||
            !(fabsf(binding->joint_weights[i]) <= 2)) {
            return false;
        }
    }
    for (int i = 0; i < 3; i++) {
        if (binding->corners[i] >= rig->vertex_count || !(fabsf(binding->weights[i]) <= 2) ||
            !(fabsf(binding->offset[i]) < CLOTH_LIMIT)) {
            return false;
        }
    }
    return true;
}

mw_status mw_cloth_restore_bindings(mw_cloth *cloth, mw_character *character,
                                    const mw_skin_binding *bindings) {
    MW_TRY(make_room(cloth));
    for (size_t i = 0; i < cloth->fabric.vertex_count; i++) {
        if (!is_valid(&bindings[i], &character->rig)) {
            return MW_FAIL(&cloth->context->error, MW_ERROR_FILE,
                           "its saved state does not fit the skin of its wearer");
        }
        bindings_of(cloth)[mw_fabric_particle(&cloth->fabric, i)] = bindings[i];
    }
    return put_on(cloth, character);
}

mw_status mw_cloth_copy_bindings(mw_cloth *cloth, mw_skin_binding **bindings) {
    *bindings = calloc(cloth->fabric.vertex_count, sizeof **bindings);
    if (!*bindings) {
        return MW_OUT_OF_MEMORY(&cloth->context->error);
    }
    for (size_t i = 0; i < cloth->fabric.vertex_count; i++) {
        (*bindings)[i] = bindings_of(cloth)[mw_fabric_particle(&cloth->fabric, i)];
    }
    return MW_OK;
}

bool mw_cloth_change_wearer(mw_cloth *cloth, mw_character *character) {
    if (!cloth->wear.character || cloth->wear.rig_vertices != character->rig.vertex_count ||
        cloth->wear.rig_joints != character->rig.joint_count) {
        return false;
    }
    cloth->wear.character = character;
    return true;
}

/* A pin that does not follow the skin is carried too, and then goes to where it was sent. */
static mw_status follow_teleport(mw_cloth *cloth, double seconds) {
    const mw_obstacle *obstacle = mw_obstacles_find(&cloth->obstacles, mw_cloth_wearer_skin(cloth));
    if (!obstacle || !mw_obstacle_teleports(obstacle, seconds)) {
        return MW_OK;
    }

    const mw_pose back = mw_pose_inverse(&obstacle->from);
    const mw_pose jump = mw_pose_compose(&obstacle->collider->pose, &back);
    for (size_t i = 0; i < cloth->count; i++) {
        mw_vec *place = &((mw_path_segment *)cloth->wear.places.items)[i].to;
        *place = mw_pose_transform(&jump, *place);
    }
    return mw_cloth_carry(cloth, &jump);
}

mw_status mw_cloth_follow_wearer(mw_cloth *cloth, double seconds) {
    if (!cloth->wear.character) {
        return MW_OK;
    }
    MW_TRY(follow_teleport(cloth, seconds));

    for (size_t i = 0; i < cloth->pins.count; i++) {
        mw_pin *pin = &mw_cloth_pins(cloth)[i];
        if (bindings_of(cloth)[pin->particle].follows) {
            mw_cloth_send_pin(cloth, pin, skinned_place(cloth, pin->particle));
        }
    }

    for (size_t i = 0; i < cloth->count && mw_cloth_limits_stray(cloth); i++) {
        mw_path_segment *path = (mw_path_segment *)cloth->wear.places.items + i;
        const mw_vec place = skinned_place(cloth, i);
        *path = (mw_path_segment){cloth->wear.has_places ? path->to : place, place};
    }
    cloth->wear.has_places = mw_cloth_limits_stray(cloth);
    return MW_OK;
}
