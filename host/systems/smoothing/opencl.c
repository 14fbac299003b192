/* Smoothing on the device. */
#include "systems/smoothing/smoothing.h"

#include "device/buffer.h"
#include "device/program.h"
#include "systems/smoothing/neighbours.h"

#include <string.h>

/* It sets the rate and the momentum of each pass. With less, the blur would ring. */
#define NU 2.0f

typedef struct smoother {
    mw_context *context;
    mw_smoothing how;
    cl_uint count;
    size_t items;
    mw_neighbours near;
    mw_buffer originals, points, normals, spares[2];
} smoother;

static mw_kernel find_kernel(const char *name) {
    return (mw_kernel){"smoothing/smoothing.cl", "", name};
}

static mw_status upload_points(smoother *work, const mw_mesh *mesh) {
    mw_context *context = work->context;
    const size_t size = mesh->vertex_count * sizeof(cl_float4);
    void *mapped = NULL;
    MW_TRY(mw_buffer_reserve(context, &work->originals, size));
    MW_TRY(mw_buffer_map(context, &work->originals, 0, size, MW_ACCESS_WRITE, &mapped));
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const float *position = mesh->positions + 3 * i;
        memcpy((float *)mapped + 4 * i, (const float[]){position[0], position[1], position[2], 0},
               sizeof(cl_float4));
    }
    MW_TRY(mw_buffer_unmap(context, &work->originals, mapped));

    MW_TRY(mw_buffer_reserve(context, &work->points, size));
    MW_TRY(mw_buffer_reserve(context, &work->spares[0], size));
    MW_TRY(mw_buffer_reserve(context, &work->spares[1], size));
    MW_TRY(mw_buffer_reserve_zeroed(context, &work->normals, size));
    return mw_buffer_copy(context, &work->originals, 0, &work->points, 0, size);
}

static mw_status download_points(smoother *work, mw_mesh *mesh) {
    void *mapped = NULL;
    MW_TRY(mw_buffer_map(work->context, &work->points, 0, mesh->vertex_count * sizeof(cl_float4),
                         MW_ACCESS_READ, &mapped));
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        memcpy(mesh->positions + 3 * i, (const float *)mapped + 4 * i, 3 * sizeof(float));
    }
    return mw_buffer_unmap(work->context, &work->points, mapped);
}

/* The passes write to the two spares in turn. `*values` becomes the one that has the result. */
static mw_status blur(smoother *work, int passes, mw_buffer **values) {
    const mw_buffer *before = *values;
    for (int pass = 0; pass < passes; pass++) {
        const float k = (float)pass + 1;
        const float divisor = (k + 2 * NU - 1) * (2 * k + 4 * NU - 1);
        const cl_float rate = 2 * (2 * k + 2 * NU - 1) * (k + NU - 1) / divisor;
        const cl_float momentum =
            (k - 1) * (2 * k - 3) * (2 * k + 2 * NU - 1) / divisor / (2 * k + 2 * NU - 3);

        mw_buffer *after = &work->spares[*values == &work->spares[0]];
        MW_TRY(MW_LAUNCH(work->context, find_kernel("diffuse"), work->items, MW_VALUE(work->count),
                         MW_VALUE(rate), MW_VALUE(momentum), MW_BUFFER(work->near.starts),
                         MW_BUFFER(work->near.nexts), MW_BUFFER(*before), MW_BUFFER(**values),
                         MW_BUFFER(*after)));
        before = *values;
        *values = after;
    }
    return MW_OK;
}

static mw_status turn_normals(smoother *work, const mw_buffer *points) {
    const cl_float unit = (float)(1 / work->how.spacing);
    const cl_float memory = (float)MW_NORMAL_MEMORY;
    return MW_LAUNCH(work->context, find_kernel("turn_normals"), work->items, MW_VALUE(work->count),
                     MW_VALUE(unit), MW_VALUE(memory), MW_BUFFER(work->near.starts),
                     MW_BUFFER(work->near.nexts), MW_BUFFER(work->near.lasts), MW_BUFFER(*points),
                     MW_BUFFER(work->normals));
}

static mw_status run_stage(smoother *work, int passes) {
    const cl_float reach = (float)work->how.reach;
    mw_buffer *values = &work->points;
    MW_TRY(blur(work, passes, &values));
    MW_TRY(turn_normals(work, values));
    MW_TRY(MW_LAUNCH(work->context, find_kernel("find_shrinkage"), work->items,
                     MW_VALUE(work->count), MW_BUFFER(work->normals), MW_BUFFER(work->points),
                     MW_BUFFER(*values)));

    MW_TRY(blur(work, passes, &values));
    return MW_LAUNCH(work->context, find_kernel("push_back"), work->items, MW_VALUE(work->count),
                     MW_VALUE(reach), MW_BUFFER(work->originals), MW_BUFFER(work->normals),
                     MW_BUFFER(*values), MW_BUFFER(work->points));
}

static mw_status run_kernels(smoother *work, mw_mesh *mesh) {
    MW_TRY(mw_neighbours_upload(work->context, mesh, &work->near));
    MW_TRY(upload_points(work, mesh));
    MW_TRY(turn_normals(work, &work->points));
    for (int left = mw_smoothing_passes(work->how.rounds); left > 0; left -= MW_MOST_PASSES) {
        MW_TRY(run_stage(work, left < MW_MOST_PASSES ? left : MW_MOST_PASSES));
    }
    return download_points(work, mesh);
}

mw_status mw_smooth(mw_context *context, mw_mesh *mesh, mw_smoothing how) {
    const size_t most = mesh->sides ? INT32_MAX / 3 / MW_SEAM_WEIGHT : INT32_MAX / 3;
    if (mesh->triangle_count > most) {
        return MW_FAIL(&context->error, MW_ERROR_MEMORY,
                       "%s triangles are too many to smooth; the limit is %s",
                       mw_grouped(mesh->triangle_count).text, mw_grouped(most).text);
    }
    if (context->backend == MW_BACKEND_REFERENCE) {
        return mw_smooth_reference(mesh, how, &context->error);
    }

    smoother work = {context, how, (cl_uint)mesh->vertex_count,
                     .items = mw_items_for(context, mesh->vertex_count)};
    const mw_status status = run_kernels(&work, mesh);
    mw_neighbours_release(context, &work.near);
    mw_buffer *buffers[] = {&work.originals, &work.points, &work.normals, &work.spares[0],
                            &work.spares[1]};
    for (size_t i = 0; i < MW_COUNT(buffers); i++) {
        mw_buffer_release(context, buffers[i]);
    }
    return status;
}
