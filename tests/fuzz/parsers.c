#include "parsers.h"

#include "apps/shared/mesh_options.h"
#include "apps/shared/options.h"
#include "base/file_names.h"
#include "base/platform/system.h"
#include "io/json.h"
#include "io/meshes/obj_numbers.h"
#include "io/meshes/obj_tidy.h"
#include "io/sandbox.h"
#include "io/volume_to_mesh/mesher.h"
#include "scene/edits.h"
#include "scene/files/create.h"
#include "scene/files/open.h"
#include "scene/files/reader.h"
#include "scene/files/writer.h"
#include "scene/scene.h"
#include "scene/step.h"
#include "scene/summary.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

/* Small, so that an input that only asks for much work is refused quickly. */
enum {
    LARGEST = 1 << 20,
    MEMORY = 8 << 20,
    SEPARATOR = 0xfe
};

static char folder[MW_PATH_SIZE];

/* Our own formats end in a checksum, which would reject every mutated input, so this repairs
 * it. */
static void write_input(const char *path, const char *bytes, size_t size) {
    const bool summed = size > sizeof(uint32_t) &&
                        (mw_has_suffix(path, ".state") || mw_has_suffix(path, ".terrain"));
    const size_t kept = size - (summed ? sizeof(uint32_t) : 0);
    const uint32_t checksum = libdeflate_crc32(0, bytes, kept);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, kept, file) != kept ||
        fwrite(&checksum, 1, size - kept, file) != size - kept || fclose(file) != 0) {
        abort();
    }
}

static mw_status parse_volume(const char *path, const char *bytes, size_t size, mw_error *error) {
    (void)bytes;
    (void)size;
    const mw_volume_options options = mw_volume_defaults();
    mw_volume *volume = NULL;
    MW_TRY(mw_volume_open(path, &options, &volume, error));

    const int *dims = volume->dims;
    void *samples = malloc(sizeof(float) * (size_t)dims[0] * (size_t)dims[1] * (size_t)dims[2]);
    if (!samples) {
        abort();
    }

    mw_status status = mw_volume_read(volume, 0, dims[2], samples, error);
    if (status == MW_OK) {
        mw_histogram range = mw_histogram_start(mw_volume_surface_def(volume).sample_type);
        mw_histogram_measure(&range, samples, (size_t)dims[0] * (size_t)dims[1] * (size_t)dims[2]);
        status =
            mw_choose_iso_of_whole(volume, &range, samples, &(mw_iso_choice){.sample = 0}, error);
    }
    free(samples);
    mw_volume_close(volume);
    return status;
}

/* The input is the contents of these files, with a separator between them. An empty one is left
 * out. The sandbox hides `.zarray`, but `zarr.json` may hold an array of either version. */
static mw_status parse_folder(const char *path, const char *bytes, size_t size, mw_error *error) {
    static const char *const names[] = {"zarr.json", "0.0.0", "c.0.0.0", "1.bmp", "2.bmp"};
    (void)path;
    char paths[MW_COUNT(names)][2 * MW_PATH_SIZE];
    for (size_t i = 0; i < MW_COUNT(names); i++) {
        const char *end = size > 0 ? memchr(bytes, SEPARATOR, size) : NULL;
        const size_t length = end ? (size_t)(end - bytes) : size;
        snprintf(paths[i], sizeof paths[i], "%s%s", folder, names[i]);
        if (length > 0) {
            write_input(paths[i], bytes, length);
        }
        if (size > 0) {
            bytes += length + (end != NULL);
            size -= length + (end != NULL);
        }
    }

    const mw_status status = parse_volume(folder, NULL, 0, error);
    for (size_t i = 0; i < MW_COUNT(names); i++) {
        mw_file_remove(paths[i]);
    }
    return status;
}

