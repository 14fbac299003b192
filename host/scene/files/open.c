#include "scene/scene.h"

#include "io/gltf/gltf.h"
#include "io/json.h"
#include "io/meshes/mesh_file.h"
#include "io/rigs/asset.h"
#include "io/volumes/detect.h"
#include "io/volumes/terrain_file.h"
#include "io/volumes/volume.h"
#include "scene/fields.h"
#include "scene/files/create.h"
#include "scene/files/examples.h"
#include "scene/files/open.h"
#include "scene/files/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_SCENE_FILE ((size_t)64 << 20)

/* Returns a scene of one object, which reads `path` through its field `field`. */
static json_t *lone_object(const char *type, const char *name, const char *field,
                           const char *path) {
    return json_pack("{s:[{s:s, s:s, s:o}]}", "objects", "type", type, "name", name, field,
                     json_string_nocheck(path));
}

static bool names_volume(const mw_scene_source *source) {
    if (!source->path) {
        return false;
    }
    return source->volume.dims[0] != 0 ||
           (!mw_is_terrain_file(source->path) && mw_is_volume_file(source->path));
}

/* A segmentation is shown as its parts, unless the options say what is inside. */
static json_t *lone_volume(const mw_scene_source *source) {
    json_t *root = lone_object("isosurface", "volume", "volume", source->path);
    json_t *entry = json_array_get(json_object_get(root, "objects"), 0);
    json_object_set_new(entry, "upright", json_true());
    mw_fields_write((const mw_param *[]){mw_volume_params}, 1, &source->volume, false, entry);

    const mw_volume_options *options = &source->volume;
    if (source->iso) {
        json_object_set_new(entry, "iso", json_real(*source->iso));
    } else if (mw_has_suffix(source->path, ".seg.nrrd") && isnan(options->label) &&
               !options->labels[0] && isnan(options->between[0]) &&
               options->inside == MW_INSIDE_ABOVE) {
        json_object_set_new(entry, "labels", json_string("all"));
    }
    return root;
}

static json_t *lone_character(const char *path) {
    json_t *root = lone_object("character", "model", "model", path);
    json_t *entry = json_array_get(json_object_get(root, "objects"), 0);
    json_object_set_new(entry, "layers", json_pack("[{}]"));
    return root;
}

static mw_status read_scene_file(const char *path, json_t **root, mw_error *error) {
    char *bytes = NULL;
    size_t size = 0;
    MW_TRY(mw_read_file(path, LARGEST_SCENE_FILE, &bytes, &size, error));

    const mw_status status = mw_parse_json(bytes, size, root, error);
    free(bytes);
    return status;
}

/* Gives the scene's JSON. `*name` is left alone for a file that becomes the scene's only object. */
static mw_status read_root(const mw_scene_source *source, const char **name, json_t **root,
                           mw_error *error) {
    const char *path = source->path;
    if (!path) {
        *name = source->example ? source->example : MW_SHOWCASE;
        return mw_example_read(*name, root, error);
    }

    if (names_volume(source)) {
        *root = lone_volume(source);
    } else if (mw_is_terrain_file(path)) {
        *root = lone_object("terrain", "terrain", "file", path);
    } else if (mw_gltf_is_animated(path)) {
        *root = lone_character(path);
    } else if (mw_is_model_file(path)) {
        *root = lone_object("sculpt", "model", "mesh", path);
    } else {
        *name = path;
        return read_scene_file(path, root, error);
    }
    return MW_OK;
}

/* Creates the scene, and starts it unless a saved state is going to take its place. */
static mw_status open_scene(mw_context *context, const mw_scene_source *source, mw_scene **scene) {
    const char *name = "";
    json_t *root = NULL;
    mw_status status = MW_OK;

    MW_TRY_OR_CLEAN_UP(read_root(source, &name, &root, &context->error));
    MW_TRY_OR_CLEAN_UP(mw_scene_create(context, name, root, source->resume ? NULL : source, scene));
    if (!source->resume) {
        status = mw_scene_start(*scene, NULL, source);
    }

clean_up:
    json_decref(root);
    return MW_WRAP_ERROR(status, &context->error, "%s%s", name, name[0] ? ": " : "");
}

static mw_status open_source(mw_context *context, const mw_scene_source *source, mw_scene **scene) {
    if (source->iso && !names_volume(source)) {
        return MW_FAIL(&context->error, MW_ERROR_ARGUMENT,
                       "--iso is for a volume; for an object of a scene, give --set NAME.iso=V");
    }

    const bool is_state =
        source->path && source->volume.dims[0] == 0 && mw_is_record_file(source->path);
    if (is_state && source->resume) {
        return MW_FAIL(&context->error, MW_ERROR_ARGUMENT,
                       "%s: it is a saved state itself, so it needs no --resume", source->path);
    }

    if (is_state) {
        return mw_scene_load(context, source->path, NULL, source, scene);
    }

    MW_TRY(open_scene(context, source, scene));
    if (!source->resume) {
        return MW_OK;
    }

    mw_scene *unstarted = *scene;
    *scene = NULL;
    const mw_status status = mw_scene_load(context, source->resume, unstarted, source, scene);
    mw_scene_destroy(unstarted);
    return status;
}

static mw_status drop_if_failed(mw_status status, mw_scene **scene) {
    if (status != MW_OK) {
        mw_scene_destroy(*scene);
        *scene = NULL;
    }
    return status;
}

mw_status mw_scene_open(mw_context *context, const mw_scene_source *source, mw_scene **scene) {
    *scene = NULL;
    return drop_if_failed(open_source(context, source, scene), scene);
}

mw_status mw_scene_open_json(mw_context *context, const char *home, json_t *root,
                             const mw_scene_source *source, mw_scene **scene) {
    MW_TRY(drop_if_failed(mw_scene_create(context, home, root, source, scene), scene));
    return drop_if_failed(mw_scene_start(*scene, NULL, source), scene);
}
