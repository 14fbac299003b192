#include "render/camera.h"

#define STEEPEST 1.55f
#define NEAREST 0.02f /* Of the distance to the target. */

/* `solid` holds the meshes and where things are going; `all` the particles too. `level`, that of a
 * floor, may stay NaN. */
static mw_status measure_scene(mw_scene *scene, mw_bounds *solid, mw_bounds *all, double *level) {
    *solid = *all = mw_bounds_empty();
    for (int i = 0; i < scene->object_count; i++) {
        mw_object *object = &scene->objects[i];
        size_t count = 0;
        mw_mesh_measures measures = {.centroid = {0}};
        mw_geometry geometry;
        MW_TRY(mw_object_drawn(object, &geometry));
        MW_TRY(geometry.parts ? MW_OK : mw_scene_measure(scene, object, &count, &measures));

        mw_look look = {.is_floor = false};
        object->type->look(object, &look);
        *level = look.is_floor ? fmax(*level, measures.centroid[1]) : *level;

        mw_bounds *into = geometry.points ? all : solid;
        if (count > 0 && !look.is_floor) {
            mw_bounds_add(into, measures.bounds.min);
            mw_bounds_add(into, measures.bounds.max);
        }
        if (object->type->reach) {
            object->type->reach(object, solid);
        }
    }

    if (solid->min[0] > solid->max[0]) {
        *solid = (mw_bounds){{-1, 0, -1}, {1, 1, 1}};
    }
    mw_bounds_add(all, solid->min);
    mw_bounds_add(all, solid->max);
    return MW_OK;
}

static void follow_settings(mw_camera *camera, const mw_camera_settings *settings) {
    vec3 away;
    for (int axis = 0; axis < 3; axis++) {
        camera->target[axis] =
            isnan(settings->target[axis]) ? camera->target[axis] : settings->target[axis];
        away[axis] = settings->position[axis] - camera->target[axis];
    }

    if (glm_vec3_norm(away) > 0) {
        camera->distance = glm_vec3_norm(away);
        camera->yaw = atan2f(away[0], away[2]);
        camera->pitch = glm_clamp(atan2f(away[1], hypotf(away[0], away[2])), -STEEPEST, STEEPEST);
    }
}

/* From how far the corners of a box around the target are just in the picture. */
static float fitting_distance(mw_camera *camera, const vec3 half, float aspect) {
    mat4 view;
    mat4 projection;
    camera->distance = camera->radius;
    mw_camera_matrices(camera, aspect, view, projection);

    float distance = camera->radius;
    for (int corner = 0; corner < 8; corner++) {
        vec3 seen = {corner & 1 ? half[0] : -half[0], corner & 2 ? half[1] : -half[1],
                     corner & 4 ? half[2] : -half[2]};
        glm_mat4_mulv3(view, seen, 0, seen);
        distance = fmaxf(distance, seen[2] + fmaxf(fabsf(seen[0]) * projection[0][0],
                                                   fabsf(seen[1]) * projection[1][1]));
    }
    return 1.04f * distance;
}

mw_status mw_camera_frame(mw_camera *camera, mw_scene *scene, float aspect) {
    mw_bounds solid;
    mw_bounds all;

    double level = NAN;
    MW_TRY(measure_scene(scene, &solid, &all, &level));

    /* Things that move live above a ground at 0; a scan just stands on it, wherever it is. */
    const double ground = !isnan(level)           ? level
                          : mw_scene_moves(scene) ? fmin(solid.min[1], 0)
                                                  : solid.min[1];
    all.min[1] = ground;

    vec3 half;
    *camera = (mw_camera){
        .yaw = -0.25f, .pitch = 0.22f, .fov = glm_rad(scene->camera.fov), .ground = (float)ground};
    for (int axis = 0; axis < 3; axis++) {
        camera->centre[axis] = camera->target[axis] = (float)((all.min[axis] + all.max[axis]) / 2);
        half[axis] = (float)((all.max[axis] - all.min[axis]) / 2);
    }
    camera->radius = fmaxf(glm_vec3_norm(half), 1e-9f);
    camera->ground -= 0.002f * camera->radius;
    camera->distance = fitting_distance(camera, half, aspect);

    /* A close view of a wide scene gets sharp shadows near its target. */
    follow_settings(camera, &scene->camera);
    if (0.6f * camera->distance < camera->radius) {
        camera->radius = 0.6f * camera->distance;
        glm_vec3_copy(camera->target, camera->centre);
    }
    return MW_OK;
}

