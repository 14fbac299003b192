#include "systems/terrain/edit.h"

#include "device/buffer.h"
#include "systems/collision/reference.h"
#include "systems/terrain/bricks.h"
#include "systems/terrain/chunks.h"
#include "systems/terrain/history.h"
#include "systems/terrain/params.h"
#include "systems/terrain/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const mw_param brush_params[] = {MW_BRUSH_PARAMS, {0}};

/* A brush in the terrain's voxel coordinates. */
typedef struct voxel_brush {
    mw_shape_args shape;
    mw_brush_args args;
    double reach; /* It changes no sample further than this outside its shape. */
    bool is_ball;
    float lift_share; /* If not 0, lifts take the place of the shape. */
} voxel_brush;

mw_brush mw_brush_defaults(void) {
    mw_brush brush = {.continues = false};
    mw_params_fill_defaults(brush_params, &brush);
    return brush;
}

/* Makes the second axis follow a unit vector. */
static void orient_shape(mw_shape_args *shape, const double along[3]) {
    const double pitch = atan2(along[1], hypot(along[0], along[2]));
    const double heading = atan2(along[2], along[0]);
    const double axes[3][3] = {
        {-sin(heading), 0, cos(heading)},
        {along[0], along[1], along[2]},
        {-sin(pitch) * cos(heading), cos(pitch), -sin(pitch) * sin(heading)}};
    for (int i = 0; i < 9; i++) {
        shape->axes[i / 3][i % 3] = (float)axes[i / 3][i % 3];
    }
}

/* Converts a brush to voxels. Returns false if it misses the terrain. */
static bool convert_brush(const mw_terrain *terrain, const mw_brush *brush, voxel_brush *out) {
    const mw_terrain_def *def = &terrain->def;
    const double radius = (double)brush->radius / def->voxel;
    const bool box = brush->shape == MW_SHAPE_BOX;
    *out = (voxel_brush){
        .shape = {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .radius = box ? 0 : (float)radius},
        .args = {.mode = (int)brush->mode,
                 .strength = brush->strength,
                 .fade = (float)(0.35 * radius),
                 .level = (brush->center[1] - def->origin[1]) / def->voxel},
        .is_ball = brush->shape == MW_SHAPE_SPHERE,
        .reach = brush->mode <= MW_BRUSH_BUILD ? (double)FIELD_LIMIT / FIELD_UNIT : 0};

    bool touches = true;
    double sweep[3];
    for (int axis = 0; axis < 3; axis++) {
        const bool swept = brush->shape == MW_SHAPE_CAPSULE && !isnan(brush->end[axis]);
        const double start = ((double)brush->center[axis] - def->origin[axis]) / def->voxel;
        sweep[axis] = swept ? ((double)brush->end[axis] - brush->center[axis]) / def->voxel : 0;
        out->shape.centre[axis] = (float)(start + sweep[axis] / 2);
        out->shape.halves[axis] = box ? (float)radius : 0;

        const double low = fmax(ceil(start + fmin(sweep[axis], 0) - radius - out->reach), 0);
        const double high =
            fmin(floor(start + fmax(sweep[axis], 0) + radius + out->reach), def->size[axis]);
        touches = touches && low <= high;
        out->args.low[axis] = touches ? (int)low : 0;
        out->args.high[axis] = touches ? (int)high : 0;
    }

    const double length = hypot(hypot(sweep[0], sweep[1]), sweep[2]);
    if (length > 0) {
        orient_shape(&out->shape,
                     (const double[]){sweep[0] / length, sweep[1] / length, sweep[2] / length});
        out->shape.halves[1] = (float)(length / 2);
    }
    return touches;
}

static bool may_change(const voxel_brush *brush, const int corner[3], uint32_t slot) {
    const int mode = brush->args.mode;
    if ((mode == MW_BRUSH_DIG && slot == AIR_SLOT) ||
        (mode == MW_BRUSH_BUILD && slot == SOLID_SLOT)) {
        return false;
    }

    if (brush->is_ball) {
        double nearest[3];
        for (int axis = 0; axis < 3; axis++) {
            nearest[axis] =
                mw_clamp(brush->shape.centre[axis], corner[axis], corner[axis] + BRICK - 1);
        }
        return mw_shape_distance(&brush->shape, nearest, NULL) <= brush->reach;
    }

    const double half = (BRICK - 1) / 2.0;
    const double middle[3] = {corner[0] + half, corner[1] + half, corner[2] + half};
    return mw_shape_distance(&brush->shape, middle, NULL) <= brush->reach + sqrt(3) * half;
}

