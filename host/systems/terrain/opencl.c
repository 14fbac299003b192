/* The OpenCL back end of a terrain. */
#include "systems/terrain/state.h"

#include "device/buffer.h"
#include "device/program.h"
#include "kernels/isosurface/args.h"
#include "systems/isosurface/opencl.h"
#include "systems/terrain/chunks.h"
#include "systems/terrain/params.h"

/* Marching cubes reads up to 64 samples past a row, and a row or two past a window. */
enum {
    WINDOW_PADDING = 512
};

static mw_kernel brick_kernel(const char *name) {
    return (mw_kernel){"terrain/bricks.cl", "", name};
}

static mw_kernel mesh_kernel(const char *name) {
    return (mw_kernel){"terrain/chunks.cl", "", name};
}

static mw_status upload_jobs(mw_terrain *terrain, const void *jobs, size_t size) {
    return mw_buffer_upload(terrain->context, &terrain->jobs, size, jobs);
}

static mw_status read_jobs(mw_terrain *terrain, void *jobs, size_t size) {
    return mw_buffer_read(terrain->context, &terrain->jobs, 0, size, jobs);
}

static mw_status generate(mw_terrain *terrain, const mw_source *source, mw_brick_job *jobs,
                          size_t count) {
    mw_context *context = terrain->context;
    const mw_noise_args hills = mw_noise_kernel_args(&source->hills, (const float[3]){0});
    const mw_noise_args caves = mw_noise_kernel_args(&source->caves, (const float[3]){0});
    const cl_uint job_count = (cl_uint)count;
    MW_TRY(upload_jobs(terrain, jobs, count * sizeof *jobs));
    MW_TRY(mw_buffer_reserve(context, &terrain->raw, count * SOURCE_SAMPLES * sizeof(float)));

    MW_TRY(MW_LAUNCH(context, brick_kernel("sample_source"),
                     mw_items_for(context, count * SOURCE_SAMPLES), MW_CONSTANT(terrain->field),
                     MW_VALUE(source->args), MW_CONSTANT(hills), MW_CONSTANT(caves),
                     MW_VALUE(job_count), MW_BUFFER(terrain->jobs), MW_BUFFER(source->values),
                     MW_BUFFER(terrain->raw)));
    MW_TRY(MW_LAUNCH(context, brick_kernel("store_source"),
                     mw_items_for(context, count * BRICK_SAMPLES), MW_VALUE(job_count),
                     MW_BUFFER(terrain->jobs), MW_BUFFER(terrain->raw),
                     MW_BUFFER(terrain->bricks)));
    return read_jobs(terrain, jobs, count * sizeof *jobs);
}

static mw_status brush(mw_terrain *terrain, const mw_shape_args *shape, const mw_brush_args *args,
                       mw_brick_job *jobs, size_t count) {
    mw_context *context = terrain->context;
    const cl_uint job_count = (cl_uint)count;
    MW_TRY(upload_jobs(terrain, jobs, count * sizeof *jobs));
    MW_TRY(MW_LAUNCH(
        context, brick_kernel("apply_brush"), mw_items_for(context, count * BRICK_SAMPLES),
        MW_CONSTANT(terrain->field), MW_CONSTANT(*shape), MW_VALUE(*args), MW_VALUE(job_count),
        MW_BUFFER(terrain->jobs), MW_BUFFER(terrain->pages), MW_BUFFER(terrain->bricks)));
    return mw_buffer_read_async(context, &terrain->jobs, 0, count * sizeof *jobs, jobs,
                                &terrain->is_brushing);
}

static mw_status lift(mw_terrain *terrain, size_t first, float share, mw_brick_job *jobs,
                      size_t count) {
    mw_context *context = terrain->context;
    const cl_uint job_count = (cl_uint)count;
    const cl_uint first_job = (cl_uint)first;
    MW_TRY(upload_jobs(terrain, jobs, count * sizeof *jobs));
    MW_TRY(MW_LAUNCH(context, brick_kernel("lift_bricks"),
                     mw_items_for(context, count * BRICK_SAMPLES), MW_CONSTANT(terrain->field),
                     MW_VALUE(job_count), MW_VALUE(first_job), MW_VALUE(share),
                     MW_BUFFER(terrain->jobs), MW_BUFFER(terrain->raw), MW_BUFFER(terrain->pages),
                     MW_BUFFER(terrain->bricks)));
    return read_jobs(terrain, jobs, count * sizeof *jobs);
}

