/* Volume files. Opening one reads only its header; samples.h reads the rest. */
#ifndef MW_IO_VOLUMES_VOLUME_H
#define MW_IO_VOLUMES_VOLUME_H

#include "base/params.h"
#include "io/volumes/samples.h"
#include "io/volumes/source.h"

/* The names of the choices. Each list ends with NULL. */
extern const char *const mw_space_names[];
extern const char *const mw_inside_names[];
extern const char *const mw_units_names[];

extern const mw_param mw_volume_params[];

mw_volume_options mw_volume_defaults(void);

/* Fails if the options say in two ways what is inside. `other` is NULL, or the name of a further
 * option that says so. `dashes` goes before the names. */
mw_status mw_volume_options_check(const mw_volume_options *options, const char *other,
                                  const char *dashes, mw_error *error);

/* Opens a volume, and checks its header against the file's real size. A NULL path gives the
 * built-in sculpture. Error messages name the file. */
mw_status mw_volume_open(const char *path, const mw_volume_options *options, mw_volume **volume,
                         mw_error *error);

void mw_volume_close(mw_volume *volume);

#endif
