#include "systems/terrain/chunks.h"

#include "device/buffer.h"
#include "systems/terrain/bricks.h"
#include "systems/terrain/state.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_AT_ONCE = 1024,
    BATCH_BYTES = 32 << 20,
    TRIPLE = 12
};

static size_t chunk_count(const mw_terrain *terrain) {
    return (size_t)terrain->chunks[0] * (size_t)terrain->chunks[1] * (size_t)terrain->chunks[2];
}

static mw_chunk_job describe_chunk(const mw_terrain *terrain, size_t number) {
    const mw_terrain_def *def = &terrain->def;
    mw_chunk_job job = {.vertex_count = 0};
    for (int axis = 0; axis < 3; axis++) {
        const int index = (int)(number % (size_t)terrain->chunks[axis]);
        const int last = index + 1 < terrain->chunks[axis] ? (index + 1) * def->chunk
                                                           : def->size[axis] + def->closed;
        job.origin[axis] = index > 0 ? index * def->chunk : -def->closed;
        job.grid[axis] = last - job.origin[axis] + 1;
        job.window[axis] = job.origin[axis] - 1;
        number /= (size_t)terrain->chunks[axis];
    }
    job.window[0] = (job.window[0] + BRICK) / BRICK * BRICK - BRICK;
    return job;
}

void mw_terrain_window_size(const mw_terrain *terrain, int size[3]) {
    for (int axis = 0; axis < 3; axis++) {
        const int walls = terrain->def.closed * (terrain->chunks[axis] == 1 ? 2 : 1);
        size[axis] = terrain->def.chunk + 1 + walls + 2;
    }
    size[0] = (int)mw_round_up((size_t)size[0] + BRICK - 1, BRICK);
}

mw_status mw_terrain_make_chunks(mw_terrain *terrain) {
    const mw_terrain_def *def = &terrain->def;
    for (int axis = 0; axis < 3; axis++) {
        terrain->chunks[axis] = (def->size[axis] - 1) / def->chunk + 1;
    }

    const size_t count = chunk_count(terrain);
    terrain->parts = calloc(count, sizeof(mw_part));
    terrain->is_stale = calloc(count, sizeof(bool));
    terrain->rooms = calloc(count, sizeof(mw_chunk_room));
    if (!terrain->parts || !terrain->is_stale || !terrain->rooms) {
        return MW_OUT_OF_MEMORY(&terrain->context->error);
    }

    for (size_t number = 0; number < count; number++) {
        const mw_chunk_job job = describe_chunk(terrain, number);
        for (int axis = 0; axis < 3; axis++) {
            terrain->parts[number].bounds[0][axis] =
                def->origin[axis] + def->voxel * (float)job.origin[axis];
            terrain->parts[number].bounds[1][axis] =
                def->origin[axis] + def->voxel * (float)(job.origin[axis] + job.grid[axis] - 1);
        }
    }
    return mw_list_reserve(&terrain->stale, count, sizeof(uint32_t), &terrain->context->error);
}

/* A chunk's normals reach one sample past its borders. */
void mw_terrain_mark_stale(mw_terrain *terrain, const mw_region *changed) {
    size_t low[3];
    size_t high[3];
    for (int axis = 0; axis < 3; axis++) {
        low[axis] =
            (size_t)(changed->low[axis] > 2 ? (changed->low[axis] - 2) / terrain->def.chunk : 0);
        high[axis] = mw_min_size((size_t)((changed->high[axis] + 1) / terrain->def.chunk),
                                 (size_t)terrain->chunks[axis] - 1);
    }

    for (size_t z = low[2]; z <= high[2]; z++) {
        for (size_t y = low[1]; y <= high[1]; y++) {
            for (size_t x = low[0]; x <= high[0]; x++) {
                const size_t number =
                    (z * (size_t)terrain->chunks[1] + y) * (size_t)terrain->chunks[0] + x;
                if (!terrain->is_stale[number]) {
                    terrain->is_stale[number] = true;
                    ((uint32_t *)terrain->stale.items)[terrain->stale.count++] = (uint32_t)number;
                }
            }
        }
    }
}

/* True if the page table alone shows that the chunk has no surface. */
static bool is_uniform(const mw_terrain *terrain, const mw_chunk_job *job) {
    int low[3];
    int high[3];
    bool has_wall = false;
    for (int axis = 0; axis < 3; axis++) {
        const int last = job->origin[axis] + job->grid[axis] - 1;
        has_wall = has_wall || job->origin[axis] < 0 || last > terrain->def.size[axis];
        low[axis] = job->origin[axis] > 0 ? job->origin[axis] / BRICK * BRICK : 0;
        high[axis] = last < terrain->def.size[axis] ? last : terrain->def.size[axis];
    }

    const uint32_t slot = terrain->page_table[mw_terrain_page_at(terrain, low)];
    bool plain = slot == AIR_SLOT || (slot == SOLID_SLOT && !has_wall);
    for (int z = low[2]; plain && z <= high[2]; z += BRICK) {
        for (int y = low[1]; plain && y <= high[1]; y += BRICK) {
            for (int x = low[0]; plain && x <= high[0]; x += BRICK) {
                plain = terrain->page_table[mw_terrain_page_at(terrain, (const int[]){x, y, z})] ==
                        slot;
            }
        }
    }
    return plain;
}

