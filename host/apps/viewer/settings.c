#include "apps/viewer/settings.h"

#include "apps/viewer/state.h"

#include "apps/viewer/commands.h"
#include "apps/viewer/fields.h"
#include "apps/viewer/lists.h"
#include "apps/viewer/ui.h"
#include "scene/objects/pendulum/pendulum.h"
#include "scene/parts/panel.h"

#include <stdlib.h>
#include <string.h>

/* A new file name or list, which replaces the field's whole value. */
typedef struct replacement {
    const mw_param *param;
    json_t *value;
} replacement;

static void draw_path(const mw_param *param, const void *settings, replacement *asked) {
    char name[MW_PATH_SIZE];
    const char *present = mw_param_pointer(param, settings);
    snprintf(name, sizeof name, "%s", present ? present : "");
    mw_ui_row(mw_viewer_label(param).text, param->help);
    if (mw_ui_name_field(name, sizeof name)) {
        *asked = (replacement){param, name[0] ? json_string_nocheck(name) : json_null()};
    }
}

static bool draw_any(const mw_viewer *viewer, const mw_object *object, const mw_param *param,
                     void *settings, replacement *asked) {
    if (param->type == MW_PARAM_PATH) {
        draw_path(param, settings, asked);
    } else if (param->type == MW_PARAM_LIST && param->live) {
        json_t *list = mw_viewer_draw_list(viewer, object, param, settings);
        if (list) {
            *asked = (replacement){param, list};
        }
    }
    return !mw_param_owns(param) && mw_viewer_draw_field(viewer, object, param, settings);
}

/* Draws the fields that are `live`, or those that are not. Live fields come in groups, and the
 * first group starts open. */
static bool draw_rows(const mw_viewer *viewer, const mw_object *object, bool live, void *settings,
                      replacement *asked) {
    bool changed = false;
    bool open = true;
    int groups = 0;
    for (size_t t = 0; t < MW_COUNT(object->type->tables) && object->type->tables[t]; t++) {
        for (const mw_param *param = object->type->tables[t]; param->name; param++) {
            if (live && param->group) {
                if (open && groups > 0) {
                    mw_ui_end_group();
                }
                open = mw_ui_begin_group(param->group, groups++ == 0);
            }
            const bool is_unused =
                live && object->parts; /* Parts have no level, and their own colours. */
            if (open && param->live == live && !param->from_scene && !param->hidden && !is_unused) {
                changed |= draw_any(viewer, object, param, settings, asked);
            }
        }
    }

    if (open && groups > 0) {
        mw_ui_end_group();
    }
    return changed;
}

static bool has_set_up(const mw_object_type *type) {
    bool found = false;
    for (size_t t = 0; t < MW_COUNT(type->tables) && type->tables[t]; t++) {
        for (const mw_param *param = type->tables[t]; param->name; param++) {
            found = found || (!param->live && !param->from_scene && !param->hidden);
        }
    }
    return found;
}

static void draw_plot(const mw_object *object) {
    mw_plot plot;
    mw_panel_of(object)->plot(object, &plot);
    const mw_ui_curve curve = {NULL, (const float[]){0.95f, 0.62f, 0.28f}, plot.values};
    mw_ui_plot(plot.title, plot.unit, plot.times, &curve, 1, MW_PLOT_SAMPLES, sizeof(float));
}

void mw_viewer_draw_settings(mw_viewer *viewer, mw_object *object) {
    replacement asked = {NULL, NULL};
    void *settings = malloc(object->type->settings_size);
    if (!settings) {
        return;
    }
    memcpy(settings, viewer->edited == object ? viewer->edited_settings : object->settings,
           object->type->settings_size);

    if (mw_panel_of(object)->plot) {
        draw_plot(object);
    }
    if (draw_rows(viewer, object, true, settings, &asked) && viewer->edited != object) {
        mw_viewer_change(viewer, object, settings, false);
    }
    if (has_set_up(object->type) &&
        mw_ui_begin_group("Set-up (starts it again)", object->type == &mw_pendulum_type)) {
        if (draw_rows(viewer, object, false, settings, &asked)) {
            void *earlier = viewer->edited_settings;
            viewer->edited = object;
            viewer->edited_settings = settings;
            settings = earlier;
        }
        mw_ui_end_group();
    }

    free(settings);
    if (asked.param) {
        mw_viewer_set_field(viewer, object, asked.param, asked.value);
    }
}

void mw_viewer_finish_edit(mw_viewer *viewer) {
    if (viewer->edited && !mw_ui_is_editing()) {
        mw_viewer_change(viewer, viewer->edited, viewer->edited_settings, true);
        viewer->edited = NULL;
    }
}
