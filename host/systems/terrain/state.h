/* The state of a terrain, and what its two back ends supply. kernels/collision/args.h describes
 * its field. */
#ifndef MW_SYSTEMS_TERRAIN_STATE_H
#define MW_SYSTEMS_TERRAIN_STATE_H

#include "device/geometry.h"
#include "kernels/terrain/args.h"
#include "systems/collision/state.h"
#include "systems/isosurface/state.h"
#include "systems/noise/noise.h"
#include "systems/terrain/heap.h"

#include <marchwind/terrain.h>

#define MW_BRICK_BYTES ((size_t)BRICK_SAMPLES * sizeof(int16_t))

/* One entry of the undo history: the slot that a page had before an edit, or after it once the
 * edit is undone. */
typedef struct mw_change {
    uint32_t page, slot;
    bool begins_edit;
} mw_change;

/* The samples from `low` to `high`, both included. */
typedef struct mw_region {
    int low[3], high[3];
} mw_region;

/* A chunk's ranges in the mesh's buffers. */
typedef struct mw_chunk_room {
    mw_heap_range vertices, triangles;
} mw_chunk_room;

enum {
    MW_MAX_DRAFTS = 27
};

/* The chunks that were meshed into spare room, before it was known what an edit had changed. */
typedef struct mw_drafts {
    size_t count;
    uint32_t numbers[MW_MAX_DRAFTS];
    mw_chunk_job jobs[MW_MAX_DRAFTS];
    mw_chunk_room rooms[MW_MAX_DRAFTS];
} mw_drafts;

/* What a terrain is generated from, as both back ends take it. Lengths are in voxels. */
typedef struct mw_source {
    mw_source_args args;
    mw_noise_frame hills, caves;
    mw_buffer values;
} mw_source;

typedef struct mw_terrain_backend {
    /* These write each job's `to_slot`, and set its `found`. A brush's is only set once the
     * terrain's `is_brushing` is false. */
    mw_status (*generate)(mw_terrain *terrain, const mw_source *source, mw_brick_job *jobs,
                          size_t count);
    mw_status (*brush)(mw_terrain *terrain, const mw_shape_args *shape, const mw_brush_args *brush,
                       mw_brick_job *jobs, size_t count);

    /* `raw` has a brick's worth of floats for each job, from number `first` on. The field moves up
     * by `share` of them, in voxels, but by no more than one. */
    mw_status (*lift)(mw_terrain *terrain, size_t first, float share, mw_brick_job *jobs,
                      size_t count);

    /* `count` sets each job's counts; `emit` then writes the same jobs where they say. */
    mw_status (*count)(mw_terrain *terrain, mw_chunk_job *jobs, size_t count);
    mw_status (*emit)(mw_terrain *terrain, const mw_chunk_job *jobs, size_t count);

    /* Both at once, for the jobs that have the room. NULL if that would save no wait. */
    mw_status (*draft)(mw_terrain *terrain, mw_chunk_job *jobs, size_t count);

    mw_status (*copy_samples)(mw_terrain *terrain, mw_isosurface *whole);
} mw_terrain_backend;

struct mw_terrain {
    mw_context *context;
    const mw_terrain_backend *backend;
    mw_terrain_def def;
    mw_field_args field;
    mw_collider collider;

    uint32_t *page_table; /* The host's copy of `pages`. */
    size_t page_count;
    mw_buffer pages, bricks;
    mw_list free_slots;
    uint32_t slot_count; /* In use or free. */

    mw_list history; /* Of mw_change. */
    size_t done;     /* How many changes are in effect. Later ones have been undone. */
    /* The next brush may join the latest edit, as part of one stroke. */
    bool may_continue;

    int chunks[3];
    mw_part *parts; /* One for each chunk, X first. */
    mw_chunk_room *rooms;
    mw_drafts drafts;
    bool *is_stale;
    mw_list stale; /* The numbers of the chunks that wait to be meshed. */
    mw_heap vertex_heap, triangle_heap;
    mw_buffer positions, normals, indices;
    size_t vertex_count, triangle_count;
    uint32_t version; /* Changes with each edit, and differs from every other terrain's. */
    size_t remeshed;  /* The chunks that the latest change remeshed. */

    bool is_brushing;
    mw_buffer jobs, chunk_jobs, raw, windows, signs, counts; /* The back end's scratch. */
    mw_buffer
        staged[3]; /* The reference's positions, normals and indices, from `count` to `emit`. */
};

#endif
