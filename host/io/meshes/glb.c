#include "io/meshes/glb.h"

#include "geometry/measure.h"
#include "io/json.h"
#include "io/meshes/encode.h"

#include <math.h>
#include <stdlib.h>

enum {
    FLOAT = 5126,
    UNSIGNED_INT = 5125,
    ARRAY_BUFFER = 34962,
    ELEMENT_ARRAY_BUFFER = 34963
};
enum {
    FILE_HEADER = 12,
    CHUNK_HEADER = 8
};

/* The buffer's views, and the order of a part's accessors. */
enum {
    POSITIONS,
    NORMALS,
    INDICES,
    UVS
};

static char *put_position(const mw_mesh *mesh, size_t index, char *out) {
    return mw_put_triple(out, mesh->positions, index);
}

static char *put_normal(const mw_mesh *mesh, size_t index, char *out) {
    return mw_put_triple(out, mesh->normals, index);
}

static char *put_triangle(const mw_mesh *mesh, size_t index, char *out) {
    return mw_put_triple(out, mesh->indices, index);
}

/* In glTF, V runs downward. */
static char *put_uv(const mw_mesh *mesh, size_t index, char *out) {
    memcpy(out, (const float[]){mesh->uvs[2 * index], 1 - mesh->uvs[2 * index + 1]}, 8);
    return out + 8;
}

static size_t uv_bytes(const mw_mesh *mesh) {
    return mesh->uvs ? 8 * mesh->vertex_count : 0;
}

/* Appends an item to one of the root's lists, and returns its index. */
static json_int_t append(json_t *root, const char *list, json_t *item) {
    if (!json_object_get(root, list)) {
        json_object_set_new(root, list, json_array());
    }
    json_array_append_new(json_object_get(root, list), item);
    return (json_int_t)json_array_size(json_object_get(root, list)) - 1;
}

/* Accessors that share a view of vertices need its stride. */
static void add_views(json_t *root, const mw_mesh *mesh) {
    const size_t sizes[] = {[POSITIONS] = 12 * mesh->vertex_count,
                            [NORMALS] = 12 * mesh->vertex_count,
                            [INDICES] = 12 * mesh->triangle_count,
                            [UVS] = uv_bytes(mesh)};
    size_t offset = 0;
    for (size_t i = 0; i < MW_COUNT(sizes) && sizes[i] > 0; offset += sizes[i++]) {
        json_t *view = json_pack("{s:i, s:I, s:I, s:i}", "buffer", 0, "byteOffset",
                                 (json_int_t)offset, "byteLength", (json_int_t)sizes[i], "target",
                                 i == INDICES ? ELEMENT_ARRAY_BUFFER : ARRAY_BUFFER);
        if (mesh->parts && i != INDICES) {
            json_object_set_new(view, "byteStride", json_integer(12));
        }
        append(root, "bufferViews", view);
    }
    append(root, "buffers", json_pack("{s:I}", "byteLength", (json_int_t)offset));
}

static json_t *accessor(int view, size_t first, size_t count, const char *type) {
    return json_pack("{s:i, s:I, s:i, s:I, s:s}", "bufferView", view, "byteOffset",
                     12 * (json_int_t)first, "componentType",
                     view == INDICES ? UNSIGNED_INT : FLOAT, "count", (json_int_t)count, "type",
                     type);
}

static double to_linear(double srgb) {
    return srgb <= 0.04045 ? srgb / 12.92 : pow((srgb + 0.055) / 1.055, 2.4);
}

/* A mesh without a colour gets a material too, because glTF's default one is metal. */
static json_t *make_material(const mw_part_identity *identity) {
    if (!identity) {
        return json_pack("{s:{s:i}}", "pbrMetallicRoughness", "metallicFactor", 0);
    }
    const float *color = identity->color;
    return json_pack("{s:s, s:{s:[fffi], s:i, s:f}}", "name", identity->name,
                     "pbrMetallicRoughness", "baseColorFactor", to_linear(color[0]),
                     to_linear(color[1]), to_linear(color[2]), 1, "metallicFactor", 0,
                     "roughnessFactor", 0.5);
}

