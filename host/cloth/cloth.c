#include "cloth/cloth.h"

#include "compute/rotation.h"

#include <stdlib.h>

/* A second; beyond this a step would take so long that it looks like a hang. */
#define MAX_SUBSTEP_RATE 1e7

static mw_status check_particle(const mw_cloth *cloth, const char *list, int index, int particle) {
    if ((size_t)particle >= cloth->count) {
        return MW_FAIL(&cloth->context->error, MW_ERROR_ARGUMENT,
                       "%s[%d]: %d is not a particle; a grid of %d by %d has 0 to %zu", list, index,
                       particle, cloth->def.grid[0], cloth->def.grid[1], cloth->count - 1);
    }
    return MW_OK;
}

static mw_status share_mass(mw_cloth *cloth, const mw_cloth_def *def) {
    cloth->masses = malloc(cloth->count * sizeof(float));
    if (!cloth->masses) {
        return MW_OUT_OF_MEMORY(&cloth->context->error);
    }

    for (size_t i = 0; i < cloth->count; i++) {
        cloth->masses[i] = def->mass / (float)cloth->count;
    }
    for (int i = 0; i < def->mass_count; i++) {
        MW_TRY(check_particle(cloth, "masses", i, def->masses[i].particle));
        cloth->masses[def->masses[i].particle] = def->masses[i].mass;
    }
    for (int i = 0; i < def->pin_count; i++) {
        MW_TRY(check_particle(cloth, "pins", i, def->pins[i]));
        cloth->masses[def->pins[i]] = INFINITY;
    }

    cloth->lightest = INFINITY;
    for (size_t i = 0; i < cloth->count; i++) {
        cloth->lightest = fmin(cloth->lightest, cloth->masses[i]);
    }
    return MW_OK;
}

static mw_status check_stability(const mw_cloth *cloth) {
    const double rate = mw_cloth_substeps(cloth, 1);
    if (rate > MAX_SUBSTEP_RATE) {
        return MW_FAIL(
            &cloth->context->error, MW_ERROR_ARGUMENT,
            "stiffness: %g N/m with damping %g N s/m on a particle of %.3g kg needs %.3g "
            "substeps a second, and the limit is %g; lower them, add mass or use a coarser grid",
            cloth->def.stiffness, cloth->def.damping, cloth->lightest, rate, MAX_SUBSTEP_RATE);
    }
    return MW_OK;
}

/* Room for three doubles a particle of positions, then of velocities; zeroed. */
static mw_status allocate_state(mw_cloth *cloth, double **state) {
    *state = calloc(6 * cloth->count, sizeof(double));
    return *state ? MW_OK : MW_OUT_OF_MEMORY(&cloth->context->error);
}

static mw_status lay_flat(mw_cloth *cloth) {
    const mw_cloth_def *def = &cloth->def;
    double across[3] = {(double)def->size[0] / (def->grid[0] - 1), 0, 0};
    double down[3] = {0, 0, (double)def->size[1] / (def->grid[1] - 1)};
    mw_rotate(def->rotation, across);
    mw_rotate(def->rotation, down);

    double *state = NULL;
    MW_TRY(allocate_state(cloth, &state));
    double *position = state;
    for (int row = 0; row < def->grid[1]; row++) {
        for (int column = 0; column < def->grid[0]; column++) {
            for (int axis = 0; axis < 3; axis++) {
                *position++ = column * across[axis] + row * down[axis];
            }
        }
    }

    const mw_status status = cloth->backend->write(cloth, state, state + 3 * cloth->count);
    free(state);
    return status;
}

static mw_status build(mw_cloth *cloth, const mw_cloth_def *def) {
    MW_TRY(share_mass(cloth, def));
    MW_TRY(check_stability(cloth));
    MW_TRY(cloth->backend->create(cloth));
    return lay_flat(cloth);
}

mw_status mw_cloth_create(mw_context *context, const mw_cloth_def *def, mw_cloth **cloth) {
    if (!context || !def || !cloth) {
        return mw_refuse_null(context, __func__);
    }
    *cloth = NULL;
    MW_TRY(mw_params_check(mw_cloth_params, def, &context->error));

    mw_cloth *made = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(&context->error);
    }
    made->context = context;
    made->backend =
        context->backend == MW_BACKEND_REFERENCE ? &mw_cloth_reference : &mw_cloth_opencl;
    made->def = *def;
    made->def.pins = NULL;
    made->def.masses = NULL;
    made->def.pin_count = made->def.mass_count = 0;
    made->count = (size_t)def->grid[0] * (size_t)def->grid[1];
    made->positions.drawn = made->normals.drawn = made->indices.drawn = true;

    const mw_status status = build(made, def);
    if (status != MW_OK) {
        mw_cloth_destroy(made);
        return status;
    }
    *cloth = made;
    return MW_OK;
}

void mw_cloth_destroy(mw_cloth *cloth) {
    if (!cloth) {
        return;
    }

    mw_buffer *buffers[] = {&cloth->states[0], &cloth->states[1],      &cloth->states[2],
                            &cloth->scratch,   &cloth->inverse_masses, &cloth->gusts,
                            &cloth->positions, &cloth->normals,        &cloth->indices};
    for (size_t i = 0; i < MW_COUNT(buffers); i++) {
        mw_buffer_release(cloth->context, buffers[i]);
    }
    free(cloth->masses);
    free(cloth);
}

