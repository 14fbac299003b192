#include "geometry/parts.h"

#include "base/error.h"
#include "base/platform/memory.h"

#include <stdlib.h>
#include <string.h>

static mw_status count_triangles(const mw_mesh *walls, mw_mesh *mesh, mw_error *error) {
    uint32_t highest = 0;
    for (size_t i = 0; i < 2 * walls->triangle_count; i++) {
        highest = walls->sides[i] > highest ? walls->sides[i] : highest;
    }
    mesh->part_count = highest;
    mesh->parts = calloc(mesh->part_count + 1, sizeof *mesh->parts);
    if (!mesh->parts) {
        return MW_OUT_OF_MEMORY(error);
    }

    for (size_t i = 0; i < 2 * walls->triangle_count; i++) {
        if (walls->sides[i] != 0) {
            mesh->parts[walls->sides[i] - 1].triangle_count++;
        }
    }
    for (mw_mesh_part *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        part->first_triangle = mesh->triangle_count;
        mesh->triangle_count += part->triangle_count;
        part->triangle_count = 0;
    }
    return MW_OK;
}

/* Returns the next of a region's triangles. Its `triangle_count` counts those that were taken. */
static uint32_t *take_triangle(const mw_mesh *mesh, uint32_t region) {
    mw_mesh_part *part = &mesh->parts[region - 1];
    return mesh->indices + 3 * (part->first_triangle + part->triangle_count++);
}

/* The region in front of a wall sees it from the other side. */
static void deal_triangles(const mw_mesh *walls, const mw_mesh *mesh) {
    for (size_t i = 0; i < 2 * walls->triangle_count; i++) {
        if (walls->sides[i] == 0) {
            continue;
        }
        const uint32_t *from = walls->indices + 3 * (i / 2);
        uint32_t *to = take_triangle(mesh, walls->sides[i]);
        to[0] = from[0];
        to[1] = from[1 + i % 2];
        to[2] = from[2 - i % 2];
    }
}

/* `latest` has one more than the last number that each vertex of the walls was given. */
static void number_vertices(mw_parts *parts, mw_mesh_part *part, uint32_t *latest) {
    uint32_t *indices = parts->mesh.indices + 3 * part->first_triangle;
    const uint32_t first = (uint32_t)parts->mesh.vertex_count;
    uint32_t count = first;
    for (size_t i = 0; i < 3 * part->triangle_count; i++) {
        const uint32_t vertex = indices[i];
        if (latest[vertex] <= first) {
            parts->shared[count++] = vertex;
            latest[vertex] = count;
        }
        indices[i] = latest[vertex] - 1 - first;
    }

    part->first_vertex = first;
    part->vertex_count = count - first;
    parts->mesh.vertex_count = count;
}

/* A closed surface has no more vertices than triangles. */
static mw_status make_triangles(const mw_mesh *walls, mw_parts *parts, mw_error *error) {
    mw_mesh *mesh = &parts->mesh;
    if (mesh->triangle_count >= UINT32_MAX) {
        return MW_FAIL(error, MW_ERROR_MEMORY,
                       "the parts have more triangles than 32-bit indices allow");
    }
    mesh->indices = mw_allocate_large(3 * sizeof(uint32_t) * (mesh->triangle_count + 1));
    parts->shared = mw_allocate_large(sizeof(uint32_t) * (mesh->triangle_count + 1));
    uint32_t *latest = calloc(walls->vertex_count + 1, sizeof *latest);
    if (!mesh->indices || !parts->shared || !latest) {
        free(latest);
        return MW_OUT_OF_MEMORY(error);
    }

    deal_triangles(walls, mesh);
    for (size_t i = 0; i < mesh->part_count; i++) {
        number_vertices(parts, &mesh->parts[i], latest);
    }
    free(latest);
    return MW_OK;
}

mw_status mw_parts_split(const mw_mesh *walls, mw_parts *parts, mw_error *error) {
    *parts = (mw_parts){.mesh = {.coordinates = walls->coordinates}};
    mw_mesh *mesh = &parts->mesh;
    MW_TRY(count_triangles(walls, mesh, error));
    MW_TRY(make_triangles(walls, parts, error));

    mesh->positions = mw_allocate_large(3 * sizeof(float) * (mesh->vertex_count + 1));
    mesh->normals = mw_allocate_large(3 * sizeof(float) * (mesh->vertex_count + 1));
    if (!mesh->positions || !mesh->normals) {
        return MW_OUT_OF_MEMORY(error);
    }
    mw_parts_follow(parts, walls);

    return MW_OK;
}

void mw_parts_release(mw_parts *parts) {
    mw_mesh_free(&parts->mesh);
    free(parts->shared);
    parts->shared = NULL;
}

void mw_parts_follow(mw_parts *parts, const mw_mesh *walls) {
    for (size_t i = 0; i < parts->mesh.vertex_count; i++) {
        memcpy(parts->mesh.positions + 3 * i, walls->positions + 3 * (size_t)parts->shared[i],
               3 * sizeof(float));
    }
}

mw_status mw_parts_filter_walls(mw_parts *parts, const bool *kept, mw_mesh *walls,
                                mw_error *error) {
    const mw_mesh *mesh = &parts->mesh;
    for (size_t i = 0; i < mesh->part_count; i++) {
        mesh->parts[i].triangle_count = 0;
    }

    size_t count = 0;
    for (size_t t = 0; t < walls->triangle_count; t++) {
        uint32_t *sides = walls->sides + 2 * t;
        for (uint32_t *side = sides; side < sides + 2; side++) {
            if (*side != 0 &&
                !kept[mesh->parts[*side - 1].first_vertex + *take_triangle(mesh, *side)]) {
                *side = 0;
            }
        }
        if (sides[0] != 0 || sides[1] != 0) {
            mw_mesh_move_triangle(walls, t, count++);
        }
    }
    walls->triangle_count = count;
    return mw_mesh_compact(walls, error);
}