void mw_camera_orbit(mw_camera *camera, float right, float down) {
    camera->yaw = remainderf(camera->yaw - 3.5f * right, 2 * GLM_PIf);
    camera->pitch = glm_clamp(camera->pitch + 3.5f * down, -STEEPEST, STEEPEST);
}

void mw_camera_look(mw_camera *camera, float right, float down) {
    vec3 before;
    vec3 after;
    mw_camera_eye(camera, before);
    mw_camera_orbit(camera, 0.4f * right, 0.4f * down);
    mw_camera_eye(camera, after);
    glm_vec3_sub(before, after, before);
    glm_vec3_add(camera->target, before, camera->target);
}

void mw_camera_move(mw_camera *camera, float right, float up, float forward) {
    mat4 view;
    mat4 projection;
    mw_camera_matrices(camera, 1, view, projection);
    for (int axis = 0; axis < 3; axis++) {
        camera->target[axis] += right * view[axis][0] - forward * view[axis][2];
    }
    camera->target[1] += up;
}

void mw_camera_refocus(mw_camera *camera, float distance) {
    mw_camera_move(camera, 0, 0, distance - camera->distance);
    camera->distance = distance;
}

mw_ray mw_camera_ray(const mw_camera *camera, float aspect, float x, float y) {
    mat4 view;
    mat4 projection;
    mw_ray ray = {.reach = INFINITY};
    mw_camera_matrices(camera, aspect, view, projection);
    mw_camera_eye(camera, ray.origin);
    for (int axis = 0; axis < 3; axis++) {
        ray.direction[axis] = x * view[axis][0] / projection[0][0] +
                              y * view[axis][1] / projection[1][1] - view[axis][2];
    }
    glm_vec3_normalize(ray.direction);
    return ray;
}

void mw_camera_pan(mw_camera *camera, float right, float down) {
    mat4 view;
    mat4 projection;
    mw_camera_matrices(camera, 1, view, projection);

    const float height = 2 * camera->distance * tanf(camera->fov / 2);
    for (int axis = 0; axis < 3; axis++) {
        camera->target[axis] += height * (down * view[axis][1] - right * view[axis][0]);
    }
}

void mw_camera_zoom(mw_camera *camera, float notches) {
    camera->distance = glm_clamp(camera->distance * powf(0.88f, notches), 0.01f * camera->radius,
                                 200 * camera->radius);
}

void mw_camera_eye(const mw_camera *camera, vec3 eye) {
    const float level = camera->distance * cosf(camera->pitch);
    eye[0] = camera->target[0] + level * sinf(camera->yaw);
    eye[1] = camera->target[1] + camera->distance * sinf(camera->pitch);
    eye[2] = camera->target[2] + level * cosf(camera->yaw);
}

mw_view mw_camera_view(const mw_camera *camera) {
    mw_view view = {.near = NEAREST * camera->distance};
    mw_camera_eye(camera, view.eye);
    for (int axis = 0; axis < 3; axis++) {
        view.forward[axis] = (camera->target[axis] - view.eye[axis]) / camera->distance;
    }
    return view;
}

void mw_camera_matrices(const mw_camera *camera, float aspect, mat4 view, mat4 projection) {
    vec3 eye;
    vec3 target = {camera->target[0], camera->target[1], camera->target[2]};
    mw_camera_eye(camera, eye);
    glm_lookat(eye, target, GLM_YUP, view);
    glm_perspective(camera->fov, aspect, NEAREST * camera->distance,
                    60 * (camera->distance + camera->radius), projection);
}
