/* An isosurface whose volume's labels are each a part. */
#include "scene/objects/isosurface/isosurface.h"

#include "device/buffer.h"

#include <stdlib.h>

/* The placement only turns and scales, so it serves for normals too. */
static void place_vertices(const mw_isosurface_settings *settings, const mw_volume *volume,
                           const mw_mesh *mesh) {
    double m[3][4] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}};
    mw_isosurface_place(settings, volume, m);
    for (size_t i = 0; i < 3 * mesh->vertex_count; i += 3) {
        const mw_vec position = mw_vec_load(mesh->positions + i);
        const mw_vec normal = mw_vec_load(mesh->normals + i);
        for (size_t row = 0; row < 3; row++) {
            const mw_vec axis = {m[row][0], m[row][1], m[row][2]};
            mesh->positions[i + row] = (float)(mw_dot(axis, position) + m[row][3]);
            mesh->normals[i + row] = (float)(mw_dot(axis, normal) / settings->scale);
        }
    }
}

static mw_status upload(mw_isosurface_state *state) {
    mw_mesh *mesh = &state->labels.mesh;
    for (const mw_mesh_part *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        for (size_t i = 0; i < 3 * part->triangle_count; i++) {
            mesh->indices[3 * part->first_triangle + i] += (uint32_t)part->first_vertex;
        }
    }

    const size_t size = 3 * sizeof(float) * mesh->vertex_count;
    state->positions.drawn = state->normals.drawn = state->indices.drawn = true;
    MW_TRY(mw_buffer_upload(state->context, &state->positions, size, mesh->positions));
    MW_TRY(mw_buffer_upload(state->context, &state->normals, size, mesh->normals));
    MW_TRY(mw_buffer_upload(state->context, &state->indices,
                            3 * sizeof(uint32_t) * mesh->triangle_count, mesh->indices));

    free(mesh->positions);
    free(mesh->normals);
    free(mesh->indices);
    mesh->positions = mesh->normals = NULL;
    mesh->indices = NULL;
    return MW_OK;
}

mw_status mw_isosurface_start_parts(mw_context *context, mw_object *object) {
    const mw_isosurface_settings *settings = object->settings;
    mw_isosurface_state *state = object->state;
    const mw_mesh *mesh = &state->labels.mesh;
    mw_mesher_job job = mw_mesher_defaults();
    job.smooth = settings->smooth;
    job.warn = mw_isosurface_warn;
    job.listener = object;

    state->context = context;
    MW_TRY(mw_mesh_labels(context, state->volume, &job, &state->labels));
    object->milliseconds = state->labels.extract_ms;
    place_vertices(settings, state->volume, mesh);
    MW_TRY(upload(state));

    state->materials = calloc(mesh->part_count, sizeof *state->materials);
    if (!state->materials) {
        return MW_OUT_OF_MEMORY(&context->error);
    }
    for (size_t i = 0; i < mesh->part_count; i++) {
        const mw_listed_part part = {mesh->parts[i].identity, .is_shown = true};
        MW_TRY(mw_list_append(&state->parts, &part, sizeof part, &context->error));
    }
    object->parts = &state->parts;
    return MW_OK;
}

void mw_isosurface_stop_parts(mw_isosurface_state *state) {
    if (!state->context) {
        return;
    }
    mw_buffer_release(state->context, &state->positions);
    mw_buffer_release(state->context, &state->normals);
    mw_buffer_release(state->context, &state->indices);
    mw_label_mesh_release(&state->labels);
    free(state->parts.items);
    free(state->materials);
}
