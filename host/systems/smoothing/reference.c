/* Smoothing an edge at a time, in doubles. */
#include "systems/smoothing/smoothing.h"

#include "base/vector.h"
#include "geometry/corners.h"

#include <stdlib.h>

/* What is blurred: a position, or the way back with its depth along the normal. */
typedef struct value {
    mw_vec vector;
    double depth;
} value;

typedef struct vertex {
    value now, before, sum;
    mw_vec position, normal;
    int weights;
    enum {
        PLAIN,
        ON_SEAM,
        ON_RIM
    } kind;
} vertex;

/* One vertex is pulled by another. */
typedef struct pull {
    uint32_t pulled, puller;
    int weight;
} pull;

typedef struct smoother {
    const mw_mesh *mesh;
    vertex *vertices;
    pull *pulls;
    size_t pull_count;
} smoother;

/* Returns how many of a vertex's triangles, up to the one at `end` in the table, have another. */
static int count_sharing(const mw_mesh *mesh, const mw_corners *table, size_t own, size_t end,
                         uint32_t other) {
    int count = 0;
    for (size_t i = table->starts[own]; i < end; i++) {
        count += mesh->indices[mw_next_corner(table->corners[i])] == other;
        count += mesh->indices[mw_previous_corner(table->corners[i])] == other;
    }
    return count;
}

static void list_pulls(smoother *work, const mw_corners *table, uint32_t own) {
    const mw_mesh *mesh = work->mesh;
    vertex *v = &work->vertices[own];
    const size_t end = table->starts[own + 1];
    for (size_t i = 2 * (size_t)table->starts[own]; i < 2 * end; i++) {
        const size_t corner = table->corners[i / 2];
        const uint32_t other =
            mesh->indices[i % 2 ? mw_previous_corner(corner) : mw_next_corner(corner)];
        if (count_sharing(mesh, table, own, i / 2, other) > 0) {
            continue;
        }

        const int triangles = count_sharing(mesh, table, own, end, other);
        const pull made = {own, other, triangles > 2 ? MW_SEAM_WEIGHT : 1};
        work->pulls[work->pull_count++] = made;
        v->weights += made.weight;
        if (triangles != 2) {
            v->kind = triangles == 1 ? ON_RIM : ON_SEAM;
        }
    }
}

static value add_scaled(value a, value b, double factor) {
    return (value){mw_add_scaled(a.vector, b.vector, factor), a.depth + b.depth * factor};
}

/* After n passes, each wave has been scaled by a Jacobi polynomial of degree n. These are the
 * factors of their recurrence, for the mean of the neighbours and for the value before. */
static void diffuse(const smoother *work, double n) {
    const double of_mean = (2 * n + 3) * (2 * n + 2) / ((n + 3) * (2 * n + 7));
    const double of_before =
        -(n - 1) * (2 * n - 3) * (2 * n + 3) / ((n + 3) * (2 * n + 7) * (2 * n + 1));
    for (const pull *each = work->pulls; each < work->pulls + work->pull_count; each++) {
        vertex *pulled = &work->vertices[each->pulled];
        pulled->sum = add_scaled(pulled->sum, work->vertices[each->puller].now, each->weight);
    }

    for (vertex *v = work->vertices; v < work->vertices + work->mesh->vertex_count; v++) {
        if (v->weights > 0 && v->kind != ON_RIM) {
            value next = add_scaled(v->now, v->now, -of_mean - of_before);
            next = add_scaled(add_scaled(next, v->sum, of_mean / v->weights), v->before, of_before);
            v->before = v->now;
            v->now = next;
            v->sum = (value){.depth = 0};
        }
    }
}

static void blur(const smoother *work, int passes) {
    for (int n = 1; n <= passes; n++) {
        diffuse(work, n);
    }
}

static void turn_normals(const smoother *work, double spacing) {
    const mw_mesh *mesh = work->mesh;
    vertex *all = work->vertices;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        all[i].normal = mw_scale(all[i].normal, MW_NORMAL_MEMORY * spacing * spacing);
    }
    for (const uint32_t *corners = mesh->indices;
         corners < mesh->indices + 3 * mesh->triangle_count; corners += 3) {
        const mw_vec normal = mw_area_normal(all[corners[0]].now.vector, all[corners[1]].now.vector,
                                             all[corners[2]].now.vector);
        for (int i = 0; i < 3; i++) {
            all[corners[i]].normal = mw_add(all[corners[i]].normal, normal);
        }
    }
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        all[i].normal = all[i].kind == PLAIN ? mw_normalize(all[i].normal) : (mw_vec){0, 0, 0};
    }
}

static void run_stage(const smoother *work, mw_smoothing how, int passes) {
    blur(work, passes);
    turn_normals(work, how.spacing);
    for (vertex *v = work->vertices; v < work->vertices + work->mesh->vertex_count; v++) {
        const mw_vec back = mw_subtract(v->position, v->now.vector);
        v->position = v->now.vector;
        v->now = (value){mw_tangent(back, v->normal), mw_dot(back, v->normal)};
    }

    blur(work, passes);
    for (size_t i = 0; i < work->mesh->vertex_count; i++) {
        vertex *v = &work->vertices[i];
        const mw_vec original = mw_vec_load(work->mesh->positions + 3 * i);
        const mw_vec pushed =
            mw_add_scaled(mw_add(v->position, v->now.vector), v->normal, v->now.depth);
        v->position = mw_add(original, mw_clamp_length(mw_subtract(pushed, original), how.reach));
        v->now = (value){v->position, 0};
    }
}

static void smooth(smoother *work, const mw_corners *table, mw_smoothing how) {
    const mw_mesh *mesh = work->mesh;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        work->vertices[i].position = work->vertices[i].now.vector =
            mw_vec_load(mesh->positions + 3 * (size_t)i);
        list_pulls(work, table, i);
    }

    turn_normals(work, how.spacing);
    for (int left = mw_smoothing_passes(how.rounds); left > 0; left -= MW_MOST_PASSES) {
        run_stage(work, how, left < MW_MOST_PASSES ? left : MW_MOST_PASSES);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        mw_vec_store(work->vertices[i].position, mesh->positions + 3 * i);
    }
}

mw_status mw_smooth_reference(mw_mesh *mesh, mw_smoothing how, mw_error *error) {
    smoother work = {.mesh = mesh,
                     .vertices = calloc(mesh->vertex_count + 1, sizeof(vertex)),
                     .pulls = calloc(6 * mesh->triangle_count + 1, sizeof(pull))};
    mw_corners table;
    mw_status status =
        mw_corners_build(mesh->indices, mesh->triangle_count, mesh->vertex_count, &table, error);
    if (!work.vertices || !work.pulls) {
        status = MW_OUT_OF_MEMORY(error);
    }
    if (status == MW_OK) {
        smooth(&work, &table, how);
    }

    mw_corners_release(&table);
    free(work.vertices);
    free(work.pulls);
    return status;
}
