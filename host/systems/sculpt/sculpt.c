#include "systems/sculpt/sculpt.h"

#include "systems/sculpt/state.h"

#include "device/buffer.h"
#include "geometry/triangles.h"
#include "systems/collision/collider.h"
#include "systems/sculpt/opencl.h"
#include "systems/sculpt/reference.h"

#include <math.h>
#include <stdlib.h>

#define FIELD(member, kind) MW_PARAM(mw_sculpt_def, member, kind)

enum {
    TRIPLE = 12
};

const mw_param mw_sculpt_params[] = {
    {FIELD(grid, MW_PARAM_INT), .length = 2, .min = 2, .max = 4096, .initial = {65, 65},
     .help = "The vertices along X and along Z of a flat grid around the origin, numbered along X "
             "first"},
    {FIELD(size, MW_PARAM_FLOAT), .length = 2, .unit = "m", .min = 1e-3, .max = 1e6,
     .initial = {2, 2}, .help = "The length of the grid along X and along Z"},
    {FIELD(pull, MW_PARAM_FLOAT), .length = 3, .unit = "m", .min = -1e6, .max = 1e6,
     .initial = {0, 0.2, 0}, .live = true, .help = "How the picked vertex moves"},
    {FIELD(radius, MW_PARAM_FLOAT), .unit = "m", .min = 1e-6, .max = MW_FAR, .initial = {0.4},
     .slider = {0.01, 10}, .live = true,
     .help = "Vertices within this distance of the picked one follow it"},
    {FIELD(falloff, MW_PARAM_FLOAT), .min = -100, .max = 100, .initial = {1}, .slider = {0, 12},
     .live = true, .help = "A higher value makes a sharper peak"},
    {FIELD(min_height, MW_PARAM_FLOAT), .unit = "m", .min = -MW_FAR, .max = MW_FAR,
     .initial = {-1000}, .live = true, .help = "No vertex is moved lower than this"},
    {FIELD(max_height, MW_PARAM_FLOAT), .unit = "m", .min = -MW_FAR, .max = MW_FAR,
     .initial = {1000}, .live = true, .help = "No vertex is moved higher than this"},
    {FIELD(accumulate, MW_PARAM_BOOL), .initial = {true}, .live = true,
     .help = "Keeps earlier pulls; otherwise each starts from the rest shape"},
    {0}};

mw_sculpt_def mw_sculpt_defaults(void) {
    mw_sculpt_def def = {.positions = NULL};
    mw_params_fill_defaults(mw_sculpt_params, &def);
    return def;
}

static mw_status check_params(const mw_sculpt_def *def, mw_error *error) {
    MW_TRY(mw_params_check(mw_sculpt_params, def, error));
    if (def->min_height > def->max_height) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "min_height: %g is above max_height, %g",
                       def->min_height, def->max_height);
    }
    return MW_OK;
}

static mw_status build_fans(mw_sculpt *sculpt, const mw_sculpt_def *mesh) {
    uint32_t *welded = calloc(3 * mesh->triangle_count + 1, sizeof(uint32_t));
    if (!welded) {
        return MW_OUT_OF_MEMORY(&sculpt->context->error);
    }

    double total = 1e-12;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        const size_t corner = mesh->indices[i];
        const size_t first = mesh->indices[i - i % 3];
        welded[i] = sculpt->twins[corner];
        total += fabsf(mesh->positions[3 * corner] - mesh->positions[3 * first]) +
                 fabsf(mesh->positions[3 * corner + 1] - mesh->positions[3 * first + 1]) +
                 fabsf(mesh->positions[3 * corner + 2] - mesh->positions[3 * first + 2]);
    }
    sculpt->spacing = total / (double)(2 * mesh->triangle_count);

    mw_status status = MW_OK;
    if (sculpt->context->backend == MW_BACKEND_OPENCL) {
        status = mw_fans_build(sculpt->context, welded, mesh->triangle_count, mesh->vertex_count,
                               sculpt->twins, &sculpt->fans);
    }
    free(welded);
    if (status != MW_OK || sculpt->context->backend != MW_BACKEND_OPENCL) {
        return status;
    }
    return mw_link_triangles(sculpt->context, mesh->indices, mesh->triangle_count,
                             &sculpt->triangle_links);
}

