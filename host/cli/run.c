#include "cli/cli.h"

#include "meshes/mesh_file.h"

#include <inttypes.h>
#include <math.h>

typedef struct request {
    cli_common common;
    double seconds;
    const char *folder;
    const char *terrains;
    int every;
} request;

static mw_status write_object(mw_scene *scene, mw_object *object, const char *folder) {
    mw_error *error = &scene->context->error;
    char path[MW_PATH_SIZE + MW_NAME_SIZE + 32];
    const int length = snprintf(path, sizeof path, "%.*s/%s", MW_PATH_SIZE, folder, object->name);
    MW_TRY(mw_make_folder(path, error));
    snprintf(path + length, sizeof path - (size_t)length, "/%06" PRId64 ".ply", scene->steps);

    cli_guard_output(path);
    return mw_object_export_geometry(scene, object, path);
}

static mw_status save_terrains(mw_scene *scene, const char *folder) {
    for (mw_object *object = scene->objects; object < scene->objects + scene->object_count;
         object++) {
        if (object->type == &mw_terrain_type) {
            char path[MW_PATH_SIZE + MW_NAME_SIZE + 32];
            snprintf(path, sizeof path, "%.*s/%s%s", MW_PATH_SIZE, folder, object->name,
                     object->type->own_suffix);
            cli_guard_output(path);
            MW_TRY(object->type->export_file(scene, object, path));
        }
    }
    return MW_OK;
}

static mw_status simulate(mw_scene *scene, const request *asked, cli_progress *progress) {
    const int64_t last = mw_scene_steps_until(scene, asked->seconds);
    do {
        MW_TRY(scene->steps < last ? mw_scene_step(scene, false) : MW_OK);
        const bool wanted =
            asked->folder && (scene->steps % asked->every == 0 || scene->steps == last);
        for (int i = 0; wanted && i < scene->object_count; i++) {
            MW_TRY(write_object(scene, &scene->objects[i], asked->folder));
        }
        cli_progress_show(progress, "Simulating", (double)scene->steps / fmax((double)last, 1));
    } while (scene->steps < last);
    return MW_OK;
}

static void print_summary(json_t *summary) {
    printf("%g s in %" PRId64 " steps on %s\n", json_number_value(json_object_get(summary, "time")),
           (int64_t)json_integer_value(json_object_get(summary, "steps")),
           json_string_value(json_object_get(summary, "device")));

    const char *name = NULL;
    json_t *object = NULL;
    json_object_foreach (json_object_get(summary, "objects"), name, object) {
        const char *type = "";
        json_int_t count = 0;
        double centroid[3] = {0};
        json_unpack(object, "{s:s, s:I, s:[FFF]}", "type", &type, "count", &count, "centroid",
                    &centroid[0], &centroid[1], &centroid[2]);
        printf("  %-16s %-10s %11s points, centroid (%.4g, %.4g, %.4g)\n", name, type,
               mw_grouped((uint64_t)count).text, centroid[0], centroid[1], centroid[2]);
    }
}

static mw_status run_scene(mw_context *context, const request *asked, mw_scene **scene) {
    const mw_scene_source source = cli_scene_source(&asked->common);
    MW_TRY(mw_scene_open(context, &source, scene));
    MW_TRY(asked->folder ? mw_make_folder(asked->folder, &context->error) : MW_OK);
    MW_TRY(asked->terrains ? mw_make_folder(asked->terrains, &context->error) : MW_OK);

    cli_progress progress = {0};
    const mw_status status = simulate(*scene, asked, &progress);
    cli_progress_clear(&progress);
    MW_TRY(status);
    MW_TRY(asked->terrains ? save_terrains(*scene, asked->terrains) : MW_OK);

    json_t *summary = NULL;
    MW_TRY(mw_scene_summary(*scene, &summary));
    cli_warn_of_objects(*scene);
    (asked->common.json ? cli_print_json : print_summary)(cli_add_device(summary, context));
    json_decref(summary);
    return MW_OK;
}

static int run(const cli_command *command, char **words) {
    request asked = {.seconds = NAN, .every = 1};
    const cli_option options[] = {
        {"--seconds", "T", "Simulate until the scene's clock reads T", CLI_NUMBER, &asked.seconds,
         .max = 1e9},
        {"-o", "DIR", "Write DIR/NAME/STEP.ply for each object", CLI_TEXT, .value = &asked.folder},
        {"--every", "N", "Write every Nth step, and the last (default 1)", CLI_INTEGER,
         &asked.every, .min = 1, .max = 1e9},
        {"--terrains", "DIR", "At the end, save each terrain as DIR/NAME.terrain", CLI_TEXT,
         .value = &asked.terrains},
        {0}};
    const int parsed = cli_parse(command, words, options, &asked.common);
    if (parsed != CLI_CONTINUE) {
        return parsed;
    }
    if (isnan(asked.seconds)) {
        return cli_usage_error(command, "say how long to run, as in --seconds 2");
    }

    const mw_context_def def = cli_context_def(&asked.common);
    mw_context *context = NULL;
    mw_scene *scene = NULL;
    mw_error error;
    if (mw_context_create(&def, &context, &error) != MW_OK) {
        return cli_exit_status(error.status, &error);
    }

    const int status = cli_exit_status(run_scene(context, &asked, &scene), &context->error);
    mw_scene_destroy(scene);
    mw_context_destroy(context);
    return status;
}

const cli_command cli_run = {"run",
                             "SCENE --seconds T [OPTIONS]",
                             "Simulate a scene without drawing it",
                             CLI_NEEDS_FILE,
                             run,
                             CLI_SCENES};
