#include "cli/cli.h"

#include "bench/bench.h"

#include <string.h>

/* The reference comes first. */
typedef struct contenders {
    mw_context *contexts[MW_MAX_DEVICES + 1];
    int count;
    bool failed;
} contenders;

static mw_status open_contenders(const cli_common *common, contenders *all, mw_error *error) {
    MW_TRY(mw_context_create(&(mw_context_def){.backend = MW_BACKEND_REFERENCE},
                             &all->contexts[all->count++], error));
    const mw_context_def def = cli_context_def(common);
    if (def.backend == MW_BACKEND_REFERENCE) {
        return MW_OK;
    }
    if (def.device) {
        return mw_context_create(&def, &all->contexts[all->count++], error);
    }

    mw_device_list list;
    MW_TRY(mw_devices_list(&list, error));
    for (int i = 0; i < list.count; i++) {
        char number[16];
        snprintf(number, sizeof number, "%d", i);
        MW_TRY(mw_context_create(&(mw_context_def){.device = number}, &all->contexts[all->count++],
                                 error));
    }
    return MW_OK;
}

static json_t *describe_run(const mw_context *context, const mw_trace *trace, double milliseconds,
                            double reference) {
    json_t *result =
        json_pack("{s:f, s:f}", "ms", milliseconds, "speedup", reference / milliseconds);
    if (trace->scratch_per_voxel > 0) {
        json_object_set_new(result, "scratch_bytes_per_voxel", json_real(trace->scratch_per_voxel));
    }
    if (trace->bytes_per_particle > 0) {
        json_object_set_new(result, "bytes_per_particle", json_real(trace->bytes_per_particle));
    }
    return mw_json_add_device(result, context);
}

static json_t *run_row(contenders *all, const mw_workload *row, bool table) {
    mw_trace expected;
    double reference = 0;
    json_t *runs = json_array();

    for (int i = 0; i < all->count && (i == 0 || reference > 0); i++) {
        mw_trace trace;
        double milliseconds = 0;
        const mw_status status = mw_bench_measure(row, all->contexts[i], i ? &expected : NULL,
                                                  i ? &trace : &expected, &milliseconds);
        if (table && i == 0) {
            printf("%-18s%22s", row->name, expected.size);
        }

        if (status == MW_OK) {
            reference = i ? reference : milliseconds;
            json_array_append_new(runs, describe_run(all->contexts[i], i ? &trace : &expected,
                                                     milliseconds, reference));
        } else {
            fprintf(stderr, "marchwind: %s on %s: %s\n", row->name, all->contexts[i]->device.name,
                    all->contexts[i]->error.message);
            all->failed = true;
        }

        if (table && status != MW_OK) {
            printf("%22s", "failed");
        } else if (table) {
            printf(i ? "%13.2f %7.1fx" : "%14.2f", milliseconds, reference / milliseconds);
        }
        fflush(stdout);
        if (i > 0) {
            mw_trace_release(&trace);
        }
    }

    json_t *result =
        json_pack("{s:s, s:s, s:o}", "name", row->name, "size", expected.size, "runs", runs);
    if (expected.substeps > 0) {
        json_object_set_new(result, "substeps", json_integer(expected.substeps));
    }
    if (table) {
        putchar('\n');
    }
    mw_trace_release(&expected);
    return result;
}

static void print_heading(const contenders *all) {
    for (int i = 1; i < all->count; i++) {
        const mw_context *context = all->contexts[i];
        printf("[%d] %s: %s, %u compute units, %s profile\n", i,
               mw_device_kind_name(context->device.kind), context->device.name,
               context->device.compute_units, mw_profile_name(context->profile));
    }
    printf("Median times in ms, and speed over the one-thread C reference. Results are checked "
           "first.\n\n");
    printf("%-18s%22s%14s", "work", "size", "reference");
    for (int i = 1; i < all->count; i++) {
        printf("%10s[%d]%9s", "", i, "");
    }
    putchar('\n');
}

static int run_rows(const cli_command *command, contenders *all, const char *only, bool quick,
                    bool json) {
    json_t *rows = json_array();
    for (const mw_workload *row = mw_bench_rows; row->name; row++) {
        if (row->small != quick || !strstr(row->name, only)) {
            continue;
        }
        if (!mw_bench_is_available(row)) {
            cli_warn("\"%s\" is left out: it needs %s", row->name,
                     row->kind == &mw_skin_workload ? "models/Fox.glb in MARCHWIND_TEST_DATA"
                                                    : "the scan in Debian's mricron-data");
            continue;
        }
        if (!json && json_array_size(rows) == 0) {
            print_heading(all);
        }
        json_array_append_new(rows, run_row(all, row, !json));
    }

    const bool empty = json_array_size(rows) == 0;
    json_t *result = json_pack("{s:o}", "rows", rows);
    if (json && !empty) {
        cli_print_json(result);
    }
    json_decref(result);
    return empty         ? cli_usage_error(command, "--only: no row has \"%s\" in its name", only)
           : all->failed ? EXIT_FAILED
                         : EXIT_DONE;
}

static int run(const cli_command *command, char **words) {
    const char *only = "";
    bool quick = false;
    const mw_option options[] = {
        {"--only", "TEXT", "Run the rows whose names hold TEXT", MW_OPTION_TEXT, .value = &only},
        {"--quick", NULL, "Run three small rows in place of the full ones", MW_OPTION_FLAG,
         .value = &quick},
        {0}};
    cli_common common;
    int status = cli_parse(command, words, options, &common);
    if (status != CLI_CONTINUE) {
        return status;
    }

    contenders all = {.count = 0};
    mw_error error;
    status = cli_exit_status(open_contenders(&common, &all, &error), &error);
    if (status == EXIT_DONE) {
        status = run_rows(command, &all, only, quick, common.json);
    }
    for (int i = 0; i < all.count; i++) {
        mw_context_destroy(all.contexts[i]);
    }
    return status;
}

const cli_command cli_bench = {
    "bench", "[OPTIONS]", "Time the C reference and every OpenCL device", CLI_NO_FILE, run, 0};
