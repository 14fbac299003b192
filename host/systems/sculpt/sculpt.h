/* Creating a sculpt, and picking and pulling its vertices. */
#ifndef MW_SYSTEMS_SCULPT_SCULPT_H
#define MW_SYSTEMS_SCULPT_SCULPT_H

#include "base/params.h"
#include "device/geometry.h"
#include "marchwind/sculpt.h"

extern const mw_param mw_sculpt_params[];

/* Applies the `live` parameters of `def`. */
mw_status mw_sculpt_update(mw_sculpt *sculpt, const mw_sculpt_def *def);

/* Call after writing to the positions. It changes the normals. */
mw_status mw_sculpt_adopt_positions(mw_sculpt *sculpt);

/* Returns the mesh, in buffers that can be drawn. */
mw_geometry mw_sculpt_geometry(const mw_sculpt *sculpt);

#endif
