#include "io/volume_to_mesh/slabs.h"

#include "device/buffer.h"
#include "io/volumes/volume.h"
#include "systems/isosurface/isosurface.h"

#include <stdlib.h>
#include <string.h>

/* Keeps a launch short enough for a GPU that also drives a display. */
#define MAX_SLAB_SAMPLES ((size_t)1 << 31)

/* The bytes read between two reports of progress. */
#define READ_SIZE ((size_t)256 << 20)

static size_t plane_samples(const mw_isosurface_def *def) {
    return (size_t)def->dims[0] * (size_t)def->dims[1];
}

static size_t plane_bytes(const mw_isosurface_def *def) {
    return plane_samples(def) * mw_sample_size(def->sample_type);
}

/* Decides how many planes to load at once. Samples and scratch get half of the memory, or up to
 * three quarters if the whole volume then fits. The mesh gets the rest. */
static mw_status plan(mw_slab_reader *reader, mw_context *context, const mw_isosurface_def *def,
                      int *planes, size_t *mesh_memory) {
    const size_t limit = mw_job_memory_limit(reader->job, context);
    const size_t total = (size_t)def->dims[2];
    const size_t fewest = mw_min_size(total, MW_SLAB_OVERLAP + 1);
    const size_t per_plane = plane_bytes(def) + mw_isosurface_plane_scratch(def);
    const size_t fixed = MW_SLAB_OVERLAP * plane_bytes(def) +
                         plane_samples(def) * mw_scalar_size(reader->volume->scalar);

    if (fixed + fewest * per_plane > limit) {
        return MW_FAIL(
            &context->error, MW_ERROR_MEMORY,
            "%s: planes of %d by %d samples need %s bytes, and the limit is %s; raise --max-memory",
            reader->volume->path, def->dims[0], def->dims[1],
            mw_grouped(fixed + fewest * per_plane).text, mw_grouped(limit).text);
    }

    reader->memory = mw_job_memory(reader->job, context);
    const size_t available = reader->memory / 2 > fixed ? reader->memory / 2 - fixed : 0;
    size_t count =
        fixed + total * per_plane <= reader->memory / 4 * 3 ? total : available / per_plane;

    const size_t padding = 2 * mw_sample_padding(def) * mw_sample_size(def->sample_type) + 128;
    const size_t largest = (size_t)context->device.largest_buffer;
    count = mw_min_size(count, (largest > padding ? largest - padding : 0) / per_plane);
    count = mw_min_size(count, MAX_SLAB_SAMPLES /
                                   mw_max_size(plane_samples(def), 64 * (size_t)def->dims[1]));
    count =
        mw_min_size(count, total / (size_t)reader->job->part.count + 2 * (size_t)MW_SLAB_OVERLAP);
    count = mw_max_size(mw_min_size(count, total), fewest);

    *planes = (int)count;
    *mesh_memory = reader->memory - mw_min_size(fixed + count * per_plane, reader->memory);
    return MW_OK;
}

mw_status mw_slab_reader_open(mw_slab_reader *reader, mw_context *context, mw_volume *volume,
                              const mw_mesher_job *job) {
    mw_isosurface_def def = mw_volume_surface_def(volume);
    def.closed = job->closed || volume->own_closed;
    *reader = (mw_slab_reader){.volume = volume,
                               .job = job,
                               .range = {0, def.dims[2]},
                               .histogram = mw_histogram_start(def.sample_type),
                               .measuring = true};

    int planes = 0;
    size_t mesh_memory = 0;
    MW_TRY(plan(reader, context, &def, &planes, &mesh_memory));
    MW_TRY(mw_isosurface_create_unfilled(context, &def, planes, &reader->surface));

    mw_isosurface *surface = reader->surface;
    MW_TRY(mw_plane_shifts_set(context, &def, (const double *)volume->plane_offsets,
                               &surface->shifts));

    /* A buffer that grows allocates a quarter more than it needs. */
    surface->mesh_memory = mesh_memory / 5 * 4;
    surface->positions.drawn = surface->normals.drawn = surface->indices.drawn = false;

    const bool whole = planes == def.dims[2];
    volume->spare_memory = whole ? mesh_memory : 0;
    reader->overlap = malloc(whole ? 1 : MW_SLAB_OVERLAP * plane_bytes(&def));
    if (!reader->overlap) {
        return MW_OUT_OF_MEMORY(&context->error);
    }
    return MW_OK;
}

