/* `marchwind serve`: runs the HTTP service until a signal stops it. */
#include "apps/shared/console.h"

#include "apps/service/service.h"
#include "apps/shared/arguments.h"
#include "base/platform/lazy.h"
#include "base/platform/memory.h"
#include "base/platform/process.h"
#include "io/json.h"

#include <stdlib.h>

enum {
    SAVE_EVERY_MS = 10000
};

static void warn(const char *message) {
    cli_warn("%s", message);
}

static mw_status serve(mw_context *context, const mw_service_def *def, bool json, mw_error *error) {
    mw_service *service = NULL;
    MW_TRY(mw_service_start(context, def, &service, error));
    if (json) {
        json_t *ready =
            mw_json_add_device(json_pack("{s:s}", "url", mw_service_url(service)), context);
        cli_print_json(ready);
        json_decref(ready);
    } else {
        puts(mw_service_url(service));
        fflush(stdout);
    }

    while (!mw_stop_wait(SAVE_EVERY_MS)) {
        mw_service_save_idle(service);
    }

    return mw_service_stop(service, error);
}

static int run(const cli_command *command, char **words) {
    mw_service_def def = mw_service_defaults();
    cli_common common;
    const mw_option options[] = {
        {"--port", "N", "The port, or 0 for any free one (default 8642)", MW_OPTION_INTEGER,
         &def.port, .max = 65535},
        {"--host", "ADDRESS",
         "The address to listen on (default 127.0.0.1); any but loopback needs MARCHWIND_TOKEN",
         MW_OPTION_TEXT, .value = &def.host},
        {"--data-dir", "DIR", "Keep assets and simulations here, across restarts", MW_OPTION_TEXT,
         .value = &def.folder},
        {"--max-body", "SIZE", "The largest request body (default 256M)", MW_OPTION_BYTES,
         .value = &def.max_body},
        {"--max-assets", "SIZE", "The total size of all assets (default 4G)", MW_OPTION_BYTES,
         .value = &def.max_assets},
        {"--max-memory", "SIZE", "Memory for all simulations and meshing (default 2G)",
         MW_OPTION_BYTES, .value = &def.max_memory},
        {"--max-simulations", "N", "The most simulations at one time (default 64)",
         MW_OPTION_INTEGER, &def.max_simulations, .min = 1, .max = 10000},
        {"--max-queue", "N", "The most requests waiting or running (default 64)", MW_OPTION_INTEGER,
         &def.max_queue, .min = 1, .max = 400},
        {"--max-seconds", "T", "The time limit for a request (default 60)", MW_OPTION_NUMBER,
         &def.max_seconds, .min = 0.01, .max = 1e6},
        {0}};
    const int parsed = cli_parse(command, words, options, &common);
    if (parsed != CLI_CONTINUE) {
        return parsed;
    }

    mw_error error;
    const char *token = getenv("MARCHWIND_TOKEN");
    def.token = token && token[0] ? token : NULL;
    def.warn = warn;
    if (mw_service_check(&def, &error) != MW_OK) {
        return cli_usage_error(command, "%s", error.message);
    }

    /* Otherwise each connection's thread keeps a heap as large as its largest request. */
    mw_memory_use_one_heap();
#ifdef MARCHWIND_LAZY
    mw_load_lazy_libraries();
#endif
    mw_stop_hold();

    const mw_context_def context_def = cli_context_def(&common);
    mw_context *context = NULL;
    mw_status status = mw_context_create(&context_def, &context, &error);
    if (status == MW_OK) {
        status = serve(context, &def, common.json, &error);
    }
    mw_context_destroy(context);
    return cli_exit_status(status, &error);
}

const cli_command cli_serve = {
    "serve", "[OPTIONS]", "Mesh and simulate for other programs, over HTTP", CLI_NO_FILE, run, 0};