static json_t *make_primitive(json_t *root, const mw_mesh *mesh, size_t index) {
    const mw_mesh_part part = mw_mesh_part_at(mesh, index);
    const mw_mesh view = mw_mesh_of_part(mesh, index);
    const mw_bounds bounds = mw_mesh_measure(&view).bounds;
    json_t *positions = accessor(POSITIONS, part.first_vertex, part.vertex_count, "VEC3");
    json_object_set_new(positions, "min", mw_json_triple(bounds.min));
    json_object_set_new(positions, "max", mw_json_triple(bounds.max));

    const json_int_t first = append(root, "accessors", positions);
    append(root, "accessors", accessor(NORMALS, part.first_vertex, part.vertex_count, "VEC3"));
    append(root, "accessors",
           accessor(INDICES, part.first_triangle, 3 * part.triangle_count, "SCALAR"));
    json_t *attributes = json_pack("{s:I, s:I}", "POSITION", first, "NORMAL", first + NORMALS);
    if (mesh->uvs) {
        json_object_set_new(
            attributes, "TEXCOORD_0",
            json_integer(append(root, "accessors", accessor(UVS, 0, part.vertex_count, "VEC2"))));
    }
    return json_pack("{s:o, s:I, s:I}", "attributes", attributes, "indices", first + INDICES,
                     "material", append(root, "materials", make_material(part.identity)));
}

/* glTF is in metres, with Y up and the front toward +Z. The matrix is given by columns. */
static void add_transform(json_t *node, mw_coordinates coordinates) {
    const double size = mw_unit_metres(coordinates.unit);
    if (!coordinates.is_z_up) {
        if (size != 1) {
            json_object_set_new(node, "scale", mw_json_triple((const double[]){size, size, size}));
        }
        return;
    }

    const bool faces_y = mw_anatomy_faces_y(coordinates.anatomy);
    json_object_set_new(node, "matrix",
                        json_pack("[fiii iifi ifii iiii]",
                                  coordinates.anatomy == MW_ANATOMY_RAS ? -size : size, 0, 0, 0, 0,
                                  0, faces_y ? size : -size, 0, 0, size, 0, 0, 0, 0, 0, 1));
}

/* The root node holds a plain mesh itself, and has a child for each part. */
static void add_nodes(json_t *root, const mw_mesh *mesh) {
    json_t *top = json_object();
    append(root, "nodes", top);
    add_transform(top, mesh->coordinates);

    for (size_t i = 0; i < mw_mesh_part_count(mesh); i++) {
        json_t *own = json_pack("{s:[o]}", "primitives", make_primitive(root, mesh, i));
        const json_int_t number = append(root, "meshes", own);
        if (!mesh->parts) {
            json_object_set_new(top, "mesh", json_integer(number));
            return;
        }
        const char *name = mesh->parts[i].identity->name;
        json_object_set_new(own, "name", json_string(name));
        append(top, "children",
               json_integer(
                   append(root, "nodes", json_pack("{s:s, s:I}", "name", name, "mesh", number))));
    }
}

/* Returns the JSON chunk, for the caller to free. */
static char *make_json(const mw_mesh *mesh) {
    json_t *root = json_pack("{s:{s:s, s:s}, s:i, s:[{s:[i]}]}", "asset", "version", "2.0",
                             "generator", "Marchwind", "scene", 0, "scenes", "nodes", 0);
    add_views(root, mesh);
    add_nodes(root, mesh);

    char *text = json_dumps(root, JSON_COMPACT);
    json_decref(root);
    return text;
}

static void put_chunk_header(mw_output *output, size_t size, const char name[4]) {
    mw_output_write(output, &(uint32_t){(uint32_t)size}, 4);
    mw_output_write(output, name, 4);
}

mw_status mw_write_glb(mw_output *output, const mw_mesh *mesh, mw_error *error) {
    if (mesh->triangle_count == 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "%s: the mesh is empty, which GLB cannot hold",
                       output->name);
    }

    const size_t vertex_bytes = 12 * mesh->vertex_count;
    const size_t data_size = 2 * vertex_bytes + 12 * mesh->triangle_count + uv_bytes(mesh);
    char *text = make_json(mesh);
    if (!text) {
        return MW_OUT_OF_MEMORY(error);
    }

    const size_t text_size = mw_round_up(strlen(text), 4);
    const size_t size = FILE_HEADER + 2 * CHUNK_HEADER + text_size + data_size;
    if (size > UINT32_MAX) {
        free(text);
        return MW_FAIL(error, MW_ERROR_FILE,
                       "%s: GLB holds at most 4 GiB, and the mesh takes %s bytes; write PLY",
                       output->name, mw_grouped(size).text);
    }

    mw_output_write(output, "glTF", 4);
    mw_output_write(output, (const uint32_t[]){2, (uint32_t)size}, 8);
    put_chunk_header(output, text_size, "JSON");
    mw_output_print(output, "%-*s", (int)text_size, text);
    free(text);

    put_chunk_header(output, data_size, "BIN");
    mw_write_records(output, mesh, mesh->vertex_count, put_position, 0, 0.25);
    mw_write_records(output, mesh, mesh->vertex_count, put_normal, 0.25, 0.5);
    mw_write_records(output, mesh, mesh->triangle_count, put_triangle, 0.5, 1);
    mw_write_records(output, mesh, mesh->uvs ? mesh->vertex_count : 0, put_uv, 1, 1);
    return MW_OK;
}
