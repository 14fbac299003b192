/* Removing a vertex by moving it onto a neighbour. */
#ifndef MW_GEOMETRY_SIMPLIFY_COLLAPSE_H
#define MW_GEOMETRY_SIMPLIFY_COLLAPSE_H

#include "geometry/simplify/state.h"

/* Returns whether it did. Where the move would pinch a plain surface, it cuts the neck there, or
 * removes the last four triangles of a speck. */
bool mw_collapse_edge(mw_simplifier *work, const mw_fan *from, uint32_t to);

#endif
