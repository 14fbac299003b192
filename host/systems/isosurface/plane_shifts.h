/* Unevenly spaced planes: the mesh is made on even ones, and its vertices are then moved. */
#ifndef MW_SYSTEMS_ISOSURFACE_PLANE_SHIFTS_H
#define MW_SYSTEMS_ISOSURFACE_PLANE_SHIFTS_H

#include "base/vector.h"
#include "device/context.h"

#include <marchwind/isosurface.h>

/* A zeroed struct moves nothing. */
typedef struct mw_plane_shifts {
    size_t planes;
    mw_vec *offsets; /* In the world. */
    mw_vec origin,
        rise; /* A position's plane is its distance from the first, dotted with the second. */
    mw_buffer on_device;
} mw_plane_shifts;

/* `offsets` is NULL, or has three numbers for each plane: in samples along each axis. Release the
 * shifts even if this fails. */
mw_status mw_plane_shifts_set(mw_context *context, const mw_isosurface_def *def,
                              const double *offsets, mw_plane_shifts *shifts);

void mw_plane_shifts_release(mw_context *context, mw_plane_shifts *shifts);

/* Moves vertices that are on the device, and turns their normals. */
mw_status mw_plane_shifts_apply(mw_context *context, const mw_plane_shifts *shifts, size_t count,
                                mw_buffer *positions, mw_buffer *normals);

/* The same on the host, which is also the reference. `normals` may be NULL. */
void mw_plane_shifts_apply_on_host(const mw_plane_shifts *shifts, size_t count, float *positions,
                                   float *normals);

#endif
