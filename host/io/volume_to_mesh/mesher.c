#include "io/volume_to_mesh/mesher.h"

#include "base/median.h"
#include "device/buffer.h"
#include "geometry/mesh_map.h"
#include "io/meshes/mesh_file.h"
#include "io/meshes/part_files.h"
#include "io/meshes/spool.h"
#include "io/parallel.h"
#include "io/volume_to_mesh/edits.h"
#include "io/volume_to_mesh/labels.h"
#include "io/volume_to_mesh/level.h"
#include "systems/isosurface/isosurface.h"

/* About how much of a spooled mesh one batch touches, including read-ahead. */
enum {
    BATCH_BYTES = 64 * MW_MESH_BATCH
};

typedef struct run {
    mw_context *context;
    const mw_mesher_job *job;
    mw_mesher_result *result;
    mw_slab_reader reader;

    /* The mesh is on the device, in the spool, in `edited` or in `labels`; `mesh` is a view of it.
     */
    mw_geometry on_device;
    mw_mesh mapped;
    mw_spool spool;
    mw_mesh edited;
    mw_label_mesh labels;
    mw_mesh mesh;

    const char *activity;
    size_t ticks;
} run;

static mw_status extract_timed(run *work, const mw_slab *slab) {
    double times[MW_MAX_REPEATS];
    for (int i = 0; i < work->job->repeat; i++) {
        const double start = mw_context_clock(work->context);
        MW_TRY(mw_isosurface_extract_slab(work->reader.surface, work->result->iso.sample, slab));
        MW_TRY(mw_context_finish(work->context));
        times[i] = mw_context_clock(work->context) - start;
    }

    work->result->extract_ms += mw_median(times, (size_t)work->job->repeat);
    work->result->slabs++;
    return MW_OK;
}

static mw_status add_to_spool(run *work) {
    mw_error *error = &work->context->error;
    if (!work->spool.files[0]) {
        const char *beside = work->job->output;
        if (beside && mw_is_null_device(beside)) {
            beside = NULL;
        }
        MW_TRY(mw_spool_open(&work->spool, beside, error));
    }
    return mw_spool_add(&work->spool, &work->mapped, error);
}

/* If the slab is the only one, its mesh stays on the device. Otherwise it goes to the spool. */
static mw_status keep_slab(run *work, bool is_only_slab) {
    work->on_device = mw_isosurface_geometry(work->reader.surface);
    MW_TRY(mw_mesh_map(work->context, &work->on_device, &work->mapped));
    if (is_only_slab) {
        work->mesh = work->mapped;
        return MW_OK;
    }

    const mw_status status = add_to_spool(work);
    return mw_mesh_unmap(work->context, &work->on_device, &work->mapped, status);
}

/* Extracts the slabs in order. A slab's mesh size is not known beforehand, so a slab that
 * proves too large is halved and tried again. */
static mw_status extract(run *work) {
    mw_slab_reader *reader = &work->reader;
    const mw_isosurface_def *def = &reader->surface->def;
    const mw_mesher_part *part = &work->job->part;
    const int64_t all = mw_isosurface_plane_count(def);
    const mw_slab own = {.first_plane = (int)(all * part->index / part->count),
                         .end_plane = (int)(all * (part->index + 1) / part->count)};
    const int planes = own.end_plane - own.first_plane;
    int thickness = planes;
    mw_slab_reader_narrow(reader, &own);

    for (mw_slab slab = own; slab.first_plane < own.end_plane;) {
        const int ready =
            reader->end >= reader->range[1] ? own.end_plane : reader->end + def->closed - 2;
        if (slab.first_plane >= ready) {
            MW_TRY(mw_slab_reader_next(reader, reader->end == 0 ? "Reading" : "Meshing"));
            continue;
        }

        MW_TRY(mw_job_pause(work->job));
        slab.first_sample_plane = reader->first;
        slab.end_plane =
            ready - slab.first_plane < thickness ? ready : slab.first_plane + thickness;
        const mw_status status = extract_timed(work, &slab);
        if (status == MW_ERROR_MEMORY && slab.end_plane - slab.first_plane > 1) {
            thickness = (slab.end_plane - slab.first_plane) / 2;
            continue;
        }
        MW_TRY(status);
        MW_TRY(keep_slab(work, slab.end_plane - slab.first_plane == planes));

        slab.first_vertex += (uint32_t)reader->surface->vertex_count;
        slab.first_plane = slab.end_plane;
        mw_job_progress(work->job, "Meshing", (double)(slab.end_plane - own.first_plane) / planes);
    }

    if (work->spool.files[0]) {
        mw_slab_reader_close(reader);
        return mw_spool_map(&work->spool, &work->mesh, &work->context->error);
    }
    return MW_OK;
}

