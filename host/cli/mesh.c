#include "cli/cli.h"

#include "formats/mesh_file.h"
#include "scene/mesher.h"

#include <float.h>
#include <math.h>

static void print_result(const mw_context *context, const mw_mesher_result *result,
                         const char *output, bool json) {
    if (json) {
        json_t *summary = mw_mesher_summary(result);
        cli_print_json(cli_add_device(summary, context));
        json_decref(summary);
        return;
    }

    printf("%s%s%s vertices, %s triangles\n", output ? output : "", output ? ": " : "",
           mw_grouped(result->vertex_count).text, mw_grouped(result->triangle_count).text);
    printf("  samples    %d x %d x %d\n", result->dims[0], result->dims[1], result->dims[2]);
    printf("  iso        %.7g\n", result->iso);
    printf("  extracted  in %.3g ms on %s\n", result->extract_ms, context->device.name);
}

static int run(const cli_command *command, char **words) {
    mw_mesher_job job = {.iso = NAN, .repeat = 1};
    const cli_option options[] = {
        {"-o", "OUT", "The mesh, as binary PLY", CLI_TEXT, .value = &job.output},
        {"--iso", "V|auto", "The level of the surface (default auto)", CLI_NUMBER, &job.iso,
         .min = -FLT_MAX, .max = FLT_MAX},
        {"--closed", NULL, "Cap the surface at the volume's border", CLI_FLAG,
         .value = &job.closed},
        {"--repeat", "N", "Extract N times, and report the median time", CLI_INTEGER, &job.repeat,
         .min = 1, .max = MW_MOST_REPEATS},
        {0}};
    cli_common common;
    const int parsed = cli_parse(command, words, options, &common);
    if (parsed != CLI_CONTINUE) {
        return parsed;
    }

    mw_error error;
    mw_volume *volume = NULL;
    mw_context *context = NULL;
    mw_status status = mw_volume_open(common.file, &volume, &error);
    if (status == MW_OK) {
        const mw_context_def def = cli_context_def(&common);
        status = mw_context_create(&def, &context, &error);
    }

    mw_mesher_result result;
    if (status == MW_OK) {
        status = mw_mesher_run(context, volume, &job, &result);
        error = context->error;
    }
    if (status == MW_OK) {
        print_result(context, &result, job.output, common.json);
    }
    mw_context_destroy(context);
    mw_volume_close(volume);
    return cli_exit_status(status, &error);
}

const cli_command cli_mesh = {"mesh", "VOLUME -o OUT [OPTIONS]", "Turn a volume into a mesh",
                              CLI_NEEDS_FILE, run};
