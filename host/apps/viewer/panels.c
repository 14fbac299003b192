#include "apps/viewer/panels.h"

#include "apps/viewer/state.h"

#include "base/platform/system.h"

#include "apps/viewer/commands.h"
#include "apps/viewer/editor_panel.h"
#include "apps/viewer/export.h"
#include "apps/viewer/lab_panel.h"
#include "apps/viewer/layout.h"
#include "apps/viewer/menus.h"
#include "apps/viewer/parts_panel.h"
#include "apps/viewer/scene_panel.h"
#include "apps/viewer/settings.h"
#include "apps/viewer/ui.h"
#include "scene/objects/emitter/emitter.h"
#include "scene/parts/draw.h"
#include "scene/parts/panel.h"

#include <GLFW/glfw3.h>
#include <string.h>

static void draw_playback(mw_viewer *viewer) {
    if (mw_scene_moves(viewer->scene)) {
        if (mw_ui_button(viewer->playing ? "Pause###play" : "Play###play", 0.25f, true)) {
            mw_viewer_play(viewer, !viewer->playing);
        }
        mw_ui_same_line();
        if (mw_ui_button("Step", 0.25f, false)) {
            mw_viewer_step(viewer);
        }
        mw_ui_same_line();
    }

    if (mw_scene_moves(viewer->scene) || viewer->editor.available) {
        if (mw_ui_button("Reset", 0.25f, false)) {
            mw_viewer_reset(viewer);
        }
        mw_ui_same_line();
    }
    if (mw_ui_button("Fit view", 0.25f, false)) {
        mw_viewer_frame(viewer);
    }
}

/* The top and side views help to place points exactly, so their buttons show only when there
 * are points to drag. */
static void draw_viewpoints(mw_viewer *viewer) {
    static const char *const labels[] = {"Perspective", "Top", "Side"};
    bool wanted = viewer->camera.viewpoint != MW_VIEW_PERSPECTIVE;
    for (const mw_object *object = viewer->scene->objects; object->type; object++) {
        wanted = wanted || (mw_object_handle(object, 0, &(mw_vec){0, 0, 0})) ||
                 mw_panel_of(object)->plot;
    }

    for (mw_viewpoint view = MW_VIEW_PERSPECTIVE; wanted && view <= MW_VIEW_SIDE; view++) {
        if (view != MW_VIEW_PERSPECTIVE) {
            mw_ui_same_line();
        }
        if (mw_ui_button(labels[view], 1.0f / 3, view == viewer->camera.viewpoint)) {
            mw_viewer_set_viewpoint(viewer, view);
        }
    }
}

/* Asking for a caption waits for the device, so while playing it is refreshed only now and then. */
static void refresh_caption(mw_viewer *viewer, mw_object *object) {
    if (!viewer->playing || viewer->was_timed || !object->caption[0]) {
        mw_viewer_check(viewer, mw_sharing_to_compute(viewer->sharing));
        mw_viewer_check(
            viewer, mw_panel_of(object)->caption(object, object->caption, sizeof object->caption));
    }
}

/* Describes the object's size. Leaves `text` alone if there is nothing worth saying. */
static void describe_counts(const mw_object *object, char *text, size_t size) {
    const bool is_leader = object->type->stage == MW_STAGE_LEADER;
    if (object->triangle_count > 0) {
        if (!is_leader) {
            snprintf(text, size, "%s vertices, %s triangles", mw_grouped(object->vertex_count).text,
                     mw_grouped(object->triangle_count).text);
        }
    } else if (!is_leader) {
        snprintf(text, size, "%s %s", mw_grouped(object->vertex_count).text,
                 object->type == &mw_emitter_type ? "particles" : "vertices");
    } else if (object->vertex_count > 1) {
        snprintf(text, size, "%s copies", mw_grouped(object->vertex_count).text);
    }
}

static void draw_counts(mw_viewer *viewer, mw_object *object) {
    char text[sizeof object->caption] = "";
    if (mw_panel_of(object)->caption) {
        refresh_caption(viewer, object);
        memcpy(text, object->caption, sizeof text);
    } else {
        describe_counts(object, text, sizeof text);
    }

    if (text[0]) {
        mw_ui_wrapped(MW_UI_DIM, text);
    }

    if (mw_draw_of(object)->is_chunked) {
        snprintf(text, sizeof text, "%s chunks in view", mw_grouped(object->chunks_drawn).text);
        mw_ui_text(MW_UI_DIM, text);
    }
}

