#include "geometry/normals.h"

#include "base/vector.h"

#include <string.h>

static void add_part(const mw_mesh *mesh, float scale) {
    for (const uint32_t *corners = mesh->indices;
         corners < mesh->indices + 3 * mesh->triangle_count; corners += 3) {
        const float *a = mesh->positions + 3 * (size_t)corners[0];
        const float *b = mesh->positions + 3 * (size_t)corners[1];
        const float *c = mesh->positions + 3 * (size_t)corners[2];
        const float u[3] = {(b[0] - a[0]) * scale, (b[1] - a[1]) * scale, (b[2] - a[2]) * scale};
        const float v[3] = {(c[0] - a[0]) * scale, (c[1] - a[1]) * scale, (c[2] - a[2]) * scale};
        const float normal[3] = {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2],
                                 u[0] * v[1] - u[1] * v[0]};

        for (int corner = 0; corner < 3; corner++) {
            float *sum = mesh->normals + 3 * (size_t)corners[corner];
            sum[0] += normal[0];
            sum[1] += normal[1];
            sum[2] += normal[2];
        }
    }
}

void mw_mesh_add_area_normals(const mw_mesh *mesh, float scale) {
    for (size_t i = 0; i < mw_mesh_part_count(mesh); i++) {
        const mw_mesh part = mw_mesh_of_part(mesh, i);
        add_part(&part, scale);
    }
}

void mw_mesh_normalize_normals(const mw_mesh *mesh) {
    for (float *normal = mesh->normals; normal < mesh->normals + 3 * mesh->vertex_count;
         normal += 3) {
        const mw_vec sum = mw_vec_load(normal);
        mw_vec_store(mw_dot(sum, sum) > 0 ? mw_normalize(sum) : (mw_vec){0, 0, 1}, normal);
    }
}

void mw_mesh_find_normals(const mw_mesh *mesh) {
    if (mesh->triangle_count == 0) {
        return;
    }
    const double edge = mw_distance(mw_vec_load(mesh->positions + 3 * (size_t)mesh->indices[0]),
                                    mw_vec_load(mesh->positions + 3 * (size_t)mesh->indices[1]));
    memset(mesh->normals, 0, 3 * sizeof(float) * mesh->vertex_count);
    mw_mesh_add_area_normals(mesh, edge > 1e-30 ? (float)(1 / edge) : 1);
    mw_mesh_normalize_normals(mesh);
}