static mw_status release_extracted(run *work, mw_status status) {
    if (work->mapped.positions) {
        status = mw_mesh_unmap(work->context, &work->on_device, &work->mapped, status);
    }
    mw_spool_close(&work->spool);
    mw_slab_reader_close(&work->reader);
    return status;
}

static mw_status edit(run *work) {
    MW_TRY(mw_job_check_edits(work->job, work->context, &work->mesh));
    if (work->reader.surface) {
        mw_buffer_release(work->context, &work->reader.surface->samples);
    }
    MW_TRY(
        release_extracted(work, mw_mesh_copy(&work->mesh, &work->edited, &work->context->error)));
    MW_TRY(mw_job_edit(work->job, work->context, work->reader.volume, &work->edited));
    work->mesh = work->edited;
    return mw_job_check_left(work->job, &work->mesh, &work->context->error);
}

static void on_batch(void *user_data, double fraction) {
    run *work = user_data;
    if (++work->ticks * BATCH_BYTES > work->reader.memory / 4) {
        work->ticks = 0;
        mw_spool_forget(&work->spool);
    }
    mw_job_progress(work->job, work->activity, fraction);
}

static void forget_spooled(void *user_data, double fraction) {
    (void)fraction;
    mw_spool_forget(&((run *)user_data)->spool);
}

static mw_status make_surface(run *work, mw_volume *volume) {
    mw_error *error = &work->context->error;
    MW_TRY(mw_open_at_level(&work->reader, work->context, volume, work->job, &work->result->iso));
    MW_TRY(extract(work));
    work->mesh.coordinates = volume->coordinates;
    if (work->job->part.take) {
        work->mesh.on_batch = forget_spooled;
        work->mesh.user_data = work;
        return work->job->part.take(work->job->listener, &work->mesh);
    }

    const mw_status status =
        mw_check_surface(&work->reader, work->result->iso.value, &work->mesh, error);
    MW_TRY(MW_WRAP_ERROR(status, error, "%s: ", volume->path));
    MW_TRY(mw_job_pause(work->job));
    if (mw_job_has_edits(work->job)) {
        return edit(work);
    }
    return MW_OK;
}

static mw_status make_parts(run *work, mw_volume *volume) {
    MW_TRY(mw_mesh_labels(work->context, volume, work->job, &work->labels));
    mw_use_given_iso(volume, NAN, &work->result->iso);
    work->result->slabs = work->labels.slabs;
    work->result->extract_ms = work->labels.extract_ms;
    work->mesh = work->labels.mesh;
    return MW_OK;
}

static mw_status measure_part(void *data, size_t index, bool is_caller, mw_error *error) {
    (void)error;
    const run *work = data;
    mw_mesh part = mw_mesh_of_part(&work->mesh, index);
    if (!is_caller) {
        part.on_batch = NULL;
    }
    ((mw_part_summary *)work->result->parts.items)[index] =
        (mw_part_summary){*work->mesh.parts[index].identity, part.vertex_count, part.triangle_count,
                          mw_mesh_find_sizes(&part)};
    return MW_OK;
}

