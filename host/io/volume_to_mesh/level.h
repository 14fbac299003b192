/* The iso value of a job: choosing it, and saying why it gave no surface. */
#ifndef MW_IO_VOLUME_TO_MESH_LEVEL_H
#define MW_IO_VOLUME_TO_MESH_LEVEL_H

#include "io/volume_to_mesh/slabs.h"

/* Opens the reader, and gives the job's iso value or chooses one. Close it after a failure too. */
mw_status mw_open_at_level(mw_slab_reader *reader, mw_context *context, mw_volume *volume,
                           const mw_mesher_job *job, mw_iso_choice *level);

/* Call once the whole volume has been read. Warns of doubtful data, and explains an empty mesh. The
 * error message does not name the file. */
mw_status mw_check_surface(const mw_slab_reader *reader, double iso, const mw_mesh *mesh,
                           mw_error *error);

#endif
