/* Each vertex's neighbours, on the device. kernels/smoothing/smoothing.cl describes the buffers. */
#ifndef MW_SMOOTHING_NEIGHBOURS_H
#define MW_SMOOTHING_NEIGHBOURS_H

#include "device/context.h"
#include "geometry/mesh.h"

typedef struct mw_neighbours {
    mw_buffer starts, nexts, lasts;
} mw_neighbours;

/* Release them even if this fails. */
mw_status mw_neighbours_upload(mw_context *context, const mw_mesh *mesh, mw_neighbours *neighbours);

void mw_neighbours_release(mw_context *context, mw_neighbours *neighbours);

#endif
