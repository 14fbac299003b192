#include "io/meshes/mesh_file.h"

#include "geometry/mesh_map.h"
#include "io/meshes/glb.h"
#include "io/meshes/obj.h"
#include "io/meshes/ply.h"
#include "io/meshes/stl.h"
#include "io/meshes/three_mf.h"

static const struct {
    const char *suffix;
    mw_mesh_writer *writer;
    bool holds_parts;
} formats[] = {{".ply", mw_write_ply, false},
               {".stl", mw_write_stl, false},
               {".obj", mw_write_obj, true},
               {".glb", mw_write_glb, true},
               {".3mf", mw_write_3mf, true}};

mw_status mw_find_mesh_writer(const char *path, mw_mesh_writer **writer, mw_error *error) {
    if (mw_is_null_device(path)) {
        *writer = mw_write_ply;
        return MW_OK;
    }

    for (size_t i = 0; i < MW_COUNT(formats); i++) {
        if (mw_has_suffix(path, formats[i].suffix)) {
            *writer = formats[i].writer;
            return MW_OK;
        }
    }
    return MW_FAIL(error, MW_ERROR_ARGUMENT,
                   "%s: a mesh's name must end in .ply, .stl, .obj, .glb or .3mf", path);
}

bool mw_format_holds_parts(const char *path) {
    for (size_t i = 0; i < MW_COUNT(formats); i++) {
        if (mw_has_suffix(path, formats[i].suffix)) {
            return formats[i].holds_parts;
        }
    }
    return mw_is_null_device(path);
}

mw_status mw_save_mesh(const mw_mesh *mesh, const char *path, mw_error *error) {
    mw_mesh_writer *write = NULL;
    mw_output output;
    MW_TRY(mw_find_mesh_writer(path, &write, error));
    MW_TRY(mw_output_open(&output, path, error));
    return mw_output_close(&output, write(&output, mesh, error), error);
}

mw_status mw_save_geometry(mw_context *context, const mw_geometry *geometry, const char *path) {
    mw_mesh mesh;
    MW_TRY(mw_mesh_map(context, geometry, &mesh));
    if (mw_has_suffix(path, ".3mf")) {
        mesh.coordinates.unit = MW_UNIT_M; /* It would otherwise mean millimetres. */
    }
    return mw_mesh_unmap(context, geometry, &mesh, mw_save_mesh(&mesh, path, &context->error));
}

bool mw_is_model_file(const char *path) {
    static const char *const suffixes[] = {".obj", ".ply", ".stl", ".glb", ".gltf",
                                           ".fbx", ".dae", ".off", ".3mf"};
    bool known = false;
    for (size_t i = 0; i < MW_COUNT(suffixes); i++) {
        known = known || mw_has_suffix(path, suffixes[i]);
    }
    return known;
}
