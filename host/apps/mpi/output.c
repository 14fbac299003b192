#include "apps/mpi/output.h"

#include "apps/shared/console.h"
#include "base/platform/process.h"
#include "io/meshes/mesh_file.h"
#include "io/meshes/ply.h"

#include <errno.h>
#include <mpi.h>
#include <stdlib.h>

enum {
    VERTEX_SIZE = 24,
    FACE_SIZE = 13,
    BATCH = 1 << 18
};

static mw_status check(const mpi_job *job, int result) {
    char cause[MPI_MAX_ERROR_STRING] = "";
    int length = 0;
    MPI_Error_string(result, cause, &length);
    if (result != MPI_SUCCESS) {
        return MW_FAIL(job->error, MW_ERROR_FILE, "%s: cannot write it: %s", job->output, cause);
    }
    return MW_OK;
}

static mw_status try_output(mpi_job *job) {
    if (mw_path_exists(job->output) && !mw_is_regular_file(job->output)) {
        return MW_FAIL(job->error, MW_ERROR_FILE, "%s: it is not a regular file", job->output);
    }
    mw_output probe;
    MW_TRY(mw_output_open(&probe, job->output, job->error));
    mw_output_close(&probe, MW_ERROR_FILE, NULL);
    mw_output_draft_name(job->output, job->draft);
    return MW_OK;
}

mw_status mpi_prepare_output(mpi_job *job) {
    if (job->rank == 0) {
        MW_TRY(try_output(job));
    }
    MPI_Bcast(job->draft, sizeof job->draft, MPI_CHAR, 0, MPI_COMM_WORLD);
    mw_stop_removes(job->draft);
    return MW_OK;
}

static mw_status write_at(const mpi_job *job, MPI_File file, uint64_t offset, const char *bytes,
                          size_t size) {
    MPI_Status done;
    int written = 0;
    MW_TRY(
        check(job, MPI_File_write_at(file, (MPI_Offset)offset, bytes, (int)size, MPI_BYTE, &done)));
    MPI_Get_count(&done, MPI_BYTE, &written);
    if (written != (int)size) {
        return MW_FAIL(job->error, MW_ERROR_FILE, "%s: cannot write it; is the disk full?",
                       job->output);
    }
    return MW_OK;
}

/* `before` counts the vertices and the triangles of the earlier ranks. */
static mw_status write_part(const mpi_job *job, MPI_File file, const mw_mesh *part,
                            const uint64_t before[2], char *batch) {
    float any = 0;
    const mw_mesh whole = {job->vertex_count, job->triangle_count, .normals = &any,
                           .coordinates = part->coordinates};
    const size_t header = mw_ply_header(&whole, batch);
    if (job->rank == 0) {
        MW_TRY(write_at(job, file, 0, batch, header));
    }

    for (size_t first = 0; first < part->vertex_count; first += BATCH) {
        char *end = batch;
        for (size_t i = first; i < mw_min_size(first + BATCH, part->vertex_count); i++) {
            end = mw_ply_vertex(part, i, before[0], end);
        }
        MW_TRY(write_at(job, file, header + (before[0] + first) * VERTEX_SIZE, batch,
                        (size_t)(end - batch)));
        mw_mesh_tick(part, 0);
    }

    const uint64_t faces = header + job->vertex_count * VERTEX_SIZE;
    for (size_t first = 0; first < part->triangle_count; first += BATCH) {
        char *end = batch;
        for (size_t i = first; i < mw_min_size(first + BATCH, part->triangle_count); i++) {
            end = mw_ply_face(part, i, before[0], end);
        }
        MW_TRY(write_at(job, file, faces + (before[1] + first) * FACE_SIZE, batch,
                        (size_t)(end - batch)));
        mw_mesh_tick(part, 0);
    }
    return MW_OK;
}

static mw_status count_all(mpi_job *job, const mw_mesh *part, uint64_t before[2]) {
    const uint64_t own[2] = {part->vertex_count, part->triangle_count};
    uint64_t all[2] = {0};
    MPI_Scan(own, before, 2, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    MPI_Allreduce(own, all, 2, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
    before[0] -= own[0];
    before[1] -= own[1];
    job->vertex_count = all[0];
    job->triangle_count = all[1];

    if (all[1] == 0) {
        return MW_FAIL(job->error, MW_ERROR_ARGUMENT,
                       "the volume has no surface at this value; `marchwind mesh` says why");
    }
    if (all[0] < UINT32_MAX && all[1] < UINT32_MAX) {
        return MW_OK;
    }

    return MW_FAIL(job->error, MW_ERROR_MEMORY,
                   "the mesh has %s triangles, too many for 32-bit indices",
                   mw_grouped(all[1]).text);
}

mw_status mpi_write_ply(mpi_job *job, const mw_mesh *part) {
    uint64_t before[2] = {0};
    MW_TRY(count_all(job, part, before));

    MPI_File file = MPI_FILE_NULL;
    MW_TRY(check(job, MPI_File_open(MPI_COMM_WORLD, job->draft, MPI_MODE_CREATE | MPI_MODE_WRONLY,
                                    MPI_INFO_NULL, &file)));
    MW_TRY(check(job, MPI_File_set_size(file, 0)));

    char *batch = malloc((size_t)BATCH * VERTEX_SIZE);
    if (!batch) {
        return MW_OUT_OF_MEMORY(job->error);
    }

    const mw_status status = write_part(job, file, part, before, batch);
    free(batch);
    MW_TRY(status);
    MW_TRY(check(job, MPI_File_close(&file)));

    /* A rank that has failed never comes here. */
    MPI_Barrier(MPI_COMM_WORLD);
    char target[MW_PATH_SIZE];
    if (job->rank == 0 &&
        !mw_file_rename(job->draft, mw_real_path(job->output, target) ? target : job->output)) {
        return MW_FAIL(job->error, MW_ERROR_FILE, "%s: cannot write it: %s", job->output,
                       strerror(errno));
    }
    return MW_OK;
}
