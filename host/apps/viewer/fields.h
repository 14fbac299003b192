/* The control for one field of a parameter table. */
#ifndef MW_APPS_VIEWER_FIELDS_H
#define MW_APPS_VIEWER_FIELDS_H

#include "apps/viewer/state.h"
#include "base/params.h"
#include "scene/object.h"

typedef struct mw_field_label {
    char text[64];
} mw_field_label;

/* Returns the field's name, with spaces for underscores. */
mw_field_label mw_viewer_label(const mw_param *param);

/* Draws the field's row. Returns whether the user changed its value in `settings`. */
bool mw_viewer_draw_field(const mw_viewer *viewer, const mw_object *object, const mw_param *param,
                          void *settings);

#endif
