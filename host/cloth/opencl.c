/* Drives the cloth kernels. cloth_args.h gives the layout of the state. */
#include "cloth/cloth.h"

#include "cloth_args.h"
#include "compute/program.h"

#include <math.h>

/* A band repeats about a dozen rows of its neighbours' work. */
enum {
    FEWEST_BAND_ROWS = 16
};

static bool on_cpu(const mw_cloth *cloth) {
    return cloth->context->profile == MW_PROFILE_CPU;
}

static mw_kernel find_kernel(const mw_cloth *cloth, const char *name) {
    return (mw_kernel){on_cpu(cloth) ? "cloth_cpu.cl" : "cloth_gpu.cl", "-cl-denorms-are-zero",
                       name};
}

static size_t pitch_of(const mw_cloth *cloth) {
    return mw_round_up((size_t)cloth->def.grid[0], 16) + 16;
}

/* Of one float for each place in the padded grid. */
static size_t plane_bytes(const mw_cloth *cloth) {
    return pitch_of(cloth) * (size_t)cloth->def.grid[1] * sizeof(float);
}

static size_t band_count(const mw_cloth *cloth) {
    const size_t most = (size_t)cloth->def.grid[1] / FEWEST_BAND_ROWS;
    return mw_max_size(mw_min_size(cloth->context->device.compute_units, most), 1);
}

/* Where a particle's first float lies in a buffer with `lines` lines to a row. */
static size_t place_of(const mw_cloth *cloth, size_t particle, size_t lines) {
    const size_t columns = (size_t)cloth->def.grid[0];
    return particle / columns * lines * pitch_of(cloth) + particle % columns;
}

static mw_status write_masses(mw_cloth *cloth) {
    void *mapped = NULL;
    MW_TRY(mw_buffer_map(cloth->context, &cloth->inverse_masses, 0, plane_bytes(cloth),
                         MW_ACCESS_UPDATE, &mapped));
    for (size_t i = 0; i < cloth->count; i++) {
        ((float *)mapped)[place_of(cloth, i, 1)] = 1 / cloth->masses[i];
    }
    return mw_buffer_unmap(cloth->context, &cloth->inverse_masses, mapped);
}

static mw_status create(mw_cloth *cloth) {
    mw_context *context = cloth->context;
    const size_t state_bytes = STATE_LINES * plane_bytes(cloth);
    const size_t band_bytes = BAND_LINES * pitch_of(cloth) * sizeof(float);

    for (int i = 0; i < (on_cpu(cloth) ? 2 : 3); i++) {
        MW_TRY(mw_buffer_reserve_zeroed(context, &cloth->states[i], state_bytes));
    }
    MW_TRY(mw_buffer_reserve_zeroed(context, &cloth->scratch,
                                    on_cpu(cloth) ? band_count(cloth) * band_bytes : state_bytes));
    MW_TRY(mw_buffer_reserve_zeroed(context, &cloth->gusts, 3 * plane_bytes(cloth)));
    MW_TRY(mw_buffer_reserve_zeroed(context, &cloth->inverse_masses, plane_bytes(cloth)));
    return write_masses(cloth);
}

static mw_spring_args describe_spring(const mw_cloth_def *def, float stiffness, double length) {
    return (mw_spring_args){stiffness, stiffness > 0 ? def->damping : 0, (float)length};
}

static mw_cloth_args describe(const mw_cloth *cloth, double substep) {
    static const int stage_counts[] = {1, 2, 4};
    static const double reaches[][4] = {{1}, {0.5, 1}, {0.5, 0.5, 1, 1.0 / 6}};
    const mw_cloth_def *def = &cloth->def;
    const double width = (double)def->size[0] / (def->grid[0] - 1);
    const double height = (double)def->size[1] / (def->grid[1] - 1);

    mw_cloth_args args = {.columns = def->grid[0],
                          .rows = def->grid[1],
                          .pitch = (int)pitch_of(cloth),
                          .across = {describe_spring(def, def->stiffness, width),
                                     describe_spring(def, def->bend_stiffness, 2 * width)},
                          .down = {describe_spring(def, def->stiffness, height),
                                   describe_spring(def, def->bend_stiffness, 2 * height)},
                          .diagonal =
                              describe_spring(def, def->shear_stiffness, hypot(width, height)),
                          .drag = def->drag,
                          .stage_count = stage_counts[def->integrator]};
    for (int axis = 0; axis < 3; axis++) {
        args.gravity[axis] = def->gravity[axis];
        args.wind[axis] = def->wind[axis];
        args.origin[axis] = def->origin[axis];
    }
    for (int stage = 0; stage < 4; stage++) {
        args.reaches[stage] = (float)(substep * reaches[def->integrator][stage]);
    }
    return args;
}

