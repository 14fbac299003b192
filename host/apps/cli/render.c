/* `marchwind render`: draws a scene to PNG files, without a display. */
#include "apps/shared/console.h"

#include "apps/shared/arguments.h"
#include "apps/shared/compilers.h"
#include "apps/shared/progress.h"
#include "apps/shared/step_meter.h"
#include "io/json.h"
#include "render/gl.h"
#include "render/headless.h"
#include "render/picture.h"
#include "scene/files/open.h"
#include "scene/step.h"

#include <inttypes.h>
#include <string.h>

typedef struct request {
    cli_common common;
    const char *output;
    bool every_frame;
    double seconds;
    int size[2];
    int interop;
} request;

typedef struct render_job {
    mw_headless headless;
    mw_sharing *sharing;
    mw_renderer *renderer;
    mw_scene *scene;
    mw_camera camera;
    cli_compilers *compilers;
    unsigned uses; /* mw_scene_use bits. */
} render_job;

static mw_status write_picture(render_job *work, const request *asked, const char *path) {
    cli_guard_output(path);
    return mw_write_picture(work->renderer, work->sharing, work->scene, &work->camera, asked->size,
                            path);
}

static mw_status write_frame(render_job *work, const request *asked) {
    char path[MW_PATH_SIZE + 32];
    snprintf(path, sizeof path, "%.*s/%06" PRId64 ".png", MW_PATH_SIZE, asked->output,
             work->scene->steps);
    return write_picture(work, asked, path);
}

static mw_status take_steps(render_job *work, const request *asked, cli_step_meter *meter) {
    mw_scene *scene = work->scene;
    do {
        if (scene->steps < meter->last) {
            MW_TRY(mw_scene_step(scene, false));
        }
        if (asked->every_frame) {
            MW_TRY(write_frame(work, asked));
        }
        MW_TRY(cli_step_meter_update(meter));
    } while (scene->steps < meter->last);
    return MW_OK;
}

/* A film keeps the camera that it starts with; a single picture frames what it shows. */
static mw_status render_frames(render_job *work, const request *asked) {
    mw_scene *scene = work->scene;
    const float aspect = (float)asked->size[0] / (float)asked->size[1];
    if (asked->every_frame) {
        MW_TRY(mw_make_folder(asked->output, &scene->context->error));
        MW_TRY(mw_camera_frame(&work->camera, scene, aspect));
    }

    cli_step_meter meter;
    cli_step_meter_start(&meter, scene, mw_scene_steps_until(scene, asked->seconds));
    const mw_status status = take_steps(work, asked, &meter);
    cli_step_meter_stop(&meter);
    if (status != MW_OK || asked->every_frame) {
        return status;
    }

    cli_progress_show(CLI_PROGRESS_WORK, "Drawing", 1);
    MW_TRY(mw_camera_frame(&work->camera, scene, aspect));
    return write_picture(work, asked, asked->output);
}

static void prepare_programs(void *data, const mw_scene *scene) {
    const render_job *work = data;
    cli_compilers_prepare(work->compilers, scene, work->uses);
}

static mw_status open_and_draw(render_job *work, const request *asked) {
    mw_context *context = mw_sharing_context(work->sharing);
    mw_scene_source source = cli_scene_source(&asked->common);
    source.observer = (mw_scene_observer){.before_start = prepare_programs, .data = work};
    work->uses = MW_USE_DRAW | (asked->seconds > 0 ? MW_USE_STEP : MW_USE_NONE);

    cli_progress_show(CLI_PROGRESS_WORK, "Opening the scene", 0);
    MW_TRY(cli_compilers_create(context, asked->common.device, &work->compilers));
    MW_TRY(mw_scene_open(context, &source, &work->scene));
    MW_TRY(mw_renderer_create(work->sharing, &work->renderer));
    return render_frames(work, asked);
}

static mw_status render_scene(render_job *work, const request *asked) {
    mw_context *context = mw_sharing_context(work->sharing);
    const mw_status status = open_and_draw(work, asked);
    cli_compilers_destroy(work->compilers);
    cli_progress_clear();
    MW_TRY(status);
    cli_warn_of_objects(work->scene);

    if (asked->common.json) {
        json_t *result =
            json_pack("{s:o, s:[ii], s:f, s:s}", "output", mw_json_text(asked->output), "size",
                      asked->size[0], asked->size[1], "time", mw_scene_time(work->scene), "interop",
                      mw_interop_names[mw_sharing_path(work->sharing)]);
        cli_print_json(mw_json_add_device(result, context));
        json_decref(result);
    } else {
        puts(asked->output);
    }
    return MW_OK;
}

static mw_status open_and_render(render_job *work, const request *asked, mw_error *error) {
    const mw_context_def def = cli_context_def(&asked->common);
    MW_TRY(mw_headless_open(&work->headless, error));
    MW_TRY(mw_sharing_create(&def, (mw_interop)asked->interop, &work->sharing, error));

    const mw_status status = render_scene(work, asked);
    *error = mw_sharing_context(work->sharing)->error;
    return status;
}

static int run(const cli_command *command, char **words) {
    request asked = {.size = {1280, 720}};
    const mw_option options[] = {
        {"-o", "OUT.png|DIR", "The picture, or a folder for every frame", MW_OPTION_TEXT,
         .value = &asked.output},
        {"--seconds", "T", "Simulate this long first (default 0)", MW_OPTION_NUMBER, &asked.seconds,
         .max = 1e9},
        {"--size", "WxH", "The picture's size in pixels (default 1280x720)", MW_OPTION_INTEGERS,
         asked.size, .min = 1, .max = 16384, .length = 2},
        {"--interop", "auto|shared|mapped|copy", "How buffers reach OpenGL", MW_OPTION_CHOICE,
         &asked.interop, .choices = mw_interop_names},
        {0}};
    const int parsed = cli_parse(command, words, options, &asked.common);

    if (parsed != CLI_CONTINUE) {
        return parsed;
    }
    if (!asked.output) {
        return cli_usage_error(command, "say where to write, as in -o picture.png");
    }

    asked.every_frame = !mw_has_suffix(asked.output, ".png") || mw_is_folder(asked.output);
    if (asked.every_frame && strchr(mw_base_name(asked.output), '.') &&
        !mw_is_folder(asked.output)) {
        return cli_usage_error(command,
                               "-o: \"%s\" is not a .png file; end it with / if it is a folder",
                               asked.output);
    }

    render_job work = {.scene = NULL};
    mw_error error;
    const int status = cli_exit_status(open_and_render(&work, &asked, &error), &error);
    mw_scene_destroy(work.scene);
    mw_renderer_destroy(work.renderer);
    mw_sharing_destroy(work.sharing);
    mw_headless_close(&work.headless);
    return status;
}

const cli_command cli_render = {"render",
                                "[FILE] -o OUT.png [OPTIONS]",
                                "Draw a scene or a volume, with no display",
                                CLI_MAY_HAVE_FILE,
                                run,
                                CLI_VOLUMES | CLI_SCENES | CLI_LEVEL};
