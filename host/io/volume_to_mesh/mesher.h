/* Turns a volume file into a mesh file, within a memory limit. */
#ifndef MW_IO_VOLUME_TO_MESH_MESHER_H
#define MW_IO_VOLUME_TO_MESH_MESHER_H

#include "device/context.h"
#include "geometry/measure.h"
#include "io/volume_to_mesh/job.h"
#include "io/volumes/auto_iso.h"

typedef struct mw_part_summary {
    mw_part_identity identity;
    uint64_t vertex_count, triangle_count;
    mw_mesh_sizes sizes;
} mw_part_summary;

typedef struct mw_mesher_result {
    int dims[3]; /* In the order that the file's format names its axes. */
    mw_iso_choice iso;
    int slabs;
    double extract_ms; /* Each slab's median time, summed over the slabs. */
    uint64_t vertex_count, triangle_count;
    mw_bounds bounds;
    mw_mesh_sizes sizes;
    mw_list parts; /* Of mw_part_summary. The caller frees them, even after a failure. */
} mw_mesher_result;

/* Fails if the name of an output does not suit the volume's options. */
mw_status mw_mesher_check_output(const char *path, const mw_volume_options *options,
                                 mw_error *error);

/* Extracts, edits, measures and writes the mesh. */
mw_status mw_mesher_run(mw_context *context, mw_volume *volume, const mw_mesher_job *job,
                        mw_mesher_result *result);

#endif