static mw_status substep_by_bands(mw_cloth *cloth, const mw_cloth_args *args) {
    const int from = cloth->current;
    cloth->current = 1 - from;
    return MW_LAUNCH(cloth->context, find_kernel(cloth, "run_substep"), band_count(cloth),
                     MW_VALUE(*args), MW_BUFFER(cloth->states[from]),
                     MW_BUFFER(cloth->inverse_masses), MW_BUFFER(cloth->gusts),
                     MW_BUFFER(cloth->scratch), MW_BUFFER(cloth->states[cloth->current]));
}

/* The start stays where it is, while the stages go back and forth between the other two buffers. */
static mw_status substep_by_stages(mw_cloth *cloth, const mw_cloth_args *args) {
    const int start = cloth->current;
    for (cl_int stage = 0; stage < args->stage_count; stage++) {
        const int from = cloth->current;
        cloth->current = (start + 1 + stage % 2) % 3;
        MW_TRY(MW_LAUNCH(cloth->context, find_kernel(cloth, "run_stage"),
                         plane_bytes(cloth) / sizeof(float), MW_VALUE(*args), MW_VALUE(stage),
                         MW_BUFFER(cloth->states[start]), MW_BUFFER(cloth->states[from]),
                         MW_BUFFER(cloth->inverse_masses), MW_BUFFER(cloth->gusts),
                         MW_BUFFER(cloth->scratch), MW_BUFFER(cloth->states[cloth->current])));
    }
    return MW_OK;
}

static mw_status step(mw_cloth *cloth, double substep, int substeps, const mw_noise_frame *gusts) {
    mw_context *context = cloth->context;
    mw_cloth_args args = describe(cloth, substep);
    args.gusty = gusts->octave_count > 0;
    if (args.gusty) {
        const mw_noise_args noise = mw_noise_kernel_args(gusts, cloth->def.origin);
        MW_TRY(MW_LAUNCH(context, find_kernel(cloth, "sample_gusts"),
                         mw_items_for(context, plane_bytes(cloth) / sizeof(float)), MW_VALUE(args),
                         MW_VALUE(noise), MW_BUFFER(cloth->states[cloth->current]),
                         MW_BUFFER(cloth->gusts)));
    }

    for (int i = 0; i < substeps; i++) {
        MW_TRY(on_cpu(cloth) ? substep_by_bands(cloth, &args) : substep_by_stages(cloth, &args));
    }
    return MW_OK;
}

static mw_status map_state(mw_cloth *cloth, mw_access access, void **mapped) {
    return mw_buffer_map(cloth->context, &cloth->states[cloth->current], 0,
                         STATE_LINES * plane_bytes(cloth), access, mapped);
}

static mw_status read_state(mw_cloth *cloth, double *positions, double *velocities) {
    void *mapped = NULL;
    MW_TRY(map_state(cloth, MW_ACCESS_READ, &mapped));
    for (size_t line = 0; line < STATE_LINES; line++) {
        const float *from = (const float *)mapped + line * pitch_of(cloth);
        double *to = line < 3 ? positions : velocities;
        for (size_t i = 0; to && i < cloth->count; i++) {
            to[3 * i + line % 3] = from[place_of(cloth, i, STATE_LINES)];
        }
    }
    return mw_buffer_unmap(cloth->context, &cloth->states[cloth->current], mapped);
}

static mw_status write_state(mw_cloth *cloth, const double *positions, const double *velocities) {
    void *mapped = NULL;
    MW_TRY(map_state(cloth, MW_ACCESS_UPDATE, &mapped));
    for (size_t line = 0; line < STATE_LINES; line++) {
        const double *from = line < 3 ? positions : velocities;
        float *to = (float *)mapped + line * pitch_of(cloth);
        for (size_t i = 0; from && i < cloth->count; i++) {
            to[place_of(cloth, i, STATE_LINES)] = (float)from[3 * i + line % 3];
        }
    }
    return mw_buffer_unmap(cloth->context, &cloth->states[cloth->current], mapped);
}

static mw_status build_surface(mw_cloth *cloth) {
    const mw_cloth_args args = describe(cloth, 0);
    return MW_LAUNCH(cloth->context, find_kernel(cloth, "build_surface"),
                     mw_items_for(cloth->context, cloth->count), MW_VALUE(args),
                     MW_BUFFER(cloth->states[cloth->current]), MW_BUFFER(cloth->positions),
                     MW_BUFFER(cloth->normals));
}

const mw_cloth_backend mw_cloth_opencl = {create, step, read_state, write_state, build_surface};