static mw_status upload_chunks(mw_terrain *terrain, const mw_chunk_job *jobs, size_t count) {
    return mw_buffer_upload(terrain->context, &terrain->chunk_jobs, count * sizeof *jobs, jobs);
}

static mw_status read_chunks(mw_terrain *terrain, mw_chunk_job *jobs, size_t count) {
    return mw_buffer_read(terrain->context, &terrain->chunk_jobs, 0, count * sizeof *jobs, jobs);
}

/* What all chunks share. The box is that of the largest. */
typedef struct batch {
    mw_cubes_args cubes;
    mw_batch_args slots;
    size_t count;
} batch;

static batch describe_batch(const mw_terrain *terrain, size_t count) {
    const mw_isosurface_def surface = mw_terrain_surface_def(&terrain->def);
    batch made = {.cubes = mw_cubes_describe(&surface, 0), .count = count};
    mw_cubes_args *cubes = &made.cubes;
    int *window = made.slots.window_size;
    mw_terrain_window_size(terrain, window);

    cubes->grid[1] = window[1] - 2;
    cubes->sign_planes = window[2] - 2;
    cubes->words = (terrain->def.chunk + 3 + 63) / 64;
    cubes->segments = terrain->context->profile == MW_PROFILE_CPU ? 1 : cubes->words;
    cubes->sample_padding = WINDOW_PADDING;
    cubes->row_pitch = window[0];
    cubes->plane_pitch = window[0] * window[1];

    const int rows = cubes->grid[1] * cubes->sign_planes;
    made.slots.sample_slot = (unsigned)(cubes->plane_pitch * window[2]);
    made.slots.sign_slot = (unsigned)(rows * cubes->words + SIGN_PADDING);
    made.slots.count_slot = (unsigned)(rows * cubes->segments + 1);
    return made;
}

static size_t stage_items(const mw_context *context, const batch *work, size_t per_word) {
    return mw_round_up(mw_cubes_items(context, &work->cubes, work->cubes.sign_planes, per_word),
                       context->group);
}

/* Gives each chunk this many work-items, and returns those of the launch. */
static size_t items_for_batch(batch *work, size_t items) {
    work->slots.items = (unsigned)items;
    return work->count * items;
}

static mw_status copy_windows(mw_terrain *terrain, const mw_batch_args *slots, size_t count,
                              size_t padding, mw_buffer *samples) {
    const cl_uint skipped = (cl_uint)padding;
    return MW_LAUNCH(terrain->context, mesh_kernel("copy_windows"),
                     count * (size_t)slots->window_size[2] * terrain->context->group,
                     MW_CONSTANT(terrain->field), MW_VALUE(*slots), MW_VALUE(skipped),
                     MW_BUFFER(terrain->chunk_jobs), MW_BUFFER(terrain->pages),
                     MW_BUFFER(terrain->bricks), MW_BUFFER(*samples));
}

static mw_status reserve_scratch(mw_terrain *terrain, const batch *work) {
    const size_t window_bytes =
        (work->count * work->slots.sample_slot + (size_t)2 * WINDOW_PADDING) * sizeof(cl_short);
    if (window_bytes > terrain->windows.size) {
        MW_TRY(mw_buffer_reserve_zeroed(terrain->context, &terrain->windows, window_bytes));
    }
    MW_TRY(mw_buffer_reserve(terrain->context, &terrain->signs,
                             work->count * work->slots.sign_slot * sizeof(cl_ulong)));
    return mw_buffer_reserve(terrain->context, &terrain->counts,
                             work->count * 4 * work->slots.count_slot * sizeof(cl_uint));
}

