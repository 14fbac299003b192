#include "io/volume_to_mesh/walls.h"

#include "base/median.h"
#include "device/buffer.h"
#include "io/volume_to_mesh/edits.h"
#include "io/volumes/label_table.h"
#include "io/volumes/samples.h"
#include "systems/labels/labels.h"

#include <stdlib.h>
#include <string.h>

/* Keeps a launch short enough for a GPU that also drives a display. */
#define MAX_SLAB_LABELS ((size_t)1 << 30)

enum {
    SHARED_PLANES = 2
};

typedef struct run {
    mw_label_walls *walls;
    mw_volume *volume;
    const mw_mesher_job *job;
    mw_label_mesher mesher;
    mw_label_table table;

    mw_label_slab slab;
    char *planes; /* The slab's, while they are mapped. */
    char *shared; /* A copy of its last ones. */
} run;

static size_t plane_size(const run *work) {
    return work->mesher.plane_pitch * work->mesher.label_size;
}

static mw_status number_plane(void *visitor, int z, const void *stored) {
    run *work = visitor;
    const mw_volume *volume = work->volume;
    mw_error *error = &work->mesher.context->error;
    const size_t row_size = (size_t)volume->dims[0] * mw_scalar_size(volume->scalar);
    char *plane = work->planes + (size_t)(z + 1 - work->slab.first_plane) * plane_size(work);
    mw_job_progress(work->job, "Reading", (double)z / volume->dims[2]);
    MW_TRY(mw_job_pause(work->job));

    for (size_t y = 0; y < (size_t)volume->dims[1]; y++) {
        const mw_status status =
            mw_label_table_number_row(&work->table, volume, (const char *)stored + y * row_size,
                                      plane + mw_label_row_offset(&work->mesher, y), error);
        MW_TRY(MW_WRAP_ERROR(status, error, "%s: ", volume->path));
    }
    return MW_OK;
}

/* The volume's plane z is the mesher's plane z + 1. */
static mw_status load_slab(run *work) {
    mw_context *context = work->mesher.context;
    const mw_label_slab slab = work->slab;
    const int first = slab.first_plane > 0 ? slab.first_plane + SHARED_PLANES - 1 : 0;
    const int end = (int)mw_min_size((size_t)(slab.first_plane + slab.planes - 1),
                                     (size_t)work->volume->dims[2]);
    const size_t shared_size = SHARED_PLANES * plane_size(work);

    MW_TRY(mw_label_mesher_map(&work->mesher, slab.planes, (void **)&work->planes));
    if (slab.first_plane > 0) {
        memcpy(work->planes, work->shared, shared_size);
    }
    const mw_status status = mw_volume_visit_planes(work->volume, first, end - first, number_plane,
                                                    work, &context->error);
    memcpy(work->shared, work->planes + (size_t)slab.planes * plane_size(work) - shared_size,
           shared_size);
    return mw_first_failure(status, mw_buffer_unmap(context, &work->mesher.labels, work->planes));
}

static mw_status extract_timed(run *work) {
    mw_context *context = work->mesher.context;
    double times[MW_MAX_REPEATS];
    for (int i = 0; i < work->job->repeat; i++) {
        const double start = mw_context_clock(context);
        MW_TRY(mw_label_mesher_extract(&work->mesher, work->slab));
        MW_TRY(mw_context_finish(context));
        times[i] = mw_context_clock(context) - start;
    }

    work->walls->extract_ms += mw_median(times, (size_t)work->job->repeat);
    work->walls->slabs++;
    return MW_OK;
}

/* Labels get a quarter of the memory. A slab whose walls do not fit the device is not split up,
 * since all of the walls must fit in memory anyway. */
static mw_status choose_thickness(const run *work, int *planes) {
    mw_context *context = work->mesher.context;
    const size_t per_plane = mw_label_mesher_plane_bytes(&work->mesher);
    const size_t memory = mw_job_memory(work->job, context);
    const size_t fewest = SHARED_PLANES + 1;
    if ((fewest + SHARED_PLANES) * per_plane > memory) {
        return MW_FAIL(&context->error, MW_ERROR_MEMORY,
                       "%s: planes of %d by %d labels need %s bytes; raise --max-memory",
                       work->volume->path, work->volume->dims[0], work->volume->dims[1],
                       mw_grouped((fewest + SHARED_PLANES) * per_plane).text);
    }

    const size_t room = mw_min_size(memory / 4, (size_t)context->device.largest_buffer / 2);
    const size_t fitting =
        mw_min_size(room / per_plane, MAX_SLAB_LABELS / work->mesher.plane_pitch);
    *planes = (int)mw_max_size(fitting, fewest);
    return MW_OK;
}

