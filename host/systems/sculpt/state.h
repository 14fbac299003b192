/* The state of a sculpt. */
#ifndef MW_SYSTEMS_SCULPT_STATE_H
#define MW_SYSTEMS_SCULPT_STATE_H

#include "systems/sculpt/fans.h"

#include <marchwind/collision.h>
#include <marchwind/sculpt.h>

struct mw_sculpt {
    mw_context *context;
    mw_sculpt_def def; /* With the counts, but without the arrays. */
    double spacing;    /* About the length of an edge. */
    uint32_t *twins;   /* For each vertex, the first that lies in the same place. */

    mw_buffer rest, positions, normals, uvs, indices;
    mw_fans fans;
    mw_buffer blocks, triangle_links, picks;
    bool has_blocks; /* False until they describe the positions. */
};

#endif
