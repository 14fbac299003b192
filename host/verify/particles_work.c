#include "verify/workload.h"

#include "particles/particles.h"

#include <stdio.h>

static mw_status start(mw_running *running) {
    const mw_particles_work *work = running->params;
    mw_emitter_def def = mw_emitter_defaults();
    def.shape = MW_EMITTER_BOX;
    def.box[0] = def.box[2] = 20;
    def.position[1] = 3;
    def.direction[0] = 0.5f;
    def.spread = 60;
    def.wind[2] = 1;
    def.noise_size = 2;
    def.seed = 7;
    def.rate = work->rate;
    def.lifetime = work->lifetime;
    def.max_count = work->max_count ? work->max_count : def.max_count;
    def.noise = work->noise;
    def.noise_octaves = work->octaves;
    def.drag = work->drag;

    mw_emitter *emitter = NULL;
    MW_TRY(mw_emitter_create(running->context, &def, &emitter));
    running->state = emitter;
    return mw_emitter_step(emitter, work->filled);
}

static mw_status run(mw_running *running) {
    const mw_particles_work *work = running->params;
    for (int i = 0; i < work->steps; i++) {
        MW_TRY(mw_emitter_step(running->state, 1.0 / 60));
    }
    return MW_OK;
}

static mw_status record(mw_running *running, mw_trace *trace) {
    mw_context *context = running->context;
    mw_emitter *emitter = running->state;
    size_t count = 0;
    MW_TRY(mw_emitter_count(emitter, &count));
    snprintf(trace->size, sizeof trace->size, "%s particles", mw_grouped(count).text);

    void *positions = NULL;
    void *velocities = NULL;
    void *ages = NULL;
    void *ids = NULL;
    MW_TRY(mw_trace_add(context, trace, "positions", 1e-4, 3 * count, &positions));
    MW_TRY(mw_trace_add(context, trace, "velocities", 5e-5, 3 * count, &velocities));
    MW_TRY(mw_trace_add(context, trace, "ages", 1e-6, count, &ages));
    MW_TRY(mw_trace_add(context, trace, "ids and drops", 0, count + 1, &ids));

    const mw_pool *pool = &emitter->pool;
    ((uint32_t *)ids)[count] = (uint32_t)emitter->dropped;
    MW_TRY(mw_buffer_read(context, &pool->points, MW_POINT_ID * pool->stride * sizeof(uint32_t),
                          count * sizeof(uint32_t), ids));
    return mw_emitter_read(emitter, positions, velocities, ages);
}

static void stop(mw_running *running) {
    mw_emitter_destroy(running->state);
}

const mw_workload_kind mw_particles_workload = {start, run, record, stop};
