#include "systems/cloth/opencl/groups.h"

#include "geometry/triangles.h"
#include "systems/cloth/groups.h"
#include "systems/collision/reference_pairs.h"
#include "systems/collision/surface.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* The room in a list of contacts. A layer needs about five for each vertex, but many more for a
     * moment when a stack lands. Only small groups get room for that. */
    CONTACTS_PER_VERTEX = 16,
    SOLID_CONTACTS_PER_VERTEX = 6,
    SPARE_PER_VERTEX = 48,
    MAX_SPARE_CONTACTS = 400000,
    LEAST_CONTACTS = 2048,
    MAX_CONTACTS = 1 << 22,
    MAX_GROUP_VERTICES = 1 << 27
};

static mw_group_args *group_args_of(const mw_cloth_group *group) {
    const mw_cloth *first = group->members[0];
    return mw_recorder_data(first->device->job.recorder, mw_job_args_of(first)->member.group);
}

static size_t vertices_of(const mw_cloth *cloth) {
    return (size_t)cloth->device->layout.stored_rows * cloth->device->layout.width;
}

/* Returns a particle's vertex, among those of its cloth. */
static uint32_t vertex_of(const mw_layout_args *layout, size_t particle) {
    const unsigned place = particle_place(layout, (unsigned)particle, 1);
    return place / layout->pitch * layout->width + place % layout->pitch;
}

static mw_status add_skinned_places(const mw_cloth *cloth, mw_recorder *recorder) {
    const size_t stride = vertices_of(cloth);
    const mw_vec origin = mw_vec_load(cloth->origin);
    uint32_t offset = 0;
    MW_TRY(mw_recorder_add_data(recorder, 6 * stride * sizeof(float), &offset));
    mw_job_args_of(cloth)->member.skinned = offset;
    mw_job_args_of(cloth)->member.max_stray = cloth->wear.max_stray;

    for (size_t i = 0; i < cloth->count; i++) {
        const mw_path_segment *path = (const mw_path_segment *)cloth->wear.places.items + i;
        float *out =
            (float *)mw_recorder_data(recorder, offset) + vertex_of(&cloth->device->layout, i);
        float values[6];
        mw_vec_store(mw_subtract(path->from, origin), values);
        mw_vec_store(mw_subtract(path->to, origin), values + 3);
        for (size_t plane = 0; plane < 6; plane++) {
            out[plane * stride] = values[plane];
        }
    }
    return MW_OK;
}

/* Returns where a particle is at rest. A grid is turned to lie along x and y. */
static mw_vec rest_of(const mw_fabric *fabric, size_t particle) {
    if (fabric->rest) {
        return fabric->rest[particle];
    }
    const size_t columns = (size_t)fabric->grid[0], row = particle / columns;
    return (mw_vec){fabric->cell[0] * (double)(particle % columns), fabric->cell[1] * (double)row,
                    0};
}

/* The nearest primitives that share no corner are a cell's corner and its diagonal. */
static void describe_tiles(const mw_fabric *fabric, mw_member_args *member) {
    for (int i = 0; i < 2; i++) {
        member->tiles[i] = (unsigned)(fabric->grid[i] - 1 + TILE - 1) / TILE;
        member->cell[i] = (float)fabric->cell[i];
    }
    const double nearest =
        fabric->cell[0] * fabric->cell[1] / hypot(fabric->cell[0], fabric->cell[1]);
    member->gap_ratio = fmaxf(REST_GAP, LEAST_GAP * 2 * member->thickness / (float)nearest);
}

/* Also counts the member's vertices and nodes into the group's. */
static void describe_member(const mw_cloth_group *group, size_t index, mw_group_args *args) {
    const mw_cloth *cloth = group->members[index];
    mw_member_args *member = &mw_job_args_of(cloth)->member;
    member->index = (unsigned)index;
    member->first_vertex = args->surface.vertex_count;
    args->surface.vertex_count += (unsigned)vertices_of(cloth);
    for (unsigned kind = 0; kind < KINDS; kind++) {
        member->first_nodes[kind] = args->surface.trees[kind].nodes;
        member->node_counts[kind] = mw_primitive_nodes(&cloth->primitives, kind);
        args->surface.trees[kind].nodes += member->node_counts[kind];
    }

    memcpy(member->origin, cloth->origin, sizeof member->origin);
    mw_vec_store(mw_subtract(mw_vec_load(cloth->origin), mw_vec_load(group->members[0]->origin)),
                 member->offset);
    member->thickness = (float)mw_cloth_contact_thickness(cloth);
    member->friction_root = sqrtf(cloth->def.friction);
    member->neighbourhood = (float)mw_cloth_neighbourhood(cloth);
    member->neighbour_gap = (float)(NEIGHBOUR_GAP * cloth->fabric.spacing);
    member->longest_edge = (float)mw_cloth_longest_edge(cloth);
    member->driven_speed = (float)cloth->step.driven_speed;
    member->gravity_speed = (float)cloth->step.gravity_speed;
    args->thickest = fmaxf(args->thickest, member->thickness);
    if (group->collides_with_itself && !cloth->fabric.rest) {
        describe_tiles(&cloth->fabric, member);
    }
}

