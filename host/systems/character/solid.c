#include "systems/character/solid.h"

#include "systems/collision/skin.h"

#include <stdlib.h>
#include <string.h>

/* Returns the joint that carries the most skin. */
static int find_main_joint(const mw_rig *rig, double *sums) {
    int main_joint = 0;
    for (size_t i = 0; i < rig->vertex_count * (size_t)rig->influences; i++) {
        if (rig->vertex_weights[i] > 0) {
            const uint32_t joint = rig->vertex_joints[i];
            sums[joint] += rig->vertex_weights[i];
            main_joint = sums[joint] > sums[main_joint] ? (int)joint : main_joint;
        }
    }
    return main_joint;
}

static void note_first_pose(mw_character *character) {
    const mw_rig *rig = &character->rig;
    mw_character_find_world(character, 0, rig->bone_count - 1);
    for (int i = 0; i < rig->joint_count; i++) {
        character->solid.joints[i] = mw_character_joint_matrix(character, i);
    }
    memcpy(character->solid.weights, character->weights, (size_t)rig->morph_count * sizeof(float));
}

mw_status mw_character_build_solid(mw_character *character, const uint32_t *indices,
                                   size_t triangle_count) {
    const mw_rig *rig = &character->rig;
    mw_character_solid *solid = &character->solid;
    solid->collider.context = character->context;
    solid->joints = calloc((size_t)rig->joint_count, sizeof(mw_affine));
    solid->weights = calloc((size_t)rig->morph_count + 1, sizeof(float));
    double *sums = calloc((size_t)rig->joint_count, sizeof(double));
    if (!solid->joints || !solid->weights || !sums) {
        free(sums);
        return MW_OUT_OF_MEMORY(&character->context->error);
    }
    solid->main_joint = find_main_joint(rig, sums);
    free(sums);

    note_first_pose(character);
    const double scale = cbrt(fabs(mw_affine_determinant(&solid->joints[solid->main_joint])));
    const mw_triangles mesh = {rig->positions, indices, rig->vertex_count, triangle_count};
    return mw_collider_make_skin(&solid->collider, &mesh, character->count, scale);
}

mw_status mw_character_move_solid(mw_character *character) {
    mw_character_solid *solid = &character->solid;
    if (!solid->collider.skin) {
        return MW_OK;
    }

    note_first_pose(character);
    const mw_pose pose =
        mw_affine_pose(&character->world[character->rig.joints[solid->main_joint].bone + 1]);
    return mw_collider_move_skin(&solid->collider, &character->positions, &character->normals,
                                 pose);
}

void mw_character_release_solid(mw_character *character) {
    mw_collider_release_skin(&character->solid.collider);
    free(character->solid.joints);
    free(character->solid.weights);
    character->solid = (mw_character_solid){.joints = NULL};
}

mw_vec mw_character_morph_vertex(const mw_character *character, size_t vertex) {
    const mw_rig *rig = &character->rig;
    mw_vec rest = mw_vec_load(rig->positions + 3 * vertex);
    for (int i = 0; i < rig->morph_count; i++) {
        const size_t own = vertex - rig->morphs[i].first_vertex;
        if (own < rig->morphs[i].vertex_count) {
            rest = mw_add_scaled(rest, mw_vec_load(rig->morphs[i].positions + 3 * own),
                                 character->solid.weights[i]);
        }
    }
    return rest;
}

mw_affine mw_character_blend_joints(const mw_character *character, const uint32_t *joints,
                                    const float *weights, size_t count) {
    mw_affine sum = {.origin = {0, 0, 0}};
    for (size_t i = 0; i < count; i++) {
        if (weights[i] != 0) {
            sum = mw_affine_add_scaled(&sum, &character->solid.joints[joints[i]], weights[i]);
        }
    }
    return sum;
}

mw_vec mw_character_skin_vertex(const mw_character *character, size_t vertex) {
    const mw_rig *rig = &character->rig;
    const size_t count = (size_t)rig->influences;
    const mw_affine matrix =
        mw_character_blend_joints(character, rig->vertex_joints + vertex * count,
                                  rig->vertex_weights + vertex * count, count);
    return mw_affine_point(&matrix, mw_character_morph_vertex(character, vertex));
}
