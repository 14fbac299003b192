/* How an isosurface is drawn. */
#include <string.h>

#include "scene/objects/isosurface/isosurface.h"

/* Each part that is shown is a material. */
static void show_parts(const mw_isosurface_state *state, mw_appearance *out) {
    const mw_listed_part *listed = state->parts.items;
    for (size_t i = 0; i < state->parts.count; i++) {
        const mw_mesh_part *part = &state->labels.mesh.parts[i];
        mw_material *material = &state->materials[out->material_count];
        *material = (mw_material){.first_triangle = part->first_triangle,
                                  .triangle_count = part->triangle_count};
        memcpy(material->color, part->identity->color, sizeof material->color);
        out->material_count += listed[i].is_shown;
    }

    out->materials = state->materials;
    out->copies = 1;
    out->color[0] = out->color[1] = out->color[2] = 1;
    out->closed = out->is_glossy = true;
}

static void appearance(const mw_object *object, mw_appearance *out) {
    const mw_isosurface_settings *settings = object->settings;
    memcpy(out->color, settings->color, sizeof out->color);
    out->closed = settings->closed;
    if (object->parts) {
        show_parts(object->state, out);
    }
}

const mw_draw_part mw_isosurface_draw = {.appearance = appearance};
