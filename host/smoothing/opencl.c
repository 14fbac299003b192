#include "smoothing/smoothing.h"

#include "compute/program.h"
#include "smoothing/corners.h"

typedef struct buffers {
    mw_buffer starts, rims, points[2];
} buffers;

static mw_status upload(mw_context *context, mw_buffer *buffer, size_t size, const void *bytes) {
    MW_TRY(mw_buffer_reserve(context, buffer, size));
    return mw_buffer_write(context, buffer, 0, size, bytes);
}

static mw_status upload_rims(mw_context *context, const mw_smoothing *work, const mw_corners *table,
                             buffers *on_device) {
    const size_t count = 3 * work->triangle_count;
    void *mapped = NULL;
    MW_TRY(upload(context, &on_device->starts, (work->vertex_count + 1) * sizeof(cl_uint),
                  table->starts));
    MW_TRY(mw_buffer_reserve(context, &on_device->rims, count * sizeof(cl_uint2)));
    MW_TRY(mw_buffer_map(context, &on_device->rims, 0, count * sizeof(cl_uint2), MW_ACCESS_WRITE,
                         &mapped));

    cl_uint *rims = mapped;
    for (size_t i = 0; i < count; i++) {
        rims[2 * i] = work->indices[mw_next_corner(table->corners[i])];
        rims[2 * i + 1] = work->indices[mw_previous_corner(table->corners[i])];
    }
    return mw_buffer_unmap(context, &on_device->rims, mapped);
}

static mw_status run_kernels(mw_context *context, const mw_smoothing *work, buffers *on_device) {
    const mw_kernel relax = {"smoothing.cl", "", "relax"};
    const mw_kernel find_normals = {"smoothing.cl", "", "find_normals"};
    const cl_float factors[2] = {(float)MW_TAUBIN_PULL, (float)MW_TAUBIN_PUSH};
    const cl_float unit = (float)(1 / work->spacing);
    const cl_uint count = (cl_uint)work->vertex_count;
    const size_t items = mw_items_for(context, count);
    const size_t size = 3 * sizeof(float) * count;

    mw_buffer *points = on_device->points;
    MW_TRY(upload(context, &points[0], size, work->positions));
    MW_TRY(mw_buffer_reserve(context, &points[1], size));
    for (int pass = 0; pass < 2 * work->rounds; pass++) {
        MW_TRY(MW_LAUNCH(context, relax, items, MW_VALUE(count), MW_VALUE(factors[pass % 2]),
                         MW_BUFFER(on_device->starts), MW_BUFFER(on_device->rims),
                         MW_BUFFER(points[pass % 2]), MW_BUFFER(points[1 - pass % 2])));
    }

    MW_TRY(mw_buffer_write(context, &points[1], 0, size, work->normals));
    MW_TRY(MW_LAUNCH(context, find_normals, items, MW_VALUE(count), MW_VALUE(unit),
                     MW_BUFFER(on_device->starts), MW_BUFFER(on_device->rims), MW_BUFFER(points[0]),
                     MW_BUFFER(points[1])));
    MW_TRY(mw_buffer_read(context, &points[0], 0, size, work->positions));
    return mw_buffer_read(context, &points[1], 0, size, work->normals);
}

mw_status mw_smooth(mw_context *context, const mw_smoothing *work) {
    if (context->backend == MW_BACKEND_REFERENCE) {
        return mw_smooth_reference(work, &context->error);
    }

    buffers on_device = {.starts = {0}};
    mw_corners table;
    mw_status status = mw_corners_build(work->indices, work->triangle_count, work->vertex_count,
                                        &table, &context->error);
    status = status == MW_OK ? upload_rims(context, work, &table, &on_device) : status;
    mw_corners_release(&table);
    status = status == MW_OK ? run_kernels(context, work, &on_device) : status;

    mw_buffer_release(context, &on_device.starts);
    mw_buffer_release(context, &on_device.rims);
    mw_buffer_release(context, &on_device.points[0]);
    mw_buffer_release(context, &on_device.points[1]);
    return status;
}
