/* The rows that write an object to a file. */
#include "viewer/viewer.h"

#include "viewer/ui.h"

#include <string.h>
#include <unistd.h>

/* After the open file, up to its first dot, and in the current folder. */
void mw_viewer_suggest_export(mw_viewer *viewer) {
    char name[MW_PATH_SIZE];
    snprintf(name, sizeof name, "%s", viewer->path);
    for (size_t length = strlen(name); length > 1 && name[length - 1] == '/'; length--) {
        name[length - 1] = '\0';
    }

    const char *base = mw_base_name(name);
    const int stem = (int)strcspn(base, ".");
    snprintf(viewer->export_path, sizeof viewer->export_path, "%.*s.ply", stem ? stem : 7,
             stem ? base : "surface");
    viewer->may_replace[0] = '\0';
}

static void write_or_ask(mw_viewer *viewer, mw_object *object, const char *path) {
    if (access(path, F_OK) == 0 && strcmp(path, viewer->may_replace) != 0) {
        snprintf(viewer->may_replace, sizeof viewer->may_replace, "%s", path);
        mw_error_set(&viewer->notice, MW_OK, "%s exists. Press again to replace it.", path);
        viewer->changed = true;
    } else {
        viewer->may_replace[0] = '\0';
        mw_viewer_export(viewer, object, path);
    }
}

/* To the file that was opened, if that is of its kind; else under the export's name. */
void mw_viewer_save(mw_viewer *viewer, mw_object *object) {
    const char *suffix = object->type->own_suffix;
    const char *dot = strrchr(mw_base_name(viewer->export_path), '.');
    const int stem = dot ? (int)(dot - viewer->export_path) : (int)strlen(viewer->export_path);
    char path[MW_PATH_SIZE + 16];
    snprintf(path, sizeof path, "%.*s%s", stem, viewer->export_path, suffix);
    write_or_ask(viewer, object, mw_has_suffix(viewer->path, suffix) ? viewer->path : path);
}

void mw_viewer_draw_export(mw_viewer *viewer, mw_object *object) {
    mw_ui_row("export as", "A name that ends in .ply, .stl, .obj or .glb");
    mw_ui_text_field(viewer->export_path, sizeof viewer->export_path);

    const bool asked =
        viewer->may_replace[0] && strcmp(viewer->may_replace, viewer->export_path) == 0;
    mw_ui_row("", NULL);
    if (mw_ui_button(asked ? "Replace it###export" : "Export###export", 0, asked)) {
        write_or_ask(viewer, object, viewer->export_path);
    }
    if (object->type->own_suffix) {
        mw_ui_row("", NULL);
        if (mw_ui_button("Save terrain", 0, object->unsaved)) {
            mw_viewer_save(viewer, object);
        }
    }
}
