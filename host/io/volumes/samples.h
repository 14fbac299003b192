/* Reads a volume's planes as the samples that the kernels take. Error messages name the file. */
#ifndef MW_IO_VOLUMES_SAMPLES_H
#define MW_IO_VOLUMES_SAMPLES_H

#include "io/volumes/source.h"

#include <marchwind/isosurface.h>

/* Reads `count` planes. Samples keep their stored type if the kernels accept it, and become
 * floats otherwise. Under labels they are bytes: 1 inside, and 0 outside. Under `between` they are
 * how far a value lies within that range. */
mw_status mw_volume_read(mw_volume *volume, int first, int count, void *samples, mw_error *error);

/* Is given a plane as it is stored, but in this computer's byte order. */
typedef mw_status mw_plane_visitor(void *visitor, int z, const void *stored);

/* Reads `count` planes, and visits each in turn. */
mw_status mw_volume_visit_planes(mw_volume *volume, int first, int count, mw_plane_visitor *visit,
                                 void *visitor, mw_error *error);

/* Gives the label of a stored sample: the whole number that its value is meant to be. Returns false
 * if there is none. */
bool mw_volume_label_of(const mw_volume *volume, const void *stored, mw_label *label);

/* Returns whether `label` or `labels` says what is inside. */
bool mw_volume_has_labels(const mw_volume *volume);

/* Returns the iso value that labels or `between` fix, or NaN. */
double mw_volume_fixed_iso(const mw_volume *volume);

/* Returns the definition of an isosurface of this volume, without its samples. */
mw_isosurface_def mw_volume_surface_def(const mw_volume *volume);

/* Call before reading. Samples wider than a float are then read as their distance from `value`,
 * so that rounding moves none to its other side. */
void mw_volume_centre_on(mw_volume *volume, double value);

/* These convert between the file's values and the samples that are read. Under a fixed iso value,
 * both are the same. */
double mw_volume_to_sample(const mw_volume *volume, double value);

double mw_volume_to_value(const mw_volume *volume, double sample);

#endif
