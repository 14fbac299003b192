#include "systems/terrain/terrain.h"

#include "device/buffer.h"
#include "systems/collision/collider.h"
#include "systems/isosurface/isosurface.h"
#include "systems/terrain/backends.h"
#include "systems/terrain/chunks.h"
#include "systems/terrain/generate.h"
#include "systems/terrain/params.h"
#include "systems/terrain/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static mw_collider describe_collider(mw_terrain *terrain) {
    mw_collider collider = {.context = terrain->context,
                            .args = {.field = terrain->field, .has_field = true},
                            .pose = MW_POSE_IDENTITY,
                            .friction = NAN,
                            .is_part = true,
                            .pages = &terrain->pages,
                            .bricks = &terrain->bricks};
    mw_shape_args *box = &collider.args.shape;

    for (int axis = 0; axis < 3; axis++) {
        box->halves[axis] = (float)terrain->def.size[axis] * terrain->def.voxel / 2;
        box->centre[axis] = terrain->def.origin[axis] + box->halves[axis];
        box->axes[axis][axis] = 1;
    }
    collider.unmoved = collider.args;
    return collider;
}

/* Takes the page table and the bricks from a snapshot. */
static mw_status load_bricks(mw_terrain *terrain, const mw_terrain_snapshot *snapshot) {
    const size_t table_bytes = terrain->page_count * sizeof(uint32_t);
    terrain->page_table = malloc(table_bytes);
    if (!terrain->page_table) {
        return MW_OUT_OF_MEMORY(&terrain->context->error);
    }

    memcpy(terrain->page_table, snapshot->pages, table_bytes);
    terrain->slot_count = (uint32_t)snapshot->slot_count;
    return mw_buffer_upload(terrain->context, &terrain->bricks,
                            snapshot->slot_count * MW_BRICK_BYTES, snapshot->bricks);
}

/* Starts the pool with its two constant bricks, and lets the generator fill in the rest. */
static mw_status generate_bricks(mw_terrain *terrain, const mw_terrain_def *def) {
    mw_terrain_snapshot blank = {.def = *def};
    mw_status status = mw_terrain_snapshot_allocate(&blank, 2, &terrain->context->error);
    if (status == MW_OK) {
        status = load_bricks(terrain, &blank);
    }
    mw_terrain_snapshot_release(&blank);
    MW_TRY(status);

    return mw_terrain_fill(terrain, def);
}

static mw_status build(mw_terrain *terrain, const mw_terrain_def *def,
                       const mw_terrain_snapshot *snapshot) {
    if (snapshot) {
        MW_TRY(load_bricks(terrain, snapshot));
    } else {
        MW_TRY(generate_bricks(terrain, def));
    }

    MW_TRY(mw_buffer_upload(terrain->context, &terrain->pages,
                            terrain->page_count * sizeof(uint32_t), terrain->page_table));
    MW_TRY(mw_terrain_make_chunks(terrain));
    return mw_terrain_remesh_all(terrain);
}

static mw_status create(mw_context *context, const mw_terrain_def *def,
                        const mw_terrain_snapshot *snapshot, mw_terrain **terrain) {
    *terrain = NULL;
    MW_TRY(mw_terrain_check(def, &context->error));
    const uint64_t columns = (uint64_t)def->size[0] * (uint64_t)def->size[2];
    MW_TRY(mw_context_check_memory(context, columns * (64 + (uint64_t)def->size[1] / 64)));

    mw_terrain *made = calloc(1, sizeof *made);
    if (!made) {
        return MW_OUT_OF_MEMORY(&context->error);
    }

    made->context = context;
    made->backend =
        context->backend == MW_BACKEND_REFERENCE ? &mw_terrain_reference : &mw_terrain_opencl;
    made->def = *def;
    made->def.source = NULL;
    made->field = mw_terrain_field(def);
    made->page_count = mw_field_page_count(&made->field);
    made->collider = describe_collider(made);
    made->positions.drawn = made->normals.drawn = made->indices.drawn = true;

    const mw_status status = build(made, def, snapshot);
    if (status != MW_OK) {
        mw_terrain_destroy(made);
        return status;
    }
    *terrain = made;
    return MW_OK;
}

mw_status mw_terrain_create(mw_context *context, const mw_terrain_def *def, mw_terrain **terrain) {
    if (!context || !def || !terrain) {
        return mw_refuse_null(context, __func__);
    }
    return create(context, def, NULL, terrain);
}

mw_status mw_terrain_from_snapshot(mw_context *context, const mw_terrain_def *def,
                                   const mw_terrain_snapshot *snapshot, mw_terrain **terrain) {
    mw_terrain_def shaped = *def;
    memcpy(shaped.size, snapshot->def.size, sizeof shaped.size);
    memcpy(shaped.origin, snapshot->def.origin, sizeof shaped.origin);
    shaped.voxel = snapshot->def.voxel;
    shaped.chunk = snapshot->def.chunk;
    shaped.closed = snapshot->def.closed;
    return create(context, &shaped, snapshot, terrain);
}

void mw_terrain_destroy(mw_terrain *terrain) {
    if (!terrain) {
        return;
    }

    mw_buffer *buffers[] = {&terrain->pages,      &terrain->bricks,    &terrain->positions,
                            &terrain->normals,    &terrain->indices,   &terrain->jobs,
                            &terrain->chunk_jobs, &terrain->staged[0], &terrain->staged[1],
                            &terrain->staged[2],  &terrain->raw,       &terrain->windows,
                            &terrain->signs,      &terrain->counts};
    for (size_t i = 0; i < MW_COUNT(buffers); i++) {
        mw_buffer_release(terrain->context, buffers[i]);
    }

    mw_collider_release(&terrain->collider);
    mw_heap_release(&terrain->vertex_heap);
    mw_heap_release(&terrain->triangle_heap);

    free(terrain->page_table);
    free(terrain->free_slots.items);
    free(terrain->history.items);
    free(terrain->parts);
    free(terrain->rooms);
    free(terrain->is_stale);
    free(terrain->stale.items);
    free(terrain);
}

mw_collider *mw_terrain_collider(mw_terrain *terrain) {
    return terrain ? &terrain->collider : NULL;
}

mw_status mw_terrain_extract(mw_terrain *terrain, mw_isosurface **surface) {
    if (!terrain || !surface) {
        return mw_refuse_null(terrain ? terrain->context : NULL, __func__);
    }

    const mw_isosurface_def def = mw_terrain_surface_def(&terrain->def);
    MW_TRY(mw_isosurface_create_unfilled(terrain->context, &def, def.dims[2], surface));
    (*surface)->positions.drawn = (*surface)->normals.drawn = (*surface)->indices.drawn = false;

    mw_status status = terrain->backend->copy_samples(terrain, *surface);
    if (status == MW_OK) {
        status = mw_isosurface_extract(*surface, 0);
    }
    if (status != MW_OK) {
        mw_isosurface_destroy(*surface);
        *surface = NULL;
    }
    return status;
}
