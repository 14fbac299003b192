#include "systems/smoothing/fans.h"

#include "device/buffer.h"
#include "device/program.h"
#include "geometry/corners.h"

static mw_status write_starts(mw_context *context, const mw_corners *table, size_t vertex_count,
                              const uint32_t *twins, mw_fans *fans, size_t *total) {
    const size_t size = (vertex_count + 1) * sizeof(cl_uint);
    void *mapped = NULL;
    MW_TRY(mw_buffer_reserve(context, &fans->starts, size));
    MW_TRY(mw_buffer_map(context, &fans->starts, 0, size, MW_ACCESS_WRITE, &mapped));

    cl_uint *starts = mapped;
    *total = starts[0] = 0;
    for (size_t vertex = 0; vertex < vertex_count; vertex++) {
        const size_t own = twins ? twins[vertex] : vertex;
        *total += table->starts[own + 1] - table->starts[own];
        starts[vertex + 1] = (cl_uint)*total;
    }

    MW_TRY(mw_buffer_unmap(context, &fans->starts, mapped));
    if (*total <= INT32_MAX) {
        return MW_OK;
    }
    return MW_FAIL(&context->error, MW_ERROR_MEMORY,
                   "too many of the mesh's vertices lie in one place");
}

static mw_status write_fans(mw_context *context, const mw_corners *table, const uint32_t *indices,
                            size_t vertex_count, const uint32_t *twins, mw_fans *fans) {
    size_t total = 0;
    void *mapped = NULL;
    MW_TRY(write_starts(context, table, vertex_count, twins, fans, &total));
    MW_TRY(mw_buffer_reserve(context, &fans->rims, total * sizeof(cl_uint2)));
    MW_TRY(
        mw_buffer_map(context, &fans->rims, 0, total * sizeof(cl_uint2), MW_ACCESS_WRITE, &mapped));

    cl_uint *rims = mapped;
    for (size_t vertex = 0; vertex < vertex_count; vertex++) {
        const size_t own = twins ? twins[vertex] : vertex;
        for (size_t i = table->starts[own]; i < table->starts[own + 1]; i++) {
            *rims++ = indices[mw_next_corner(table->corners[i])];
            *rims++ = indices[mw_previous_corner(table->corners[i])];
        }
    }
    return mw_buffer_unmap(context, &fans->rims, mapped);
}

mw_status mw_fans_build(mw_context *context, const uint32_t *indices, size_t triangle_count,
                        size_t vertex_count, const uint32_t *twins, mw_fans *fans) {
    mw_corners table;
    mw_status status =
        mw_corners_build(indices, triangle_count, vertex_count, &table, &context->error);
    if (status == MW_OK) {
        status = write_fans(context, &table, indices, vertex_count, twins, fans);
    }
    mw_corners_release(&table);
    return status;
}

void mw_fans_release(mw_context *context, mw_fans *fans) {
    mw_buffer_release(context, &fans->starts);
    mw_buffer_release(context, &fans->rims);
}

mw_status mw_fans_find_normals(mw_context *context, const mw_fans *fans, size_t vertex_count,
                               double spacing, const mw_buffer *positions, mw_buffer *normals) {
    const mw_kernel kernel = {"smoothing/normals.cl", "", "find_normals"};
    const cl_uint count = (cl_uint)vertex_count;
    const cl_float unit = (float)(1 / spacing);
    return MW_LAUNCH(context, kernel, mw_items_for(context, count), MW_VALUE(count), MW_VALUE(unit),
                     MW_BUFFER(fans->starts), MW_BUFFER(fans->rims), MW_BUFFER(*positions),
                     MW_BUFFER(*normals));
}
