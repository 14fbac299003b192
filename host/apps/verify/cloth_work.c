/* Workload: stepping cloth, with any integrator, wind and contact. */
#include "apps/verify/workload.h"

#include "base/rotation.h"
#include "systems/cloth/state.h"

#include "apps/verify/cloth_solids.h"
#include "apps/verify/kinds.h"
#include "apps/verify/meshes.h"
#include "apps/verify/walker.h"
#include "device/buffer.h"
#include "systems/cloth/cloth.h"
#include "systems/cloth/substeps.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_CLOTHS = 1000
};

typedef struct state {
    mw_cloth *cloths[MAX_CLOTHS];
    size_t cloth_count;
    mw_test_solids solids;
    mw_walker walker;
    int steps;
} state;

/* Strains and moves every spring, so that a wrong one shows at once. */
static mw_status disturb(mw_cloth *cloth, float fall) {
    mw_vec *particles = NULL;
    MW_TRY(mw_cloth_fetch(cloth, &particles));

    for (size_t i = 0; i < 2 * cloth->count; i++) {
        const bool moves = i >= cloth->count;
        const mw_vec noise = {mw_workload_random(3 * i) - 0.5, mw_workload_random(3 * i + 1) - 0.5,
                              mw_workload_random(3 * i + 2) - 0.5};
        particles[i] =
            mw_add_scaled(particles[i], noise, moves ? 0.5 : 0.1 * cloth->fabric.spacing);
        if (moves) {
            particles[i].y -= fall;
        }
    }

    const mw_status status = mw_cloth_store(cloth, particles);
    free(particles);
    return status;
}

/* Folds a flat grid's first columns up and over, around a radius of about half a cell. */
static mw_status fold_hem(mw_cloth *cloth, const mw_cloth_work *work) {
    mw_vec *particles = NULL;
    MW_TRY(mw_cloth_fetch(cloth, &particles));

    const double crease = work->hem * work->spacing, radius = 0.45 * work->spacing;
    for (size_t i = 0; i < cloth->count; i++) {
        const double beyond = fmax(crease - particles[i].x, 0);
        const double angle = fmin(beyond / radius, MW_PI);
        particles[i].x += 2 * beyond - radius * (angle + sin(angle));
        particles[i].y += radius * (1 - cos(angle));
        particles[cloth->count + i].y -= (1 + work->haste) * angle / MW_PI;
    }

    const mw_status status = mw_cloth_store(cloth, particles);
    free(particles);
    return status;
}

static mw_cloth_def describe(const mw_cloth_work *work) {
    mw_cloth_def def = mw_cloth_defaults();
    for (int i = 0; i < 2; i++) {
        def.grid[i] = work->grid[i];
        def.size[i] = work->spacing > 0 ? work->spacing * (float)(work->grid[i] - 1) : 1;
    }

    def.density = work->spacing > 0 ? 0.2f : 0;
    def.integrator = work->integrator;
    def.substeps = work->substeps;
    def.self_collision = work->layers > 0;
    def.stick = work->stick;
    if (work->eventful) {
        def.size[1] *= 0.7f;
        def.origin[0] = -2;
        def.rotation[0] = 35;
        def.drag = 3;
        def.wind[2] = work->gale ? 60 : 6;
        def.gust = 1;
        def.gust_size = 0.4f;
        def.max_stretch = 0.02f;
        def.drag_coefficient = work->airfoils && !work->gale ? 1.2f : 0;
        def.lift_coefficient = work->airfoils ? 0.7f : 0;
    }
    return def;
}

