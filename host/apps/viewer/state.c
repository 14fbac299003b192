#include <string.h>

#include "apps/viewer/state.h"

bool mw_viewer_begin_command(mw_viewer *viewer) {
    viewer->needs_redraw = viewer->changed = true;
    viewer->notice = (mw_error){MW_OK, ""};
    viewer->notice_ends = 0;
    return mw_viewer_check(viewer, mw_sharing_to_compute(viewer->sharing));
}

bool mw_viewer_check(mw_viewer *viewer, mw_status status) {
    if (status != MW_OK) {
        viewer->notice = viewer->context->error;
        viewer->notice_ends = 0;
        viewer->changed = true;
    }
    return status == MW_OK;
}

const char *mw_viewer_name(const mw_viewer *viewer) {
    return viewer->path[0] ? mw_base_name(viewer->path) : viewer->example->name;
}

/* Copies the open file's name up to its first dot, without its folder. It may be empty. */
static void find_short_name(const mw_viewer *viewer, char name[MW_PATH_SIZE]) {
    snprintf(name, MW_PATH_SIZE, "%s", viewer->path[0] ? viewer->path : viewer->example->name);
    for (size_t length = strlen(name); length > 1 && strchr(mw_separators, name[length - 1]);
         length--) {
        name[length - 1] = '\0';
    }

    const char *base = mw_base_name(name);
    const size_t length = strcspn(base, ".");
    memmove(name, base, length);
    name[length] = '\0';
}

void mw_viewer_suggest_file_names(mw_viewer *viewer) {
    char name[MW_PATH_SIZE];
    find_short_name(viewer, name);
    const bool has_parts = viewer->scene && viewer->scene->objects[0].parts;
    snprintf(viewer->export_path, sizeof viewer->export_path, has_parts ? "%.*s.glb" : "%.*s.ply",
             MW_PATH_SIZE - 5, name[0] ? name : "surface");
    viewer->may_replace[0] = viewer->own_state[0] = '\0';

    /* A scene or a state is saved beside the file that it came from. */
    const char *dot = strrchr(mw_base_name(viewer->path), '.');
    if (dot && (mw_has_suffix(dot, ".json") || mw_has_suffix(dot, ".state"))) {
        snprintf(viewer->stem, sizeof viewer->stem, "%.*s", (int)(dot - viewer->path),
                 viewer->path);
    } else {
        snprintf(viewer->stem, sizeof viewer->stem, "%s", name[0] ? name : "scene");
    }
}
