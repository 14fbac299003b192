#include "formats/mesh.h"

#include <math.h>
#include <stdlib.h>

static mw_status map_values(mw_context *context, const mw_buffer *buffer, size_t triples,
                            void **values) {
    return mw_buffer_map(context, buffer, 0, 3 * sizeof(float) * triples, MW_ACCESS_READ, values);
}

static mw_status fetch_points(mw_context *context, const mw_geometry *geometry, mw_mesh *mesh) {
    mesh->positions = malloc(3 * sizeof(float) * (geometry->vertex_count + 1));
    if (!mesh->positions) {
        return MW_OUT_OF_MEMORY(&context->error);
    }
    return mw_buffer_read_planes(context, geometry->points, geometry->plane_stride,
                                 geometry->vertex_count, mesh->positions);
}

static mw_status map_triangles(mw_context *context, const mw_geometry *geometry, mw_mesh *mesh) {
    MW_TRY(map_values(context, geometry->positions, mesh->vertex_count, (void **)&mesh->positions));
    MW_TRY(map_values(context, geometry->normals, mesh->vertex_count, (void **)&mesh->normals));
    return map_values(context, geometry->indices, mesh->triangle_count, (void **)&mesh->indices);
}

mw_status mw_mesh_map(mw_context *context, const mw_geometry *geometry, mw_mesh *mesh) {
    *mesh = (mw_mesh){.vertex_count = geometry->vertex_count,
                      .triangle_count = geometry->triangle_count};
    const mw_status status = geometry->points ? fetch_points(context, geometry, mesh)
                                              : map_triangles(context, geometry, mesh);
    if (status != MW_OK) {
        mw_mesh_unmap(context, geometry, mesh, status);
    }
    return status;
}

mw_status mw_mesh_unmap(mw_context *context, const mw_geometry *geometry, mw_mesh *mesh,
                        mw_status status) {
    const mw_buffer *buffers[] = {geometry->positions, geometry->normals, geometry->indices};
    void *pointers[] = {mesh->positions, mesh->normals, mesh->indices};
    if (geometry->points) {
        free(mesh->positions);
    }
    for (size_t i = 0; !geometry->points && i < MW_COUNT(buffers); i++) {
        const mw_status unmapped = mw_buffer_unmap(context, buffers[i], pointers[i]);
        status = status == MW_OK ? unmapped : status;
    }
    *mesh = (mw_mesh){0};
    return status;
}

mw_bounds mw_bounds_empty(void) {
    return (mw_bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

void mw_bounds_add(mw_bounds *bounds, const double point[3]) {
    for (int axis = 0; axis < 3; axis++) {
        bounds->min[axis] = point[axis] < bounds->min[axis] ? point[axis] : bounds->min[axis];
        bounds->max[axis] = point[axis] > bounds->max[axis] ? point[axis] : bounds->max[axis];
    }
}

mw_mesh_measures mw_mesh_measure(const mw_mesh *mesh) {
    mw_mesh_measures measures = {.centroid = {0}};
    if (mesh->vertex_count == 0) {
        return measures;
    }

    measures.bounds = mw_bounds_empty();
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const float *p = mesh->positions + 3 * i;
        const double point[3] = {p[0], p[1], p[2]};
        mw_bounds_add(&measures.bounds, point);
        for (int axis = 0; axis < 3; axis++) {
            measures.centroid[axis] += point[axis];
        }
    }
    for (int axis = 0; axis < 3; axis++) {
        measures.centroid[axis] /= (double)mesh->vertex_count;
    }
    return measures;
}
