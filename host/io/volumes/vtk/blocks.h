/* The binary form of an array in VTK's XML files: some numbers that give its size, and then its
 * bytes, either whole or in compressed blocks. Both may be in base64. */
#ifndef MW_IO_VOLUMES_VTK_BLOCKS_H
#define MW_IO_VOLUMES_VTK_BLOCKS_H

#include "io/volumes/source.h"

typedef struct mw_vtk_blocks_def {
    uint64_t start;   /* Of the text of the element that holds it. */
    bool is_appended; /* It lies `offset` bytes after the underscore there. */
    uint64_t offset;
    bool is_base64, is_compressed;
    size_t number_size;
} mw_vtk_blocks_def;

/* Checks that the array holds the volume's samples, and sets the volume's `read`. */
mw_status mw_vtk_use_blocks(mw_volume *volume, const mw_vtk_blocks_def *def, mw_error *error);

#endif