static mw_status measure(run *work) {
    const mw_mesh *mesh = &work->mesh;
    mw_error *error = &work->context->error;
    mw_mesher_result *result = work->result;
    result->vertex_count = mesh->vertex_count;
    result->triangle_count = mesh->triangle_count;
    result->bounds = mw_mesh_measure(mesh).bounds;
    if (!mesh->parts) {
        result->sizes = mw_mesh_find_sizes(mesh);
        return MW_OK;
    }

    MW_TRY(mw_list_reserve(&result->parts, mesh->part_count, sizeof(mw_part_summary), error));
    MW_TRY(mw_run_tasks(mesh->part_count, measure_part, work, error));
    result->parts.count = mesh->part_count;
    result->sizes.closed = true;
    const mw_part_summary *parts = result->parts.items;
    for (size_t i = 0; i < mesh->part_count; i++) {
        result->sizes.area += parts[i].sizes.area;
        result->sizes.volume += parts[i].sizes.volume;
        result->sizes.closed &= parts[i].sizes.closed;
    }
    return MW_OK;
}

static mw_status make_mesh(run *work, mw_volume *volume) {
    for (int i = 0; i < volume->warning_count; i++) {
        mw_job_warn(work->job, volume, "%s", volume->warnings[i]);
    }
    if (mw_wants_parts(&volume->options)) {
        MW_TRY(make_parts(work, volume));
    } else {
        MW_TRY(make_surface(work, volume));
    }
    if (work->job->part.take) {
        return MW_OK;
    }

    MW_TRY(mw_job_pause(work->job));
    work->mesh.on_batch = on_batch;
    work->mesh.user_data = work;
    work->activity = "Measuring";
    MW_TRY(measure(work));
    work->activity = "Writing";
    return MW_OK;
}

mw_status mw_mesher_check_output(const char *path, const mw_volume_options *options,
                                 mw_error *error) {
    mw_mesh_writer *write = NULL;
    MW_TRY(mw_find_mesh_writer(path, &write, error));

    const bool is_one_label = options->labels[strspn(options->labels, "0123456789")] == '\0';
    if (mw_wants_parts(options) && !is_one_label && !mw_is_part_pattern(path) &&
        !mw_format_holds_parts(path)) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT,
                       "%s: this format holds one part; put {label} or {name} into the name, or "
                       "write .glb, .obj or .3mf",
                       path);
    }
    return MW_OK;
}

/* The output is opened first, so that a bad name is reported before the work. */
static mw_status make_file(run *work, mw_volume *volume) {
    const char *path = work->job->output;
    mw_error *error = &work->context->error;
    mw_mesh_writer *write = NULL;
    mw_output output;
    MW_TRY(mw_mesher_check_output(path, &volume->options, error));
    MW_TRY(mw_find_mesh_writer(path, &write, error));
    MW_TRY(mw_output_open(&output, path, error));

    if (mw_wants_parts(&volume->options) && mw_is_part_pattern(path)) {
        mw_output_discard(&output);
        MW_TRY(make_mesh(work, volume));
        return mw_save_parts(&work->mesh, path, error);
    }

    mw_status status = make_mesh(work, volume);
    if (status == MW_OK) {
        status = write(&output, &work->mesh, error);
    }
    return mw_output_close(&output, status, error);
}

mw_status mw_mesher_run(mw_context *context, mw_volume *volume, const mw_mesher_job *job,
                        mw_mesher_result *result) {
    *result = (mw_mesher_result){.slabs = 0};
    for (int axis = 0; axis < 3; axis++) {
        result->dims[axis] = volume->dims[volume->reversed_axes ? 2 - axis : axis];
    }

    run work = {.context = context, .job = job, .result = result};
    const mw_status status = job->output ? make_file(&work, volume) : make_mesh(&work, volume);
    mw_mesh_free(&work.edited);
    mw_label_mesh_release(&work.labels);
    return release_extracted(&work, status);
}
