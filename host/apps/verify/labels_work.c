/* Workload: the walls between labels, and smoothing them. */
#include "apps/verify/workload.h"

#include "apps/verify/kinds.h"
#include "device/buffer.h"
#include "io/volumes/volume.h"
#include "systems/isosurface/state.h"
#include "systems/labels/labels.h"
#include "systems/smoothing/smoothing.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

typedef struct state {
    mw_label_mesher mesher;
    mw_label_slab slab;
    mw_mesh walls;
} state;

/* Blocks with random labels, which use the high bits too. */
static uint32_t block_label(const mw_labels_work *work, int x, int y, int z) {
    const int side = work->block;
    const uint64_t block =
        (uint64_t)(x / side) | (uint64_t)(y / side) << 16 | (uint64_t)(z / side) << 32;
    const uint32_t step = (uint32_t)((UINT64_C(1) << 8 * work->size) - 1) / (uint32_t)work->count;
    return step * (uint32_t)(mw_workload_random(block) * (work->count + 1));
}

static void fill_blocks(const mw_labels_work *work, const mw_label_mesher *mesher, int z,
                        char *plane) {
    for (int y = 0; y < work->dims[1]; y++) {
        char *row = plane + mw_label_row_offset(mesher, (size_t)y);
        for (int x = 0; x < work->dims[0]; x++) {
            memcpy(row + (size_t)x * work->size, &(uint32_t){block_label(work, x, y, z)},
                   work->size);
        }
    }
}

typedef struct copying {
    const mw_label_mesher *mesher;
    char *planes;
} copying;

static mw_status copy_plane(void *visitor, int z, const void *stored) {
    const copying *to = visitor;
    const int *dims = to->mesher->def.dims;
    const size_t size = (size_t)dims[0] * to->mesher->label_size;
    char *plane = to->planes + (size_t)(z + 1) * to->mesher->plane_pitch * to->mesher->label_size;
    for (size_t y = 0; y < (size_t)dims[1]; y++) {
        memcpy(plane + mw_label_row_offset(to->mesher, y), (const char *)stored + y * size, size);
    }
    return MW_OK;
}

static mw_status fill(const mw_labels_work *work, state *own, mw_volume *volume) {
    mw_label_mesher *mesher = &own->mesher;
    const int planes = mesher->def.dims[2];
    own->slab = (mw_label_slab){work->first_plane, planes + 2 - work->first_plane};
    void *mapped = NULL;
    MW_TRY(mw_label_mesher_map(mesher, own->slab.planes, &mapped));

    mw_status status = MW_OK;
    if (volume) {
        status = mw_volume_visit_planes(volume, 0, planes, copy_plane, &(copying){mesher, mapped},
                                        &mesher->context->error);
    }
    for (int i = work->first_plane > 0 ? 0 : 1; i + 1 < own->slab.planes && !volume; i++) {
        fill_blocks(work, mesher, work->first_plane + i - 1,
                    (char *)mapped + (size_t)i * mesher->plane_pitch * work->size);
    }
    return mw_first_failure(status, mw_buffer_unmap(mesher->context, &mesher->labels, mapped));
}

static mw_status start(mw_workload_run *running) {
    static const double skew[3][4] = {{-0.9, 0.1, 0, 7}, {0, 1.1, 0.3, -20}, {0.2, 0, 1.2, 3}};
    const mw_labels_work *work = running->params;
    state *own = running->state = calloc(1, sizeof *own);
    if (!own) {
        return MW_OUT_OF_MEMORY(&running->context->error);
    }

    mw_volume *volume = NULL;
    mw_isosurface_def def = mw_isosurface_defaults();
    memcpy(def.dims, work->dims, sizeof def.dims);
    own->mesher.context = running->context;
    if (work->path) {
        const mw_volume_options options = mw_volume_defaults();
        MW_TRY(mw_volume_open(work->path, &options, &volume, &running->context->error));
        def = mw_volume_surface_def(volume);
    } else if (work->skewed) {
        memcpy(def.to_world, skew, sizeof skew);
    }

    own->mesher = mw_label_mesher_of(running->context, &def,
                                     volume ? mw_scalar_size(volume->scalar) : work->size);
    const mw_status status = fill(work, own, volume);
    mw_volume_close(volume);
    return status;
}

static mw_status run(mw_workload_run *running) {
    state *own = running->state;
    return mw_label_mesher_extract(&own->mesher, own->slab);
}

static mw_status add_values(mw_workload_run *running, mw_trace *trace, const char *name,
                            double tolerance, size_t count, const void *values) {
    void *room = NULL;
    MW_TRY(mw_trace_add(running->context, trace, name, tolerance, count, &room));
    memcpy(room, values, count * sizeof(float));
    return MW_OK;
}

static mw_status record(mw_workload_run *running, mw_trace *trace) {
    const mw_labels_work *work = running->params;
    state *own = running->state;
    const mw_label_mesher *mesher = &own->mesher;
    mw_mesh *walls = &own->walls;

    /* The slab is taken as the first, so that it keeps all its vertices. */
    MW_TRY(add_values(running, trace, "repeated vertices", 0, 1, &mesher->repeated_vertices));
    own->mesher.repeated_vertices = 0;
    MW_TRY(mw_label_mesher_append(&own->mesher, walls));

    const int *dims = mesher->def.dims;
    snprintf(trace->size, sizeof trace->size, "%s vertices", mw_grouped(walls->vertex_count).text);
    trace->bytes = (double)mesher->label_size * dims[0] * dims[1] * dims[2] +
                   12.0 * (double)walls->vertex_count + 20.0 * (double)walls->triangle_count;

    /* A few roundings of the largest coordinate, and as many again for each pass of smoothing. */
    double rounding = 0;
    for (int axis = 0; axis < 3; axis++) {
        rounding = fmax(rounding, 4 * FLT_EPSILON * mw_isosurface_extent(&mesher->def, axis));
    }
    if (work->rounds > 0) {
        MW_TRY(mw_smooth(running->context, walls, (mw_smoothing){work->rounds, 1, 0.5}));
        rounding *= 2 * mw_smoothing_passes(work->rounds);
    }
    MW_TRY(add_values(running, trace, "positions", rounding, 3 * walls->vertex_count,
                      walls->positions));
    MW_TRY(add_values(running, trace, "indices", 0, 3 * walls->triangle_count, walls->indices));
    return add_values(running, trace, "sides", 0, 2 * walls->triangle_count, walls->sides);
}

static void stop(mw_workload_run *running) {
    state *own = running->state;
    if (own) {
        mw_label_mesher_release(&own->mesher);
        mw_mesh_free(&own->walls);
        free(own);
    }
}

const mw_workload_kind mw_labels_workload = {start, run, record, stop};
