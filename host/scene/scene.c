#include "scene/scene.h"

#include "compute/embedded.h"
#include "formats/files.h"
#include "meshes/mesh_file.h"
#include "meshes/model.h"

#include "scene/fields.h"
#include "volumes/terrain_file.h"

#include <math.h>
#include <stdlib.h>

#define LARGEST_SCENE_FILE ((size_t)64 << 20)

extern const mw_embedded_file mw_example_files[];

const mw_object_type *const mw_object_types[] = {
    &mw_isosurface_type, &mw_terrain_type, &mw_sculpt_type, &mw_cloth_type, &mw_emitter_type, NULL};

static mw_status start_objects(mw_scene *scene) {
    for (int i = 0; i < scene->object_count; i++) {
        const mw_status status = scene->objects[i].type->start(scene, &scene->objects[i]);
        MW_TRY(scene->path[0] ? MW_LOCATE(status, &scene->context->error, "objects[%d]%s", i,
                                          status == MW_ERROR_ARGUMENT ? "." : ": ")
                              : status);
    }
    return MW_OK;
}

/* Takes over `root`. `options`, if not NULL, are for the volume that is its only object. */
static mw_status build(mw_context *context, const char *path, json_t *root,
                       const mw_volume_options *options, mw_scene **scene) {
    mw_scene *made = calloc(1, sizeof *made);
    mw_status status = MW_OK;
    if (made) {
        made->context = context;
        made->path = strdup(path);
    }
    status = made && made->path && root ? mw_scene_read(made, root, &context->error)
                                        : MW_OUT_OF_MEMORY(&context->error);
    if (status == MW_OK && options) {
        *(mw_volume_options *)made->objects[0].settings = *options;
    }
    status = status == MW_OK ? start_objects(made) : status;
    json_decref(root);

    if (status != MW_OK) {
        mw_scene_destroy(made);
        return MW_LOCATE(status, &context->error, "%s%s", path, path[0] ? ": " : "");
    }
    *scene = made;
    return MW_OK;
}

mw_status mw_scene_parse(mw_context *context, const char *path, const char *bytes, size_t size,
                         mw_scene **scene) {
    json_t *root = NULL;
    const mw_status status = mw_parse_json(bytes, size, &root, &context->error);
    MW_TRY(MW_LOCATE(status, &context->error, "%s: ", path));
    return build(context, path, root, NULL, scene);
}

static json_t *lone_object(const char *type, const char *name, const char *field,
                           const char *path) {
    return json_pack("{s:[{s:s, s:s, s:o}]}", "objects", "type", type, "name", name, field,
                     json_string_nocheck(path));
}

mw_status mw_scene_open(mw_context *context, const char *path, const mw_volume_options *options,
                        mw_scene **scene) {
    *scene = NULL;
    if (!path) {
        const char *text = mw_embedded_text(mw_example_files, "showcase.json");
        return mw_scene_parse(context, "showcase", text, strlen(text), scene);
    }
    const bool bare = options->dims[0] != 0;
    if (!bare && mw_is_terrain_file(path)) {
        return build(context, "", lone_object("terrain", "terrain", "file", path), NULL, scene);
    }
    if (bare || mw_is_volume_file(path)) {
        return build(context, "", lone_object("isosurface", "volume", "volume", path), options,
                     scene);
    }
    if (mw_is_model_file(path)) {
        return build(context, "", lone_object("sculpt", "model", "mesh", path), NULL, scene);
    }

    char *bytes = NULL;
    size_t size = 0;
    mw_status status = mw_read_file(path, LARGEST_SCENE_FILE, &bytes, &size, &context->error);
    MW_TRY(MW_LOCATE(status, &context->error, "%s: ", path));
    status = mw_scene_parse(context, path, bytes, size, scene);
    free(bytes);
    return status;
}

void mw_scene_destroy(mw_scene *scene) {
    if (!scene) {
        return;
    }

    for (int i = 0; i < scene->object_count; i++) {
        mw_object *object = &scene->objects[i];
        if (object->settings) {
            object->type->stop(object);
            mw_fields_release(object->type->tables, MW_COUNT(object->type->tables),
                              object->settings);
            free(object->settings);
        }
    }
    free(scene->objects);
    free(scene->path);
    free(scene);
}

static mw_status step_object(mw_scene *scene, mw_object *object, bool timed) {
    if (!timed) {
        return object->type->step(object, scene->settings.step);
    }

    MW_TRY(mw_context_finish(scene->context));
    const double start = mw_context_clock(scene->context);
    MW_TRY(object->type->step(object, scene->settings.step));
    MW_TRY(mw_context_finish(scene->context));
    object->milliseconds = mw_context_clock(scene->context) - start;
    return MW_OK;
}

mw_status mw_scene_step(mw_scene *scene, bool timed) {
    for (int i = 0; i < scene->object_count; i++) {
        mw_object *object = &scene->objects[i];
        const mw_status status =
            object->type->step && !object->still ? step_object(scene, object, timed) : MW_OK;
        MW_TRY(MW_LOCATE(status, &scene->context->error, "%s: ", object->name));
    }
    scene->steps++;
    return MW_OK;
}