static mw_status pull_around(mw_sculpt *sculpt, const mw_buffer *from, const float centre[3],
                             float amount) {
    mw_buffer_note_change(&sculpt->positions, 0, TRIPLE * sculpt->def.vertex_count);
    mw_buffer_note_change(&sculpt->normals, 0, TRIPLE * sculpt->def.vertex_count);
    if (sculpt->context->backend == MW_BACKEND_REFERENCE) {
        return mw_sculpt_pull_reference(sculpt, from, centre, amount);
    }
    return mw_sculpt_pull_kernels(sculpt, from, centre, amount);
}

/* Makes everything follow from these positions, by a pull that reaches no vertex. */
static mw_status start_from(mw_sculpt *sculpt, const mw_buffer *positions) {
    sculpt->has_blocks = false;
    return pull_around(sculpt, positions, (const float[]){0, 3 * (float)MW_FAR, 0}, 0);
}

mw_status mw_sculpt_adopt_positions(mw_sculpt *sculpt) {
    return start_from(sculpt, &sculpt->positions);
}

static mw_status build_from_mesh(mw_sculpt *sculpt, const mw_sculpt_def *mesh) {
    mw_context *context = sculpt->context;
    const size_t size = TRIPLE * mesh->vertex_count;
    sculpt->def.vertex_count = mesh->vertex_count;
    sculpt->def.triangle_count = mesh->triangle_count;
    MW_TRY(mw_triangles_check(&MW_TRIANGLES_OF(mesh), &context->error));
    MW_TRY(mw_triangles_weld(&MW_TRIANGLES_OF(mesh), 0, &sculpt->twins, &context->error));
    MW_TRY(build_fans(sculpt, mesh));

    MW_TRY(mw_buffer_upload(context, &sculpt->rest, size, mesh->positions));
    MW_TRY(
        mw_buffer_upload(context, &sculpt->indices, TRIPLE * mesh->triangle_count, mesh->indices));
    if (mesh->uvs) {
        MW_TRY(mw_buffer_upload(context, &sculpt->uvs, 2 * sizeof(float) * mesh->vertex_count,
                                mesh->uvs));
    }
    MW_TRY(mw_buffer_reserve_zeroed(context, &sculpt->positions, size + sizeof(float)));

    /* A vertex without area keeps its normal, so all start with one. */
    void *normals = NULL;
    MW_TRY(mw_buffer_reserve(context, &sculpt->normals, size));
    MW_TRY(mw_buffer_map(context, &sculpt->normals, 0, size, MW_ACCESS_WRITE, &normals));
    for (size_t i = 0; i < 3 * mesh->vertex_count; i++) {
        ((float *)normals)[i] = i % 3 == 1;
    }
    MW_TRY(mw_buffer_unmap(context, &sculpt->normals, normals));
    return start_from(sculpt, &sculpt->rest);
}

static mw_status build_from_grid(mw_sculpt *sculpt) {
    mw_sculpt_def grid = sculpt->def;
    const size_t columns = (size_t)grid.grid[0];
    const size_t rows = (size_t)grid.grid[1];
    grid.vertex_count = columns * rows;
    grid.triangle_count = 2 * (columns - 1) * (rows - 1);

    float *positions = calloc(grid.vertex_count, 5 * sizeof(float));
    uint32_t *indices = calloc(grid.triangle_count, TRIPLE);
    mw_status status = MW_OK;
    if (!positions || !indices) {
        status = MW_OUT_OF_MEMORY(&sculpt->context->error);
    } else {
        float *uvs = positions + 3 * grid.vertex_count;
        for (size_t i = 0; i < grid.vertex_count; i++) {
            const size_t row = i / columns;
            const double across = (double)(i % columns) / (double)(columns - 1);
            const double down = (double)row / (double)(rows - 1);
            positions[3 * i] = (float)((across - 0.5) * grid.size[0]);
            positions[3 * i + 2] = (float)((down - 0.5) * grid.size[1]);
            uvs[2 * i] = (float)across;
            uvs[2 * i + 1] = (float)(1 - down);
        }

        mw_grid_indices(grid.grid, indices);
        grid.positions = positions;
        grid.uvs = uvs;
        grid.indices = indices;
        status = build_from_mesh(sculpt, &grid);
    }

    free(positions);
    free(indices);
    return status;
}

