/* Cutting a strand or a tunnel that is only three edges around. */
#ifndef MW_GEOMETRY_SIMPLIFY_NECKS_H
#define MW_GEOMETRY_SIMPLIFY_NECKS_H

#include "geometry/simplify/state.h"

/* The three vertices are joined by edges, but not by a triangle. Each side of that loop gets a tip
 * of its own in their place. Returns whether that was allowed. */
bool mw_cut_neck(mw_simplifier *work, const mw_fan *first, const mw_fan *second, uint32_t third);

#endif
