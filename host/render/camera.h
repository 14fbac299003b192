/* A camera that orbits a target, and the part of the world that it is set up for. */
#ifndef MW_RENDER_CAMERA_H
#define MW_RENDER_CAMERA_H

#include "scene/scene.h"

#include <cglm/cglm.h>

typedef struct mw_camera {
    vec3 target;
    float yaw, pitch; /* Radians; at zero the camera looks along -Z. */
    float roll;
    float distance;
    float fov; /* Vertical, radians. */

    mw_viewpoint viewpoint;
    float lens;  /* The fov that it has in perspective. */
    bool is_led; /* By the objects that the scene names, until the user moves it. */

    /* The sphere in which shadows fall, and the height of the ground. */
    vec3 centre;
    float radius;
    float ground;
} mw_camera;

/* Looks at the scene as its file says, or else so that all of it fits a picture of this shape. */
mw_status mw_camera_frame(mw_camera *camera, mw_scene *scene, float aspect);

/* Before each picture: goes where the objects that lead it are. */
mw_status mw_camera_follow(mw_camera *camera, mw_scene *scene);

/* The moves are in heights of the picture. */
void mw_camera_orbit(mw_camera *camera, float right, float down);

/* Turns about the eye. */
void mw_camera_look(mw_camera *camera, float right, float down);

void mw_camera_pan(mw_camera *camera, float right, float down);

void mw_camera_zoom(mw_camera *camera, float notches);

/* In metres; `up` is the world's. */
void mw_camera_move(mw_camera *camera, float right, float up, float forward);

/* Moves the target along the line of sight. What is nearer than 2% of its distance is not drawn. */
void mw_camera_refocus(mw_camera *camera, float distance);

/* Through a point of the picture: -1 to 1 from its left and from its bottom. */
mw_ray mw_camera_ray(const mw_camera *camera, float aspect, float x, float y);

void mw_camera_eye(const mw_camera *camera, vec3 eye);

mw_view mw_camera_view(const mw_camera *camera);

void mw_camera_matrices(const mw_camera *camera, float aspect, mat4 view, mat4 projection);

#endif