/* The second layer is finer. It lies across the first, and falls onto it. */
static mw_status add_cloth(mw_context *context, const mw_cloth_work *work, state *own) {
    const int last = work->grid[0] * work->grid[1] - 1;
    const int pins[] = {0, work->grid[0] - 1, 1, 3, last - 1, last / 2};
    const mw_particle_mass heavy = {last, 0.05f};
    const bool upper = work->layers > 1 && own->cloth_count > 0;

    mw_cloth_def def = describe(work);
    def.pins = pins;
    def.pin_count = work->pins;
    def.masses = &heavy;
    def.mass_count = work->eventful;

    if (upper) {
        def.origin[0] += 0.37f * def.size[0] / (float)def.grid[0];
        def.origin[2] += 0.29f * def.size[1] / (float)def.grid[1];
        def.origin[1] += 0.016f + (0.07f + work->drop) * def.size[0] / (float)(def.grid[0] - 1);
        def.size[0] *= 0.4f;
        def.size[1] *= 0.4f;
    }
    def.rotation[1] = upper ? 10 : 0;

    mw_mesh mesh = {.positions = NULL};
    mw_status status = MW_OK;
    if (work->mesh) {
        status = mw_test_sheet(context, def.grid, def.size, &mesh);
    }
    MW_USE_MESH(def, mesh);

    if (status == MW_OK) {
        status = mw_cloth_create(context, &def, &own->cloths[own->cloth_count]);
    }
    mw_mesh_free(&mesh);
    MW_TRY(status);

    mw_cloth *cloth = own->cloths[own->cloth_count++];
    MW_TRY(mw_cloth_set_colliders(cloth, own->solids.colliders, own->solids.count));
    if (work->hem > 0) {
        MW_TRY(fold_hem(cloth, work));
    }
    return disturb(cloth, upper || work->solids ? 2 + work->haste : 0);
}

/* A cotton skirt, pinned at the waist. Like every cloth here, it starts disturbed. */
static mw_status add_skirt(mw_context *context, const mw_cloth_work *work, state *own) {
    mw_cloth_def def = mw_cloth_mesh_defaults();
    MW_TRY(mw_cloth_use_fabric(&def, MW_FABRIC_COTTON));
    def.self_collision = true;
    def.substeps = work->substeps;

    mw_mesh mesh = {.positions = NULL};
    mw_status status = mw_test_skirt(context, work->grid, &mesh);
    MW_USE_MESH(def, mesh);
    if (status == MW_OK) {
        status = mw_cloth_create(context, &def, &own->cloths[own->cloth_count++]);
    }
    mw_mesh_free(&mesh);
    MW_TRY(status);

    for (int i = 0; i < work->grid[0]; i++) {
        MW_TRY(mw_cloth_pin(own->cloths[0], i, NULL));
    }
    MW_TRY(mw_walker_start(context, &own->walker));
    MW_TRY(mw_cloth_wear(own->cloths[0], own->walker.character, work->max_stray));
    return disturb(own->cloths[0], 0);
}

/* Returns the work for one of the cloths. */
static mw_cloth_work vary(mw_cloth_work work, int number) {
    if (work.varied) {
        work.grid[0] += 3 * number;
        work.grid[1] += number % 4;
        work.integrator =
            (mw_integrator)((work.integrator + (unsigned)number) % (MW_INTEGRATOR_XPBD + 1));
        work.mesh = number % 3 == 1;
    }
    return work;
}

static mw_status start(mw_workload_run *running) {
    const mw_cloth_work *work = running->params;
    state *own = running->state = calloc(1, sizeof *own);
    if (!own) {
        return MW_OUT_OF_MEMORY(&running->context->error);
    }

    running->context->cloth_sharing = work->sharing;
    if (work->max_stray > 0) {
        return add_skirt(running->context, work, own);
    }
    MW_TRY(mw_test_solids_add(running->context, work, &own->solids));
    for (int i = 0; i == 0 || i < work->layers || i < work->copies; i++) {
        const mw_cloth_work varied = vary(*work, i);
        MW_TRY(add_cloth(running->context, &varied, own));
    }
    return MW_OK;
}

/* Solids sway, a wearer walks, and a pin goes round. */
static mw_status move_things(const mw_cloth_work *work, state *own) {
    const float wave = sinf((float)(30 * work->seconds * ++own->steps));
    MW_TRY(mw_test_solids_move(work, wave, &own->solids));
    if (own->walker.character) {
        MW_TRY(mw_walker_step(&own->walker, work->seconds));
    }
    if (work->plunge > 0) {
        const float *start = own->cloths[1]->def.origin;
        return mw_cloth_pin(own->cloths[1], 0,
                            (const float[]){start[0], start[1] - work->plunge, start[2]});
    }
    if (work->eventful && work->pins > 2) {
        return mw_cloth_pin(own->cloths[0], 0, (const float[]){-2, 0.02f * wave, 0.01f * wave});
    }
    return MW_OK;
}

static mw_status run(mw_workload_run *running) {
    const mw_cloth_work *work = running->params;
    state *own = running->state;
    for (int i = 0; i < work->steps; i++) {
        mw_geometry geometry;
        MW_TRY(move_things(work, own));
        MW_TRY(mw_cloth_step_together(own->cloths, own->cloth_count, work->seconds));
        if (work->eventful) {
            MW_TRY(mw_cloth_geometry(own->cloths[0], &geometry));
        }
    }
    return MW_OK;
}

