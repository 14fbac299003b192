/* `marchwind mesh`: turns a volume file into a mesh file. */
#include "apps/shared/console.h"

#include "apps/shared/arguments.h"
#include "apps/shared/progress.h"
#include "io/json.h"

#include "io/volume_to_mesh/mesher.h"

#include <math.h>
#include <stdlib.h>

/* Jansson's integers are signed, so a label is printed as its own text. */
static void print_parts_as_json(const mw_list *parts) {
    const mw_part_summary *all = parts->items;
    for (size_t i = 0; i < parts->count; i++) {
        json_t *rest = json_pack("{s:s, s:I, s:I, s:f}", "name", all[i].identity.name, "vertices",
                                 (json_int_t)all[i].vertex_count, "triangles",
                                 (json_int_t)all[i].triangle_count, "volume", all[i].sizes.volume);
        printf("%s{\"label\": %s, ", i == 0 ? ", \"labels\": [" : ", ", all[i].identity.label);
        json_dumpf(rest, stdout, MW_JSON_PRINTING | JSON_EMBED);
        fputs(i + 1 == parts->count ? "}]" : "}", stdout);
        json_decref(rest);
    }
}

static void print_json(const mw_context *context, const mw_volume *volume,
                       const mw_mesher_result *result) {
    const bool has_level = isnan(volume->options.between[0]);
    json_t *summary = json_pack(
        "{s:[iii], s:o, s:s?, s:s?, s:s?, s:I, s:I, s:f, s:o, s:[oo], s:i, s:f}", "dims",
        result->dims[0], result->dims[1], result->dims[2], "iso",
        has_level ? json_real(result->iso.value) : json_null(), "iso_reason",
        result->iso.reason[0] ? result->iso.reason : NULL, "units",
        mw_unit_name(volume->coordinates.unit), "space",
        mw_anatomy_name(volume->coordinates.anatomy), "vertices", (json_int_t)result->vertex_count,
        "triangles", (json_int_t)result->triangle_count, "area", result->sizes.area, "volume",
        result->sizes.closed ? json_real(result->sizes.volume) : json_null(), "bounds",
        mw_json_triple(result->bounds.min), mw_json_triple(result->bounds.max), "slabs",
        result->slabs, "extract_ms", result->extract_ms);

    putchar('{');
    json_dumpf(mw_json_add_device(summary, context), stdout, MW_JSON_PRINTING | JSON_EMBED);
    print_parts_as_json(&result->parts);
    puts("}");
    json_decref(summary);
}

static void print_level(const mw_volume *volume, const mw_iso_choice *iso) {
    const mw_volume_options *options = &volume->options;
    if (!isnan(options->between[0])) {
        printf("  between    %.7g and %.7g\n", options->between[0], options->between[1]);
    } else if (iso->reason[0]) {
        printf("  iso        %.7g, chosen: %s\n", iso->value, iso->reason);
    } else if (!mw_wants_parts(options)) {
        printf("  iso        %.7g\n", iso->value);
    }
}

static void print_coordinates(const mw_volume *volume) {
    const char *unit = mw_unit_name(volume->coordinates.unit);
    const char *anatomy = mw_anatomy_name(volume->coordinates.anatomy);
    printf("  units      %s%s\n", unit ? unit : "not stated",
           volume->is_unit_assumed ? ", by custom: the file states none" : "");
    if (anatomy) {
        printf("  space      %s\n", anatomy);
    }
}

static void print_parts(const mw_list *parts) {
    const mw_part_summary *all = parts->items;
    if (parts->count > 0) {
        printf("\n  %10s %12s %14s  %s\n", "label", "triangles", "volume", "name");
    }
    for (size_t i = 0; i < parts->count; i++) {
        printf("  %10s %12s %14.7g  %s\n", all[i].identity.label,
               mw_grouped(all[i].triangle_count).text, all[i].sizes.volume, all[i].identity.name);
    }
}

static void print_text(const mw_context *context, const mw_volume *volume,
                       const mw_mesher_result *result, const char *output) {
    const double *low = result->bounds.min;
    const double *high = result->bounds.max;
    printf("%s%s%s vertices, %s triangles\n", output ? output : "", output ? ": " : "",
           mw_grouped(result->vertex_count).text, mw_grouped(result->triangle_count).text);
    printf("  samples    %d x %d x %d\n", result->dims[0], result->dims[1], result->dims[2]);
    print_level(volume, &result->iso);
    print_coordinates(volume);
    printf("  area       %.7g\n", result->sizes.area);

    if (result->sizes.closed) {
        printf("  volume     %.7g\n", result->sizes.volume);
    } else {
        printf("  volume     none: the surface is open at the border; --closed caps it\n");
    }
    printf("  bounds     (%.6g, %.6g, %.6g) to (%.6g, %.6g, %.6g)\n", low[0], low[1], low[2],
           high[0], high[1], high[2]);
    printf("  extracted  in %.1f ms, %d slab%s, on %s\n", result->extract_ms, result->slabs,
           result->slabs == 1 ? "" : "s", context->device.name);
    print_parts(&result->parts);
}

static void show_progress(void *listener, const char *activity, double fraction) {
    (void)listener;
    cli_progress_show(CLI_PROGRESS_WORK, activity, fraction);
}

static void show_warning(void *listener, const char *message) {
    (void)listener;
    cli_warn("%s", message);
}

static mw_status mesh_file(const cli_common *common, mw_mesher_job *job, mw_volume **volume,
                           mw_context **context, mw_error *error) {
    MW_TRY(mw_volume_open(common->file, &common->volume, volume, error));
    const mw_context_def def = cli_context_def(common);
    MW_TRY(mw_context_create(&def, context, error));

    job->progress = show_progress;
    job->warn = show_warning;
    cli_guard_output(job->output);

    mw_mesher_result result;
    const mw_status status = mw_mesher_run(*context, *volume, job, &result);
    cli_progress_clear();
    *error = (*context)->error;
    if (status == MW_OK && common->json) {
        print_json(*context, *volume, &result);
    } else if (status == MW_OK) {
        print_text(*context, *volume, &result, job->output);
    }
    free(result.parts.items);
    return status;
}

static int run(const cli_command *command, char **words) {
    cli_common common;
    mw_mesher_job *job = &common.job;
    const mw_option options[] = {
        {"-o", "OUT", "The mesh: .ply, .stl, .obj, .glb or .3mf; may hold {label} or {name}",
         MW_OPTION_TEXT, .value = &job->output},
        {"--repeat", "N", "Extract N times, and report the median time", MW_OPTION_INTEGER,
         &job->repeat, .min = 1, .max = MW_MAX_REPEATS},
        {0}};
    const int parsed = cli_parse(command, words, options, &common);
    if (parsed != CLI_CONTINUE) {
        return parsed;
    }

    mw_error error;
    if (job->output && mw_mesher_check_output(job->output, &common.volume, &error) != MW_OK) {
        return cli_usage_error(command, "%s", error.message);
    }

    mw_volume *volume = NULL;
    mw_context *context = NULL;
    const mw_status status = mesh_file(&common, job, &volume, &context, &error);
    mw_context_destroy(context);
    mw_volume_close(volume);
    return cli_exit_status(status, &error);
}

const cli_command cli_mesh = {"mesh",
                              "VOLUME -o OUT [OPTIONS]",
                              "Turn a volume into a mesh",
                              CLI_NEEDS_FILE,
                              run,
                              CLI_VOLUMES | CLI_SURFACE | CLI_EDITING};