/* The old state stays until the new one stands. */
static mw_status restart_object(mw_scene *scene, mw_object *object) {
    mw_object fresh = *object;
    fresh.state = NULL;
    fresh.unsaved = false;
    const mw_status status = object->type->start(scene, &fresh);
    object->type->stop(status == MW_OK ? object : &fresh);
    if (status == MW_OK) {
        *object = fresh;
    }
    return status;
}

mw_status mw_scene_reset(mw_scene *scene) {
    scene->steps = 0;
    for (int i = 0; i < scene->object_count; i++) {
        if (scene->objects[i].type->step) {
            MW_TRY(restart_object(scene, &scene->objects[i]));
        }
    }
    return MW_OK;
}

mw_status mw_scene_change(mw_scene *scene, mw_object *object, const void *settings, bool restart) {
    mw_error *error = &scene->context->error;
    const mw_object_type *type = object->type;
    void *before = malloc(type->settings_size);
    if (!before) {
        return MW_OUT_OF_MEMORY(error);
    }
    memcpy(before, object->settings, type->settings_size);
    memcpy(object->settings, settings, type->settings_size);

    mw_status status = mw_fields_check(type->tables, MW_COUNT(type->tables), settings, error);
    if (status == MW_OK) {
        status = restart ? restart_object(scene, object) : type->tune(scene, object);
    }
    if (status != MW_OK) {
        memcpy(object->settings, before, type->settings_size);
    }
    free(before);
    return MW_LOCATE(status, error, "%s: ", object->name);
}

mw_status mw_object_export_geometry(mw_scene *scene, mw_object *object, const char *path) {
    mw_geometry geometry;
    MW_TRY(object->type->geometry(object, &geometry));
    return mw_save_geometry(scene->context, &geometry, path);
}

mw_status mw_object_drawn(mw_object *object, mw_geometry *geometry) {
    if (object->type->chunks) {
        object->type->chunks(object, geometry);
    } else {
        MW_TRY(object->type->geometry(object, geometry));
    }
    object->vertex_count = geometry->vertex_count;
    object->triangle_count = geometry->triangle_count;
    return MW_OK;
}

bool mw_scene_moves(const mw_scene *scene) {
    for (int i = 0; i < scene->object_count; i++) {
        if (scene->objects[i].type->step && !scene->objects[i].still) {
            return true;
        }
    }
    return false;
}

double mw_scene_time(const mw_scene *scene) {
    return (double)scene->steps * scene->settings.step;
}

int64_t mw_scene_steps_until(const mw_scene *scene, double seconds) {
    /* A step typed as 0.0166666 still makes 60 to the second. */
    const double steps = seconds / scene->settings.step;
    return (int64_t)ceil(steps - fmin(1e-4 * steps, 0.4));
}

uint32_t mw_scene_seed(const mw_scene *scene, const mw_object *object) {
    uint32_t seed = (uint32_t)scene->settings.seed;
    for (const char *c = object->name; *c; c++) {
        seed = (seed ^ (unsigned char)*c) * 0x01000193u;
    }
    return seed;
}

mw_status mw_scene_measure(mw_scene *scene, mw_object *object, size_t *count,
                           mw_mesh_measures *measures) {
    mw_geometry geometry;
    mw_mesh mesh;
    MW_TRY(object->type->geometry(object, &geometry));
    MW_TRY(mw_mesh_map(scene->context, &geometry, &mesh));
    *count = mesh.vertex_count;
    *measures = mw_mesh_measure(&mesh);
    MW_TRY(mw_mesh_unmap(scene->context, &geometry, &mesh, MW_OK));

    if (!isfinite(measures->centroid[0] + measures->centroid[1] + measures->centroid[2])) {
        return MW_FAIL(
            &scene->context->error, MW_ERROR_ARGUMENT,
            "%s: its positions are no longer finite at %g s; its forces are too large for it",
            object->name, mw_scene_time(scene));
    }
    return MW_OK;
}

mw_status mw_scene_summary(mw_scene *scene, json_t **summary) {
    json_t *objects = json_object();
    for (int i = 0; i < scene->object_count; i++) {
        size_t count = 0;
        mw_mesh_measures measures;
        const mw_status status = mw_scene_measure(scene, &scene->objects[i], &count, &measures);
        if (status != MW_OK) {
            json_decref(objects);
            return status;
        }
        json_object_set_new(
            objects, scene->objects[i].name,
            json_pack("{s:s, s:I, s:o, s:[oo]}", "type", scene->objects[i].type->name, "count",
                      (json_int_t)count, "centroid", mw_json_triple(measures.centroid), "bounds",
                      mw_json_triple(measures.bounds.min), mw_json_triple(measures.bounds.max)));
    }

    *summary = json_pack("{s:f, s:I, s:o}", "time", mw_scene_time(scene), "steps",
                         (json_int_t)scene->steps, "objects", objects);
    return *summary ? MW_OK : MW_OUT_OF_MEMORY(&scene->context->error);
}
