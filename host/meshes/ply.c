#include "formats/mesh_file.h"

#include <string.h>

enum {
    BATCH = 8192,
    TRIPLE = 12
};

mw_status mw_write_ply(mw_output *output, const mw_mesh *mesh, mw_error *error) {
    (void)error;
    mw_output_print(output,
                    "ply\nformat binary_little_endian 1.0\nelement vertex %zu\n"
                    "property float x\nproperty float y\nproperty float z\n",
                    mesh->vertex_count);
    if (mesh->normals) {
        mw_output_print(output,
                        "property float nx\nproperty float ny\nproperty float nz\n"
                        "element face %zu\nproperty list uchar %s vertex_indices\n",
                        mesh->triangle_count, mesh->vertex_count > INT32_MAX ? "uint" : "int");
    }
    mw_output_print(output, "end_header\n");

    unsigned char batch[BATCH * 2 * TRIPLE];
    for (size_t first = 0; first < mesh->vertex_count; first += BATCH) {
        unsigned char *out = batch;
        for (size_t i = first; i < first + BATCH && i < mesh->vertex_count; i++) {
            memcpy(out, mesh->positions + 3 * i, TRIPLE);
            out += TRIPLE;
            if (mesh->normals) {
                memcpy(out, mesh->normals + 3 * i, TRIPLE);
                out += TRIPLE;
            }
        }
        mw_output_write(output, batch, (size_t)(out - batch));
    }
    for (size_t first = 0; first < mesh->triangle_count; first += BATCH) {
        unsigned char *out = batch;
        for (size_t i = first; i < first + BATCH && i < mesh->triangle_count; i++) {
            *out++ = 3;
            memcpy(out, mesh->indices + 3 * i, TRIPLE);
            out += TRIPLE;
        }
        mw_output_write(output, batch, (size_t)(out - batch));
    }
    return MW_OK;
}
