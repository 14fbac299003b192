#include "systems/collision/skin.h"

#include "device/buffer.h"
#include "device/program.h"
#include "systems/collision/surface.h"

#include <stdlib.h>
#include <string.h>

/* A kernel names a vertex by its offset in bytes. */
#define MAX_VERTICES 0x1p27

/* In metres. Nothing comes nearer to a skin than the first, so that its side stays clear. */
#define LEAST_THICKNESS 0.001f
#define LEAST_DEPTH 0.01
#define MAX_DEPTH 0.05

static mw_status find_primitives(mw_skin *skin, const mw_triangles *mesh, mw_error *error) {
    uint32_t *twins = NULL;
    mw_vec *positions = calloc(mesh->vertex_count, sizeof(mw_vec));
    mw_status status =
        positions ? mw_triangles_weld(mesh, 0, &twins, error) : MW_OUT_OF_MEMORY(error);
    if (status == MW_OK) {
        for (size_t i = 0; i < mesh->vertex_count; i++) {
            positions[i] = mw_vec_load(mesh->positions + 3 * i);
        }
        status = mw_primitives_find(positions, mesh->indices, mesh->triangle_count, twins,
                                    &skin->primitives, error);
    }
    free(positions);
    free(twins);
    return status;
}

/* The search for the nearest triangle costs the square of the depth, so a fine mesh gets less. */
static float choose_depth(const mw_primitives *primitives, const mw_triangles *mesh, double scale) {
    double sum = 0;
    for (size_t i = 0; i < primitives->counts[KIND_EDGE]; i++) {
        const uint32_t *ends = primitives->corners[KIND_EDGE] + 3 * i;
        sum += mw_distance(mw_vec_load(mesh->positions + 3 * (size_t)ends[0]),
                           mw_vec_load(mesh->positions + 3 * (size_t)ends[1]));
    }
    return (float)mw_clamp(scale * sum / (double)primitives->counts[KIND_EDGE], LEAST_DEPTH,
                           MAX_DEPTH);
}

static mw_status upload_surface(mw_context *context, mw_skin *skin) {
    mw_surface_args *args = &skin->args;
    size_t end = sizeof *args / sizeof(uint32_t);
    for (unsigned kind = 0; kind < KINDS; kind++) {
        args->trees[kind].nodes = mw_primitive_nodes(&skin->primitives, kind);
    }
    mw_surface_add_lists(args, &end);
    const size_t written = end * sizeof(uint32_t);

    mw_surface_add_boxes(args, &end);
    args->vertex_count = (unsigned)skin->vertex_count;
    args->from = mw_add_array(&end, 4 * skin->vertex_count);
    args->to = mw_add_array(&end, 4 * skin->vertex_count);
    args->normals = mw_add_array(&end, 4 * skin->vertex_count);
    args->depth = skin->depth;
    if (end > UINT32_MAX) {
        return MW_FAIL(&context->error, MW_ERROR_MEMORY,
                       "its skin needs %s bytes, but kernels can address at most 16 GiB",
                       mw_grouped(end * sizeof(uint32_t)).text);
    }

    void *mapped = NULL;
    MW_TRY(mw_buffer_reserve_zeroed(context, &skin->surface, end * sizeof(uint32_t)));
    MW_TRY(mw_buffer_map(context, &skin->surface, 0, written, MW_ACCESS_WRITE, &mapped));
    memset(mapped, 0, written);
    memcpy(mapped, args, sizeof *args);
    for (unsigned kind = 0; kind < KINDS; kind++) {
        mw_surface_write_list(&skin->primitives, kind, NULL, 0,
                              (uint32_t *)mapped + args->trees[kind].primitives);
    }
    return mw_buffer_unmap(context, &skin->surface, mapped);
}