static mw_context *open_context(void) {
    mw_context_def def = mw_context_defaults();
    def.backend = MW_BACKEND_REFERENCE;
    mw_context *context = NULL;
    if (mw_context_create(&def, &context, NULL) != MW_OK) {
        abort();
    }
    context->memory_limit = MEMORY;
    return context;
}

static mw_status close_all(mw_context *context, mw_scene *scene, mw_status status,
                           mw_error *error) {
    *error = context->error;
    mw_scene_destroy(scene);
    mw_context_destroy(context);
    return status;
}

static mw_status summarize(mw_scene *scene) {
    json_t *summary = NULL;
    MW_TRY(mw_scene_summary(scene, &summary));
    json_decref(summary);
    return MW_OK;
}

/* For a model or a saved state. */
static mw_status open_file(const char *path, const char *bytes, size_t size, mw_error *error) {
    (void)bytes;
    (void)size;
    mw_context *context = open_context();
    mw_scene *scene = NULL;
    mw_scene_source source = mw_scene_source_of(path);
    source.home = path;

    mw_status status = mw_scene_open(context, &source, &scene);
    if (status == MW_OK) {
        status = summarize(scene);
    }
    return close_all(context, scene, status, error);
}

static mw_status parse_gltf(const char *path, const char *bytes, size_t size, mw_error *error) {
    (void)bytes;
    (void)size;
    mw_context *context = open_context();
    mw_scene *scene = NULL;
    json_t *root = json_pack("{s:f, s:[{s:s, s:s, s:[{}]}]}", "step", 0.3, "objects", "type",
                             "character", "model", mw_base_name(path), "layers");
    mw_status status = MW_OK;

    MW_TRY_OR_CLEAN_UP(mw_scene_open_json(context, path, root, NULL, &scene));
    MW_TRY_OR_CLEAN_UP(mw_scene_step(scene, false));
    status = summarize(scene);

clean_up:
    json_decref(root);
    return close_all(context, scene, status, error);
}

/* A scene that was read must be readable again after it is written. */
static mw_status parse_scene(const char *path, const char *bytes, size_t size, mw_error *error) {
    json_t *root = NULL;
    MW_TRY(mw_parse_json(bytes, size, &root, error));
    mw_context *context = open_context();
    mw_scene *scene = NULL;
    const mw_status status = mw_scene_create(context, path, root, NULL, &scene);
    json_decref(root);

    if (status != MW_OK) {
        return close_all(context, scene, status, error);
    }

    json_t *written = mw_scene_to_json(scene, true);
    if (written && mw_scene_read(scene, written, error) != MW_OK) {
        fprintf(stderr, "%s\n", error->message);
        abort();
    }
    json_decref(written);
    return close_all(context, scene, status, error);
}

static mw_status parse_edits(const char *path, const char *bytes, size_t size, mw_error *error) {
    static const char text[] =
        "{\"objects\": [{\"type\": \"cloth\", \"name\": \"sheet\", \"grid\": [3, 3]},"
        "{\"type\": \"terrain\", \"name\": \"ground\", \"size\": [4, 4, 4], \"height\": 0.5}, "
        "{\"type\": \"path\"}]}";
    json_t *edits = NULL;
    MW_TRY(mw_parse_json(bytes, size, &edits, error));

    mw_context *context = open_context();
    mw_scene *scene = NULL;
    json_t *root = json_loads(text, 0, NULL);
    mw_status status = mw_scene_open_json(context, path, root, NULL, &scene);
    if (status == MW_OK) {
        status = mw_scene_edit(scene, edits);
    }

    json_decref(root);
    json_decref(edits);
    return close_all(context, scene, status, error);
}

