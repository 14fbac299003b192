#include "verify/workload.h"

#include "cloth/cloth.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Strains and moves every spring, so that a wrong one shows at once. */
static mw_status disturb(mw_cloth *cloth) {
    const size_t values = 3 * cloth->count;
    const double spacing = 1.0 / fmax(cloth->def.grid[0], cloth->def.grid[1]);
    float *state = calloc(2 * values, sizeof(float));
    if (!state) {
        return MW_OUT_OF_MEMORY(&cloth->context->error);
    }

    mw_status status = mw_cloth_read(cloth, state, NULL);
    for (size_t i = 0; i < values; i++) {
        state[i] += (float)(0.1 * spacing * (mw_workload_random(i) - 0.5));
        state[values + i] = (float)(0.5 * (mw_workload_random(values + i) - 0.5));
    }
    status = status == MW_OK ? mw_cloth_write(cloth, state, state + values) : status;
    free(state);
    return status;
}

static mw_status start(mw_running *running) {
    const mw_cloth_work *work = running->params;
    const int pins[] = {0, work->grid[0] - 1};
    const mw_particle_mass heavy = {work->grid[0] * work->grid[1] - 1, 0.05f};

    mw_cloth_def def = mw_cloth_defaults();
    def.grid[0] = work->grid[0];
    def.grid[1] = work->grid[1];
    def.integrator = work->integrator;
    def.pins = pins;
    def.pin_count = MW_COUNT(pins);
    if (work->eventful) {
        def.size[1] = 0.7f;
        def.origin[0] = -2;
        def.rotation[0] = 35;
        def.masses = &heavy;
        def.mass_count = 1;
        def.drag = 3;
        def.wind[2] = 6;
        def.gust = 1;
        def.gust_size = 0.4f;
    }

    mw_cloth *cloth = NULL;
    MW_TRY(mw_cloth_create(running->context, &def, &cloth));
    running->state = cloth;
    return disturb(cloth);
}

static mw_status run(mw_running *running) {
    const mw_cloth_work *work = running->params;
    for (int i = 0; i < work->steps; i++) {
        mw_geometry geometry;
        MW_TRY(mw_cloth_step(running->state, work->seconds));
        MW_TRY(work->eventful ? mw_cloth_geometry(running->state, &geometry) : MW_OK);
    }
    return MW_OK;
}

static mw_status record(mw_running *running, mw_trace *trace) {
    const mw_cloth_work *work = running->params;
    mw_context *context = running->context;
    mw_cloth *cloth = running->state;
    const size_t values = 3 * cloth->count;
    trace->substeps = work->steps * (int)mw_cloth_substeps(cloth, work->seconds);
    snprintf(trace->size, sizeof trace->size, "%d substeps", trace->substeps);

    /* Positions are rounded to 1e-7 m, and the stiffest mode turns that into a speed. */
    const double frequency =
        sqrt(8 * (cloth->def.stiffness + cloth->def.shear_stiffness + cloth->def.bend_stiffness) /
             cloth->lightest);
    void *positions = NULL;
    void *velocities = NULL;
    void *normals = NULL;
    MW_TRY(mw_trace_add(context, trace, "positions", 1e-5, values, &positions));
    MW_TRY(mw_trace_add(context, trace, "velocities", 1e-6 * frequency, values, &velocities));
    MW_TRY(mw_trace_add(context, trace, "normals", 1e-3, values, &normals));

    mw_geometry geometry;
    MW_TRY(mw_cloth_geometry(cloth, &geometry));
    MW_TRY(mw_buffer_read(context, geometry.positions, 0, values * sizeof(float), positions));
    MW_TRY(mw_buffer_read(context, geometry.normals, 0, values * sizeof(float), normals));
    return mw_cloth_read(cloth, NULL, velocities);
}

static void stop(mw_running *running) {
    mw_cloth_destroy(running->state);
}

const mw_workload_kind mw_cloth_workload = {start, run, record, stop};