static mw_status list_jobs(mw_terrain *terrain, const voxel_brush *brush, mw_list *jobs) {
    const int *low = brush->args.low;
    const int *high = brush->args.high;
    for (int z = low[2] / BRICK * BRICK; z <= high[2]; z += BRICK) {
        for (int y = low[1] / BRICK * BRICK; y <= high[1]; y += BRICK) {
            for (int x = low[0] / BRICK * BRICK; x <= high[0]; x += BRICK) {
                mw_brick_job job = {.corner = {x, y, z}};
                job.from_slot = terrain->page_table[mw_terrain_page_at(terrain, job.corner)];
                if (may_change(brush, job.corner, job.from_slot)) {
                    MW_TRY(mw_list_reserve(jobs, jobs->count + 1, sizeof job,
                                           &terrain->context->error));
                    ((mw_brick_job *)jobs->items)[jobs->count++] = job;
                }
            }
        }
    }
    return MW_OK;
}

static void mark_stale(mw_terrain *terrain, const voxel_brush *brush, const mw_brick_job *job) {
    mw_region changed;
    for (int axis = 0; axis < 3; axis++) {
        changed.low[axis] = (int)fmax(brush->args.low[axis], job->corner[axis]);
        changed.high[axis] = (int)fmin(brush->args.high[axis], job->corner[axis] + BRICK - 1);
    }
    mw_terrain_mark_stale(terrain, &changed);
}

static mw_status upload_pages_of(mw_terrain *terrain, const mw_brick_job *jobs, size_t count) {
    size_t first = SIZE_MAX;
    size_t end = 0;
    for (size_t i = 0; i < count; i++) {
        first = mw_min_size(first, mw_terrain_page_at(terrain, jobs[i].corner));
        end = mw_max_size(end, mw_terrain_page_at(terrain, jobs[i].corner) + 1);
    }
    return mw_terrain_upload_pages(terrain, first, end);
}

/* Meshes the chunks as if every job had changed its brick, so that one wait tells the host both
 * what did change and the new sizes. It leaves the device's pages with the new bricks. */
static mw_status draft(mw_terrain *terrain, const voxel_brush *brush, const mw_brick_job *jobs,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        terrain->page_table[mw_terrain_page_at(terrain, jobs[i].corner)] = jobs[i].to_slot;
        mark_stale(terrain, brush, &jobs[i]);
    }

    mw_region edited;
    memcpy(edited.low, brush->args.low, sizeof edited.low);
    memcpy(edited.high, brush->args.high, sizeof edited.high);
    mw_status status = mw_terrain_plan_drafts(terrain, &edited);
    if (status == MW_OK) {
        status = upload_pages_of(terrain, jobs, count);
    }
    for (size_t i = 0; i < count; i++) {
        terrain->page_table[mw_terrain_page_at(terrain, jobs[i].corner)] = jobs[i].from_slot;
    }

    if (status != MW_OK || terrain->drafts.count == 0) {
        return status;
    }
    return terrain->backend->draft(terrain, terrain->drafts.jobs, terrain->drafts.count);
}

static mw_status commit(mw_terrain *terrain, const voxel_brush *brush, const mw_brick_job *jobs,
                        size_t count, bool is_drafted) {
    const size_t stroke_end = terrain->done;
    const size_t stroke_start = mw_history_stroke_start(terrain);

    bool has_right_pages = is_drafted;
    for (const mw_brick_job *job = jobs; job < jobs + count; job++) {
        const size_t page = mw_terrain_page_at(terrain, job->corner);
        if (job->found & BRICK_CHANGED) {
            mw_history_forget(terrain, terrain->done, terrain->history.count);
            mw_history_remember(terrain, stroke_start, stroke_end, (uint32_t)page, job->from_slot);
            terrain->page_table[page] = mw_terrain_finish_job(terrain, job);
            terrain->may_continue = true;
            mark_stale(terrain, brush, job);
        } else if (job->from_slot > SOLID_SLOT) {
            mw_terrain_free_slot(terrain, job->from_slot); /* The copy is as good. */
            terrain->page_table[page] = job->to_slot;
        } else {
            mw_terrain_free_slot(terrain, job->to_slot);
        }
        has_right_pages = has_right_pages && terrain->page_table[page] == job->to_slot;
    }

    mw_history_trim(terrain);
    if (has_right_pages) {
        return MW_OK;
    }
    return upload_pages_of(terrain, jobs, count);
}

