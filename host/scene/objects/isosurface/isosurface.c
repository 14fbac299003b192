
#include "scene/objects/isosurface/isosurface.h"
#include "base/error.h"
#include "base/rotation.h"
#include "device/context.h"
#include "io/files.h"
#include "scene/scene.h"

#include <string.h>

mw_status mw_isosurface_open_volume(const mw_scene *scene, const mw_isosurface_settings *settings,
                                    mw_volume **volume) {
    char path[MW_PATH_SIZE];
    if (!settings->volume) {
        return mw_volume_open(NULL, &settings->options, volume, &scene->context->error);
    }

    MW_TRY(mw_name_beside(scene->path, settings->volume, path, &scene->context->error));
    return mw_volume_open(path, &settings->options, volume, &scene->context->error);
}

void mw_isosurface_place(const mw_isosurface_settings *settings, const mw_volume *volume,
                         double to_world[3][4]) {
    float upright[3] = {0, 0, 0};
    if (settings->upright) {
        upright[0] = -90;
        upright[1] = mw_anatomy_faces_y(volume->anatomy) ? 180 : 0;
    }

    for (int column = 0; column < 4; column++) {
        double v[3] = {to_world[0][column], to_world[1][column], to_world[2][column]};
        mw_rotate(upright, v);
        mw_rotate(settings->rotation, v);
        for (int axis = 0; axis < 3; axis++) {
            to_world[axis][column] =
                settings->scale * v[axis] + (column == 3 ? settings->position[axis] : 0);
        }
    }
}

void mw_isosurface_warn(void *object, const char *message) {
    char *warning = ((mw_object *)object)->warning;
    const size_t used = strlen(warning);
    snprintf(warning + used, sizeof((mw_object *)object)->warning - used, "%s%s",
             used > 0 ? "; " : "", message);
}
