#include "io/volume_to_mesh/edits.h"

#include "geometry/pieces.h"
#include "geometry/simplify/simplify.h"
#include "systems/isosurface/state.h"
#include "systems/smoothing/mesh.h"

/* The measured peak memory of each edit, with a margin, in bytes for a vertex and its two
 * triangles. Walls are split into parts too. */
enum {
    COPY_BYTES = 110,
    SMOOTH_BYTES = 240,
    SIMPLIFY_BYTES = 240,
    PARTS_BYTES = 130
};

bool mw_job_has_edits(const mw_mesher_job *job) {
    return job->largest || job->min_volume > 0 || job->smooth > 0 || job->simplify < 1;
}

mw_status mw_job_check_edits(const mw_mesher_job *job, mw_context *context, const mw_mesh *mesh) {
    size_t bytes = COPY_BYTES;
    if (job->smooth > 0) {
        bytes = SMOOTH_BYTES;
    } else if (job->simplify < 1) {
        bytes = SIMPLIFY_BYTES;
    }

    const char *work = "--largest, --min-volume, --smooth and --simplify work";
    if (mesh->sides) {
        work = "--labels works";
        bytes += PARTS_BYTES;
    }
    return mw_job_check_memory(job, context, work, mesh->vertex_count,
                               bytes * mw_max_size(mesh->vertex_count, mesh->triangle_count / 2));
}

mw_status mw_job_check_left(const mw_mesher_job *job, const mw_mesh *mesh, mw_error *error) {
    if (mesh->triangle_count > 0) {
        return MW_OK;
    }
    if (job->min_volume > 0) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "--min-volume %g leaves nothing of the mesh",
                       job->min_volume);
    }
    return MW_FAIL(error, MW_ERROR_ARGUMENT,
                   "the surface has only cavities, which --largest does not keep; give --closed or "
                   "--inside too");
}

/* Steps are as high as the longest side of a voxel. */
static mw_smoothing describe_smoothing(const mw_volume *volume, int rounds) {
    const double(*m)[4] = volume->to_world;
    mw_smoothing how = {.rounds = rounds, .spacing = cbrt(fabs(mw_transform_determinant(m)))};
    for (int column = 0; column < 3; column++) {
        how.reach = fmax(how.reach, hypot(hypot(m[0][column], m[1][column]), m[2][column]));
    }
    return how;
}

static mw_status simplify(const mw_mesher_job *job, const mw_volume *volume, mw_mesh *mesh,
                          mw_error *error) {
    const double before = (double)mesh->triangle_count;
    MW_TRY(mw_mesh_simplify(mesh, job->simplify, error));
    if ((double)mesh->triangle_count > 1.2 * job->simplify * before + 4) {
        mw_job_warn(job, volume, "the mesh could be simplified only to %.3g of its triangles",
                    (double)mesh->triangle_count / before);
    }
    return MW_OK;
}

mw_status mw_job_edit(const mw_mesher_job *job, mw_context *context, const mw_volume *volume,
                      mw_mesh *mesh) {
    if (job->largest || job->min_volume > 0) {
        mw_job_progress(job, "Editing", 0);
        MW_TRY(mw_mesh_filter_pieces(mesh, (mw_piece_filter){job->min_volume, job->largest},
                                     &context->error));
    }
    if (job->smooth > 0) {
        mw_job_progress(job, "Editing", 0.1);
        MW_TRY(mw_mesh_smooth(context, mesh, describe_smoothing(volume, job->smooth)));
    }
    if (job->simplify < 1) {
        mw_job_progress(job, "Editing", 0.3);
        MW_TRY(simplify(job, volume, mesh, &context->error));
    }
    return MW_OK;
}
