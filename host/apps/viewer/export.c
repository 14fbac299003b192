#include "apps/viewer/export.h"

#include "apps/viewer/state.h"

#include "apps/viewer/commands.h"
#include "apps/viewer/lab.h"
#include "apps/viewer/ui.h"
#include "scene/files/state.h"
#include "scene/files/writer.h"
#include "scene/parts/export.h"

#include <string.h>

/* Returns whether `path` may be written. If it exists, the first attempt warns and is refused. */
static bool may_write(mw_viewer *viewer, const char *path) {
    const bool asks = mw_path_exists(path) && strcmp(path, viewer->may_replace) != 0;
    snprintf(viewer->may_replace, sizeof viewer->may_replace, "%s", asks ? path : "");
    if (asks) {
        mw_error_set(&viewer->notice, MW_OK, "%s exists. Press again to replace it.", path);
        viewer->changed = true;
    }
    return !asks;
}

static void export_object(mw_viewer *viewer, mw_object *object, const char *path) {
    const mw_export_part *exporter = object->type->exporter;
    if (!may_write(viewer, path) || !mw_viewer_begin_command(viewer) ||
        !mw_viewer_check(viewer, exporter->write_file(viewer->scene, object, path))) {
        return;
    }

    const char *native = exporter->native_suffix;
    const bool saved = native && mw_has_suffix(path, native);
    if (saved || !native) {
        object->unsaved = false;
    }

    char absolute[MW_PATH_SIZE];
    mw_error_set(&viewer->notice, MW_OK, "%s to %s", saved ? "Saved" : "Exported",
                 mw_real_path(path, absolute) ? absolute : path);
}

void mw_viewer_save_state(mw_viewer *viewer) {
    char path[sizeof viewer->own_state];
    snprintf(path, sizeof path, "%s.state", viewer->stem);
    mw_lab_release(viewer);
    if ((strcmp(path, viewer->own_state) == 0 || may_write(viewer, path)) &&
        mw_viewer_begin_command(viewer) &&
        mw_viewer_check(viewer, mw_scene_save(viewer->scene, path))) {
        memcpy(viewer->own_state, path, sizeof path);
        for (int i = 0; i < viewer->scene->object_count; i++) {
            viewer->scene->objects[i].unsaved = false;
        }
        mw_error_set(&viewer->notice, MW_OK, "Saved to %s", path);
    }
}

void mw_viewer_load_state(mw_viewer *viewer) {
    char path[sizeof viewer->own_state];
    snprintf(path, sizeof path, "%s.state", viewer->stem);
    const mw_scene_source source = mw_scene_source_of(path);
    const mw_camera camera = viewer->camera;
    const bool playing = viewer->playing;
    if (mw_viewer_open(viewer, &source, false)) {
        viewer->camera = camera;
        mw_viewer_play(viewer, playing);
        memcpy(viewer->own_state, path, sizeof path);
        mw_error_set(&viewer->notice, MW_OK, "Loaded %s", path);
    }
}

void mw_viewer_write_scene(mw_viewer *viewer) {
    char path[MW_PATH_SIZE + 16];
    snprintf(path, sizeof path, "%s.json", viewer->stem);
    if (!may_write(viewer, path) || !mw_viewer_begin_command(viewer)) {
        return;
    }

    mw_scene seen = *viewer->scene;
    if (!seen.camera.ride[0] && seen.camera.view == MW_VIEW_PERSPECTIVE) {
        mw_camera_eye(&viewer->camera, seen.camera.position);
        memcpy(seen.camera.target, viewer->camera.target, sizeof seen.camera.target);
    }
    if (mw_viewer_check(viewer, mw_scene_write(&seen, path))) {
        mw_error_set(&viewer->notice, MW_OK, "Wrote %s", path);
    }
}

void mw_viewer_save(mw_viewer *viewer, mw_object *object) {
    const char *suffix = mw_export_of(object)->native_suffix;
    const char *dot = strrchr(mw_base_name(viewer->export_path), '.');
    const int stem = dot ? (int)(dot - viewer->export_path) : (int)strlen(viewer->export_path);
    char path[MW_PATH_SIZE + 16];
    snprintf(path, sizeof path, "%.*s%s", stem, viewer->export_path, suffix);
    export_object(viewer, object, mw_has_suffix(viewer->path, suffix) ? viewer->path : path);
}

void mw_viewer_draw_export(mw_viewer *viewer, mw_object *object) {
    mw_ui_row("export as", "A name that ends in .ply, .stl, .obj, .glb or .3mf");
    mw_ui_text_field(viewer->export_path, sizeof viewer->export_path);

    const bool asked =
        viewer->may_replace[0] && strcmp(viewer->may_replace, viewer->export_path) == 0;
    mw_ui_row("", NULL);
    if (mw_ui_button(asked ? "Replace it###export" : "Export###export", 0, asked)) {
        export_object(viewer, object, viewer->export_path);
    }
    if (mw_export_of(object)->native_suffix) {
        mw_ui_row("", NULL);
        if (mw_ui_button("Save terrain", 0, object->unsaved)) {
            mw_viewer_save(viewer, object);
        }
    }
}

void mw_viewer_draw_state_buttons(mw_viewer *viewer) {
    if (mw_ui_button("Save state", 0.5f, false)) {
        mw_viewer_save_state(viewer);
    }
    mw_ui_same_line();
    if (mw_ui_button("Load state", 0.5f, false)) {
        mw_viewer_load_state(viewer);
    }
}
