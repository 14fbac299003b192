/* What a job does to the whole mesh, between extracting and writing it. */
#ifndef MW_IO_VOLUME_TO_MESH_EDITS_H
#define MW_IO_VOLUME_TO_MESH_EDITS_H

#include "io/volume_to_mesh/job.h"

bool mw_job_has_edits(const mw_mesher_job *job);

/* Fails if the job's memory is too small for its edits to such a mesh. */
mw_status mw_job_check_edits(const mw_mesher_job *job, mw_context *context, const mw_mesh *mesh);

/* Drops pieces, smooths and simplifies a mesh that owns its arrays. */
mw_status mw_job_edit(const mw_mesher_job *job, mw_context *context, const mw_volume *volume,
                      mw_mesh *mesh);

/* Fails if the edits have left nothing. */
mw_status mw_job_check_left(const mw_mesher_job *job, const mw_mesh *mesh, mw_error *error);

#endif
