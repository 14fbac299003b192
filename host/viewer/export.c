/* The row that saves an object's mesh. */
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
    viewer->may_replace = false;
}

void mw_viewer_draw_export(mw_viewer *viewer, const mw_object *object) {
    mw_ui_push_id("export");
    mw_ui_label("export as", "A name that ends in .ply, .stl, .obj or .glb");
    if (mw_ui_text_field(viewer->export_path, sizeof viewer->export_path)) {
        viewer->may_replace = false;
    }

    mw_ui_label("", NULL);
    if (mw_ui_button(viewer->may_replace ? "Replace it###go" : "Export###go", 0,
                     viewer->may_replace)) {
        const bool asks = !viewer->may_replace && access(viewer->export_path, F_OK) == 0;
        viewer->may_replace = asks;
        viewer->changed = true;
        if (asks) {
            mw_error_set(&viewer->notice, MW_OK, "%s exists. Press again to replace it.",
                         viewer->export_path);
        } else {
            mw_viewer_export(viewer, object);
        }
    }
    mw_ui_pop_id();
}
