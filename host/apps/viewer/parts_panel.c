#include "apps/viewer/parts_panel.h"

#include "apps/viewer/ui.h"
#include "scene/parts/panel.h"

static void show_all(const mw_list *parts, bool is_shown) {
    for (size_t i = 0; i < parts->count; i++) {
        ((mw_listed_part *)parts->items)[i].is_shown = is_shown;
    }
}

static mw_ui_check_item get_item(void *parts, size_t index) {
    mw_listed_part *part = (mw_listed_part *)parts + index;
    return (mw_ui_check_item){part->identity->name, part->identity->label, part->identity->color,
                              &part->is_shown};
}

void mw_viewer_draw_parts(mw_viewer *viewer, const mw_object *object) {
    const mw_list *parts = object->parts;
    if (mw_ui_button("Show all", 0.5f, false)) {
        show_all(parts, true);
        viewer->changed = true;
    }
    mw_ui_same_line();
    if (mw_ui_button("Hide all", 0.5f, false)) {
        show_all(parts, false);
        viewer->changed = true;
    }
    viewer->changed |= mw_ui_check_list(parts->count, get_item, parts->items);
}
