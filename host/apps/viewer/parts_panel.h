/* The list of an object's parts, in which each can be hidden. */
#ifndef MW_APPS_VIEWER_PARTS_PANEL_H
#define MW_APPS_VIEWER_PARTS_PANEL_H

#include "apps/viewer/state.h"

/* The object must have parts. */
void mw_viewer_draw_parts(mw_viewer *viewer, const mw_object *object);

#endif
