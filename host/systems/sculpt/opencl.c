#include "systems/sculpt/opencl.h"

#include "systems/sculpt/state.h"

#include "device/buffer.h"
#include "device/program.h"
#include "kernels/sculpt/args.h"

#include <math.h>

/* Work-items that each offer a pick. A multiple of any work-group's size. */
enum {
    PICKERS = 2048
};

static mw_kernel find_kernel(const char *name) {
    return (mw_kernel){"sculpt/sculpt.cl", "", name};
}

static size_t items_for(const mw_context *context, size_t count) {
    return mw_divide_up(count, mw_min_size(context->span, BLOCK_SPAN));
}

static mw_status find_normals(mw_sculpt *sculpt) {
    mw_context *context = sculpt->context;
    const mw_fans *fans = &sculpt->fans;
    const cl_uint count = (cl_uint)sculpt->def.vertex_count;
    const cl_uint run = context->profile == MW_PROFILE_CPU ? BLOCK_VERTICES : 1;
    const cl_float unit = (float)(1 / sculpt->spacing);
    return MW_LAUNCH(context, find_kernel("find_normals"),
                     items_for(context, mw_divide_up(count, run)), MW_VALUE(count), MW_VALUE(run),
                     MW_VALUE(unit), MW_BUFFER(fans->starts), MW_BUFFER(fans->rims),
                     MW_BUFFER(fans->links), MW_BUFFER(sculpt->blocks),
                     MW_BUFFER(sculpt->positions), MW_BUFFER(sculpt->normals));
}

mw_status mw_sculpt_pull_kernels(mw_sculpt *sculpt, const mw_buffer *from, const float centre[3],
                                 float amount) {
    mw_context *context = sculpt->context;
    const mw_sculpt_def *def = &sculpt->def;
    const cl_uint count = (cl_uint)def->vertex_count;
    const cl_float4 around = {{centre[0], centre[1], centre[2], def->radius}};
    const cl_float4 pull = {{amount * def->pull[0], amount * def->pull[1], amount * def->pull[2],
                             1 + fabsf(def->falloff)}};
    const cl_float2 heights = {{def->min_height, def->max_height}};

    cl_int start = from == &sculpt->positions ? FROM_POSITIONS : FROM_REST;
    if (!sculpt->has_blocks) {
        start = FROM_SCRATCH;
    }

    const size_t blocks = mw_divide_up(count, BLOCK_VERTICES);
    sculpt->has_blocks = false;
    MW_TRY(mw_buffer_reserve(context, &sculpt->blocks, blocks * sizeof(mw_vertex_block)));
    MW_TRY(MW_LAUNCH(context, find_kernel("pull_vertices"), items_for(context, blocks),
                     MW_VALUE(count), MW_VALUE(start), MW_VALUE(around), MW_VALUE(pull),
                     MW_VALUE(heights), MW_BUFFER(*from), MW_BUFFER(sculpt->positions),
                     MW_BUFFER(sculpt->blocks)));
    MW_TRY(find_normals(sculpt));
    sculpt->has_blocks = true;
    return MW_OK;
}

mw_status mw_sculpt_pick_kernels(mw_sculpt *sculpt, const mw_ray *ray, int *vertex) {
    const cl_uint count = (cl_uint)sculpt->def.triangle_count;
    const size_t blocks = mw_divide_up(count, BLOCK_TRIANGLES);
    const cl_uint run = (cl_uint)mw_divide_up(blocks, PICKERS);
    const size_t items = mw_round_up(mw_divide_up(blocks, run), sculpt->context->group);
    const float *d = ray->direction;
    const float length = hypotf(hypotf(d[0], d[1]), d[2]);
    const cl_float4 origin = {{ray->origin[0], ray->origin[1], ray->origin[2], 0}};
    const cl_float4 heading = {{d[0] / length, d[1] / length, d[2] / length, 0}};

    struct {
        cl_float distance;
        cl_uint vertex;
    } picks[PICKERS];
    MW_TRY(mw_buffer_reserve(sculpt->context, &sculpt->picks, sizeof picks));
    MW_TRY(MW_LAUNCH(sculpt->context, find_kernel("pick_vertex"), items, MW_VALUE(count),
                     MW_VALUE(run), MW_VALUE(origin), MW_VALUE(heading),
                     MW_BUFFER(sculpt->triangle_links), MW_BUFFER(sculpt->blocks),
                     MW_BUFFER(sculpt->positions), MW_BUFFER(sculpt->indices),
                     MW_BUFFER(sculpt->picks)));
    MW_TRY(mw_buffer_read(sculpt->context, &sculpt->picks, 0, items * sizeof picks[0], picks));

    size_t best = 0;
    for (size_t i = 1; i < items; i++) {
        if (picks[i].distance < picks[best].distance) {
            best = i;
        }
    }

    *vertex = isfinite(picks[best].distance) && picks[best].distance <= ray->reach
                  ? (int)picks[best].vertex
                  : -1;
    return MW_OK;
}
