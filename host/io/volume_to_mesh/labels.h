/* Turns a volume's labels into a mesh with a named and coloured part for each. */
#ifndef MW_IO_VOLUME_TO_MESH_LABELS_H
#define MW_IO_VOLUME_TO_MESH_LABELS_H

#include "io/volume_to_mesh/job.h"

typedef struct mw_label_mesh {
    mw_mesh mesh; /* Its parts are in the order of their labels, and none is empty. */
    mw_part_identity *identities;
    int slabs;
    double extract_ms;
} mw_label_mesh;

/* Extracts and edits the labels that the volume's options choose. Release them even if this fails.
 */
mw_status mw_mesh_labels(mw_context *context, mw_volume *volume, const mw_mesher_job *job,
                         mw_label_mesh *labels);

void mw_label_mesh_release(mw_label_mesh *labels);

#endif
