#include "systems/isosurface/plane_shifts.h"

#include "device/buffer.h"
#include "device/program.h"

#include <stdlib.h>

static mw_vec column_of(const mw_isosurface_def *def, int column) {
    return (mw_vec){def->to_world[0][column], def->to_world[1][column], def->to_world[2][column]};
}

static mw_status upload(mw_context *context, mw_plane_shifts *shifts) {
    const size_t size = shifts->planes * sizeof(cl_float4);
    void *mapped = NULL;
    MW_TRY(mw_buffer_reserve(context, &shifts->on_device, size));
    MW_TRY(mw_buffer_map(context, &shifts->on_device, 0, size, MW_ACCESS_WRITE, &mapped));
    for (size_t i = 0; i < shifts->planes; i++) {
        mw_vec_store(shifts->offsets[i], (float *)mapped + 4 * i);
        ((float *)mapped)[4 * i + 3] = 0;
    }
    return mw_buffer_unmap(context, &shifts->on_device, mapped);
}

mw_status mw_plane_shifts_set(mw_context *context, const mw_isosurface_def *def,
                              const double *offsets, mw_plane_shifts *shifts) {
    if (!offsets) {
        return MW_OK;
    }
    shifts->offsets = calloc((size_t)def->dims[2], sizeof *shifts->offsets);
    if (!shifts->offsets) {
        return MW_OUT_OF_MEMORY(&context->error);
    }

    shifts->planes = (size_t)def->dims[2];
    for (size_t i = 0; i < 3 * shifts->planes; i++) {
        mw_vec *sum = &shifts->offsets[i / 3];
        *sum = mw_add_scaled(*sum, column_of(def, (int)(i % 3)), offsets[i]);
    }
    const mw_vec across = mw_cross(column_of(def, 0), column_of(def, 1));
    shifts->rise = mw_scale(across, 1 / mw_dot(across, column_of(def, 2)));
    shifts->origin = column_of(def, 3);
    return upload(context, shifts);
}

void mw_plane_shifts_release(mw_context *context, mw_plane_shifts *shifts) {
    free(shifts->offsets);
    mw_buffer_release(context, &shifts->on_device);
}

static mw_vec blend_offsets(const mw_plane_shifts *shifts, double plane) {
    const size_t below = (size_t)floor(plane);
    return mw_lerp(shifts->offsets[below], shifts->offsets[(size_t)ceil(plane)],
                   plane - floor(plane));
}

/* The move maps two tangents, and their cross product is the new normal. */
static mw_vec turn_normal(const mw_plane_shifts *shifts, double plane, mw_vec normal) {
    const double low = fmax(plane - 1, 0);
    const double high = fmin(plane + 1, (double)shifts->planes - 1);
    const mw_vec slope = mw_scale(
        mw_subtract(blend_offsets(shifts, high), blend_offsets(shifts, low)), 1 / (high - low));

    mw_vec tangents[2];
    tangents[0] = mw_cross(normal, fabs(normal.x) < 0.5 ? (mw_vec){1, 0, 0} : (mw_vec){0, 1, 0});
    tangents[1] = mw_cross(normal, tangents[0]);
    for (int i = 0; i < 2; i++) {
        tangents[i] = mw_add_scaled(tangents[i], slope, mw_dot(tangents[i], shifts->rise));
    }
    return mw_normalize(mw_cross(tangents[0], tangents[1]));
}

void mw_plane_shifts_apply_on_host(const mw_plane_shifts *shifts, size_t count, float *positions,
                                   float *normals) {
    for (size_t i = 0; i < count && shifts->planes > 0; i++) {
        const mw_vec position = mw_vec_load(positions + 3 * i);
        const double height = mw_dot(mw_subtract(position, shifts->origin), shifts->rise);
        const double plane = fmin(fmax(height, 0), (double)shifts->planes - 1);
        mw_vec_store(mw_add(position, blend_offsets(shifts, plane)), positions + 3 * i);
        if (normals) {
            mw_vec_store(turn_normal(shifts, plane, mw_vec_load(normals + 3 * i)), normals + 3 * i);
        }
    }
}

mw_status mw_plane_shifts_apply(mw_context *context, const mw_plane_shifts *shifts, size_t count,
                                mw_buffer *positions, mw_buffer *normals) {
    if (shifts->planes == 0) {
        return MW_OK;
    }
    if (context->backend == MW_BACKEND_REFERENCE) {
        mw_plane_shifts_apply_on_host(shifts, count, positions->host, normals->host);
        return MW_OK;
    }

    const mw_kernel kernel = {"isosurface/plane_shifts.cl", "", "shift_vertices"};
    const cl_uint vertices = (cl_uint)count;
    const cl_uint planes = (cl_uint)shifts->planes;
    cl_float4 to_plane;
    mw_vec_store(shifts->rise, to_plane.s);
    to_plane.s[3] = (float)-mw_dot(shifts->origin, shifts->rise);
    return MW_LAUNCH(context, kernel, mw_items_for(context, count), MW_VALUE(vertices),
                     MW_VALUE(planes), MW_VALUE(to_plane), MW_BUFFER(shifts->on_device),
                     MW_BUFFER(*positions), MW_BUFFER(*normals));
}
