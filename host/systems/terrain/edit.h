/* Applying brushes to a terrain. */
#ifndef MW_SYSTEMS_TERRAIN_EDIT_H
#define MW_SYSTEMS_TERRAIN_EDIT_H

#include "base/list.h"
#include "marchwind/terrain.h"

/* Applies a brush that is not the user's own. It is undone together with the edit before it. */
mw_status mw_terrain_amend(mw_terrain *terrain, const mw_brush *brush);

/* Moves the field up in the jobs' bricks, as part of the latest edit, by `share` of the lifts in
 * the terrain's `raw` buffer. Does not remesh. */
mw_status mw_terrain_lift(mw_terrain *terrain, float share, mw_list *jobs);

#endif