static mw_status resize_room(mw_terrain *terrain, mw_chunk_room *room, size_t vertices,
                             size_t triangles) {
    mw_error *error = &terrain->context->error;
    MW_TRY(mw_heap_resize(&terrain->vertex_heap, &room->vertices, vertices, error));
    return mw_heap_resize(&terrain->triangle_heap, &room->triangles, triangles, error);
}

static void point_at_room(mw_chunk_job *job, const mw_chunk_room *room) {
    job->first_vertex = room->vertices.first;
    job->vertex_room = room->vertices.room;
    job->first_triangle = room->triangles.first;
    job->triangle_room = room->triangles.room;
}

static mw_status grow_buffers(mw_terrain *terrain) {
    mw_context *context = terrain->context;
    const size_t vertex_bytes = TRIPLE * terrain->vertex_heap.top;
    MW_TRY(mw_buffer_grow(context, &terrain->positions, vertex_bytes, terrain->positions.size));
    MW_TRY(mw_buffer_grow(context, &terrain->normals, vertex_bytes, terrain->normals.size));
    return mw_buffer_grow(context, &terrain->indices, TRIPLE * terrain->triangle_heap.top,
                          terrain->indices.size);
}

/* Says that the chunk's room holds a new mesh. */
static void renew_part(mw_terrain *terrain, size_t number, uint32_t vertices, uint32_t triangles) {
    mw_part *part = &terrain->parts[number];
    terrain->vertex_count += (size_t)vertices - part->vertex_count;
    terrain->triangle_count += (size_t)triangles - part->triangle_count;
    part->first_vertex = terrain->rooms[number].vertices.first;
    part->vertex_count = vertices;
    part->first_triangle = terrain->rooms[number].triangles.first;
    part->triangle_count = triangles;
    part->version = terrain->version;

    const size_t first = (size_t)TRIPLE * part->first_vertex;
    mw_buffer_note_change(&terrain->positions, first, (size_t)TRIPLE * vertices);
    mw_buffer_note_change(&terrain->normals, first, (size_t)TRIPLE * vertices);
    mw_buffer_note_change(&terrain->indices, (size_t)TRIPLE * part->first_triangle,
                          (size_t)TRIPLE * triangles);
}

static void empty_part(mw_terrain *terrain, size_t number) {
    resize_room(terrain, &terrain->rooms[number], 0, 0);
    renew_part(terrain, number, 0, 0);
}

static mw_status make_room(mw_terrain *terrain, mw_chunk_job *jobs, const uint32_t *numbers,
                           size_t count) {
    for (size_t i = 0; i < count; i++) {
        mw_chunk_room *room = &terrain->rooms[numbers[i]];
        MW_TRY(resize_room(terrain, room, jobs[i].vertex_count, jobs[i].triangle_count));
        point_at_room(&jobs[i], room);
    }

    MW_TRY(grow_buffers(terrain));
    for (size_t i = 0; i < count; i++) {
        renew_part(terrain, numbers[i], jobs[i].vertex_count, jobs[i].triangle_count);
    }
    return MW_OK;
}

static void forget_stale(mw_terrain *terrain) {
    const uint32_t *stale = terrain->stale.items;
    for (; terrain->stale.count > 0; terrain->stale.count--) {
        terrain->is_stale[stale[terrain->stale.count - 1]] = false;
    }
}

/* Guesses how many vertices an edit may add to a chunk. A ball within a box has about as many as
 * the box has cells on three of its faces, but it also removes some. */
static size_t guess_growth(const mw_chunk_job *job, const mw_region *edited) {
    size_t sides[3];
    for (int axis = 0; axis < 3; axis++) {
        const double low = fmax(edited->low[axis], job->origin[axis]);
        const double high = fmin(edited->high[axis], job->origin[axis] + job->grid[axis]);
        sides[axis] = (size_t)fmax(high - low, 1);
    }
    return 2 * (sides[0] * sides[1] + sides[1] * sides[2] + sides[2] * sides[0]) / 3;
}

