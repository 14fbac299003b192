#include "io/volumes/vtk/grid.h"

#include <math.h>

mw_vtk_grid mw_vtk_default_grid(void) {
    return (mw_vtk_grid){.spacing = {1, 1, 1}, .direction = {1, 0, 0, 0, 1, 0, 0, 0, 1}};
}

mw_status mw_vtk_use_grid(const mw_vtk_grid *grid, bool of_cells, mw_volume *volume,
                          mw_error *error) {
    double dims[3];
    for (size_t axis = 0; axis < 3; axis++) {
        const double cells = grid->extent[2 * axis + 1] - grid->extent[2 * axis];
        dims[axis] = of_cells && cells > 0 ? cells : cells + 1;
    }

    for (size_t row = 0; row < 3; row++) {
        double *out = volume->to_world[row];
        out[3] = grid->origin[row];
        for (size_t axis = 0; axis < 3; axis++) {
            out[axis] = grid->direction[3 * row + axis] * grid->spacing[axis];
            out[3] += out[axis] * (grid->extent[2 * axis] + (of_cells ? 0.5 : 0));
        }
    }
    return mw_volume_set_dims(volume, dims, 1, error);
}

mw_status mw_vtk_refuse_components(const char *count, mw_error *error) {
    return MW_FAIL(error, MW_ERROR_FILE,
                   "each voxel holds %.20s components, such as colours, and a surface needs one "
                   "number",
                   count);
}