static mw_status write_bricks(mw_terrain *terrain, const voxel_brush *brush, mw_brick_job *jobs,
                              size_t total, bool drafts) {
    for (size_t first = 0; first < total; first += UINT16_MAX) {
        const size_t count = mw_min_size(total - first, UINT16_MAX);
        if (brush->lift_share > 0) {
            MW_TRY(terrain->backend->lift(terrain, first, brush->lift_share, jobs + first, count));
        } else {
            MW_TRY(
                terrain->backend->brush(terrain, &brush->shape, &brush->args, jobs + first, count));
        }
    }

    if (drafts) {
        MW_TRY(draft(terrain, brush, jobs, total));
    }
    if (terrain->is_brushing) {
        return mw_context_finish(terrain->context);
    }
    return MW_OK;
}

/* Writes new bricks for the jobs. The field does not change until commit(), so a failure loses
 * nothing. */
static mw_status apply(mw_terrain *terrain, const voxel_brush *brush, mw_list *list) {
    if (list->count == 0) {
        return MW_OK;
    }

    mw_brick_job *jobs = list->items;
    MW_TRY(mw_list_reserve(&terrain->history, terrain->history.count + list->count,
                           sizeof(mw_change), &terrain->context->error));
    MW_TRY(mw_terrain_take_slots(terrain, jobs, list->count));

    const bool drafts =
        terrain->backend->draft && brush->lift_share == 0 && terrain->stale.count == 0;
    const mw_status status = write_bricks(terrain, brush, jobs, list->count, drafts);
    if (status == MW_OK) {
        return commit(terrain, brush, jobs, list->count, drafts);
    }

    /* Releasing the jobs' buffer cancels any reading of it. */
    const mw_error error = terrain->context->error;
    mw_buffer_release(terrain->context, &terrain->jobs);
    terrain->is_brushing = false;
    for (size_t i = 0; i < list->count; i++) {
        mw_terrain_free_slot(terrain, jobs[i].to_slot);
    }
    upload_pages_of(terrain, jobs, list->count);
    terrain->context->error = error;
    return status;
}

static mw_status apply_to_latest_edit(mw_terrain *terrain, const voxel_brush *brush,
                                      mw_list *jobs) {
    const bool in_stroke = terrain->may_continue;
    const bool is_first = terrain->done == 0;
    terrain->may_continue = true;

    const mw_status status = apply(terrain, brush, jobs);
    terrain->may_continue = in_stroke;
    if (is_first && terrain->done > 0) {
        mw_history_forget(terrain, 0, terrain->history.count);
    }
    return status;
}

static mw_status use_brush(mw_terrain *terrain, const mw_brush *brush, bool amends) {
    voxel_brush placed;
    mw_list jobs = {NULL, 0, 0};
    mw_status status = MW_OK;
    if (convert_brush(terrain, brush, &placed)) {
        MW_TRY_OR_CLEAN_UP(list_jobs(terrain, &placed, &jobs));
    }

    if (amends) {
        status = apply_to_latest_edit(terrain, &placed, &jobs);
    } else {
        status = apply(terrain, &placed, &jobs);
    }

clean_up:
    free(jobs.items);
    if (status == MW_OK) {
        status = mw_terrain_remesh(terrain);
    }
    mw_terrain_drop_drafts(terrain);
    return status;
}

mw_status mw_terrain_amend(mw_terrain *terrain, const mw_brush *brush) {
    return use_brush(terrain, brush, true);
}

mw_status mw_terrain_edit(mw_terrain *terrain, const mw_brush *brush) {
    if (!terrain || !brush) {
        return mw_refuse_null(terrain ? terrain->context : NULL, __func__);
    }
    MW_TRY(mw_params_check(brush_params, brush, &terrain->context->error));
    terrain->may_continue = terrain->may_continue && brush->continues;
    return use_brush(terrain, brush, false);
}

mw_status mw_terrain_lift(mw_terrain *terrain, float share, mw_list *jobs) {
    const int *size = terrain->def.size;
    const voxel_brush whole = {.args.high = {size[0], size[1], size[2]}, .lift_share = share};
    for (size_t i = 0; i < jobs->count; i++) {
        mw_brick_job *job = (mw_brick_job *)jobs->items + i;
        job->from_slot = terrain->page_table[mw_terrain_page_at(terrain, job->corner)];
        job->found = 0;
    }

    return apply_to_latest_edit(terrain, &whole, jobs);
}