/*
 * Positions are rounded to 1e-7 of the size, and the stiffest mode turns that into a speed. XPBD
 * and contact turn any difference in position into one within half a substep.
 */
static double fastest_mode(const mw_cloth_work *work, const mw_cloth *cloth) {
    const mw_cloth_def *def = &cloth->def;
    if (def->integrator == MW_INTEGRATOR_XPBD || work->solids || work->layers) {
        return 20 * mw_cloth_substeps(cloth, work->seconds) / work->seconds;
    }
    return sqrt(8 * (def->stiffness + def->shear_stiffness + def->bend_stiffness) /
                cloth->lightest[MW_SPRING_STRETCH]);
}

static void estimate_work(const mw_cloth_work *work, const state *own, mw_trace *trace) {
    /* A particle has six springs of 27 operations in each stage, or six constraints of 33. */
    static const double operations[] = {6 * 27 + 25, 2 * (6 * 27 + 25), 4 * (6 * 27 + 35),
                                        6 * 33 + 30};
    trace->bytes = trace->operations = 0;
    for (size_t i = 0; i < own->cloth_count; i++) {
        const mw_cloth *cloth = own->cloths[i];
        trace->substeps = work->steps * (int)mw_cloth_substeps(cloth, work->seconds);
        trace->bytes += 52.0 * (double)cloth->count * work->steps;
        trace->operations +=
            operations[cloth->def.integrator] * (double)cloth->count * trace->substeps;
    }
    snprintf(trace->size, sizeof trace->size, "%d substeps", trace->substeps);
}

/* Where the next cloth's results go. */
typedef struct results {
    void *positions, *velocities, *normals, *top_speeds;
} results;

static mw_status record_cloth(mw_cloth *cloth, results *out) {
    const size_t size = 3 * cloth->fabric.vertex_count * sizeof(float);
    mw_geometry geometry;
    MW_TRY(mw_cloth_geometry(cloth, &geometry));
    MW_TRY(mw_buffer_read(cloth->context, geometry.positions, 0, size, out->positions));
    MW_TRY(mw_buffer_read(cloth->context, geometry.normals, 0, size, out->normals));
    MW_TRY(mw_cloth_read(cloth, NULL, out->velocities));
    *(float *)out->top_speeds = cloth->top_speed;

    *out = (results){(char *)out->positions + size, (char *)out->velocities + size,
                     (char *)out->normals + size, (float *)out->top_speeds + 1};
    return MW_OK;
}

static mw_status record(mw_workload_run *running, mw_trace *trace) {
    const mw_cloth_work *work = running->params;
    mw_context *context = running->context;
    const state *own = running->state;
    estimate_work(work, own, trace);

    size_t values = 0;
    double mode = 0;
    for (size_t i = 0; i < own->cloth_count; i++) {
        values += 3 * own->cloths[i]->fabric.vertex_count;
        mode = fmax(mode, fastest_mode(work, own->cloths[i]));
    }

    const double size = fmax(own->cloths[0]->def.size[0], 1);
    results out;
    MW_TRY(mw_trace_add(context, trace, "positions", 1e-5 * size, values, &out.positions));
    MW_TRY(mw_trace_add(context, trace, "velocities", 1e-6 * size * mode, values, &out.velocities));
    MW_TRY(mw_trace_add(context, trace, "top speed", 1e-6 * size * mode, own->cloth_count,
                        &out.top_speeds));
    MW_TRY(mw_trace_add(context, trace, "normals", 1e-3 * size, values, &out.normals));
    for (size_t i = 0; i < own->cloth_count; i++) {
        MW_TRY(record_cloth(own->cloths[i], &out));
    }
    return MW_OK;
}

static void stop(mw_workload_run *running) {
    state *own = running->state;
    running->context->cloth_sharing = MW_SHARING_BY_SIZE;
    if (!own) {
        return;
    }

    for (size_t i = 0; i < own->cloth_count; i++) {
        mw_cloth_destroy(own->cloths[i]);
    }
    mw_test_solids_release(&own->solids);
    mw_walker_release(&own->walker);
    free(own);
}

const mw_workload_kind mw_cloth_workload = {start, run, record, stop};