mw_status mw_collider_make_skin(mw_collider *collider, const mw_triangles *mesh, size_t copies,
                                double scale) {
    mw_error *error = &collider->context->error;
    MW_TRY(mw_triangles_check(mesh, error));
    if ((double)copies * (double)mesh->vertex_count > MAX_VERTICES) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "a solid skin can have %.0f vertices",
                       MAX_VERTICES);
    }
    MW_TRY(
        mw_context_check_memory(collider->context, 400 * (uint64_t)copies * mesh->triangle_count));

    mw_skin *skin = collider->skin = calloc(1, sizeof *skin);
    if (!skin) {
        return MW_OUT_OF_MEMORY(error);
    }
    collider->is_part = true;
    collider->friction = NAN;
    collider->least_thickness = LEAST_THICKNESS;
    collider->pages = collider->bricks = &skin->surface;

    skin->vertex_count = copies * mesh->vertex_count;
    MW_TRY(find_primitives(skin, mesh, error));
    skin->depth = choose_depth(&skin->primitives, mesh, scale);
    MW_TRY(mw_primitives_repeat(&skin->primitives, copies, mesh->vertex_count, error));
    if (collider->context->backend == MW_BACKEND_OPENCL) {
        return upload_surface(collider->context, skin);
    }
    MW_TRY(mw_list_resize_zeroed(&skin->paths, skin->vertex_count, sizeof(mw_path_segment), error));
    return mw_list_resize_zeroed(&skin->normals, skin->vertex_count, sizeof(mw_vec), error);
}

static void move_on_host(mw_skin *skin, int start, const float *positions, const float *normals) {
    for (size_t i = 0; i < skin->vertex_count; i++) {
        mw_path_segment *path = (mw_path_segment *)skin->paths.items + i;
        if (start == START_AT_LAST_END) {
            path->from = path->to;
        }
        path->to = mw_vec_load(positions + 3 * i);
        if (start == START_AT_END) {
            path->from = path->to;
        }
        ((mw_vec *)skin->normals.items)[i] = mw_vec_load(normals + 3 * i);
    }
}

static mw_status move_on_device(mw_context *context, mw_skin *skin, cl_int start,
                                const mw_buffer *positions, const mw_buffer *normals) {
    MW_TRY(MW_LAUNCH(context, ((mw_kernel){"collision/skin.cl", "", "move_vertices"}),
                     mw_items_for(context, skin->vertex_count), MW_VALUE(start),
                     MW_BUFFER(*positions), MW_BUFFER(*normals), MW_BUFFER(skin->surface)));

    size_t most_nodes = 0;
    for (unsigned kind = 0; kind < KINDS; kind++) {
        most_nodes = mw_max_size(most_nodes, skin->args.trees[kind].nodes);
    }
    for (cl_uint level = 0; level < TREE_LEVELS; level++) {
        const cl_uint count = NODE * nodes_in_level((unsigned)most_nodes, level);
        MW_TRY(MW_LAUNCH(context, ((mw_kernel){"collision/skin.cl", "", "fit_level"}),
                         mw_items_for(context, count), MW_VALUE(level), MW_VALUE(count),
                         MW_BUFFER(skin->surface)));
    }
    return MW_OK;
}

/* A move that nothing has stepped against yet is extended, rather than replaced. */
mw_status mw_collider_move_skin(mw_collider *collider, const mw_buffer *positions,
                                const mw_buffer *normals, mw_pose pose) {
    mw_skin *skin = collider->skin;
    int start = START_AS_BEFORE;
    if (skin->moves == 0) {
        start = START_AT_END;
        skin->from = pose;
    } else if (skin->met_move == 0 || skin->met_move == skin->moves) {
        start = START_AT_LAST_END;
        skin->from = collider->pose;
    }
    skin->moves++;
    collider->pose = pose;

    if (collider->context->backend == MW_BACKEND_OPENCL) {
        return move_on_device(collider->context, skin, start, positions, normals);
    }
    move_on_host(skin, start, positions->host, normals->host);
    return MW_OK;
}

void mw_collider_release_skin(mw_collider *collider) {
    mw_skin *skin = collider->skin;
    if (!skin) {
        return;
    }
    mw_primitives_release(&skin->primitives);
    mw_buffer_release(collider->context, &skin->surface);
    free(skin->paths.items);
    free(skin->normals.items);
    free(skin);
    collider->skin = NULL;
}

mw_status mw_skin_cut(const mw_skin *skin, double from, double to, mw_vec origin,
                      mw_reference_surface *surface, mw_error *error) {
    MW_TRY(mw_reference_surface_resize(surface, &skin->primitives, skin->vertex_count, error));
    for (size_t i = 0; i < skin->vertex_count; i++) {
        const mw_path_segment *whole = (const mw_path_segment *)skin->paths.items + i;
        mw_surface_paths(surface)[i] =
            (mw_path_segment){mw_subtract(mw_lerp(whole->from, whole->to, from), origin),
                              mw_subtract(mw_lerp(whole->from, whole->to, to), origin)};
    }
    return mw_reference_surface_fit(surface, error);
}
