#include "particles/particles.h"

#include <math.h>
#include <stdlib.h>

/* Lets a last vector run over, and keeps the planes out of each other's cache sets. */
enum {
    FIRST_CAPACITY = 1024,
    PLANE_PADDING = 160
};

static mw_status check_def(const mw_emitter_def *def, mw_error *error) {
    MW_TRY(mw_params_check(mw_emitter_params, def, error));
    if (def->direction[0] == 0 && def->direction[1] == 0 && def->direction[2] == 0) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "direction: 0, 0, 0 points nowhere");
    }
    return MW_OK;
}

static void release_pool(mw_context *context, mw_pool *pool) {
    mw_buffer_release(context, &pool->points);
    mw_buffer_release(context, &pool->velocities);
}

static mw_status move_planes(mw_emitter *emitter, const mw_buffer *from, mw_buffer *to,
                             size_t planes, size_t stride) {
    MW_TRY(mw_buffer_reserve_zeroed(emitter->context, to, planes * stride * sizeof(float)));
    for (size_t plane = 0; plane < planes; plane++) {
        MW_TRY(mw_buffer_copy(emitter->context, from, plane * emitter->pool.stride * sizeof(float),
                              to, plane * stride * sizeof(float), emitter->live * sizeof(float)));
    }
    return MW_OK;
}

/* On failure the pool stays as it was. */
static mw_status grow_pool(mw_emitter *emitter, size_t capacity) {
    mw_pool *pool = &emitter->pool;
    mw_pool grown = {.points.drawn = true, .stride = mw_round_up(capacity, 32) + PLANE_PADDING};
    mw_status status =
        move_planes(emitter, &pool->points, &grown.points, MW_POINT_PLANES, grown.stride);
    if (status == MW_OK) {
        status = move_planes(emitter, &pool->velocities, &grown.velocities, 3, grown.stride);
    }

    if (status == MW_OK) {
        mw_buffer_move(emitter->context, &grown.points, &pool->points);
        mw_buffer_move(emitter->context, &grown.velocities, &pool->velocities);
        pool->capacity = capacity;
        pool->stride = grown.stride;
    }
    release_pool(emitter->context, &grown);
    return status;
}

mw_status mw_emitter_create(mw_context *context, const mw_emitter_def *def, mw_emitter **emitter) {
    if (!context || !def || !emitter) {
        return mw_refuse_null(context, __func__);
    }
    *emitter = NULL;
    MW_TRY(check_def(def, &context->error));

    mw_emitter *made = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(&context->error);
    }
    made->context = context;
    made->def = *def;
    made->owed =
        0.5; /* Births then fall between round times, and counts do not hang on rounding. */
    made->counts_are_known = true;

    const mw_status status = grow_pool(made, mw_min_size(FIRST_CAPACITY, (size_t)def->max_count));
    if (status != MW_OK) {
        mw_emitter_destroy(made);
        return status;
    }
    *emitter = made;
    return MW_OK;
}

void mw_emitter_destroy(mw_emitter *emitter) {
    if (!emitter) {
        return;
    }

    release_pool(emitter->context, &emitter->pool);
    mw_buffer_release(emitter->context, &emitter->tallies);
    mw_buffer_release(emitter->context, &emitter->marks);
    mw_buffer_release(emitter->context, &emitter->deaths);
    free(emitter);
}

mw_status mw_emitter_tune(mw_emitter *emitter, const mw_emitter_def *def) {
    MW_TRY(check_def(def, &emitter->context->error));
    mw_params_copy_live(mw_emitter_params, def, &emitter->def);
    return MW_OK;
}

void mw_emitter_frame(const mw_emitter_def *def, double frame[3][3]) {
    const float *d = def->direction;
    const double flat = hypot(d[0], d[2]);
    const double pitch = atan2(d[1], flat);
    const double heading = atan2(d[2], d[0]);
    const double length = hypot(flat, d[1]);

    const double vectors[3][3] = {
        {d[0] / length, d[1] / length, d[2] / length},
        {-sin(heading), 0, cos(heading)},
        {-sin(pitch) * cos(heading), cos(pitch), -sin(pitch) * sin(heading)}};
    for (int i = 0; i < 9; i++) {
        frame[i / 3][i % 3] = vectors[i / 3][i % 3];
    }
}