mw_status mw_sculpt_create(mw_context *context, const mw_sculpt_def *def, mw_sculpt **sculpt) {
    if (!context || !def || !sculpt) {
        return mw_refuse_null(context, __func__);
    }

    *sculpt = NULL;
    MW_TRY(check_params(def, &context->error));
    const size_t count =
        def->positions ? def->vertex_count : (size_t)def->grid[0] * (size_t)def->grid[1];
    MW_TRY(mw_context_check_memory(context, 100 * (uint64_t)count));

    mw_sculpt *made = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(&context->error);
    }

    made->context = context;
    made->def = *def;
    made->def.positions = made->def.uvs = NULL;
    made->def.indices = NULL;
    made->positions.drawn = made->normals.drawn = made->uvs.drawn = made->indices.drawn = true;

    mw_status status = MW_OK;
    if (def->positions) {
        status = build_from_mesh(made, def);
    } else {
        status = build_from_grid(made);
    }
    if (status != MW_OK) {
        mw_sculpt_destroy(made);
        return status;
    }
    *sculpt = made;
    return MW_OK;
}

void mw_sculpt_destroy(mw_sculpt *sculpt) {
    if (!sculpt) {
        return;
    }

    mw_buffer *buffers[] = {&sculpt->rest,   &sculpt->positions,     &sculpt->normals,
                            &sculpt->uvs,    &sculpt->indices,       &sculpt->picks,
                            &sculpt->blocks, &sculpt->triangle_links};
    for (size_t i = 0; i < MW_COUNT(buffers); i++) {
        mw_buffer_release(sculpt->context, buffers[i]);
    }

    mw_fans_release(sculpt->context, &sculpt->fans);
    free(sculpt->twins);
    free(sculpt);
}

mw_status mw_sculpt_update(mw_sculpt *sculpt, const mw_sculpt_def *def) {
    MW_TRY(check_params(def, &sculpt->context->error));
    mw_params_copy_live(mw_sculpt_params, def, &sculpt->def);
    return MW_OK;
}

mw_status mw_sculpt_pick(mw_sculpt *sculpt, const mw_ray *ray, int *vertex) {
    if (!sculpt || !ray || !vertex) {
        return mw_refuse_null(sculpt ? sculpt->context : NULL, __func__);
    }
    MW_TRY(mw_check_ray(ray, &sculpt->context->error));

    if (sculpt->context->backend == MW_BACKEND_OPENCL) {
        return mw_sculpt_pick_kernels(sculpt, ray, vertex);
    }
    *vertex = mw_sculpt_pick_reference(sculpt, ray);
    return MW_OK;
}

mw_status mw_sculpt_pull(mw_sculpt *sculpt, int vertex, float amount) {
    static const mw_param amount_param = {.name = "amount", .min = -1000, .max = 1000};
    if (!sculpt) {
        return MW_ERROR_ARGUMENT;
    }

    mw_context *context = sculpt->context;
    MW_TRY(mw_param_check(&amount_param, 0, amount, &context->error));
    if (vertex < 0 || (size_t)vertex >= sculpt->def.vertex_count) {
        return MW_FAIL(&context->error, MW_ERROR_ARGUMENT, "vertex: %d is not between 0 and %zu",
                       vertex, sculpt->def.vertex_count - 1);
    }

    const mw_buffer *from = sculpt->def.accumulate ? &sculpt->positions : &sculpt->rest;
    float centre[3];
    MW_TRY(mw_buffer_read(context, from, TRIPLE * (size_t)vertex, TRIPLE, centre));
    return pull_around(sculpt, from, centre, amount);
}

size_t mw_sculpt_vertex_count(const mw_sculpt *sculpt) {
    return sculpt ? sculpt->def.vertex_count : 0;
}

mw_status mw_sculpt_read(mw_sculpt *sculpt, float *positions, float *normals) {
    if (!sculpt) {
        return MW_ERROR_ARGUMENT;
    }
    const size_t size = TRIPLE * sculpt->def.vertex_count;
    MW_TRY(mw_buffer_read(sculpt->context, &sculpt->positions, 0, positions ? size : 0, positions));
    return mw_buffer_read(sculpt->context, &sculpt->normals, 0, normals ? size : 0, normals);
}

mw_geometry mw_sculpt_geometry(const mw_sculpt *sculpt) {
    return (mw_geometry){.vertex_count = sculpt->def.vertex_count,
                         .triangle_count = sculpt->def.triangle_count,
                         .positions = &sculpt->positions,
                         .normals = &sculpt->normals,
                         .indices = &sculpt->indices,
                         .uvs = sculpt->uvs.size > 0 ? &sculpt->uvs : NULL};
}
