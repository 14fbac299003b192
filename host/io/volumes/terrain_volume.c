/* A saved terrain as a volume, whose values are depths in metres. */
#include "base/error.h"
#include "io/volumes/readers.h"
#include "io/volumes/terrain_file.h"
#include "kernels/collision/args.h"
#include "systems/collision/reference.h"
#include "systems/terrain/params.h"

#include <stdlib.h>
#include <string.h>

static void release(void *state) {
    mw_terrain_snapshot_release(state);
    free(state);
}

static mw_status read_planes(mw_volume *volume, int first, int count, void *stored,
                             mw_error *error) {
    (void)error;
    const mw_terrain_snapshot *snapshot = volume->state;
    const mw_field_args field = mw_terrain_field(&snapshot->def);
    int16_t *out = stored;
    for (int z = first; z < first + count; z++) {
        for (int y = 0; y < volume->dims[1]; y++) {
            for (int x = 0; x < volume->dims[0]; x++) {
                *out++ = (int16_t)mw_field_sample(&field, snapshot->pages, snapshot->bricks,
                                                  (const int[]){x, y, z});
            }
        }
    }
    return MW_OK;
}

mw_status mw_terrain_volume_open(mw_volume *volume, mw_error *error) {
    mw_terrain_snapshot *snapshot = volume->state = calloc(1, sizeof *snapshot);
    if (!snapshot) {
        return MW_OUT_OF_MEMORY(error);
    }
    volume->release = release;
    volume->read = read_planes;

    mw_ground ground;
    const mw_status status = mw_terrain_file_read(volume->path, snapshot, &ground, error);
    free(ground.heights);
    MW_TRY(status);

    const mw_isosurface_def surface = mw_terrain_surface_def(&snapshot->def);
    memcpy(volume->to_world, surface.to_world, sizeof volume->to_world);
    volume->scalar = MW_INT16;
    volume->slope = (double)snapshot->def.voxel / FIELD_UNIT;
    volume->own_iso = 0;
    volume->coordinates = (mw_coordinates){.unit = MW_UNIT_M};
    volume->own_closed = snapshot->def.closed;
    return mw_volume_set_dims(
        volume, (const double[]){surface.dims[0], surface.dims[1], surface.dims[2]}, 1, error);
}