void mw_slab_reader_close(mw_slab_reader *reader) {
    mw_isosurface_destroy(reader->surface);
    free(reader->overlap);
    reader->surface = NULL;
    reader->overlap = NULL;
}

/* Reads the planes from `from` to the end of this load into `samples`. */
static mw_status read_planes(mw_slab_reader *reader, int from, char *samples,
                             const char *activity) {
    const mw_isosurface_def *def = &reader->surface->def;
    const int batch = (int)mw_max_size(READ_SIZE / plane_bytes(def), 1);
    for (int z = from; z < reader->end; z += batch) {
        const int count = reader->end - z < batch ? reader->end - z : batch;
        char *planes = samples + (size_t)(z - from) * plane_bytes(def);
        mw_job_progress(reader->job, activity, (double)z / def->dims[2]);
        MW_TRY(mw_job_pause(reader->job));
        MW_TRY(mw_volume_read(reader->volume, z, count, planes, &reader->surface->context->error));
        if (reader->measuring) {
            mw_histogram_measure(&reader->histogram, planes, (size_t)count * plane_samples(def));
        }
    }

    if (reader->visit) {
        reader->visit(reader->visitor, samples, (size_t)(reader->end - from) * plane_samples(def));
    }
    return MW_OK;
}

void mw_slab_reader_narrow(mw_slab_reader *reader, const mw_slab *slab) {
    mw_slab_sample_range(&reader->surface->def, slab, &reader->range[0], &reader->range[1]);
}

mw_status mw_slab_reader_next(mw_slab_reader *reader, const char *activity) {
    mw_isosurface *surface = reader->surface;
    const int total = reader->range[1];
    const size_t plane = plane_bytes(&surface->def);
    const int kept = reader->end == 0 || reader->end == total ? 0 : MW_SLAB_OVERLAP;
    reader->first = kept ? reader->end - kept : reader->range[0];
    reader->end = total - reader->first < surface->sample_planes
                      ? total
                      : reader->first + surface->sample_planes;

    void *mapped = NULL;
    MW_TRY(mw_isosurface_map_samples(surface, MW_ACCESS_WRITE, &mapped));
    char *samples = mapped;
    memcpy(samples, reader->overlap, (size_t)kept * plane);

    const mw_status status =
        read_planes(reader, reader->first + kept, samples + (size_t)kept * plane, activity);
    if (status == MW_OK && reader->end < total) {
        memcpy(reader->overlap,
               samples + (size_t)(surface->sample_planes - MW_SLAB_OVERLAP) * plane,
               MW_SLAB_OVERLAP * plane);
    }

    const mw_status unmapped = mw_buffer_unmap(surface->context, &surface->samples, mapped);
    return mw_first_failure(status, unmapped);
}

static mw_status pass_through(mw_slab_reader *reader, const char *activity) {
    do {
        MW_TRY(mw_slab_reader_next(reader, activity));
    } while (reader->end < reader->surface->def.dims[2]);
    return MW_OK;
}

static bool holds_whole_volume(const mw_slab_reader *reader) {
    return reader->surface->sample_planes == reader->surface->def.dims[2];
}

static mw_status pass_samples(void *source, mw_sample_visitor *visit, void *visitor) {
    mw_slab_reader *reader = source;
    mw_isosurface *surface = reader->surface;
    if (holds_whole_volume(reader)) {
        void *samples = NULL;
        MW_TRY(mw_isosurface_map_samples(surface, MW_ACCESS_READ, &samples));
        visit(visitor, samples, plane_samples(&surface->def) * (size_t)surface->sample_planes);
        return mw_buffer_unmap(surface->context, &surface->samples, samples);
    }

    reader->visit = visit;
    reader->visitor = visitor;
    const mw_status status = pass_through(reader, "Choosing iso");
    reader->visit = NULL;
    return status;
}

mw_status mw_slab_reader_choose_iso(mw_slab_reader *reader, mw_iso_choice *choice) {
    MW_TRY(pass_through(reader, "Reading"));
    reader->measuring = false;
    MW_TRY(mw_choose_iso(reader->volume, &reader->histogram, pass_samples, reader, choice,
                         &reader->surface->context->error));
    if (!holds_whole_volume(reader)) {
        reader->first = reader->end = 0;
    }
    return MW_OK;
}
