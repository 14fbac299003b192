/* A scene as a PNG file. */
#ifndef MW_RENDER_PICTURE_H
#define MW_RENDER_PICTURE_H

#include "render/renderer.h"

/* Leaves the drawn buffers with the kernels. */
mw_status mw_write_picture(mw_renderer *renderer, mw_sharing *sharing, mw_scene *scene,
                           mw_camera *camera, const int size[2], const char *path);

#endif