/* Adds the group, with the arrays that stay the same from step to step. */
static mw_status add_group(const mw_cloth_group *group, mw_recorder *recorder) {
    if (group->count > MAX_GROUP_VERTICES) {
        return MW_FAIL(&recorder->context->error, MW_ERROR_MEMORY,
                       "cloths that collide with each other can have %s particles in all",
                       mw_grouped(MAX_GROUP_VERTICES).text);
    }

    mw_group_args args = {.job_count = (unsigned)group->member_count,
                          .collides_with_itself = group->collides_with_itself,
                          .deepest = (float)group->deepest,
                          .slices = (unsigned)group->slices,
                          .slice = (float)group->slice,
                          .interval = (unsigned)group->interval,
                          .searches_per_speed = (float)group->searches_per_speed,
                          .least_searches = (float)group->least_searches};
    MW_TRY(mw_recorder_add_data(recorder, group->member_count * sizeof(uint32_t), &args.jobs));
    for (size_t i = 0; i < group->member_count; i++) {
        ((uint32_t *)mw_recorder_data(recorder, args.jobs))[i] =
            group->members[i]->device->job.offset;
        describe_member(group, i, &args);
    }
    mw_surface_add_lists(&args.surface, &recorder->work_words);
    if (group->collides_with_itself) {
        args.rests = mw_recorder_add_work(recorder, (size_t)4 * args.surface.vertex_count);
        for (unsigned kind = 0; kind < KINDS; kind++) {
            args.rest_spheres[kind] =
                mw_recorder_add_work(recorder, (size_t)4 * args.surface.trees[kind].nodes);
        }
    }

    uint32_t offset = 0;
    MW_TRY(mw_recorder_add_copy(recorder, &args, sizeof args, &offset));
    for (size_t i = 0; i < group->member_count; i++) {
        mw_job_args_of(group->members[i])->member.group = offset;
        if (mw_cloth_limits_stray(group->members[i])) {
            MW_TRY(add_skinned_places(group->members[i], recorder));
        }
    }
    return MW_OK;
}

static size_t wanted_capacity(const mw_cloth_group *group) {
    if (!group->collides_with_itself) {
        return SOLID_CONTACTS_PER_VERTEX * group->count + LEAST_CONTACTS;
    }
    return CONTACTS_PER_VERTEX * group->count + LEAST_CONTACTS +
           mw_min_size(SPARE_PER_VERTEX * group->count, MAX_SPARE_CONTACTS);
}

/* Returns the part of the room that they want which the lists get. Together they must leave most
 * of the device's largest buffer to the other arrays. */
static double part_granted(const mw_cloth_batch *batch, const mw_context *context) {
    const double fitting =
        (double)context->device.largest_buffer / 4 / (CONTACT_WORDS * sizeof(uint32_t));
    double wanted = 1;
    for (size_t i = 0; i < batch->group_count; i++) {
        wanted += (double)wanted_capacity(&batch->groups[i]);
    }
    return fmin(fmin(fitting, MAX_CONTACTS) / wanted, 1);
}

static void add_scratch(const mw_cloth_group *group, double granted, mw_recorder *recorder) {
    mw_group_args *args = group_args_of(group);
    const size_t count = args->surface.vertex_count;
    if (group->collides_with_itself) {
        mw_surface_add_boxes(&args->surface, &recorder->work_words);
    }
    args->surface.from = mw_recorder_add_work(recorder, 4 * count);
    args->surface.to = mw_recorder_add_work(recorder, 4 * count);
    args->counters = mw_recorder_add_work(recorder, sizeof(mw_group_counters) / sizeof(uint32_t));

    args->capacity = (unsigned)ceil(granted * (double)wanted_capacity(group));
    args->contacts = mw_recorder_add_work(recorder, (size_t)CONTACT_WORDS * args->capacity);
    args->points = mw_recorder_add_work(recorder, 4 * count);
    args->loads = mw_recorder_add_work(recorder, count);
    args->velocities = mw_recorder_add_work(recorder, 4 * count);
    args->kicks = mw_recorder_add_work(recorder, 4 * count);
    args->pushes = mw_recorder_add_work(recorder, 4 * count);

    args->holders = mw_recorder_add_work(recorder, count);
    args->parents = mw_recorder_add_work(recorder, count);
    args->roots = mw_recorder_add_work(recorder, count);
    args->zones = mw_recorder_add_work(recorder, ZONE_WORDS * count);
    for (size_t i = 0; i < group->member_count; i++) {
        const mw_cloth *cloth = group->members[i];
        mw_member_args *member = &mw_job_args_of(cloth)->member;
        const size_t tiles = (size_t)member->tiles[0] * member->tiles[1];
        member->near_solids = mw_recorder_add_work(recorder, cloth->obstacles.count);
        member->tangents = mw_recorder_add_work(recorder, TANGENT_WORDS * tiles);
        member->least_scales = mw_recorder_add_work(recorder, tiles);
    }
}

