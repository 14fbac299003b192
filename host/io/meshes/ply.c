#include "io/meshes/ply.h"
#include "io/meshes/encode.h"

char *mw_ply_vertex(const mw_mesh *mesh, size_t index, uint64_t earlier, char *out) {
    char *end = mw_put_triple(out, mesh->positions, index);

    /* Assimp 5.2 crashes if the data begin with a line feed, so change the last bit of that one
     * float. */
    if (earlier + index == 0 && *out == '\n') {
        ++*out;
    }
    if (mesh->colors) {
        memcpy(end, mesh->colors + 4 * index, 4);
        memcpy(end + 4, mesh->sizes + index, sizeof(float));
        return mw_put_triple(end + 8, mesh->velocities, index);
    }

    if (mesh->normals) {
        end = mw_put_triple(end, mesh->normals, index);
    }
    if (mesh->uvs) {
        end = mw_put_uv(end, mesh, index);
    }
    return end;
}

static void swap_triples(float *values, size_t other) {
    for (size_t axis = 0; axis < 3; axis++) {
        const float first = values[axis];
        values[axis] = values[3 * other + axis];
        values[3 * other + axis] = first;
    }
}

void mw_ply_choose_first_vertex(const mw_mesh *mesh) {
    uint32_t other = 0;
    while (other + 1 < mesh->vertex_count &&
           *(const char *)(mesh->positions + 3 * (size_t)other) == '\n') {
        other++;
    }
    if (other == 0) {
        return;
    }

    swap_triples(mesh->positions, other);
    swap_triples(mesh->normals, other);
    for (uint32_t *index = mesh->indices; index < mesh->indices + 3 * mesh->triangle_count;
         index++) {
        if (*index == 0 || *index == other) {
            *index = other - *index;
        }
    }
}

char *mw_ply_face(const mw_mesh *mesh, size_t index, uint64_t earlier, char *out) {
    uint32_t corners[3];
    for (size_t i = 0; i < 3; i++) {
        corners[i] = mesh->indices[3 * index + i] + (uint32_t)earlier;
    }
    *out = 3;
    return mw_put_triple(out + 1, corners, 0);
}

size_t mw_ply_header(const mw_mesh *mesh, char out[MW_PLY_HEADER_SIZE]) {
    char surface[256] = "";
    if (mesh->normals) {
        snprintf(surface, sizeof surface,
                 "property float nx\nproperty float ny\nproperty float nz\n%s"
                 "element face %zu\nproperty list uchar %s vertex_indices\n",
                 mesh->uvs ? "property float s\nproperty float t\n" : "", mesh->triangle_count,
                 mesh->vertex_count > INT32_MAX ? "uint" : "int");
    }

    const char *styles =
        "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty uchar alpha\n"
        "property float size\nproperty float vx\nproperty float vy\nproperty float vz\n";
    char comment[64] = "";
    const mw_coordinates_note note = mw_note_coordinates(mesh->coordinates);
    if (note.text[0]) {
        snprintf(comment, sizeof comment, "comment%s\n", note.text);
    }
    return (size_t)snprintf(
        out, MW_PLY_HEADER_SIZE,
        "ply\nformat binary_little_endian 1.0\n%selement vertex %zu\n"
        "property float x\nproperty float y\nproperty float z\n%s%send_header\n",
        comment, mesh->vertex_count, mesh->colors ? styles : "", surface);
}

static char *put_vertex(const mw_mesh *mesh, size_t index, char *out) {
    return mw_ply_vertex(mesh, index, 0, out);
}

static char *put_face(const mw_mesh *mesh, size_t index, char *out) {
    return mw_ply_face(mesh, index, 0, out);
}

mw_status mw_write_ply(mw_output *output, const mw_mesh *mesh, mw_error *error) {
    (void)error;
    char header[MW_PLY_HEADER_SIZE];
    mw_output_write(output, header, mw_ply_header(mesh, header));
    mw_write_records(output, mesh, mesh->vertex_count, put_vertex, 0, 0.5);
    mw_write_records(output, mesh, mesh->triangle_count, put_face, 0.5, 1);
    return MW_OK;
}
