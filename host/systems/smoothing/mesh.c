#include "systems/smoothing/mesh.h"

#include "geometry/measure.h"
#include "geometry/normals.h"
#include "geometry/parts.h"
#include "geometry/pieces.h"
#include "geometry/untangle.h"

#include <stdlib.h>
#include <string.h>

/* A volume is close enough once it is off by this part of itself, or of a layer one edge thick. */
#define TOLERANCE 2e-4
#define TOLERANCE_AFTER_UNTANGLING 2e-3

/* The weight of an old normal in a new one. It counts only where a speck has lost its area. */
#define OLD_NORMAL 0.02f

enum {
    MOST_CORRECTIONS = 16,
    MOST_UNTANGLINGS = 3
};

typedef struct smoothing_run {
    mw_mesh *mesh;
    mw_smoothing how;
    float *originals; /* Positions that are known to be valid. */

    /* The surfaces whose volumes are kept: the mesh itself, or the parts that its walls bound. */
    const mw_mesh *solids;
    mw_parts parts;
    uint8_t *sharers; /* For each vertex of the walls, how many parts have it. */

    mw_pieces pieces;
    mw_piece *before;
    double *depths; /* For each piece, how far its next correction moves it out. */
} smoothing_run;

static mw_status prepare(smoothing_run *work, mw_error *error) {
    const mw_mesh *mesh = work->mesh;
    if (mesh->sides) {
        MW_TRY(mw_parts_split(mesh, &work->parts, error));
        mw_mesh_find_normals(&work->parts.mesh);
        work->solids = &work->parts.mesh;
        work->sharers = calloc(mesh->vertex_count, sizeof *work->sharers);
    }
    MW_TRY(mw_pieces_find(work->solids, &work->pieces, error));

    work->originals = malloc(3 * sizeof(float) * mesh->vertex_count);
    work->before = calloc(work->pieces.count, sizeof *work->before);
    work->depths = calloc(work->pieces.count, sizeof *work->depths);
    if (!work->originals || !work->before || !work->depths || (mesh->sides && !work->sharers)) {
        return MW_OUT_OF_MEMORY(error);
    }

    memcpy(work->originals, mesh->positions, 3 * sizeof(float) * mesh->vertex_count);
    memcpy(work->before, work->pieces.items, work->pieces.count * sizeof *work->before);
    for (size_t i = 0; i < work->parts.mesh.vertex_count && work->sharers; i++) {
        work->sharers[work->parts.shared[i]]++;
    }
    return MW_OK;
}

static void renew_normals(smoothing_run *work) {
    const mw_mesh *solids = work->solids;
    for (size_t i = 0; i < 3 * solids->vertex_count; i++) {
        solids->normals[i] *= OLD_NORMAL;
    }
    mw_mesh_add_area_normals(solids, (float)(1 / work->how.spacing));
    mw_mesh_normalize_normals(solids);
}

/* Returns whether any piece needs a correction. */
static bool find_depths(smoothing_run *work, double tolerance) {
    bool is_needed = false;
    mw_pieces_measure(work->solids, &work->pieces);
    for (size_t i = 0; i < work->pieces.count; i++) {
        const mw_piece *before = &work->before[i];
        const mw_piece *now = &work->pieces.items[i];
        const double lost = before->volume - now->volume;
        const double size =
            before->is_open ? before->area * work->how.spacing : fabs(before->volume);
        const double area = fmax(now->area, before->area / 2);
        work->depths[i] = 0;
        if (fabs(lost) > tolerance * size && area > 0) {
            work->depths[i] = mw_clamp(lost / area, -work->how.reach / 4, work->how.reach / 4);
            is_needed = true;
        }
    }
    return is_needed;
}

/* Parts that share a vertex move it by the mean of what they want. */
static void push_out(smoothing_run *work) {
    const mw_mesh *solids = work->solids;
    for (size_t i = 0; i < solids->vertex_count; i++) {
        const size_t vertex = work->sharers ? work->parts.shared[i] : i;
        float depth =
            work->pieces.is_on_rim[i] ? 0 : (float)work->depths[work->pieces.of_vertex[i]];
        if (work->sharers) {
            depth /= work->sharers[vertex];
        }
        for (size_t axis = 0; axis < 3; axis++) {
            work->mesh->positions[3 * vertex + axis] += depth * solids->normals[3 * i + axis];
        }
    }
}

/* Returns whether it has moved anything. */
static bool restore_volumes(smoothing_run *work, double tolerance) {
    int corrections = 0;
    mw_parts_follow(&work->parts, work->mesh);
    renew_normals(work);
    for (; corrections < MOST_CORRECTIONS && find_depths(work, tolerance); corrections++) {
        push_out(work);
        mw_parts_follow(&work->parts, work->mesh);
    }
    return corrections > 0;
}

/* Untangling takes volume from small parts, and giving it back can tangle them again. */
static mw_status untangle_walls(smoothing_run *work, mw_error *error) {
    mw_mesh *walls = work->mesh;
    int left = MOST_UNTANGLINGS;
    do {
        MW_TRY(mw_mesh_untangle(walls, work->originals, error));
        memcpy(work->originals, walls->positions, 3 * sizeof(float) * walls->vertex_count);
    } while (--left > 0 && restore_volumes(work, TOLERANCE_AFTER_UNTANGLING));
    return MW_OK;
}

/* Far from the origin, floats may no longer tell a triangle's vertices apart. This puts them back.
 */
static void restore_flattened(mw_mesh *mesh, const float *originals) {
    for (bool restored = true; restored;) {
        restored = false;
        for (size_t t = 0; t < mesh->triangle_count; t++) {
            if (mw_mesh_has_area(mesh, t)) {
                continue;
            }
            for (size_t k = 0; k < 9; k++) {
                const size_t i = 3 * (size_t)mesh->indices[3 * t + k / 3] + k % 3;
                restored = restored || mesh->positions[i] != originals[i];
                mesh->positions[i] = originals[i];
            }
        }
    }
}

mw_status mw_mesh_smooth(mw_context *context, mw_mesh *mesh, mw_smoothing how) {
    if (mesh->triangle_count == 0) {
        return MW_OK;
    }

    smoothing_run work = {.mesh = mesh, .how = how, .solids = mesh};
    mw_status status = MW_OK;
    MW_TRY_OR_CLEAN_UP(prepare(&work, &context->error));
    MW_TRY_OR_CLEAN_UP(mw_smooth(context, mesh, how));
    restore_volumes(&work, TOLERANCE);
    if (mesh->sides) {
        status = untangle_walls(&work, &context->error);
    } else {
        restore_flattened(mesh, work.originals);
    }

clean_up:
    mw_parts_release(&work.parts);
    mw_pieces_release(&work.pieces);
    free(work.originals);
    free(work.sharers);
    free(work.before);
    free(work.depths);
    return status;
}
