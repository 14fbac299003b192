#include <string.h>

#include "apps/viewer/fields.h"

#include "apps/viewer/ui.h"
#include "scene/parts/interaction.h"
#include "scene/parts/panel.h"

static bool draw_level(const mw_levels *levels, double *iso) {
    const double span = levels->highest - levels->lowest;
    const bool changed = mw_ui_slider(iso, levels->lowest, levels->highest, false,
                                      span >= 100 && span < 1e6 ? "%.1f" : "%.4g");
    mw_ui_bars(levels->bars, levels->bar_count,
               span > 0 ? (float)((*iso - levels->lowest) / span) : 0, levels->inside_below);
    return changed;
}

static bool draw_numbers(const mw_param *param, double values[3]) {
    const int width = mw_param_width(param);
    const bool whole = param->type == MW_PARAM_INT;
    char format[32];
    snprintf(format, sizeof format, "%s %s", whole || values[0] >= 1000 ? "%.0f" : "%.3g",
             width == 1 && param->unit ? param->unit : "");

    if (isnan(values[0])) {
        snprintf(format, sizeof format, "auto");
        values[0] = param->slider[0];
    }

    const bool logarithmic = !whole && param->slider[0] > 0;
    bool changed = false;
    if (param->slider[1] > 0) {
        changed = mw_ui_slider(values, param->slider[0], param->slider[1], logarithmic, format);
    } else {
        const double speed = whole ? 0.3 : fmax(fabs(values[0]) / 200, 0.01);
        changed = mw_ui_numbers(values, width, speed, format);
    }

    for (int i = 0; changed && i < width; i++) {
        values[i] = fmin(fmax(whole ? round(values[i]) : values[i], param->min), param->max);
    }
    return changed;
}

static bool draw_control(const mw_object *object, const mw_param *param, double values[3]) {
    if (param->type == MW_PARAM_BOOL) {
        bool truth = values[0] != 0;
        const bool changed = mw_ui_checkbox(&truth);
        values[0] = truth;
        return changed;
    }
    if (param->type == MW_PARAM_CHOICE) {
        int choice = (int)values[0];
        const bool changed = mw_ui_choice(&choice, param->choices);
        values[0] = choice;
        return changed;
    }

    if (param->type == MW_PARAM_COLOR) {
        float color[3] = {(float)values[0], (float)values[1], (float)values[2]};
        const bool changed = mw_ui_color(color);
        for (int i = 0; i < 3; i++) {
            values[i] = color[i];
        }
        return changed;
    }

    if (object->levels && strcmp(param->name, "iso") == 0) {
        return draw_level(object->levels, values);
    }
    return draw_numbers(param, values);
}

mw_field_label mw_viewer_label(const mw_param *param) {
    mw_field_label label;
    snprintf(label.text, sizeof label.text, "%s", param->name);
    for (char *gap = strchr(label.text, '_'); gap; gap = strchr(gap, '_')) {
        *gap = ' ';
    }
    return label;
}

/* Draws a menu of the objects that could lead this one. Returns whether `name` changed. */
static bool draw_leader(const mw_scene *scene, const mw_object *object, char *name) {
    const char *choices[MW_MAX_OBJECTS + 3] = {"nothing", MW_CURSOR};
    int count = mw_interaction_of(object)->follows_cursor ? 2 : 1;
    int choice = name[0] && count == 2;
    for (const mw_object *other = scene->objects; other->type; other++) {
        if (other == mw_scene_find(scene, name)) {
            choice = count;
        }
        choices[count] = choice == count ? name : other->name;
        count += other != object;
    }
    choices[count] = NULL;

    const bool changed = mw_ui_choice(&choice, choices);
    if (changed && choices[choice] != name) {
        snprintf(name, MW_NAME_SIZE, "%s", choice > 0 ? choices[choice] : "");
    }
    return changed;
}

bool mw_viewer_draw_field(const mw_viewer *viewer, const mw_object *object, const mw_param *param,
                          void *settings) {
    double values[3] = {0};
    for (int i = 0; i < mw_param_width(param); i++) {
        values[i] = mw_param_get(param, settings, i);
    }

    mw_ui_row(mw_viewer_label(param).text, param->help);
    if (param->type == MW_PARAM_NAME) {
        char *name = mw_param_name(param, settings);
        if (param->leads) {
            return draw_leader(viewer->scene, object, name);
        }
        return mw_ui_name_field(name, MW_NAME_SIZE);
    }
    const bool changed = draw_control(object, param, values);

    for (int i = 0; changed && i < mw_param_width(param); i++) {
        mw_param_set(param, settings, i, values[i]);
    }
    return changed;
}