mw_status mw_terrain_plan_drafts(mw_terrain *terrain, const mw_region *edited) {
    mw_drafts *drafts = &terrain->drafts;
    const uint32_t *stale = terrain->stale.items;
    const size_t count = terrain->stale.count <= MW_MAX_DRAFTS ? terrain->stale.count : 0;
    forget_stale(terrain);

    for (size_t i = 0; i < count; i++) {
        mw_chunk_job job = describe_chunk(terrain, stale[i]);
        if (is_uniform(terrain, &job)) {
            continue;
        }

        const size_t own = drafts->count++;
        const mw_part *part = &terrain->parts[stale[i]];
        const size_t growth = guess_growth(&job, edited) + 1;
        MW_TRY(resize_room(terrain, &drafts->rooms[own], part->vertex_count + growth,
                           part->triangle_count + 2 * growth));
        point_at_room(&job, &drafts->rooms[own]);
        drafts->numbers[own] = stale[i];
        drafts->jobs[own] = job;
    }
    return grow_buffers(terrain);
}

void mw_terrain_drop_drafts(mw_terrain *terrain) {
    mw_drafts *drafts = &terrain->drafts;
    for (; drafts->count > 0; drafts->count--) {
        resize_room(terrain, &drafts->rooms[drafts->count - 1], 0, 0);
    }
}

/* Returns whether the chunk had a whole draft. That gets the chunk's old room in exchange. */
static bool adopt_draft(mw_terrain *terrain, uint32_t number) {
    mw_drafts *drafts = &terrain->drafts;
    size_t own = 0;
    while (own < drafts->count && drafts->numbers[own] != number) {
        own++;
    }

    const mw_chunk_job *job = drafts->jobs + own;
    if (own == drafts->count || job->vertex_count > job->vertex_room ||
        job->triangle_count > job->triangle_room) {
        return false;
    }

    terrain->remeshed++;
    if (job->vertex_count == 0) {
        empty_part(terrain, number);
        return true;
    }
    const mw_chunk_room old = terrain->rooms[number];
    terrain->rooms[number] = drafts->rooms[own];
    drafts->rooms[own] = old;
    renew_part(terrain, number, job->vertex_count, job->triangle_count);
    return true;
}

/* After a failure the batch's chunks are empty, so that nothing unwritten is drawn. */
static mw_status mesh_batch(mw_terrain *terrain, mw_chunk_job *jobs, const uint32_t *numbers,
                            size_t count) {
    MW_TRY(terrain->backend->count(terrain, jobs, count));
    mw_status status = make_room(terrain, jobs, numbers, count);
    if (status == MW_OK) {
        status = terrain->backend->emit(terrain, jobs, count);
    }
    for (size_t i = 0; status != MW_OK && i < count; i++) {
        empty_part(terrain, numbers[i]);
    }
    terrain->remeshed += count;
    return status;
}

/* Chunks stay stale until all are done, so that the next change tries again after a failure. */
mw_status mw_terrain_remesh(mw_terrain *terrain) {
    int window[3];
    mw_terrain_window_size(terrain, window);
    const size_t window_bytes =
        sizeof(int16_t) * (size_t)window[0] * (size_t)window[1] * (size_t)window[2];
    const size_t most = mw_min_size(mw_max_size(BATCH_BYTES / window_bytes, 27), MAX_AT_ONCE);
    const uint32_t *stale = terrain->stale.items;
    if (terrain->stale.count > 0) {
        terrain->version = ++terrain->context->versions;
    }
    terrain->remeshed = 0;

    mw_chunk_job jobs[MAX_AT_ONCE];
    uint32_t numbers[MAX_AT_ONCE];
    size_t count = 0;
    for (size_t i = 0; i < terrain->stale.count; i++) {
        jobs[count] = describe_chunk(terrain, stale[i]);
        if (is_uniform(terrain, &jobs[count])) {
            empty_part(terrain, stale[i]);
        } else if (!adopt_draft(terrain, stale[i])) {
            numbers[count++] = stale[i];
        }

        if (count == most || (count > 0 && i + 1 == terrain->stale.count)) {
            MW_TRY(mesh_batch(terrain, jobs, numbers, count));
            count = 0;
        }
    }

    forget_stale(terrain);
    return MW_OK;
}

mw_status mw_terrain_remesh_all(mw_terrain *terrain) {
    const int *size = terrain->def.size;
    mw_terrain_mark_stale(terrain, &(mw_region){{0, 0, 0}, {size[0], size[1], size[2]}});
    return mw_terrain_remesh(terrain);
}

mw_geometry mw_terrain_geometry(const mw_terrain *terrain) {
    return (mw_geometry){.vertex_count = terrain->vertex_count,
                         .triangle_count = terrain->triangle_count,
                         .positions = &terrain->positions,
                         .normals = &terrain->normals,
                         .indices = &terrain->indices,
                         .parts = terrain->parts,
                         .part_count = chunk_count(terrain),
                         .version = terrain->version};
}
