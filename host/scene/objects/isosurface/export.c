/* How an isosurface is written to files. */
#include "io/volume_to_mesh/mesher.h"
#include "scene/objects/isosurface/isosurface.h"
#include "scene/scene.h"

#include <stdlib.h>

/* Writes what `mesh` would: the file's own coordinates, and not the scene's. */
static mw_status export_file(mw_scene *scene, mw_object *object, const char *path) {
    const mw_isosurface_settings *settings = object->settings;
    mw_mesher_job job = mw_mesher_defaults();
    job.output = path;
    job.iso = settings->iso;
    job.closed = settings->closed;
    job.smooth = object->parts ? settings->smooth : 0;

    mw_volume *volume = NULL;
    mw_mesher_result result;
    MW_TRY(mw_isosurface_open_volume(scene, settings, &volume));
    const mw_status status = mw_mesher_run(scene->context, volume, &job, &result);
    free(result.parts.items);
    mw_volume_close(volume);
    return status;
}

const mw_export_part mw_isosurface_export = {.write_file = export_file};
