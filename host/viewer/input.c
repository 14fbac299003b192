/* The mouse, the keys and dropped files. */
#include "viewer/viewer.h"

#include "viewer/ui.h"

#include <GLFW/glfw3.h>

static mw_viewer *viewer_of(GLFWwindow *window) {
    return glfwGetWindowUserPointer(window);
}

/* ImGui knows where the cursor was a frame ago, which on a slow device is too late. */
static bool is_over_picture(const mw_viewer *viewer) {
    int area[4];
    int pixels[2];
    int size[2];
    mw_viewer_picture_area(viewer, area);
    glfwGetFramebufferSize(viewer->window, &pixels[0], &pixels[1]);
    glfwGetWindowSize(viewer->window, &size[0], &size[1]);

    const double scale = (double)pixels[0] / fmax(size[0], 1);
    return viewer->cursor[0] * scale >= area[0] && viewer->cursor[1] * scale < area[3] &&
           !mw_ui_has_popup();
}

static void on_button(GLFWwindow *window, int button, int action, int modifiers) {
    mw_viewer *viewer = viewer_of(window);
    if (action == GLFW_RELEASE) {
        viewer->dragging = -1;
    } else if (is_over_picture(viewer)) {
        viewer->dragging = modifiers & GLFW_MOD_SHIFT ? GLFW_MOUSE_BUTTON_RIGHT : button;
    }
}

static void on_cursor(GLFWwindow *window, double x, double y) {
    mw_viewer *viewer = viewer_of(window);
    int height = 0;
    glfwGetWindowSize(window, NULL, &height);
    const float right = (float)((x - viewer->cursor[0]) / fmax(height, 1));
    const float down = (float)((y - viewer->cursor[1]) / fmax(height, 1));
    viewer->cursor[0] = x;
    viewer->cursor[1] = y;
    if (viewer->dragging < 0) {
        return;
    }

    if (viewer->dragging == GLFW_MOUSE_BUTTON_LEFT) {
        mw_camera_orbit(&viewer->camera, right, down);
    } else {
        mw_camera_pan(&viewer->camera, right, down);
    }
    viewer->stale = viewer->changed = true;
}

static void on_scroll(GLFWwindow *window, double across, double notches) {
    (void)across;
    mw_viewer *viewer = viewer_of(window);
    if (is_over_picture(viewer)) {
        mw_camera_zoom(&viewer->camera, (float)notches);
        viewer->stale = viewer->changed = true;
    }
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int modifiers) {
    (void)scancode;
    mw_viewer *viewer = viewer_of(window);
    if (action == GLFW_RELEASE || mw_ui_wants_keys()) {
        return;
    }

    if (key == GLFW_KEY_PERIOD) {
        mw_viewer_step(viewer);
    } else if (action == GLFW_REPEAT) {
        return;
    } else if (key == GLFW_KEY_SPACE) {
        mw_viewer_play(viewer, !viewer->playing);
    } else if (key == GLFW_KEY_R) {
        mw_viewer_reset(viewer);
    } else if (key == GLFW_KEY_F) {
        mw_viewer_frame(viewer);
    } else if (key == GLFW_KEY_H) {
        viewer->panel_hidden = !viewer->panel_hidden;
        viewer->stale = viewer->changed = true;
    } else if (key == GLFW_KEY_Q && (modifiers & GLFW_MOD_CONTROL)) {
        glfwSetWindowShouldClose(window, GLFW_TRUE);
    }
}

static void on_drop(GLFWwindow *window, int count, const char **paths) {
    mw_viewer *viewer = viewer_of(window);
    if (count > 0) {
        snprintf(viewer->dropped, sizeof viewer->dropped, "%s", paths[0]);
    }
}

static void on_resize(GLFWwindow *window, int width, int height) {
    (void)width;
    (void)height;
    viewer_of(window)->stale = true;
}

void mw_viewer_listen(mw_viewer *viewer) {
    glfwSetWindowUserPointer(viewer->window, viewer);
    glfwGetCursorPos(viewer->window, &viewer->cursor[0], &viewer->cursor[1]);
    glfwSetMouseButtonCallback(viewer->window, on_button);
    glfwSetCursorPosCallback(viewer->window, on_cursor);
    glfwSetScrollCallback(viewer->window, on_scroll);
    glfwSetKeyCallback(viewer->window, on_key);
    glfwSetDropCallback(viewer->window, on_drop);
    glfwSetFramebufferSizeCallback(viewer->window, on_resize);
}
