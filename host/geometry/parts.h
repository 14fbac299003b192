/* Turns the walls between regions into a closed surface for each region. */
#ifndef MW_GEOMETRY_PARTS_H
#define MW_GEOMETRY_PARTS_H

#include "geometry/mesh.h"

typedef struct mw_parts {
    mw_mesh mesh;     /* Has a part for each region up to the highest, even if that is empty. */
    uint32_t *shared; /* For each of its vertices, that of the walls. */
} mw_parts;

/* A part's triangles are in the order of the walls, and its normals are left unset. Release the
 * parts even if this fails. */
mw_status mw_parts_split(const mw_mesh *walls, mw_parts *parts, mw_error *error);

void mw_parts_release(mw_parts *parts);

/* Copies the walls' positions again, after they have moved. */
void mw_parts_follow(mw_parts *parts, const mw_mesh *walls);

/* `kept` says for each vertex of the parts whether its triangles stay. Where they do not, that side
 * of the wall becomes background. The parts can then only be released. */
mw_status mw_parts_filter_walls(mw_parts *parts, const bool *kept, mw_mesh *walls, mw_error *error);

#endif