/* The input has one NAME=VALUE on each line. Those named "set" are applied to a scene. */
static mw_status parse_options(const char *path, const char *bytes, size_t size, mw_error *error) {
    mw_volume_options volume;
    mw_mesher_job job = mw_mesher_defaults();
    mw_changes changes = {.count = 0};
    mw_options options = {.undashed = true};
    mw_options_add_volume(&options, &volume);
    mw_options_add_surface(&options, &job);
    mw_options_add_editing(&options, &job);
    mw_options_add(
        &options, (const mw_option[]){{"--set", "", "", MW_OPTION_CHANGE, .value = &changes}, {0}});

    char *text = strndup(bytes, size);
    char *rest = text;
    mw_status status = MW_OK;
    for (char *value = strsep(&rest, "\n"); value; value = strsep(&rest, "\n")) {
        const mw_option *option = NULL;
        MW_TRY_OR_CLEAN_UP(mw_options_find(&options, strsep(&value, "="), &option, error));
        MW_TRY_OR_CLEAN_UP(mw_options_set(&options, option, value, error));
    }
    MW_TRY_OR_CLEAN_UP(mw_options_validate(&options, &job, error));

    if (changes.count > 0) {
        mw_context *context = open_context();
        mw_scene *scene = NULL;
        json_t *root = json_pack("{s:[{s:s}]}", "objects", "type", "cloth");
        const mw_scene_source source = {.overrides = changes.items,
                                        .override_count = changes.count};
        status = mw_scene_create(context, path, root, &source, &scene);
        json_decref(root);
        status = close_all(context, scene, status, error);
    }

clean_up:
    free(text);
    return status;
}

/* Assimp reads the rest of an OBJ. */
static mw_status parse_obj(const char *path, const char *bytes, size_t size, mw_error *error) {
    (void)path;
    char *text = strndup(bytes, size);
    mw_list positions = {.items = NULL};
    mw_status status = mw_obj_tidy(&text, error);
    if (status == MW_OK) {
        status = mw_obj_embed_numbers(&text, &positions, error);
    }
    free(positions.items);
    free(text);
    return status;
}

const parser parsers[] = {{"nifti", "input.nii", parse_volume},
                          {"nrrd", "input.nrrd", parse_volume},
                          {"metaimage", "input.mha", parse_volume},
                          {"numpy", "input.npy", parse_volume},
                          {"tiff", "input.tif", parse_volume},
                          {"mrc", "input.mrc", parse_volume},
                          {"mgh", "input.mgh", parse_volume},
                          {"vtk", "input.vtk", parse_volume},
                          {"vti", "input.vti", parse_volume},
                          {"dicom", "input.dcm", parse_volume},
                          {"zip", "input.zip", parse_volume},
                          {"folder", NULL, parse_folder},
                          {"vox", "input.vox", parse_volume},
                          {"terrain", "input.terrain", parse_volume},
                          {"state", "input.state", open_file},
                          {"gltf", "input.gltf", parse_gltf},
                          {"scene", NULL, parse_scene},
                          {"edits", NULL, parse_edits},
                          {"options", NULL, parse_options},
                          {"obj", NULL, parse_obj},
                          {0}};

static void remove_folder(void) {
    mw_file_remove(folder);
}

static void make_folder(void) {
    char place[MW_PATH_SIZE];
    char name[MW_PATH_SIZE];
    mw_temporary_folder(false, place);
    if (!mw_temporary_name(place, "marchwind-", name) || !mw_folder_create(name, MW_FOR_OWNER) ||
        snprintf(folder, sizeof folder, "%s/", name) >= (int)sizeof folder) {
        abort();
    }
    atexit(remove_folder);
}

mw_status try_input(const parser *which, const void *bytes, size_t size, mw_error *error) {
    if (!folder[0]) {
        make_folder();
    }

    char path[2 * MW_PATH_SIZE];
    snprintf(path, sizeof path, "%s%s", folder, which->file ? which->file : "scene.json");
    if (which->file) {
        write_input(path, bytes, size);
    }

    const mw_sandbox sandbox = {.folder = folder, .largest = LARGEST};
    mw_sandbox_set(&sandbox);
    const mw_status status = which->parse(path, bytes, size, error);
    mw_sandbox_set(NULL);
    if (which->file) {
        mw_file_remove(path);
    }
    return status;
}