static void write_rest_spheres(const mw_cloth *cloth, unsigned kind, uint32_t *out) {
    const size_t count = cloth->primitives.counts[kind];
    for (size_t first = 0; first < count; first += NODE, out += 4) {
        const uint32_t *corners = cloth->primitives.corners[kind] + 3 * first;
        const size_t corner_count = 3 * mw_min_size(count - first, NODE);
        mw_vec rests[3 * NODE];
        mw_vec centre = {0, 0, 0};
        for (size_t i = 0; i < corner_count; i++) {
            rests[i] = rest_of(&cloth->fabric, corners[i]);
            centre = mw_add_scaled(centre, rests[i], 1 / (double)corner_count);
        }

        float sphere[4] = {0};
        mw_vec_store(centre, sphere);
        for (size_t i = 0; i < corner_count; i++) {
            sphere[3] = fmaxf(sphere[3], (float)mw_distance(rests[i], centre));
        }
        memcpy(out, sphere, sizeof sphere);
    }
}

/* A rest position's w is 1, and that of padding 0. */
static mw_status write_member(const mw_cloth *cloth, uint32_t *words) {
    const mw_member_args *member = &mw_job_args_of(cloth)->member;
    const mw_group_args *group = group_args_of(cloth->step.group);
    uint32_t *vertices = calloc(cloth->count, sizeof *vertices);
    if (!vertices) {
        return MW_OUT_OF_MEMORY(&cloth->context->error);
    }

    for (size_t i = 0; i < cloth->count; i++) {
        vertices[i] = member->first_vertex + vertex_of(&cloth->device->layout, i);
        if (group->collides_with_itself) {
            float rest[4] = {0, 0, 0, 1};
            mw_vec_store(rest_of(&cloth->fabric, i), rest);
            memcpy(words + group->rests + (size_t)4 * vertices[i], rest, sizeof rest);
        }
    }
    for (unsigned kind = 0; kind < KINDS; kind++) {
        const size_t first = (size_t)member->first_nodes[kind] * NODE * PRIMITIVE_LINES;
        mw_surface_write_list(&cloth->primitives, kind, vertices, member->index,
                              words + group->surface.trees[kind].primitives + first);
        if (group->collides_with_itself) {
            write_rest_spheres(cloth, kind,
                               words + group->rest_spheres[kind] +
                                   (size_t)4 * member->first_nodes[kind]);
        }
    }
    free(vertices);
    return MW_OK;
}

/* Returns a number that changes whenever the fixed arrays would. */
static uint64_t find_signature(const mw_cloth_batch *batch) {
    uint64_t signature = 0;
    for (const mw_cloth_group *group = batch->groups; group < batch->groups + batch->group_count;
         group++) {
        for (size_t i = 0; i < group->member_count; i++) {
            const uint64_t own =
                2 * group->members[i]->device->serial + group->collides_with_itself;
            signature = mw_mix_bits(signature + own);
        }
    }
    return signature;
}

mw_status mw_cloth_describe_groups(const mw_cloth_batch *batch, mw_recorder *recorder) {
    for (size_t i = 0; i < batch->group_count; i++) {
        MW_TRY(add_group(&batch->groups[i], recorder));
    }

    const double granted = part_granted(batch, recorder->context);
    uint32_t *words = NULL;
    MW_TRY(mw_recorder_fix_work(recorder, find_signature(batch), &words));
    for (const mw_cloth_group *group = batch->groups; group < batch->groups + batch->group_count;
         group++) {
        add_scratch(group, granted, recorder);
        for (size_t i = 0; i < group->member_count && words; i++) {
            const mw_status status = write_member(group->members[i], words);
            if (status != MW_OK) {
                recorder->fixed_signature = 0;
                return status;
            }
        }
    }
    return MW_OK;
}
