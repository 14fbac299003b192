#include "io/meshes/obj.h"
#include "io/meshes/encode.h"

#include <stb_sprintf.h>

/* Nine digits are enough to read a float back exactly. */
static char *put_position(const mw_mesh *mesh, size_t index, char *out) {
    const float *p = mesh->positions + 3 * index;
    return out + stbsp_sprintf(out, "v %.9g %.9g %.9g\n", p[0], p[1], p[2]);
}

static char *put_normal(const mw_mesh *mesh, size_t index, char *out) {
    const float *n = mesh->normals + 3 * index;
    return out + stbsp_sprintf(out, "vn %.6f %.6f %.6f\n", n[0], n[1], n[2]);
}

static char *put_uv(const mw_mesh *mesh, size_t index, char *out) {
    return out +
           stbsp_sprintf(out, "vt %.9g %.9g\n", mesh->uvs[2 * index], mesh->uvs[2 * index + 1]);
}

/* The mesh is a view of a part, and its `parts` says where that lies in the file. */
static char *put_face(const mw_mesh *mesh, size_t index, char *out) {
    const uint32_t first = (uint32_t)mesh->parts->first_vertex + 1;
    const uint32_t a = mesh->indices[3 * index] + first;
    const uint32_t b = mesh->indices[3 * index + 1] + first;
    const uint32_t c = mesh->indices[3 * index + 2] + first;
    if (mesh->uvs) {
        return out +
               stbsp_sprintf(out, "f %u/%u/%u %u/%u/%u %u/%u/%u\n", a, a, a, b, b, b, c, c, c);
    }
    return out + stbsp_sprintf(out, "f %u//%u %u//%u %u//%u\n", a, a, b, b, c, c);
}

/* The colour after the position is an extension that Blender, MeshLab and VTK read. */
static char *put_point(const mw_mesh *mesh, size_t index, char *out) {
    const uint8_t *color = mesh->colors + 4 * index;
    out = put_position(mesh, index, out) - 1;
    return out + stbsp_sprintf(out, " %.4g %.4g %.4g\n", color[0] / 255.0, color[1] / 255.0,
                               color[2] / 255.0);
}

static char *put_point_element(const mw_mesh *mesh, size_t index, char *out) {
    (void)mesh;
    return out + stbsp_sprintf(out, "p %u\n", (unsigned)index + 1);
}

static mw_status write_materials(const char *path, const mw_mesh *mesh, mw_error *error) {
    mw_output output;
    MW_TRY(mw_output_open(&output, path, error));
    for (size_t i = 0; i < mesh->part_count; i++) {
        const mw_part_identity *identity = mesh->parts[i].identity;
        char color[64];
        stbsp_sprintf(color, "%.6g %.6g %.6g", identity->color[0], identity->color[1],
                      identity->color[2]);
        mw_output_print(&output, "newmtl label_%s\nKd %s\n", identity->label, color);
    }
    return mw_output_close(&output, MW_OK, error);
}

/* A backslash at the end of a line would join the next one to it. */
static void name_object(mw_output *output, const mw_part_identity *identity) {
    const bool ends_badly = identity->name[strlen(identity->name) - 1] == '\\';
    mw_output_print(output, "o %s%s\nusemtl label_%s\n", identity->name, ends_badly ? "_" : "",
                    identity->label);
}

static void write_part(mw_output *output, const mw_mesh *mesh, size_t index) {
    mw_mesh_part part = mw_mesh_part_at(mesh, index);
    mw_mesh view = mw_mesh_of_part(mesh, index);
    view.parts = &part;
    if (part.identity) {
        name_object(output, part.identity);
    }

    mw_write_records(output, &view, view.vertex_count, put_position, 0, 0.3);
    mw_write_records(output, &view, view.vertex_count, put_normal, 0.3, 0.6);
    mw_write_records(output, &view, view.uvs ? view.vertex_count : 0, put_uv, 0.6, 0.6);
    mw_write_records(output, &view, view.triangle_count, put_face, 0.6, 1);
}

mw_status mw_write_obj(mw_output *output, const mw_mesh *mesh, mw_error *error) {
    if (mesh->colors) {
        mw_write_records(output, mesh, mesh->vertex_count, put_point, 0, 0.8);
        mw_write_records(output, mesh, mesh->vertex_count, put_point_element, 0.8, 1);
        return MW_OK;
    }

    const mw_coordinates_note note = mw_note_coordinates(mesh->coordinates);
    if (note.text[0]) {
        mw_output_print(output, "#%s\n", note.text);
    }
    char materials[MW_PATH_SIZE];
    const bool has_materials = mesh->parts && output->target[0];
    if (has_materials) {
        snprintf(materials, sizeof materials, "%.*smtl", (int)strlen(output->name) - 3,
                 output->name);
        mw_output_print(output, "mtllib %s\n", mw_base_name(materials));
    }

    for (size_t i = 0; i < mw_mesh_part_count(mesh); i++) {
        write_part(output, mesh, i);
    }
    if (has_materials && !output->failure) {
        return write_materials(materials, mesh, error);
    }
    return MW_OK;
}
