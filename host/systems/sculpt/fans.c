#include "systems/sculpt/fans.h"

#include "device/buffer.h"
#include "geometry/corners.h"
#include "kernels/sculpt/args.h"

#include <string.h>

static void link_vertex(mw_block_links *links, size_t vertex) {
    const uint32_t block = (uint32_t)(vertex / BLOCK_VERTICES);
    if (links->count > BLOCK_LINKS) {
        return;
    }
    for (uint32_t i = links->count; i > 0; i--) {
        if (links->blocks[i - 1] == block) {
            return;
        }
    }

    if (links->count < BLOCK_LINKS) {
        links->blocks[links->count] = block;
    }
    links->count++;
}

static mw_status map_links(mw_context *context, mw_buffer *buffer, size_t count,
                           mw_block_links **links) {
    MW_TRY(mw_buffer_reserve(context, buffer, count * sizeof **links));
    MW_TRY(
        mw_buffer_map(context, buffer, 0, count * sizeof **links, MW_ACCESS_WRITE, (void **)links));
    memset(*links, 0, count * sizeof **links);
    return MW_OK;
}

mw_status mw_link_triangles(mw_context *context, const uint32_t *indices, size_t triangle_count,
                            mw_buffer *links) {
    mw_block_links *mapped = NULL;
    MW_TRY(map_links(context, links, mw_divide_up(triangle_count, BLOCK_TRIANGLES), &mapped));
    for (size_t i = 0; i < 3 * triangle_count; i++) {
        link_vertex(&mapped[i / 3 / BLOCK_TRIANGLES], indices[i]);
    }
    return mw_buffer_unmap(context, links, mapped);
}

static mw_status write_starts(mw_context *context, const mw_corners *table, size_t vertex_count,
                              const uint32_t *twins, mw_fans *fans, size_t *total) {
    const size_t size = (vertex_count + 1) * sizeof(cl_uint);
    void *mapped = NULL;
    MW_TRY(mw_buffer_reserve(context, &fans->starts, size));
    MW_TRY(mw_buffer_map(context, &fans->starts, 0, size, MW_ACCESS_WRITE, &mapped));

    cl_uint *starts = mapped;
    *total = starts[0] = 0;
    for (size_t vertex = 0; vertex < vertex_count; vertex++) {
        const size_t own = twins[vertex];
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

    mw_block_links *links = NULL;
    const mw_status status =
        map_links(context, &fans->links, mw_divide_up(vertex_count, BLOCK_VERTICES), &links);
    cl_uint *rims = mapped;
    for (size_t vertex = 0; vertex < vertex_count && status == MW_OK; vertex++) {
        const size_t own = twins[vertex];
        link_vertex(&links[vertex / BLOCK_VERTICES], vertex);
        for (size_t i = table->starts[own]; i < table->starts[own + 1]; i++, rims += 2) {
            rims[0] = indices[mw_next_corner(table->corners[i])];
            rims[1] = indices[mw_previous_corner(table->corners[i])];
            link_vertex(&links[vertex / BLOCK_VERTICES], rims[0]);
            link_vertex(&links[vertex / BLOCK_VERTICES], rims[1]);
        }
    }
    MW_TRY(mw_first_failure(status, mw_buffer_unmap(context, &fans->rims, mapped)));
    return mw_buffer_unmap(context, &fans->links, links);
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
    mw_buffer_release(context, &fans->links);
}
