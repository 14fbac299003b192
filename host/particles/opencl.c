/* Drives the particle kernels: mark, scan, fill, advance, emit. */
#include "particles/particles.h"

#include "compute/program.h"
#include "compute/rotation.h"
#include "compute/scan.h"
#include "particles_args.h"

static mw_kernel find_kernel(const mw_emitter *emitter, const char *name) {
    const bool curl = emitter->def.noise == MW_NOISE_CURL;
    return (mw_kernel){"particles.cl",
                       curl ? "-cl-denorms-are-zero -DNOISE_CURL" : "-cl-denorms-are-zero", name};
}

static mw_particles_args describe(const mw_emitter *emitter, double seconds,
                                  const mw_births *births) {
    const mw_emitter_def *def = &emitter->def;
    mw_particles_args args = {.stride = (unsigned)emitter->pool.stride,
                              .blocks = (unsigned)mw_divide_up(emitter->live, PARTICLE_BLOCK),
                              .tally = emitter->tally,
                              .max_count = (unsigned)def->max_count,
                              .seconds = (float)seconds,
                              .lifetime = def->lifetime,
                              .drag = def->drag,
                              .births =
                                  (unsigned)mw_min_size(births->count, (size_t)def->max_count),
                              .first_id = births->first_id,
                              .first_age = births->first_age,
                              .age_step = births->age_step,
                              .seed = def->seed,
                              .speed = def->speed,
                              .cap_height = (float)(1 - cos(def->spread * MW_PI / 180))};

    double frame[3][3];
    mw_emitter_frame(def, frame);
    for (int axis = 0; axis < 3; axis++) {
        args.push[axis] = def->gravity[axis] + def->drag * def->wind[axis];
        args.centre[axis] = def->position[axis];
        args.box[axis] = def->shape == MW_EMITTER_BOX ? def->box[axis] : 0;
        for (int i = 0; i < 3; i++) {
            args.frame[i][axis] = (float)frame[i][axis];
        }
    }
    return args;
}

static mw_status remove_dead(mw_emitter *emitter, const mw_particles_args *args) {
    mw_context *context = emitter->context;
    const mw_pool *pool = &emitter->pool;
    const size_t most_blocks = pool->stride / PARTICLE_BLOCK;
    MW_TRY(mw_buffer_reserve(context, &emitter->marks, most_blocks * sizeof(cl_ushort)));
    MW_TRY(mw_buffer_reserve(context, &emitter->deaths, most_blocks * sizeof(cl_uint)));

    const size_t items = mw_items_for(context, args->blocks);
    MW_TRY(MW_LAUNCH(context, find_kernel(emitter, "mark_deaths"), items, MW_VALUE(*args),
                     MW_BUFFER(emitter->tallies), MW_BUFFER(pool->points),
                     MW_BUFFER(emitter->marks), MW_BUFFER(emitter->deaths)));
    MW_TRY(mw_scan(context, &emitter->deaths, args->blocks));
    return MW_LAUNCH(context, find_kernel(emitter, "fill_holes"), items, MW_VALUE(*args),
                     MW_BUFFER(emitter->tallies), MW_BUFFER(emitter->marks),
                     MW_BUFFER(emitter->deaths), MW_BUFFER(pool->points),
                     MW_BUFFER(pool->velocities));
}

mw_status mw_emitter_run_kernels(mw_emitter *emitter, double seconds, const mw_births *births,
                                 const mw_noise_frame *noise) {
    mw_context *context = emitter->context;
    const mw_pool *pool = &emitter->pool;
    const mw_particles_args args = describe(emitter, seconds, births);
    const mw_noise_args field = mw_noise_kernel_args(noise, (const float[3]){0});
    const cl_ulong due = births->count;
    if (emitter->tallies.size == 0) {
        MW_TRY(mw_buffer_reserve_zeroed(context, &emitter->tallies, 4 * sizeof(cl_ulong)));
    }

    MW_TRY(remove_dead(emitter, &args));
    MW_TRY(MW_LAUNCH(context, find_kernel(emitter, "advance"), mw_items_for(context, emitter->live),
                     MW_VALUE(args), MW_VALUE(field), MW_BUFFER(emitter->tallies),
                     MW_BUFFER(emitter->deaths), MW_BUFFER(pool->points),
                     MW_BUFFER(pool->velocities)));

    /* Runs even with no births, to write the tally. */
    MW_TRY(MW_LAUNCH(
        context, find_kernel(emitter, "emit"), mw_items_for(context, mw_max_size(args.births, 1)),
        MW_VALUE(args), MW_VALUE(field), MW_VALUE(due), MW_BUFFER(emitter->tallies),
        MW_BUFFER(emitter->deaths), MW_BUFFER(pool->points), MW_BUFFER(pool->velocities)));

    emitter->tally = 1 - emitter->tally;
    emitter->live = mw_min_size(emitter->live + args.births, pool->capacity);
    emitter->counts_are_known = false;
    return MW_OK;
}

mw_status mw_emitter_fetch_counts(mw_emitter *emitter) {
    if (emitter->counts_are_known) {
        return MW_OK;
    }

    cl_ulong tally[2];
    MW_TRY(mw_buffer_read(emitter->context, &emitter->tallies, emitter->tally * sizeof tally,
                          sizeof tally, tally));
    emitter->live = tally[TALLY_LIVE];
    emitter->dropped = tally[TALLY_DROPPED];
    emitter->counts_are_known = true;
    return MW_OK;
}
