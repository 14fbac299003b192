/* Reads a volume's labels, and meshes the walls between them, a slab at a time. */
#ifndef MW_IO_VOLUME_TO_MESH_WALLS_H
#define MW_IO_VOLUME_TO_MESH_WALLS_H

#include "io/volume_to_mesh/job.h"

/* A zeroed struct is empty. */
typedef struct mw_label_walls {
    mw_mesh mesh;
    mw_list regions; /* Of mw_region. The first is the walls' region 1. */
    int slabs;
    double extract_ms; /* Each slab's median time, summed over the slabs. */
} mw_label_walls;

/* Fills empty walls with those of the volume's present frame. */
mw_status mw_label_walls_extract(mw_label_walls *walls, mw_context *context, mw_volume *volume,
                                 const mw_mesher_job *job);

/* Adds other walls, whose regions become new ones. */
mw_status mw_label_walls_append(mw_label_walls *walls, const mw_label_walls *other,
                                mw_error *error);

void mw_label_walls_release(mw_label_walls *walls);

#endif
