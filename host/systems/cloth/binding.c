/* A particle takes the nearest skin that the cloth covers. An arm that hangs beside a waistband may
 * be nearer than the waist, but it does not face the way that the cloth does, and so counts as
 * further than it is.
 */
#include "systems/cloth/binding.h"

#include "geometry/measure.h"
#include "systems/character/solid.h"
#include "systems/cloth/cloth.h"
#include "systems/cloth/joint_weights.h"
#include "systems/cloth/pins.h"
#include "systems/collision/skin.h"

#include <stdlib.h>

/* The cloth does not cover skin if the cosine between their normals is below the first. Its
 * distance is then multiplied by the second, and the third is added, in metres. */
#define FACING_COSINE 0.5
#define FACING_FACTOR 3.0
#define FACING_PENALTY 0.03

/* The distance over which joints are blended, as a part of the size of the skin. */
#define BLEND 0.04

/* About this many particles decide which side is the outside. */
enum {
    SAMPLES = 1000
};

typedef struct nearest_search {
    const mw_reference_surface *skin;
    mw_vec point;
    mw_vec outside;    /* The cloth's normal, or zero while its outside is not known. */
    mw_moving_box box; /* It shrinks as nearer triangles are found. */

    double distance;
    size_t triangle;
    double weights[3];
    mw_vec normal;
} nearest_search;

static mw_status try_triangle(void *visitor, size_t triangle) {
    nearest_search *search = visitor;
    const uint32_t *numbers = mw_surface_corners(search->skin, KIND_TRIANGLE, triangle);
    mw_vec corners[3];
    for (int i = 0; i < 3; i++) {
        corners[i] = mw_surface_paths(search->skin)[numbers[i]].to;
    }

    double weights[3];
    mw_vec away = search->point;
    mw_nearest_on_triangle(search->point, corners, weights);
    for (int i = 0; i < 3; i++) {
        away = mw_add_scaled(away, corners[i], -weights[i]);
    }

    const mw_vec normal = mw_normalize(mw_area_normal(corners[0], corners[1], corners[2]));
    double distance = mw_length(away);
    if (mw_dot(normal, search->outside) < FACING_COSINE) {
        distance = FACING_FACTOR * distance + FACING_PENALTY;
    }
    if (!(distance < search->distance)) {
        return MW_OK;
    }

    search->box = mw_box_around(&(mw_path_segment){search->point, search->point}, 1, distance);
    search->distance = distance;
    search->triangle = triangle;
    search->normal = normal;
    for (int i = 0; i < 3; i++) {
        search->weights[i] = weights[i];
    }
    return MW_OK;
}

/* Starts from the triangle of the search before, which is usually near. */
static void find_nearest(nearest_search *search, mw_vec point, mw_vec outside) {
    search->point = point;
    search->outside = outside;
    search->distance = INFINITY;
    try_triangle(search, search->triangle);
    mw_reference_surface_visit(search->skin, KIND_TRIANGLE, &search->box, try_triangle, search);
}

static mw_vec normal_at(const mw_fabric *fabric, const mw_vec *positions, size_t particle) {
    mw_vec sum = {0, 0, 0};
    for (size_t i = fabric->corners.starts[particle]; i < fabric->corners.starts[particle + 1];
         i++) {
        const uint32_t *corners = fabric->triangles + (size_t)fabric->corners.corners[i] / 3 * 3;
        sum = mw_add(sum, mw_area_normal(positions[corners[0]], positions[corners[1]],
                                         positions[corners[2]]));
    }
    return mw_normalize(sum);
}

static mw_affine matrix_of(const mw_character *character, const mw_skin_binding *binding) {
    return mw_character_blend_joints(character, binding->joints, binding->joint_weights,
                                     MW_BINDING_JOINTS);
}

mw_vec mw_skinned_place(const mw_character *character, const mw_skin_binding *binding) {
    mw_vec rest = mw_vec_load(binding->offset);
    for (int i = 0; i < 3; i++) {
        rest = mw_add_scaled(rest, mw_character_morph_vertex(character, binding->corners[i]),
                             binding->weights[i]);
    }
    const mw_affine matrix = matrix_of(character, binding);
    return mw_affine_point(&matrix, rest);
}

