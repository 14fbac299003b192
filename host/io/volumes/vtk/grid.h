/* What VTK's two formats for images share. */
#ifndef MW_IO_VOLUMES_VTK_GRID_H
#define MW_IO_VOLUMES_VTK_GRID_H

#include "io/volumes/source.h"

typedef struct mw_vtk_grid {
    double extent[6]; /* The first and the last point along each axis. */
    double origin[3], spacing[3];
    double direction[9]; /* A matrix, row by row. */
} mw_vtk_grid;

mw_vtk_grid mw_vtk_default_grid(void);

/* Sets the volume's sides and transform. A cell's sample lies in its middle. */
mw_status mw_vtk_use_grid(const mw_vtk_grid *grid, bool of_cells, mw_volume *volume,
                          mw_error *error);

/* Fails for an array whose voxels are vectors. */
mw_status mw_vtk_refuse_components(const char *count, mw_error *error);

#endif
