/* Workload: smoothing a mesh. */
#include "apps/verify/workload.h"

#include "apps/verify/kinds.h"
#include "base/rotation.h"
#include "geometry/mesh.h"
#include "systems/smoothing/smoothing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A bumpy torus of unit spacing, cut open along one ring so that it has a rim. */
static void fill_tube(size_t side, mw_mesh *mesh) {
    const double step = 2 * MW_PI / (double)side;
    uint32_t *indices = mesh->indices;
    for (size_t i = 0; i < side * side; i++) {
        const size_t ring = i / side;
        const double around = step * (double)(i % side);
        const double thickness = 1 / step + 0.4 * mw_workload_random(i);
        const double radius = 2.5 / step + thickness * cos(around);
        mesh->positions[3 * i] = (float)(radius * cos(0.4 * step * (double)ring));
        mesh->positions[3 * i + 1] = (float)(thickness * sin(around));
        mesh->positions[3 * i + 2] = (float)(radius * sin(0.4 * step * (double)ring));

        const size_t next = ring * side + (i + 1) % side;
        const size_t corners[6] = {i, next, i + side, next, next + side, i + side};
        for (int k = 0; k < 6 && ring + 1 < side; k++) {
            *indices++ = (uint32_t)corners[k];
        }
    }
}

static mw_status start(mw_workload_run *running) {
    const size_t side = (size_t)((const mw_smoothing_work *)running->params)->side;
    mw_mesh *mesh = running->state = malloc(sizeof *mesh);
    if (mesh) {
        *mesh = (mw_mesh){.vertex_count = side * side,
                          .triangle_count = 2 * side * (side - 1),
                          .positions = calloc(3 * side * side, sizeof(float)),

                          .indices = calloc(6 * side * side, sizeof(uint32_t))};
    }

    if (!mesh || !mesh->positions || !mesh->indices) {
        return MW_OUT_OF_MEMORY(&running->context->error);
    }
    fill_tube(side, mesh);
    return MW_OK;
}

static mw_status run(mw_workload_run *running) {
    const int rounds = ((const mw_smoothing_work *)running->params)->rounds;

    /* The reach is short enough to hold some vertices back. */
    return mw_smooth(running->context, running->state,
                     (mw_smoothing){rounds, .spacing = 1, .reach = 0.2});
}

static mw_status record(mw_workload_run *running, mw_trace *trace) {
    const mw_mesh *mesh = running->state;
    const size_t values = 3 * mesh->vertex_count;
    snprintf(trace->size, sizeof trace->size, "%s vertices", mw_grouped(mesh->vertex_count).text);

    /* A pass of either blur reads six neighbours' numbers and two values, and writes one. */
    trace->bytes = 2 * 72.0 * (double)mesh->vertex_count *
                   mw_smoothing_passes(((const mw_smoothing_work *)running->params)->rounds);

    /* Coordinates reach about half the side, and an edge is 1 long. */
    const double rounding = 6e-7 * ((const mw_smoothing_work *)running->params)->side;
    void *positions = NULL;

    MW_TRY(mw_trace_add(running->context, trace, "positions", rounding, values, &positions));

    memcpy(positions, mesh->positions, values * sizeof(float));

    return MW_OK;
}

static void stop(mw_workload_run *running) {
    if (running->state) {
        mw_mesh_free(running->state);
        free(running->state);
    }
}

const mw_workload_kind mw_smoothing_workload = {start, run, record, stop};