/* Of `due` births, leaves out those that a life shorter than the step has already ended. */
static mw_births schedule_births(const mw_emitter *emitter, double seconds, double due) {
    if (due == 0) {
        return (mw_births){.count = 0};
    }

    const double interval = 1 / (double)emitter->def.rate;
    const double oldest = seconds - (1 - emitter->owed) * interval;
    const double ended = fmin(fmax(floor((oldest - emitter->def.lifetime) / interval) + 1, 0), due);
    return (mw_births){.count = (uint64_t)(due - ended),
                       .first_id = emitter->next_id + (uint32_t)(uint64_t)ended,
                       .first_age = (float)(oldest - ended * interval),
                       .age_step = (float)fmin(interval, seconds)};
}

/* Waits for the true count only when its upper bound would not fit. */
static mw_status make_room(mw_emitter *emitter, uint64_t births) {
    const size_t most = (size_t)emitter->def.max_count;
    const size_t capacity = emitter->pool.capacity;
    if (capacity == most || emitter->live + births <= capacity) {
        return MW_OK;
    }

    MW_TRY(mw_emitter_fetch_counts(emitter));
    const size_t needed = emitter->live + births;
    if (needed + needed / 16 <= capacity) {
        return MW_OK;
    }
    return grow_pool(emitter, mw_min_size(needed + needed / 2, most));
}

mw_status mw_emitter_step(mw_emitter *emitter, double seconds) {
    if (!emitter) {
        return MW_ERROR_ARGUMENT;
    }
    MW_TRY(mw_check_step(seconds, &emitter->context->error));

    const mw_emitter_def *def = &emitter->def;
    const double owed = emitter->owed + def->rate * seconds;
    const mw_births births = schedule_births(emitter, seconds, floor(owed));
    MW_TRY(make_room(emitter, births.count));

    const mw_noise_field field = {.kind = def->noise,
                                  .strength = def->noise_strength,
                                  .size = def->noise_size,
                                  .octaves = def->noise_octaves,
                                  .speed = def->noise_speed,
                                  .seed = def->seed};
    const mw_noise_frame noise = mw_noise_at(&field, emitter->time);
    if (emitter->context->backend == MW_BACKEND_REFERENCE) {
        mw_emitter_run_reference(emitter, seconds, &births, &noise);
    } else {
        MW_TRY(mw_emitter_run_kernels(emitter, seconds, &births, &noise));
    }

    emitter->time += seconds;
    emitter->owed = owed - floor(owed);
    emitter->next_id += (uint32_t)(uint64_t)owed;
    mw_buffer_note_change(&emitter->pool.points, 0,
                          MW_POINT_PLANES * emitter->pool.stride * sizeof(float));
    return MW_OK;
}

mw_status mw_emitter_count(mw_emitter *emitter, size_t *count) {
    if (!emitter || !count) {
        return mw_refuse_null(emitter ? emitter->context : NULL, __func__);
    }
    MW_TRY(mw_emitter_fetch_counts(emitter));
    *count = emitter->live;
    return MW_OK;
}

mw_status mw_emitter_read(mw_emitter *emitter, float *positions, float *velocities, float *ages) {
    if (!emitter) {
        return MW_ERROR_ARGUMENT;
    }
    MW_TRY(mw_emitter_fetch_counts(emitter));

    mw_context *context = emitter->context;
    const mw_pool *pool = &emitter->pool;
    MW_TRY(mw_buffer_read_planes(context, &pool->points, pool->stride,
                                 positions ? emitter->live : 0, positions));
    MW_TRY(mw_buffer_read_planes(context, &pool->velocities, pool->stride,
                                 velocities ? emitter->live : 0, velocities));
    return mw_buffer_read(context, &pool->points, MW_POINT_AGE * pool->stride * sizeof(float),
                          ages ? emitter->live * sizeof(float) : 0, ages);
}

mw_status mw_emitter_geometry(mw_emitter *emitter, mw_geometry *geometry) {
    MW_TRY(mw_emitter_fetch_counts(emitter));
    *geometry = (mw_geometry){.vertex_count = emitter->live,
                              .points = &emitter->pool.points,
                              .plane_stride = emitter->pool.stride};
    return MW_OK;
}