#define CHUNK_ARGUMENTS MW_VALUE(work.cubes), MW_VALUE(work.slots), MW_BUFFER(terrain->chunk_jobs)

static mw_status start_counting(mw_terrain *terrain, const mw_chunk_job *jobs, size_t count) {
    mw_context *context = terrain->context;
    batch work = describe_batch(terrain, count);
    MW_TRY(reserve_scratch(terrain, &work));
    MW_TRY(upload_chunks(terrain, jobs, count));

    if (context->profile == MW_PROFILE_CPU) {
        const cl_uint tiles = (cl_uint)stage_items(context, &work, 1);
        return MW_LAUNCH(context, mesh_kernel("count_chunk"), items_for_batch(&work, 1),
                         CHUNK_ARGUMENTS, MW_CONSTANT(terrain->field), MW_VALUE(tiles),
                         MW_BUFFER(terrain->pages), MW_BUFFER(terrain->bricks),
                         MW_BUFFER(terrain->windows), MW_BUFFER(terrain->signs),
                         MW_BUFFER(terrain->counts));
    }

    MW_TRY(copy_windows(terrain, &work.slots, count, WINDOW_PADDING, &terrain->windows));
    MW_TRY(MW_LAUNCH(context, mesh_kernel("classify"),
                     items_for_batch(&work, stage_items(context, &work, 4)), CHUNK_ARGUMENTS,
                     MW_BUFFER(terrain->windows), MW_BUFFER(terrain->signs)));
    MW_TRY(MW_LAUNCH(context, mesh_kernel("count"),
                     items_for_batch(&work, stage_items(context, &work, 1)), CHUNK_ARGUMENTS,
                     MW_BUFFER(terrain->signs), MW_BUFFER(terrain->counts)));
    return MW_LAUNCH(context, mesh_kernel("scan_counts"), items_for_batch(&work, context->group),
                     CHUNK_ARGUMENTS, MW_BUFFER(terrain->counts));
}

static mw_status start_emitting(mw_terrain *terrain, size_t count) {
    mw_context *context = terrain->context;
    batch work = describe_batch(terrain, count);
    const cl_uint vertex_items = (cl_uint)stage_items(context, &work, 3);
    return MW_LAUNCH(context, mesh_kernel("emit"),
                     items_for_batch(&work, vertex_items + stage_items(context, &work, 1)),
                     CHUNK_ARGUMENTS, MW_VALUE(vertex_items), MW_BUFFER(terrain->windows),
                     MW_BUFFER(terrain->signs), MW_BUFFER(terrain->counts),
                     MW_BUFFER(terrain->positions), MW_BUFFER(terrain->normals),
                     MW_BUFFER(terrain->indices));
}

static mw_status count_chunks(mw_terrain *terrain, mw_chunk_job *jobs, size_t count) {
    MW_TRY(start_counting(terrain, jobs, count));
    return read_chunks(terrain, jobs, count);
}

static mw_status emit_chunks(mw_terrain *terrain, const mw_chunk_job *jobs, size_t count) {
    MW_TRY(upload_chunks(terrain, jobs, count));
    return start_emitting(terrain, count);
}

static mw_status draft_chunks(mw_terrain *terrain, mw_chunk_job *jobs, size_t count) {
    MW_TRY(start_counting(terrain, jobs, count));
    MW_TRY(start_emitting(terrain, count));
    return read_chunks(terrain, jobs, count);
}

static mw_status copy_samples(mw_terrain *terrain, mw_isosurface *whole) {
    const int *samples = terrain->field.samples;
    const mw_chunk_job job = {.window = {0, 0, 0}};
    const mw_batch_args slots = {.window_size = {samples[0], samples[1], samples[2]}};
    MW_TRY(upload_chunks(terrain, &job, 1));
    return copy_windows(terrain, &slots, 1, mw_sample_padding(&whole->def), &whole->samples);
}

const mw_terrain_backend mw_terrain_opencl = {generate,    brush,        lift,        count_chunks,
                                              emit_chunks, draft_chunks, copy_samples};
