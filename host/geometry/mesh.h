/* A mesh or a cloud of points in the host's memory. */
#ifndef MW_GEOMETRY_MESH_H
#define MW_GEOMETRY_MESH_H

#include "geometry/units.h"

#include <marchwind/status.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MW_PART_NAME_SIZE = 128
};

/* What a label of a volume is called, and how it looks. */
typedef struct mw_part_identity {
    char label[24]; /* In decimal. */
    char name[MW_PART_NAME_SIZE];
    float color[3]; /* sRGB. */
} mw_part_identity;

/* A range of a mesh that stands alone. Its indices count from its own first vertex. */
typedef struct mw_mesh_part {
    size_t first_vertex, vertex_count;
    size_t first_triangle, triangle_count;
    const mw_part_identity *identity; /* NULL for none. */
} mw_mesh_part;

typedef struct mw_mesh {
    size_t vertex_count, triangle_count;
    float *positions;
    float *normals; /* NULL for points and for walls. */
    float *uvs;     /* Two floats a vertex, V upward; NULL for none. */
    uint32_t *indices;
    mw_coordinates coordinates;

    /* If not NULL, the triangles are walls between regions, which are numbered from 1; 0 is the
     * background. Each has two: the region behind it, and the one in front. */
    uint32_t *sides;

    /* If not NULL, the mesh consists of these, in order. */
    mw_mesh_part *parts;
    size_t part_count;

    /* Only for exported particles. A colour is four bytes. */
    float *velocities, *sizes;
    uint8_t *colors;

    /* If not NULL, is called after each batch of a pass over the mesh, with the fraction done. */
    void (*on_batch)(void *user_data, double fraction);
    void *user_data;
} mw_mesh;

/* Gives a system's definition the mesh's triangles. */
#define MW_USE_MESH(def, mesh)                                                                     \
    ((def).positions = (mesh).positions, (def).indices = (mesh).indices,                           \
     (def).vertex_count = (mesh).vertex_count, (def).triangle_count = (mesh).triangle_count)

enum {
    MW_MESH_BATCH = 4096
};

/* Reports the fraction of a pass that is done, if anyone is listening. */
static inline void mw_mesh_tick(const mw_mesh *mesh, double fraction) {
    if (mesh->on_batch) {
        mesh->on_batch(mesh->user_data, fraction);
    }
}

/* For these three, a mesh without parts is its own only part. */
static inline size_t mw_mesh_part_count(const mw_mesh *mesh) {
    return mesh->parts ? mesh->part_count : 1;
}

mw_mesh_part mw_mesh_part_at(const mw_mesh *mesh, size_t index);

/* Returns a view of one part, as a mesh without parts. */
mw_mesh mw_mesh_of_part(const mw_mesh *mesh, size_t index);

/* Copies a mesh's positions, normals and indices. Free the copy even if this fails. */
mw_status mw_mesh_copy(const mw_mesh *from, mw_mesh *copy, mw_error *error);

/* Frees the arrays of a mesh that owns them, and empties it. */
void mw_mesh_free(mw_mesh *copy);

/* Moves a triangle, with its sides, to an earlier place. */
void mw_mesh_move_triangle(mw_mesh *mesh, size_t from, size_t to);

/* Drops the vertices that no triangle uses; the others keep their order. */
mw_status mw_mesh_compact(mw_mesh *mesh, mw_error *error);

#endif
