/* The inside of a cloth, and what its two back ends supply. */
#ifndef MW_CLOTH_CLOTH_H
#define MW_CLOTH_CLOTH_H

#include "compute/context.h"
#include "compute/geometry.h"
#include "compute/params.h"
#include "noise/noise.h"

#include <marchwind/cloth.h>

typedef struct mw_cloth_backend {
    /* Makes room for the state, which `write` then fills. */
    mw_status (*create)(mw_cloth *cloth);
    mw_status (*step)(mw_cloth *cloth, double substep, int substeps, const mw_noise_frame *gusts);

    /* Three doubles a particle, positions measured from the origin; NULL to leave some out. */
    mw_status (*read)(mw_cloth *cloth, double *positions, double *velocities);
    mw_status (*write)(mw_cloth *cloth, const double *positions, const double *velocities);

    /* Fills the `positions` and `normals` buffers. */
    mw_status (*build_surface)(mw_cloth *cloth);
} mw_cloth_backend;

struct mw_cloth {
    mw_context *context;
    const mw_cloth_backend *backend;
    mw_cloth_def def; /* Without its lists. */
    size_t count;
    double time;

    float *masses;   /* kg; infinite for a pinned particle. */
    double lightest; /* The least of them. */

    /* Each back end lays these out in its own way. */
    mw_buffer states[3];
    int current;
    mw_buffer scratch, inverse_masses, gusts;

    mw_buffer positions, normals, indices;
    bool surface_is_current;
};

extern const mw_param mw_cloth_params[];
extern const mw_cloth_backend mw_cloth_opencl, mw_cloth_reference;

/* How many substeps keep a step of this length stable. */
double mw_cloth_substeps(const mw_cloth *cloth, double seconds);

/* Takes over the `live` parameters. */
mw_status mw_cloth_tune(mw_cloth *cloth, const mw_cloth_def *def);

mw_status mw_cloth_geometry(mw_cloth *cloth, mw_geometry *geometry);

#endif