static void draw_placeables(mw_viewer *viewer, mw_object *object) {
    for (int i = 0; mw_edit_of(object)->placeables && mw_edit_of(object)->placeables[i]; i++) {
        if (i % 2 == 1) {
            mw_ui_same_line();
        }
        if (mw_ui_button(mw_edit_of(object)->placeables[i], 0.5f,
                         viewer->placing_object == object && viewer->placeable == i) &&
            mw_viewer_begin_command(viewer)) {
            viewer->placing_object = object;
            viewer->placeable = i;
            mw_error_set(&viewer->notice, MW_OK, "Click on the ground");
        }
    }
}

static void draw_object(mw_viewer *viewer, mw_object *object, bool first) {
    char note[64];
    snprintf(note, sizeof note, "%s   %.2f ms", object->type->name, object->milliseconds);
    mw_ui_push_id(object->name);

    if (mw_ui_section(object->name, note, first)) {
        draw_counts(viewer, object);
        draw_placeables(viewer, object);
        if (object->warning[0]) {
            mw_ui_wrapped(MW_UI_ACCENT, object->warning);
        }
        if (object->parts) {
            mw_viewer_draw_parts(viewer, object);
        }
        mw_viewer_draw_settings(viewer, object);
        if (mw_export_of(object)->write_file) {
            mw_viewer_draw_export(viewer, object);
        }

        mw_ui_row("", NULL);
        if (mw_ui_button("Remove", 0, false)) {
            viewer->to_remove = object;
        }
        mw_ui_gap();
    }
    mw_ui_pop_id();
}

static void draw_side_panel(mw_viewer *viewer) {
    char clock[32];
    snprintf(clock, sizeof clock, "%.2f s", mw_scene_time(viewer->scene));
    mw_ui_title("Marchwind");
    mw_menus_draw_buttons(viewer);
    mw_ui_text(MW_UI_DIM, mw_viewer_name(viewer));
    if (mw_scene_moves(viewer->scene)) {
        mw_ui_text_right(MW_UI_PLAIN, clock);
    }

    mw_ui_gap();
    draw_playback(viewer);
    draw_viewpoints(viewer);
    mw_ui_gap();
    mw_editor_draw(viewer);

    const bool lab_is_first = mw_lab_comes_first(viewer);
    if (lab_is_first) {
        mw_lab_draw(viewer);
    }

    for (int i = 0; i < viewer->scene->object_count; i++) {
        draw_object(viewer, &viewer->scene->objects[i], i == 0);
    }
    if (viewer->to_remove) {
        mw_viewer_remove(viewer, viewer->to_remove);
        viewer->to_remove = NULL;
    }

    if (!lab_is_first) {
        mw_lab_draw(viewer);
    }
    mw_viewer_draw_scene_panel(viewer);
}

static void draw_status(const mw_viewer *viewer) {
    const mw_context *context = viewer->context;
    const bool opencl = context->backend == MW_BACKEND_OPENCL;
    char text[512];
    snprintf(text, sizeof text, "%s: %s   ·   buffers: %s",
             opencl ? mw_device_kind_name(context->device.kind) : "CPU", context->device.name,
             mw_interop_names[mw_sharing_path(viewer->sharing)]);
    mw_ui_text(MW_UI_DIM, text);

    snprintf(text, sizeof text, "%s quality   ·   %.1f ms a frame", mw_quality_names[viewer->shown],
             viewer->frame_time);
    mw_ui_text_right(MW_UI_DIM, text);
}

/* Draws the notice over the picture, until it expires or the user clicks it. */
static void draw_notice(mw_viewer *viewer, const mw_layout *parts) {
    const float line = mw_ui_line_height();
    const mw_ui_tone tone = viewer->notice.status != MW_OK ? MW_UI_ALERT : MW_UI_PLAIN;

    bool is_over = viewer->notice_ends > 0 && mw_milliseconds() > viewer->notice_ends;
    if (!is_over && viewer->notice.message[0] && viewer->menu == MW_MENU_NONE) {
        is_over = mw_ui_notice(tone, viewer->notice.message, parts->panel + line, line,
                               parts->width - parts->panel - 2 * line);
    }

    if (is_over) {
        viewer->notice.message[0] = '\0';
        viewer->notice_ends = 0;
    }
}

void mw_viewer_draw_panels(mw_viewer *viewer) {
    const mw_layout parts = mw_viewer_layout(viewer);
    if (!viewer->panel_hidden) {
        mw_ui_begin_panel("side", 0, 0, parts.panel, parts.height - parts.status, true);
        draw_side_panel(viewer);
        mw_ui_end_panel();

        mw_ui_begin_panel("status", 0, parts.height - parts.status, parts.width, parts.status,
                          false);
        draw_status(viewer);
        mw_ui_end_panel();
    }
    mw_viewer_finish_edit(viewer);

    draw_notice(viewer, &parts);
    mw_menus_draw(viewer);
}
