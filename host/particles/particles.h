/* The inside of an emitter, and what its two back ends supply. */
#ifndef MW_PARTICLES_PARTICLES_H
#define MW_PARTICLES_PARTICLES_H

#include "compute/context.h"
#include "compute/geometry.h"
#include "compute/params.h"
#include "noise/noise.h"

#include <marchwind/particles.h>

/* Both back ends keep the pool as planes of `stride` values, with the live particles first. */
typedef struct mw_pool {
    mw_buffer points; /* MW_POINT_PLANES planes. */
    mw_buffer velocities;
    size_t capacity;
    size_t stride;
} mw_pool;

/* The particles that are born in one step and outlive it, the oldest first. */
typedef struct mw_births {
    uint64_t count;
    uint32_t first_id;
    float first_age, age_step; /* At the end of the step, s. */
} mw_births;

struct mw_emitter {
    mw_context *context;
    mw_emitter_def def;
    double time;
    double owed; /* The part of a birth left over from earlier steps. */
    uint32_t next_id;

    mw_pool pool;

    /* Only the device knows the counts until they are read; till then `live` is an upper bound. */
    size_t live;
    uint64_t dropped;
    bool counts_are_known;

    mw_buffer tallies, marks, deaths; /* The kernels' own. */
    unsigned tally;
};

extern const mw_param mw_emitter_params[];

/* Takes over the `live` parameters. */
mw_status mw_emitter_tune(mw_emitter *emitter, const mw_emitter_def *def);

mw_status mw_emitter_geometry(mw_emitter *emitter, mw_geometry *geometry);

/* The unit direction of launch, and two unit vectors across it. */
void mw_emitter_frame(const mw_emitter_def *def, double frame[3][3]);

/* A step of each back end. The pool has room for the births, up to `max_count`. */
mw_status mw_emitter_run_kernels(mw_emitter *emitter, double seconds, const mw_births *births,
                                 const mw_noise_frame *noise);

void mw_emitter_run_reference(mw_emitter *emitter, double seconds, const mw_births *births,
                              const mw_noise_frame *noise);

/* Waits for the device, and makes `live` and `dropped` exact. */
mw_status mw_emitter_fetch_counts(mw_emitter *emitter);

#endif
