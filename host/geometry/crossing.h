/* Whether two triangles of a mesh cross or touch, beyond the vertices that they share. */
#ifndef MW_GEOMETRY_CROSSING_H
#define MW_GEOMETRY_CROSSING_H

#include "base/vector.h"
#include "geometry/mesh.h"

/* A triangle, made ready to be tested against many. */
typedef struct mw_facet {
    uint32_t vertices[3];
    mw_vec corners[3];
    mw_vec normal;     /* Of unit length, as are the next. */
    mw_vec outward[3]; /* In its plane, across the edge from each corner to the next. */
    double gap;        /* What comes nearer than this counts as touching. */
} mw_facet;

mw_facet mw_facet_of(const mw_mesh *mesh, const uint32_t vertices[3]);

/* In doubt, it says that they do. */
bool mw_facet_crosses(const mw_facet *facet, const mw_mesh *mesh, const uint32_t other[3]);

#endif
