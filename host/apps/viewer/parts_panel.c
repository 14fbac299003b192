#include "apps/viewer/parts_panel.h"

#include "apps/viewer/ui.h"
#include "scene/parts/panel.h"

static mw_ui_check_item get_item(void *parts, size_t index) {
    mw_listed_part *part = (mw_listed_part *)parts + index;
    return (mw_ui_check_item){part->identity->name, part->identity->label, part->identity->color,
                              &part->is_shown};
}

void mw_viewer_draw_parts(mw_viewer *viewer, const mw_object *object) {
    const mw_list *parts = object->parts;
    const bool shows_all = mw_ui_button("Show all", 0.5f, false);
    mw_ui_same_line();
    const bool hides_all = mw_ui_button("Hide all", 0.5f, false);
    for (size_t i = 0; i < parts->count && (shows_all || hides_all); i++) {
        ((mw_listed_part *)parts->items)[i].is_shown = shows_all;
    }

    if (mw_ui_check_list(parts->count, get_item, parts->items) || shows_all || hides_all) {
        viewer->needs_redraw = true;
    }
}