/* Returns the vector that a matrix takes to `v`, or `v` if the matrix has collapsed. */
static mw_vec solve(const mw_affine *matrix, mw_vec v) {
    const double determinant = mw_affine_determinant(matrix);
    if (fabs(determinant) < 1e-30) {
        return v;
    }
    const mw_vec scaled = {mw_dot(v, mw_cross(matrix->y, matrix->z)),
                           mw_dot(v, mw_cross(matrix->z, matrix->x)),
                           mw_dot(v, mw_cross(matrix->x, matrix->y))};
    return mw_scale(scaled, 1 / determinant);
}

/* The cloth's outside is the side that faces as most of the nearest skin does. */
static void find_corners(const mw_cloth *cloth, const mw_reference_surface *skin,
                         const mw_vec *positions, mw_skin_binding *bindings) {
    const mw_vec origin = mw_vec_load(cloth->origin);
    nearest_search search = {.skin = skin};
    double agreement = 0;
    for (size_t i = 0; i < cloth->count; i += cloth->count / SAMPLES + 1) {
        find_nearest(&search, mw_add(positions[i], origin), (mw_vec){0, 0, 0});
        agreement += mw_dot(search.normal, normal_at(&cloth->fabric, positions, i));
    }

    for (size_t i = 0; i < cloth->count; i++) {
        const mw_vec normal = normal_at(&cloth->fabric, positions, i);
        find_nearest(&search, mw_add(positions[i], origin),
                     mw_scale(normal, agreement < 0 ? -1 : 1));

        mw_skin_binding *binding = &bindings[i];
        *binding = (mw_skin_binding){.follows = mw_cloth_find_pin(cloth, i) != NULL};
        for (int k = 0; k < 3; k++) {
            binding->corners[k] = mw_surface_corners(skin, KIND_TRIANGLE, search.triangle)[k];
            binding->weights[k] = (float)search.weights[k];
        }
    }
}

/* Gives each binding the offset with which the skin puts its particle where it is. */
static void find_offsets(const mw_cloth *cloth, const mw_character *character,
                         const mw_vec *positions, mw_skin_binding *bindings) {
    for (size_t i = 0; i < cloth->count; i++) {
        const mw_affine matrix = matrix_of(character, &bindings[i]);
        const mw_vec place = mw_add(positions[i], mw_vec_load(cloth->origin));
        const mw_vec away = mw_subtract(place, mw_skinned_place(character, &bindings[i]));
        mw_vec_store(solve(&matrix, away), bindings[i].offset);
    }
}

mw_status mw_cloth_bind(mw_cloth *cloth, const mw_character *character, mw_skin_binding *bindings) {
    mw_error *error = &cloth->context->error;
    MW_TRY(mw_fabric_find_corners(&cloth->fabric, error));

    /* The first instance's primitives come first. */
    mw_primitives first = character->solid.collider.skin->primitives;
    for (int kind = 0; kind < KINDS; kind++) {
        first.counts[kind] /= character->count;
    }

    mw_vec *positions = NULL;
    mw_reference_surface skin = {.primitives = NULL};
    mw_bounds bounds = mw_bounds_empty();
    mw_status status = MW_OK;
    MW_TRY_OR_CLEAN_UP(mw_cloth_fetch(cloth, &positions));
    MW_TRY_OR_CLEAN_UP(
        mw_reference_surface_resize(&skin, &first, character->rig.vertex_count, error));
    for (size_t i = 0; i < character->rig.vertex_count; i++) {
        mw_path_segment *path = &mw_surface_paths(&skin)[i];
        path->from = path->to = mw_character_skin_vertex(character, i);
        mw_bounds_add(&bounds, (const double[]){path->to.x, path->to.y, path->to.z});
    }
    MW_TRY_OR_CLEAN_UP(mw_reference_surface_fit(&skin, error));

    find_corners(cloth, &skin, positions, bindings);
    const double blend =
        BLEND * hypot(hypot(bounds.max[0] - bounds.min[0], bounds.max[1] - bounds.min[1]),
                      bounds.max[2] - bounds.min[2]);
    MW_TRY_OR_CLEAN_UP(mw_cloth_weigh_joints(cloth, &character->rig, blend, bindings));
    find_offsets(cloth, character, positions, bindings);

clean_up:
    free(positions);
    mw_reference_surface_release(&skin);
    return status;
}
