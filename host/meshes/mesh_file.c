#include "formats/mesh_file.h"

mw_status mw_save_geometry(mw_context *context, const mw_geometry *geometry, const char *path) {
    mw_mesh mesh;
    mw_output output;
    MW_TRY(mw_mesh_map(context, geometry, &mesh));

    mw_status status = mw_output_open(&output, path, &context->error);
    if (status == MW_OK) {
        status = mw_output_close(&output, mw_write_ply(&output, &mesh, &context->error),
                                 &context->error);
    }
    return mw_mesh_unmap(context, geometry, &mesh, status);
}
