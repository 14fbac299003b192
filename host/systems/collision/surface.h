/* Lays out a surface in a buffer. kernels/collision/surface_args.h describes it. */
#ifndef MW_SYSTEMS_COLLISION_SURFACE_H
#define MW_SYSTEMS_COLLISION_SURFACE_H

#include "geometry/primitives.h"
#include "kernels/collision/surface_args.h"

/* Adds an array to a buffer that ends at word `*end`, and returns where it starts. */
unsigned mw_add_array(size_t *end, size_t words);

/* Returns the nodes that primitives of one kind take. */
unsigned mw_primitive_nodes(const mw_primitives *primitives, unsigned kind);

/* Adds the lists of primitives, for trees whose `nodes` are set. */
void mw_surface_add_lists(mw_surface_args *surface, size_t *end);

/* Adds the boxes of the trees. */
void mw_surface_add_boxes(mw_surface_args *surface, size_t *end);

/* Writes the nodes of one kind. `numbers` gives each corner's vertex, unless it is NULL. */
void mw_surface_write_list(const mw_primitives *primitives, unsigned kind, const uint32_t *numbers,
                           uint32_t owner, uint32_t *out);

#endif
