#include "io/meshes/stl.h"

#include "geometry/measure.h"
#include "io/meshes/encode.h"

static char *put_facet(const mw_mesh *mesh, size_t index, char *out) {
    double normal[3];
    const double twice_area = mw_mesh_triangle_normal(mesh, index, normal);
    const double scale = twice_area > 0 ? 1 / twice_area : 0;
    out = mw_put_triple(out,
                        (const float[]){(float)(normal[0] * scale), (float)(normal[1] * scale),
                                        (float)(normal[2] * scale)},
                        0);

    for (size_t corner = 0; corner < 3; corner++) {
        out = mw_put_triple(out, mesh->positions, mesh->indices[3 * index + corner]);
    }
    out[0] = out[1] = 0;
    return out + 2;
}

mw_status mw_write_stl(mw_output *output, const mw_mesh *mesh, mw_error *error) {
    if (mesh->triangle_count > UINT32_MAX) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "%s: STL holds at most %s triangles, and the mesh has %s; write PLY",
                       output->name, mw_grouped(UINT32_MAX).text,
                       mw_grouped(mesh->triangle_count).text);
    }

    /* The title must not start with "solid", or readers take the file for ASCII STL. */
    const uint32_t count = (uint32_t)mesh->triangle_count;
    mw_output_print(output, "Binary STL from Marchwind%-55s",
                    mw_note_coordinates(mesh->coordinates).text);
    mw_output_write(output, &count, sizeof count);
    mw_write_records(output, mesh, count, put_facet, 0, 1);
    return MW_OK;
}