mw_status mw_cloth_tune(mw_cloth *cloth, const mw_cloth_def *def) {
    MW_TRY(mw_params_check(mw_cloth_params, def, &cloth->context->error));

    const mw_cloth_def before = cloth->def;
    mw_params_copy_live(mw_cloth_params, def, &cloth->def);
    const mw_status status = check_stability(cloth);
    if (status != MW_OK) {
        cloth->def = before;
    }
    return status;
}

static mw_noise_frame find_gusts(const mw_cloth *cloth) {
    const mw_cloth_def *def = &cloth->def;
    const double speed = hypot(hypot(def->wind[0], def->wind[1]), def->wind[2]);
    const bool felt = def->gust > 0 && def->drag > 0 && speed > 0;

    /* Gusts travel at half the wind's speed, so that even a cloth that moves with it meets new
     * ones. */
    const mw_noise_field field = {.kind = felt ? MW_NOISE_PERLIN : MW_NOISE_NONE,
                                  .strength = def->gust * speed,
                                  .size = def->gust_size,
                                  .octaves = 2,
                                  .speed = 0.1 * speed,
                                  .wind = {def->wind[0] / 2, def->wind[1] / 2, def->wind[2] / 2},
                                  .seed = def->seed};
    return mw_noise_at(&field, cloth->time);
}

mw_status mw_cloth_step(mw_cloth *cloth, double seconds) {
    if (!cloth) {
        return MW_ERROR_ARGUMENT;
    }
    MW_TRY(mw_check_step(seconds, &cloth->context->error));
    if (seconds == 0) {
        return MW_OK;
    }

    const double substeps = mw_cloth_substeps(cloth, seconds);
    const mw_noise_frame gusts = find_gusts(cloth);
    cloth->time += seconds;
    cloth->surface_is_current = false;
    return cloth->backend->step(cloth, seconds / substeps, (int)substeps, &gusts);
}

size_t mw_cloth_particle_count(const mw_cloth *cloth) {
    return cloth ? cloth->count : 0;
}

mw_status mw_cloth_read(mw_cloth *cloth, float *positions, float *velocities) {
    if (!cloth) {
        return MW_ERROR_ARGUMENT;
    }

    const size_t values = 3 * cloth->count;
    double *state = NULL;
    MW_TRY(allocate_state(cloth, &state));
    const mw_status status = cloth->backend->read(cloth, state, state + values);
    for (size_t i = 0; status == MW_OK && i < values; i++) {
        if (positions) {
            positions[i] = (float)(state[i] + cloth->def.origin[i % 3]);
        }
        if (velocities) {
            velocities[i] = (float)state[values + i];
        }
    }
    free(state);
    return status;
}

static mw_status check_values(mw_cloth *cloth, const char *name, const float *values) {
    for (size_t i = 0; values && i < 3 * cloth->count; i++) {
        if (!(fabsf(values[i]) <= MW_FAR)) {
            return MW_FAIL(&cloth->context->error, MW_ERROR_ARGUMENT,
                           "%s[%zu]: %g is not between %g and %g", name, i, values[i], -MW_FAR,
                           MW_FAR);
        }
    }
    return MW_OK;
}

mw_status mw_cloth_write(mw_cloth *cloth, const float *positions, const float *velocities) {
    if (!cloth) {
        return MW_ERROR_ARGUMENT;
    }
    MW_TRY(check_values(cloth, "positions", positions));
    MW_TRY(check_values(cloth, "velocities", velocities));

    const size_t values = 3 * cloth->count;
    double *state = NULL;
    MW_TRY(allocate_state(cloth, &state));
    for (size_t i = 0; i < values; i++) {
        state[i] = positions ? (double)positions[i] - cloth->def.origin[i % 3] : 0;
        state[values + i] = velocities && isfinite(cloth->masses[i / 3]) ? velocities[i] : 0;
    }

    cloth->surface_is_current = false;
    const mw_status status =
        cloth->backend->write(cloth, positions ? state : NULL, velocities ? state + values : NULL);
    free(state);
    return status;
}

static size_t triangle_count(const mw_cloth *cloth) {
    return 2 * (size_t)(cloth->def.grid[0] - 1) * (size_t)(cloth->def.grid[1] - 1);
}

static mw_status build_indices(mw_cloth *cloth) {
    const size_t size = 3 * sizeof(uint32_t) * triangle_count(cloth);
    void *mapped = NULL;
    MW_TRY(mw_buffer_reserve(cloth->context, &cloth->indices, size));
    MW_TRY(mw_buffer_map(cloth->context, &cloth->indices, 0, size, MW_ACCESS_WRITE, &mapped));

    mw_grid_indices(cloth->def.grid, mapped);
    mw_buffer_note_change(&cloth->indices, 0, size);
    return mw_buffer_unmap(cloth->context, &cloth->indices, mapped);
}

mw_status mw_cloth_geometry(mw_cloth *cloth, mw_geometry *geometry) {
    if (cloth->indices.size == 0) {
        MW_TRY(build_indices(cloth));
    }
    if (!cloth->surface_is_current) {
        const size_t size = 3 * sizeof(float) * cloth->count;
        MW_TRY(mw_buffer_reserve(cloth->context, &cloth->positions, size));
        MW_TRY(mw_buffer_reserve(cloth->context, &cloth->normals, size));
        MW_TRY(cloth->backend->build_surface(cloth));
        mw_buffer_note_change(&cloth->positions, 0, size);
        mw_buffer_note_change(&cloth->normals, 0, size);
        cloth->surface_is_current = true;
    }

    *geometry = (mw_geometry){.vertex_count = cloth->count,
                              .triangle_count = triangle_count(cloth),
                              .positions = &cloth->positions,
                              .normals = &cloth->normals,
                              .indices = &cloth->indices};
    return MW_OK;
}