static mw_status mesh_slabs(run *work) {
    mw_mesh *mesh = &work->walls->mesh;
    const int total = work->volume->dims[2] + 2;
    int planes = 0;
    MW_TRY(choose_thickness(work, &planes));
    work->volume->spare_memory = mw_job_memory(work->job, work->mesher.context) / 8;
    work->shared = malloc(SHARED_PLANES * plane_size(work));
    if (!work->shared) {
        return MW_OUT_OF_MEMORY(&work->mesher.context->error);
    }

    for (int first = 0; first + SHARED_PLANES < total; first += planes - SHARED_PLANES) {
        work->slab = (mw_label_slab){first, total - first < planes ? total - first : planes};
        MW_TRY(load_slab(work));
        MW_TRY(extract_timed(work));

        const mw_mesh grown = {mesh->vertex_count + work->mesher.vertex_count,
                               mesh->triangle_count + work->mesher.triangle_count,
                               .sides = &(uint32_t){0}};
        MW_TRY(mw_job_check_edits(work->job, work->mesher.context, &grown));
        mw_buffer_release(work->mesher.context, &work->mesher.labels);
        MW_TRY(mw_label_mesher_append(&work->mesher, mesh));
    }
    return MW_OK;
}

mw_status mw_label_walls_extract(mw_label_walls *walls, mw_context *context, mw_volume *volume,
                                 const mw_mesher_job *job) {
    const mw_isosurface_def def = mw_volume_surface_def(volume);
    run work = {walls, volume, job,
                .mesher = mw_label_mesher_of(context, &def, mw_label_number_size(volume))};
    const mw_status status = mesh_slabs(&work);
    walls->regions = work.table.regions;
    walls->mesh.coordinates = volume->coordinates;

    mw_label_mesher_release(&work.mesher);
    free(work.table.slots);
    free(work.shared);
    return status;
}

static mw_status grow(void **array, size_t size, mw_error *error) {
    void *grown = realloc(*array, size + 1);
    if (!grown) {
        return MW_OUT_OF_MEMORY(error);
    }
    *array = grown;
    return MW_OK;
}

mw_status mw_label_walls_append(mw_label_walls *walls, const mw_label_walls *other,
                                mw_error *error) {
    mw_mesh *to = &walls->mesh;
    const mw_mesh *from = &other->mesh;
    const size_t vertices = to->vertex_count + from->vertex_count;
    const size_t triangles = to->triangle_count + from->triangle_count;
    if (vertices >= UINT32_MAX) {
        return MW_FAIL(error, MW_ERROR_MEMORY,
                       "the layers have more vertices than 32-bit indices allow");
    }
    MW_TRY(grow((void **)&to->positions, 3 * vertices * sizeof(float), error));
    MW_TRY(grow((void **)&to->indices, 3 * triangles * sizeof(uint32_t), error));
    MW_TRY(grow((void **)&to->sides, 2 * triangles * sizeof(uint32_t), error));

    memcpy(to->positions + 3 * to->vertex_count, from->positions,
           3 * from->vertex_count * sizeof(float));
    for (size_t i = 0; i < 3 * from->triangle_count; i++) {
        to->indices[3 * to->triangle_count + i] = from->indices[i] + (uint32_t)to->vertex_count;
    }
    for (size_t i = 0; i < 2 * from->triangle_count; i++) {
        const uint32_t side = from->sides[i];
        to->sides[2 * to->triangle_count + i] =
            side == 0 ? 0 : side + (uint32_t)walls->regions.count;
    }
    to->vertex_count = vertices;
    to->triangle_count = triangles;
    walls->slabs += other->slabs;
    walls->extract_ms += other->extract_ms;

    for (size_t i = 0; i < other->regions.count; i++) {
        MW_TRY(mw_list_append(&walls->regions, (const mw_region *)other->regions.items + i,
                              sizeof(mw_region), error));
    }
    return MW_OK;
}

void mw_label_walls_release(mw_label_walls *walls) {
    mw_mesh_free(&walls->mesh);
    free(walls->regions.items);
}
