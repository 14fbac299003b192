#include "systems/labels/labels.h"

#include "base/platform/memory.h"
#include "device/buffer.h"
#include "kernels/labels/args.h"
#include "systems/isosurface/state.h"
#include "systems/labels/backends.h"

#include <stdlib.h>
#include <string.h>

/* In samples. It grows where floats could not tell a split cell's vertices apart. */
#define LEAST_SPREAD (1.0 / 64)
#define MOST_SPREAD 0.25

mw_label_mesher mw_label_mesher_of(mw_context *context, const mw_isosurface_def *def,
                                   size_t label_size) {
    const size_t row_pitch = mw_round_up((size_t)def->dims[0] + 1, WORD_CELLS);
    return (mw_label_mesher){.context = context,
                             .def = *def,
                             .label_size = label_size,
                             .row_pitch = row_pitch,
                             .plane_pitch = row_pitch * ((size_t)def->dims[1] + 1),
                             .spread =
                                 mw_clamp(4 * mw_corner_margin(def), LEAST_SPREAD, MOST_SPREAD)};
}

void mw_label_mesher_release(mw_label_mesher *mesher) {
    mw_buffer *buffers[] = {
        &mesher->labels,    &mesher->kinds,   &mesher->vertex_starts, &mesher->triangle_starts,
        &mesher->positions, &mesher->indices, &mesher->sides};
    for (size_t i = 0; i < MW_COUNT(buffers); i++) {
        mw_buffer_release(mesher->context, buffers[i]);
    }
}

size_t mw_label_mesher_plane_bytes(const mw_label_mesher *mesher) {
    return mesher->plane_pitch * mesher->label_size +
           mesher->plane_pitch / WORD_CELLS * 3 * sizeof(uint32_t);
}

/* The last plane is ended by the row that would begin the next. */
mw_status mw_label_mesher_map(mw_label_mesher *mesher, int planes, void **labels) {
    const size_t count = (size_t)planes * mesher->plane_pitch + mesher->row_pitch + 1;
    const size_t size = count * mesher->label_size;
    MW_TRY(mw_buffer_reserve(mesher->context, &mesher->labels, size));
    MW_TRY(mw_buffer_map(mesher->context, &mesher->labels, 0, size, MW_ACCESS_WRITE, labels));
    memset(*labels, 0, size);
    return MW_OK;
}

mw_status mw_label_mesher_extract(mw_label_mesher *mesher, mw_label_slab slab) {
    if (mesher->context->backend == MW_BACKEND_REFERENCE) {
        return mw_labels_run_reference(mesher, slab);
    }
    return mw_labels_run_kernels(mesher, slab);
}

/* Moves the part of a buffer from byte `first` to byte `end` onto the end of an array. The next
 * array can then have the buffer's memory. */
static mw_status append_bytes(mw_context *context, mw_buffer *buffer, size_t first, size_t end,
                              size_t held, void **array) {
    char *grown =
        *array ? realloc(*array, held + end - first + 1) : mw_allocate_large(end - first + 1);
    if (!grown) {
        return MW_OUT_OF_MEMORY(&context->error);
    }
    *array = grown;
    MW_TRY(mw_buffer_read(context, buffer, first, end - first, grown + held));
    mw_buffer_release(context, buffer);
    return MW_OK;
}

mw_status mw_label_mesher_append(mw_label_mesher *mesher, mw_mesh *walls) {
    mw_context *context = mesher->context;
    const size_t triple = 3 * sizeof(float);
    const size_t pair = 2 * sizeof(uint32_t);
    const size_t triangles = walls->triangle_count;
    const size_t first_vertex = walls->vertex_count - mesher->repeated_vertices;
    if (first_vertex + mesher->vertex_count >= UINT32_MAX) {
        return MW_FAIL(&context->error, MW_ERROR_MEMORY,
                       "the labels' walls have more vertices than 32-bit indices allow");
    }

    mw_buffer_release(context, &mesher->kinds);
    mw_buffer_release(context, &mesher->vertex_starts);
    mw_buffer_release(context, &mesher->triangle_starts);
    MW_TRY(append_bytes(context, &mesher->positions, triple * mesher->repeated_vertices,
                        triple * mesher->vertex_count, triple * walls->vertex_count,
                        (void **)&walls->positions));
    MW_TRY(append_bytes(context, &mesher->indices, 0, triple * mesher->triangle_count,
                        triple * triangles, (void **)&walls->indices));
    MW_TRY(append_bytes(context, &mesher->sides, 0, pair * mesher->triangle_count, pair * triangles,
                        (void **)&walls->sides));

    walls->vertex_count = first_vertex + mesher->vertex_count;
    walls->triangle_count += mesher->triangle_count;
    for (size_t i = 3 * triangles; i < 3 * walls->triangle_count && first_vertex > 0; i++) {
        walls->indices[i] += (uint32_t)first_vertex;
    }
    return MW_OK;
}
