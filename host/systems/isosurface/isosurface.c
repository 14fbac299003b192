#include "systems/isosurface/isosurface.h"

#include "systems/isosurface/opencl.h"
#include "systems/isosurface/reference.h"
#include "systems/isosurface/state.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

mw_isosurface_def mw_isosurface_defaults(void) {
    return (mw_isosurface_def){.sample_type = MW_SAMPLE_FLOAT,
                               .to_world = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}},
                               .inside = MW_INSIDE_ABOVE};
}

size_t mw_isosurface_plane_scratch(const mw_isosurface_def *def) {
    const size_t words = mw_divide_up((size_t)def->dims[0] + 2, 64) * ((size_t)def->dims[1] + 2);
    return words * (sizeof(uint64_t) + 4 * sizeof(uint32_t));
}

mw_status mw_isosurface_check(const mw_isosurface_def *def, mw_error *error) {
    for (int axis = 0; axis < 3; axis++) {
        if (def->dims[axis] < 1 || def->dims[axis] > MW_MAX_SIDE) {
            return MW_FAIL(error, MW_ERROR_ARGUMENT, "dims[%d]: %d is not between 1 and %d", axis,
                           def->dims[axis], MW_MAX_SIDE);
        }
        const double reach = mw_isosurface_extent(def, axis);
        if (!(reach < FLT_MAX / 4)) {
            return MW_FAIL(error, MW_ERROR_ARGUMENT,
                           "to_world[%d]: it gives coordinates up to %g, which a float cannot hold",
                           axis, reach);
        }
    }

    if ((int64_t)def->dims[0] * def->dims[1] > MW_MAX_PLANE) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "dims: a plane of %d by %d is over %s samples",
                       def->dims[0], def->dims[1], mw_grouped(MW_MAX_PLANE).text);
    }
    if (!isnormal(mw_transform_determinant(def->to_world))) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "to_world: it flattens the volume");
    }

    if ((unsigned)def->sample_type > MW_SAMPLE_FLOAT) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "sample_type: %d is not an mw_sample_type",
                       (int)def->sample_type);
    }
    if ((unsigned)def->inside > MW_INSIDE_BELOW) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "inside: %d is not an mw_inside",
                       (int)def->inside);
    }
    return MW_OK;
}

static size_t plane_bytes(const mw_isosurface_def *def) {
    return (size_t)def->dims[0] * (size_t)def->dims[1] * mw_sample_size(def->sample_type);
}

static size_t padding_bytes(const mw_isosurface_def *def) {
    return mw_sample_padding(def) * mw_sample_size(def->sample_type);
}

static mw_status make_sample_buffer(mw_isosurface *surface, int planes) {
    mw_context *context = surface->context;
    const mw_isosurface_def *def = &surface->def;
    const size_t size = plane_bytes(def) * (size_t)planes;
    const size_t padding = padding_bytes(def);

    MW_TRY(mw_buffer_reserve(context, &surface->samples, size + 2 * padding));
    MW_TRY(mw_buffer_zero(context, &surface->samples, 0, padding));
    MW_TRY(mw_buffer_zero(context, &surface->samples, padding + size, padding));
    return mw_buffer_write(context, &surface->samples, padding, def->samples ? size : 0,
                           def->samples);
}

mw_status mw_isosurface_map_samples(mw_isosurface *surface, mw_access access, void **samples) {
    const size_t padding = padding_bytes(&surface->def);
    return mw_buffer_map(surface->context, &surface->samples, padding,
                         plane_bytes(&surface->def) * (size_t)surface->sample_planes, access,
                         samples);
}

mw_status mw_isosurface_create_unfilled(mw_context *context, const mw_isosurface_def *def,
                                        int planes, mw_isosurface **surface) {
    *surface = NULL;
    MW_TRY(mw_isosurface_check(def, &context->error));

    mw_isosurface *made = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(&context->error);
    }

    made->context = context;
    made->def = *def;
    made->sample_planes = planes;
    made->mesh_memory = SIZE_MAX;
    made->positions.drawn = made->normals.drawn = made->indices.drawn = true;

    const mw_status status = make_sample_buffer(made, planes);
    made->def.samples = NULL;
    if (status != MW_OK) {
        mw_isosurface_destroy(made);
        return status;
    }
    *surface = made;
    return MW_OK;
}

