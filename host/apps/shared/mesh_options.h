/* The meshing options that the command, the service and the MPI program share. */
#ifndef MW_APPS_SHARED_MESH_OPTIONS_H
#define MW_APPS_SHARED_MESH_OPTIONS_H

#include "apps/shared/options.h"
#include "io/volume_to_mesh/job.h"
#include "io/volume_to_mesh/mesher.h"
#include "marchwind/status.h"

/* Adds the options for reading a volume, and resets `volume` to its defaults. */
void mw_options_add_volume(mw_options *options, mw_volume_options *volume);

/* Adds the option for the iso value alone. */
void mw_options_add_level(mw_options *options, mw_mesher_job *job);

/* Adds all the options for extracting its surface. */
void mw_options_add_surface(mw_options *options, mw_mesher_job *job);

/* Adds the options for working on the whole mesh afterwards. */
void mw_options_add_editing(mw_options *options, mw_mesher_job *job);

/* Checks, once all are set, that the volume's options agree with each other and with `job`,
 * which may be NULL. */
mw_status mw_options_validate(const mw_options *options, const mw_mesher_job *job, mw_error *error);

#endif
