/* `marchwind view`: opens the viewer. */
#include "apps/shared/arguments.h"
#include "apps/shared/console.h"
#include "apps/viewer/viewer.h"
#include "base/platform/process.h"

static int run(const cli_command *command, char **words) {
    int size[2] = {1280, 720};
    int interop = MW_INTEROP_AUTO;
    int quality = MW_QUALITY_AUTO;
    bool paused = false;
    const mw_option options[] = {
        {"--size", "WxH", "The window's size (default 1280x720)", MW_OPTION_INTEGERS, size,
         .min = 64, .max = 16384, .length = 2},
        {"--paused", NULL, "Start with the clock stopped", MW_OPTION_FLAG, .value = &paused},
        {"--quality", "auto|lowest|low|medium|high|best",
         "Picture quality; auto keeps 20 frames a second", MW_OPTION_CHOICE, &quality,
         .choices = mw_quality_names},
        {"--interop", "auto|shared|mapped|copy", "How buffers reach OpenGL", MW_OPTION_CHOICE,
         &interop, .choices = mw_interop_names},
        {0}};
    cli_common common;
    const int parsed = cli_parse(command, words, options, &common);
    if (parsed != CLI_CONTINUE) {
        return parsed;
    }

    const mw_viewer_options viewer = {.source = cli_scene_source(&common),
                                      .context = cli_context_def(&common),
                                      .interop = (mw_interop)interop,
                                      .quality = (mw_quality)quality,
                                      .width = size[0],
                                      .height = size[1],
                                      .paused = paused,
                                      .report = common.json ? cli_print_json : NULL};
    mw_error error;
    mw_stop_defer();
    const int status = cli_exit_status(mw_viewer_run(&viewer, &error), &error);
    if (mw_stop_is_requested()) {
        mw_stop_now();
    }
    return status;
}

const cli_command cli_view = {"view",
                              "[FILE] [OPTIONS]",
                              "Open a scene, volume, terrain or mesh in a window",
                              CLI_MAY_HAVE_FILE,
                              run,
                              CLI_VOLUMES | CLI_SCENES | CLI_LEVEL};