mw_status mw_isosurface_create(mw_context *context, const mw_isosurface_def *def,
                               mw_isosurface **surface) {
    if (!context || !def || !surface) {
        return mw_refuse_null(context, __func__);
    }
    if (!def->samples) {
        *surface = NULL;
        return MW_FAIL(&context->error, MW_ERROR_ARGUMENT, "samples: the pointer is NULL");
    }
    return mw_isosurface_create_unfilled(context, def, def->dims[2], surface);
}

void mw_isosurface_destroy(mw_isosurface *surface) {
    if (!surface) {
        return;
    }

    mw_buffer *buffers[] = {&surface->samples,         &surface->signs,     &surface->vertex_starts,
                            &surface->triangle_starts, &surface->positions, &surface->normals,
                            &surface->indices};
    for (size_t i = 0; i < MW_COUNT(buffers); i++) {
        mw_buffer_release(surface->context, buffers[i]);
    }
    mw_plane_shifts_release(surface->context, &surface->shifts);
    free(surface);
}

void mw_slab_sample_range(const mw_isosurface_def *def, const mw_slab *slab, int *first, int *end) {
    const int low = slab->first_plane - def->closed - 1;
    const int high = slab->end_plane - def->closed + 2;
    *first = low > 0 ? low : 0;
    *end = high < def->dims[2] ? high : def->dims[2];
}

mw_status mw_isosurface_extract_slab(mw_isosurface *surface, double iso, const mw_slab *slab) {
    const mw_isosurface_def *def = &surface->def;
    if (!isfinite(iso)) {
        return MW_FAIL(&surface->context->error, MW_ERROR_ARGUMENT,
                       "iso: %g is not a finite number", iso);
    }

    iso = fmax(fmin(iso, FLT_MAX), -FLT_MAX);
    if (def->sample_type == MW_SAMPLE_FLOAT) {
        iso = (float)iso;
    }

    surface->vertex_count = surface->triangle_count = 0;
    const bool has_cells =
        def->closed || (def->dims[0] > 1 && def->dims[1] > 1 && def->dims[2] > 1);
    if (!has_cells) {
        return mw_isosurface_reserve_mesh(surface, slab, 0, 0);
    }

    mw_status status = MW_OK;
    if (surface->context->backend == MW_BACKEND_REFERENCE) {
        status = mw_isosurface_run_reference(surface, iso, slab);
    } else {
        status = mw_isosurface_run_kernels(surface, iso, slab);
    }
    if (status == MW_OK) {
        status = mw_plane_shifts_apply(surface->context, &surface->shifts, surface->vertex_count,
                                       &surface->positions, &surface->normals);
    }
    if (status != MW_OK) {
        surface->vertex_count = surface->triangle_count = 0;
    }
    return status;
}

mw_status mw_isosurface_extract(mw_isosurface *surface, double iso) {
    if (!surface) {
        return MW_ERROR_ARGUMENT;
    }
    const mw_slab whole = {.end_plane = mw_isosurface_plane_count(&surface->def)};
    return mw_isosurface_extract_slab(surface, iso, &whole);
}

size_t mw_isosurface_vertex_count(const mw_isosurface *surface) {
    return surface ? surface->vertex_count : 0;
}

size_t mw_isosurface_triangle_count(const mw_isosurface *surface) {
    return surface ? surface->triangle_count : 0;
}

mw_status mw_isosurface_read(mw_isosurface *surface, float *positions, float *normals,
                             uint32_t *indices) {
    if (!surface) {
        return MW_ERROR_ARGUMENT;
    }

    mw_context *context = surface->context;
    const size_t vertex_bytes = 3 * sizeof(float) * surface->vertex_count;
    const size_t index_bytes = 3 * sizeof(uint32_t) * surface->triangle_count;
    MW_TRY(
        mw_buffer_read(context, &surface->positions, 0, positions ? vertex_bytes : 0, positions));
    MW_TRY(mw_buffer_read(context, &surface->normals, 0, normals ? vertex_bytes : 0, normals));
    return mw_buffer_read(context, &surface->indices, 0, indices ? index_bytes : 0, indices);
}

mw_geometry mw_isosurface_geometry(const mw_isosurface *surface) {
    return (mw_geometry){.vertex_count = surface->vertex_count,
                         .triangle_count = surface->triangle_count,
                         .positions = &surface->positions,
                         .normals = &surface->normals,
                         .indices = &surface->indices};
}

size_t mw_isosurface_scratch_bytes(const mw_isosurface *surface) {
    return surface->signs.size + surface->vertex_starts.size + surface->triangle_starts.size;
}
