/* Workload: marching cubes. */
#include "apps/verify/workload.h"

#include "apps/verify/kinds.h"
#include "base/rotation.h"
#include "device/buffer.h"
#include "io/volumes/volume.h"
#include "systems/isosurface/isosurface.h"
#include "systems/isosurface/state.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

enum {
    LONGEST_GYROID = 512
};

static void fill_gyroid(const mw_mesh_work *work, float *samples) {
    float sines[3][LONGEST_GYROID];
    float cosines[3][LONGEST_GYROID];
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 0; i < LONGEST_GYROID; i++) {
            sines[axis][i] = (float)sin(8 * MW_PI * i / work->dims[axis]);
            cosines[axis][i] = (float)cos(8 * MW_PI * i / work->dims[axis]);
        }
    }

    for (int z = 0; z < work->dims[2]; z++) {
        for (int y = 0; y < work->dims[1]; y++) {
            for (int x = 0; x < work->dims[0]; x++) {
                *samples++ = sines[0][x] * cosines[1][y] + sines[1][y] * cosines[2][z] +
                             sines[2][z] * cosines[0][x];
            }
        }
    }
}

static double random_sample(const mw_mesh_work *work, size_t index) {
    static const double lowest[] = {0, -128, 0, -32768, -1};
    static const double spans[] = {256, 256, 65536, 65536, 2};
    static const double hostile[] = {NAN, INFINITY, -INFINITY, -0.0, 1e-6};
    const double unit = mw_workload_random(index);
    if (work->field == MW_FIELD_TIES) {
        return work->iso + floor(3 * unit) - 1;
    }
    if (work->field == MW_FIELD_HOSTILE && unit < 0.1) {
        return hostile[(int)(50 * unit)];
    }

    const double value = lowest[work->type] + spans[work->type] * unit;
    return work->type == MW_SAMPLE_FLOAT ? value : floor(value);
}

static void fill_random(const mw_mesh_work *work, size_t first, size_t count, void *samples) {
    const size_t size = mw_sample_size(work->type);
    for (size_t i = 0; i < count; i++) {
        const float real = (float)random_sample(work, first + i);
        const int32_t whole = work->type == MW_SAMPLE_FLOAT ? 0 : (int32_t)real;
        memcpy((char *)samples + i * size,
               work->type == MW_SAMPLE_FLOAT ? (const void *)&real : &whole, size);
    }
}

static mw_slab find_slab(const mw_mesh_work *work, const mw_isosurface_def *def,
                         int *sample_planes) {
    const int planes = mw_isosurface_plane_count(def);
    mw_slab slab = {.end_plane = planes};
    if (work->slab_planes) {
        slab =
            (mw_slab){(planes - work->slab_planes) / 2, (planes + work->slab_planes) / 2, 0, 1000};
    }

    int end = 0;
    mw_slab_sample_range(def, &slab, &slab.first_sample_plane, &end);
    *sample_planes = end - slab.first_sample_plane;
    return slab;
}

static mw_status shift_planes(mw_isosurface *surface) {
    double offsets[3 * LONGEST_GYROID];
    for (size_t i = 0; i < MW_COUNT(offsets); i++) {
        offsets[i] = 0.6 * mw_workload_random(i) - 0.3;
    }
    return mw_plane_shifts_set(surface->context, &surface->def, offsets, &surface->shifts);
}

static mw_status make_surface(mw_workload_run *running, mw_volume *volume) {
    static const double skew[3][4] = {{-0.5, 0.1, 0, 7}, {0, 1.5, 0.3, -20}, {0.2, 0, 2.5, 3}};
    const mw_mesh_work *work = running->params;
    mw_isosurface_def def = mw_isosurface_defaults();
    if (volume) {
        def = mw_volume_surface_def(volume);
    } else {
        memcpy(def.dims, work->dims, sizeof def.dims);
        def.sample_type = work->type;
        def.closed = work->closed;
        def.inside = work->below ? MW_INSIDE_BELOW : MW_INSIDE_ABOVE;
    }

    if (work->skewed) {
        memcpy(def.to_world, skew, sizeof skew);
    }

    int planes = 0;
    const mw_slab slab = find_slab(work, &def, &planes);
    const size_t plane = (size_t)def.dims[0] * (size_t)def.dims[1];
    mw_isosurface *surface = NULL;
    void *samples = NULL;
    MW_TRY(mw_isosurface_create_unfilled(running->context, &def, planes, &surface));
    running->state = surface;
    if (work->uneven) {
        MW_TRY(shift_planes(surface));
    }
    MW_TRY(mw_isosurface_map_samples(surface, MW_ACCESS_WRITE, &samples));

    mw_status status = MW_OK;
    if (volume) {
        status = mw_volume_read(volume, 0, planes, samples, &running->context->error);
    } else if (work->field == MW_FIELD_GYROID) {
        fill_gyroid(work, samples);
    } else {
        fill_random(work, plane * (size_t)slab.first_sample_plane, plane * (size_t)planes, samples);
    }
    MW_TRY(mw_buffer_unmap(running->context, &surface->samples, samples));
    return status;
}

static mw_status start(mw_workload_run *running) {
    const mw_mesh_work *work = running->params;
    const mw_volume_options options = mw_volume_defaults();
    mw_volume *volume = NULL;
    if (work->field == MW_FIELD_FILE) {
        MW_TRY(mw_volume_open(work->path, &options, &volume, &running->context->error));
    }

    const mw_status status = make_surface(running, volume);
    mw_volume_close(volume);
    return status;
}

static mw_status run(mw_workload_run *running) {
    const mw_mesh_work *work = running->params;
    mw_isosurface *surface = running->state;
    int planes = 0;
    const mw_slab slab = find_slab(work, &surface->def, &planes);
    return mw_isosurface_extract_slab(surface, work->iso, &slab);
}

static mw_status record(mw_workload_run *running, mw_trace *trace) {
    mw_isosurface *surface = running->state;
    const mw_isosurface_def *def = &surface->def;
    snprintf(trace->size, sizeof trace->size, "%s vertices",
             mw_grouped(surface->vertex_count).text);
    trace->scratch_per_voxel =
        (double)mw_isosurface_scratch_bytes(surface) / def->dims[0] / def->dims[1] / def->dims[2];
    trace->bytes =
        (double)mw_sample_size(def->sample_type) * def->dims[0] * def->dims[1] * def->dims[2] +
        24.0 * (double)surface->vertex_count + 12.0 * (double)surface->triangle_count;

    /* A few roundings of the largest coordinate, and of the position along an edge. */
    double reach = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double *row = def->to_world[axis];
        reach = fmax(reach, fabs(row[0]) * def->dims[0] + fabs(row[1]) * def->dims[1] +
                                fabs(row[2]) * def->dims[2] + fabs(row[3]));
    }

    void *positions = NULL;
    void *normals = NULL;
    void *indices = NULL;
    MW_TRY(mw_trace_add(running->context, trace, "positions", 4 * FLT_EPSILON * reach,
                        3 * surface->vertex_count, &positions));
    MW_TRY(mw_trace_add(running->context, trace, "normals", 5e-4, 3 * surface->vertex_count,
                        &normals));
    MW_TRY(
        mw_trace_add(running->context, trace, "indices", 0, 3 * surface->triangle_count, &indices));
    return mw_isosurface_read(surface, positions, normals, indices);
}

static void stop(mw_workload_run *running) {
    mw_isosurface_destroy(running->state);
}

const mw_workload_kind mw_mesh_workload = {start, run, record, stop};
