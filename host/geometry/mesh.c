#include "geometry/mesh.h"

#include "base/error.h"
#include "base/platform/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TRIPLE = 12 /* Bytes in three floats, or in three indices. */
};

mw_mesh_part mw_mesh_part_at(const mw_mesh *mesh, size_t index) {
    if (mesh->parts) {
        return mesh->parts[index];
    }
    return (mw_mesh_part){.vertex_count = mesh->vertex_count,
                          .triangle_count = mesh->triangle_count};
}

mw_mesh mw_mesh_of_part(const mw_mesh *mesh, size_t index) {
    mw_mesh view = *mesh;
    if (mesh->parts) {
        const mw_mesh_part *part = &mesh->parts[index];
        view.parts = NULL;
        view.vertex_count = part->vertex_count;
        view.triangle_count = part->triangle_count;
        view.positions += 3 * part->first_vertex;
        view.normals += 3 * part->first_vertex;
        view.indices += 3 * part->first_triangle;
    }
    return view;
}

mw_status mw_mesh_copy(const mw_mesh *from, mw_mesh *copy, mw_error *error) {
    *copy = (mw_mesh){.vertex_count = from->vertex_count,
                      .triangle_count = from->triangle_count,
                      .coordinates = from->coordinates,
                      .positions = mw_allocate_large(TRIPLE * from->vertex_count),
                      .normals = mw_allocate_large(TRIPLE * from->vertex_count),
                      .indices = mw_allocate_large(TRIPLE * from->triangle_count)};
    if (!copy->positions || !copy->normals || !copy->indices) {
        return MW_OUT_OF_MEMORY(error);
    }

    memcpy(copy->positions, from->positions, TRIPLE * from->vertex_count);
    memcpy(copy->normals, from->normals, TRIPLE * from->vertex_count);
    memcpy(copy->indices, from->indices, TRIPLE * from->triangle_count);
    return MW_OK;
}

void mw_mesh_free(mw_mesh *copy) {
    free(copy->positions);
    free(copy->normals);
    free(copy->uvs);
    free(copy->indices);
    free(copy->sides);
    free(copy->parts);
    *copy = (mw_mesh){0};
}

void mw_mesh_move_triangle(mw_mesh *mesh, size_t from, size_t to) {
    memmove(mesh->indices + 3 * to, mesh->indices + 3 * from, TRIPLE);
    if (mesh->sides) {
        memmove(mesh->sides + 2 * to, mesh->sides + 2 * from, 2 * sizeof *mesh->sides);
    }
}

mw_status mw_mesh_compact(mw_mesh *mesh, mw_error *error) {
    uint32_t *numbers = calloc(mesh->vertex_count + 1, sizeof *numbers);
    if (!numbers) {
        return MW_OUT_OF_MEMORY(error);
    }
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        numbers[mesh->indices[i]] = 1;
    }

    size_t kept = 0;
    for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
        if (numbers[vertex]) {
            memmove(mesh->positions + 3 * kept, mesh->positions + 3 * vertex, TRIPLE);
            if (mesh->normals) {
                memmove(mesh->normals + 3 * kept, mesh->normals + 3 * vertex, TRIPLE);
            }
            numbers[vertex] = (uint32_t)kept++;
        }
    }

    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        mesh->indices[i] = numbers[mesh->indices[i]];
    }

    mesh->vertex_count = kept;
    free(numbers);
    return MW_OK;
}
