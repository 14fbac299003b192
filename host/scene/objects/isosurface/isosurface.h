/* The surface of a volume at an iso value. */
#ifndef MW_SCENE_OBJECTS_ISOSURFACE_ISOSURFACE_H
#define MW_SCENE_OBJECTS_ISOSURFACE_ISOSURFACE_H

#include "base/params.h"
#include "io/volume_to_mesh/labels.h"
#include "io/volumes/volume.h"
#include "scene/parts/draw.h"
#include "scene/parts/export.h"
#include "scene/parts/panel.h"

typedef struct mw_isosurface_settings {
    mw_volume_options options;
    char *volume;
    double iso;
    int smooth;
    bool closed, upright;
    float position[3];
    float rotation[3];
    float scale;
    float color[3];
    char ride[MW_NAME_SIZE];
} mw_isosurface_settings;

typedef struct mw_isosurface_state {
    mw_volume *volume;
    mw_isosurface *surface;
    double extracted; /* The iso value of the present mesh. */
    mw_levels levels;

    /* Instead of `surface`, if each label is a part. */
    mw_label_mesh labels; /* Only its parts are kept on the host. */
    mw_buffer positions, normals, indices;
    mw_list parts;          /* Of mw_listed_part. */
    mw_material *materials; /* Of the parts that are shown. */
    mw_context *context;
} mw_isosurface_state;

/* Opens the volume that the settings name, or the built-in one. */
mw_status mw_isosurface_open_volume(const mw_scene *scene, const mw_isosurface_settings *settings,
                                    mw_volume **volume);

/* Applies the settings' placement to a transform of the volume. */
void mw_isosurface_place(const mw_isosurface_settings *settings, const mw_volume *volume,
                         double to_world[3][4]);

/* Adds to the object's warning. */
void mw_isosurface_warn(void *object, const char *message);

/* Meshes the labels of the open volume as parts, and puts them on the device. */
mw_status mw_isosurface_start_parts(mw_context *context, mw_object *object);

void mw_isosurface_stop_parts(mw_isosurface_state *state);

/* The type, from object.c, and its optional parts, each from the file of its name. */
extern const mw_object_type mw_isosurface_type;
extern const mw_draw_part mw_isosurface_draw;
extern const mw_export_part mw_isosurface_export;

#endif
