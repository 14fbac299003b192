/* What the user can ask of the viewer. */
#include "viewer/viewer.h"

#include "compute/clock.h"

#include <GLFW/glfw3.h>
#include <stdlib.h>
#include <string.h>

/* A slow device runs the scene slowly; catching up without a limit would freeze the window. */
#define STEPPING_BUDGET_MS 50.0
#define TIMING_INTERVAL_MS 500.0

/* Each command starts with this. */
static mw_status take_scene(mw_viewer *viewer) {
    viewer->stale = viewer->changed = true;
    viewer->notice = (mw_error){MW_OK, ""};
    return mw_sharing_to_compute(viewer->sharing);
}

static bool succeeded(mw_viewer *viewer, mw_status status) {
    if (status != MW_OK) {
        viewer->notice = viewer->context->error;
        viewer->changed = true;
    }
    return status == MW_OK;
}

static mw_status frame_scene(const mw_viewer *viewer, mw_scene *scene, mw_camera *camera) {
    int area[4];
    mw_viewer_picture_area(viewer, area);
    return mw_camera_frame(camera, scene,
                           area[2] > 0 && area[3] > 0 ? (float)area[2] / (float)area[3] : 1);
}

void mw_viewer_open(mw_viewer *viewer, const char *path, const mw_volume_options *options) {
    mw_scene *scene = NULL;
    mw_camera camera;
    if (!succeeded(viewer, take_scene(viewer)) ||
        !succeeded(viewer, mw_scene_open(viewer->context, path, options, &scene)) ||
        !succeeded(viewer, frame_scene(viewer, scene, &camera))) {
        mw_scene_destroy(scene);
        return;
    }

    mw_scene_destroy(viewer->scene);
    viewer->scene = scene;
    viewer->camera = camera;
    viewer->edited = NULL;
    viewer->frame_time = 0;
    mw_viewer_play(viewer, true);
    snprintf(viewer->path, sizeof viewer->path, "%s", path ? path : "");
    mw_viewer_suggest_export(viewer);

    char title[MW_PATH_SIZE + 16];
    snprintf(title, sizeof title, "%s - Marchwind", path ? mw_base_name(path) : "Showcase");
    glfwSetWindowTitle(viewer->window, title);
}

void mw_viewer_play(mw_viewer *viewer, bool playing) {
    viewer->playing = playing && mw_scene_moves(viewer->scene);
    viewer->owed = 0;
    viewer->changed = true;
}

void mw_viewer_step(mw_viewer *viewer) {
    mw_viewer_play(viewer, false);
    if (succeeded(viewer, take_scene(viewer))) {
        succeeded(viewer, mw_scene_step(viewer->scene, true));
    }
}

void mw_viewer_reset(mw_viewer *viewer) {
    if (succeeded(viewer, take_scene(viewer))) {
        succeeded(viewer, mw_scene_reset(viewer->scene));
    }
}

void mw_viewer_frame(mw_viewer *viewer) {
    if (succeeded(viewer, take_scene(viewer))) {
        succeeded(viewer, frame_scene(viewer, viewer->scene, &viewer->camera));
    }
}

void mw_viewer_change(mw_viewer *viewer, mw_object *object, const void *settings, bool restart) {
    if (succeeded(viewer, take_scene(viewer))) {
        succeeded(viewer, mw_scene_change(viewer->scene, object, settings, restart));
    }
}

void mw_viewer_export(mw_viewer *viewer, const mw_object *object) {
    char whole[MW_PATH_SIZE];
    if (succeeded(viewer, take_scene(viewer)) &&
        succeeded(viewer, object->type->export_mesh(viewer->scene, object, viewer->export_path))) {
        mw_error_set(&viewer->notice, MW_OK, "Exported to %s",
                     realpath(viewer->export_path, whole) ? whole : viewer->export_path);
    }
}

static mw_status step_while_owed(mw_viewer *viewer) {
    const double step = viewer->scene->settings.step;
    const double start = mw_milliseconds();

    /* Steps are only queued, so their cost is judged from the last time that they were timed. */
    for (double spent = 0; viewer->owed >= step && spent < STEPPING_BUDGET_MS;
         viewer->owed -= step) {
        const bool timed = mw_milliseconds() - viewer->last_timed > TIMING_INTERVAL_MS;
        MW_TRY(mw_sharing_to_compute(viewer->sharing));
        MW_TRY(mw_scene_step(viewer->scene, timed));
        viewer->last_timed = timed ? mw_milliseconds() : viewer->last_timed;
        viewer->stale = true;

        for (int i = 0; i < viewer->scene->object_count; i++) {
            spent +=
                viewer->scene->objects[i].type->step ? viewer->scene->objects[i].milliseconds : 0;
        }
        spent = fmax(spent, mw_milliseconds() - start);
    }
    viewer->owed = fmin(viewer->owed, step);
    return MW_OK;
}

void mw_viewer_advance(mw_viewer *viewer, double seconds) {
    if (viewer->playing) {
        viewer->owed += fmin(seconds, 0.25);
        viewer->playing = succeeded(viewer, step_while_owed(viewer));
    }
}
