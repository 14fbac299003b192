/* A vertex of triangles that cross is first drawn toward its neighbours. If that does not help, it
 * goes back toward where it was, and in the end all the way. So the work always ends. */
#include "geometry/untangle.h"

#include "base/error.h"
#include "geometry/box_tree.h"
#include "geometry/corners.h"
#include "geometry/crossing.h"
#include "geometry/measure.h"

#include <stdlib.h>

enum {
    RELAXING_TRIES = 3,
    ALL_TRIES = 12
};

typedef struct untangler {
    mw_mesh *mesh;
    const float *originals;
    mw_corners corners;
    mw_box_tree tree;
    bool *is_suspect; /* For each triangle: it has moved since it was last checked. */
    bool *is_tangled; /* For each vertex. */
    uint8_t *tries;

    mw_facet facet; /* The triangle that is being checked. */
} untangler;

static void mark_tangled(const untangler *work, const uint32_t vertices[3]) {
    for (int i = 0; i < 3; i++) {
        work->is_tangled[vertices[i]] = true;
    }
}

/* A pair of suspects is left to the later one. */
static bool check_pair(void *visitor, uint32_t triangle, const mw_box *box) {
    (void)box;
    const untangler *work = visitor;
    const uint32_t *other = work->mesh->indices + 3 * (size_t)triangle;
    if (!work->is_suspect[triangle] && mw_facet_crosses(&work->facet, work->mesh, other)) {
        mark_tangled(work, other);
        mark_tangled(work, work->facet.vertices);
    }
    return true;
}

static void check_suspects(untangler *work) {
    for (size_t t = 0; t < work->mesh->triangle_count; t++) {
        if (!work->is_suspect[t]) {
            continue;
        }
        const uint32_t *vertices = work->mesh->indices + 3 * t;
        if (mw_mesh_has_area(work->mesh, t)) {
            const mw_box box = mw_box_of_triangle(work->mesh, vertices);
            work->facet = mw_facet_of(work->mesh, vertices);
            mw_box_tree_search(&work->tree, &box, check_pair, work);
        } else {
            mark_tangled(work, vertices);
        }
        work->is_suspect[t] = false;
    }
}

static mw_vec mean_of_neighbours(const untangler *work, size_t vertex) {
    const mw_mesh *mesh = work->mesh;
    const uint32_t *starts = work->corners.starts + vertex;
    mw_vec sum = {0, 0, 0};
    for (size_t i = starts[0]; i < starts[1]; i++) {
        const size_t corner = work->corners.corners[i];
        sum = mw_add(
            sum, mw_vec_load(mesh->positions + 3 * (size_t)mesh->indices[mw_next_corner(corner)]));
        sum = mw_add(sum, mw_vec_load(mesh->positions +
                                      3 * (size_t)mesh->indices[mw_previous_corner(corner)]));
    }
    return mw_scale(sum, 0.5 / (starts[1] - starts[0]));
}

static void move_vertex(untangler *work, size_t vertex) {
    float *position = work->mesh->positions + 3 * vertex;
    const mw_vec original = mw_vec_load(work->originals + 3 * vertex);
    const int tries = work->tries[vertex]++;
    if (tries < RELAXING_TRIES) {
        mw_vec_store(mw_lerp(mw_vec_load(position), mean_of_neighbours(work, vertex), 0.5),
                     position);
    } else {
        mw_vec_store(mw_lerp(original, mw_vec_load(position), 1 - 1.0 / (ALL_TRIES - tries)),
                     position);
    }

    for (size_t i = work->corners.starts[vertex]; i < work->corners.starts[vertex + 1]; i++) {
        const size_t triangle = work->corners.corners[i] / 3;
        const mw_box box = mw_box_of_triangle(work->mesh, work->mesh->indices + 3 * triangle);
        mw_box_tree_update(&work->tree, triangle, &box);
        work->is_suspect[triangle] = true;
    }
}

static mw_status untangle(untangler *work, mw_error *error) {
    mw_mesh *mesh = work->mesh;
    if (!work->is_suspect || !work->is_tangled || !work->tries) {
        return MW_OUT_OF_MEMORY(error);
    }
    MW_TRY(mw_sort_triangles_in_space(mesh, error));
    MW_TRY(mw_corners_build(mesh->indices, mesh->triangle_count, mesh->vertex_count, &work->corners,
                            error));
    MW_TRY(mw_box_tree_build(&work->tree, mesh, error));
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        const size_t at = 3 * (size_t)mesh->indices[i];
        work->is_suspect[i / 3] |=
            mw_distance(mw_vec_load(mesh->positions + at), mw_vec_load(work->originals + at)) > 0;
    }

    for (bool has_moved = true; has_moved;) {
        has_moved = false;
        check_suspects(work);
        for (size_t vertex = 0; vertex < mesh->vertex_count; vertex++) {
            if (work->is_tangled[vertex] && work->tries[vertex] < ALL_TRIES) {
                move_vertex(work, vertex);
                has_moved = true;
            }
            work->is_tangled[vertex] = false;
        }
    }
    return MW_OK;
}

mw_status mw_mesh_untangle(mw_mesh *mesh, const float *originals, mw_error *error) {
    untangler work = {mesh, originals, .is_suspect = calloc(mesh->triangle_count, sizeof(bool)),
                      .is_tangled = calloc(mesh->vertex_count, sizeof(bool)),
                      .tries = calloc(mesh->vertex_count, 1)};
    const mw_status status = untangle(&work, error);
    mw_corners_release(&work.corners);
    mw_box_tree_release(&work.tree);
    free(work.is_suspect);
    free(work.is_tangled);
    free(work.tries);
    return status;
}
