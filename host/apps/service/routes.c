#include "apps/service/routes.h"

#include "apps/service/metrics.h"
#include "apps/service/openapi.h"
#include "apps/service/pictures.h"
#include "apps/service/request.h"
#include "apps/service/simulations.h"
#include "apps/service/slots.h"
#include "apps/service/store.h"
#include "apps/service/turns.h"
#include "apps/shared/mesh_options.h"
#include "device/device.h"
#include "io/json.h"
#include "io/volume_to_mesh/mesher.h"

#include <stdlib.h>
#include <string.h>

enum {
    LARGEST_PICTURE = 4096
};

static const char *const formats[] = {"ply", "stl", "obj", "glb", "3mf", NULL};

static mw_status get_health(mw_request *request) {
    request->reply =
        mw_json_add_device(json_pack("{s:s, s:s}", "status", "ok", "version", MARCHWIND_VERSION),
                           request->service->context);
    return MW_OK;
}

static mw_status get_devices(mw_request *request) {
    mw_device_list list;
    if (mw_devices_list(&list, NULL) != MW_OK) {
        list.count = 0;
    }

    int chosen = -1;
    for (int i = 0; i < list.count; i++) {
        if (list.devices[i].id == request->service->context->device.id) {
            chosen = i;
        }
    }
    request->reply = mw_json_devices(&list, chosen);
    return MW_OK;
}

static void add_mesh_options(mw_request *request) {
    mw_options_add(
        &request->options,
        (const mw_option[]){{"--format", "ply|stl|obj|glb|3mf", "The mesh's format (default ply)",
                             MW_OPTION_CHOICE, &request->format, .choices = formats},
                            {0}});
    mw_options_add_surface(&request->options, &request->job);
    mw_options_add_editing(&request->options, &request->job);
    mw_options_add_volume(&request->options, &request->volume);
}

static void add_scene_options(mw_request *request) {
    mw_options_add(&request->options,
                   (const mw_option[]){{"--set", "NAME.FIELD=VALUE",
                                        "Change a field of the scene; may be repeated",
                                        MW_OPTION_CHANGE, .value = &request->changes},
                                       {0}});
}

static void add_frame_options(mw_request *request) {
    request->size[0] = 1280;
    request->size[1] = 720;
    mw_options_add(
        &request->options,
        (const mw_option[]){{"--size", "WxH", "The picture's size in pixels (default 1280x720)",
                             MW_OPTION_INTEGERS, request->size, .min = 1, .max = LARGEST_PICTURE,
                             .length = 2},
                            {0}});
}

static void note_warning(void *request, const char *message) {
    mw_request_warn(request, "", message);
}

static mw_status pause_meshing(void *request) {
    return mw_request_pause(request);
}

static mw_status mesh_volume(mw_request *request, mw_volume *volume) {
    MW_TRY(mw_request_take_device(request));
    mw_context *context = request->service->context;
    const size_t room =
        context->memory_limit - mw_min_size(context->held, context->memory_limit - 1);
    char suffix[8];
    snprintf(suffix, sizeof suffix, ".%s", formats[request->format]);

    mw_mesher_job *job = &request->job;
    job->output = mw_request_output(request, suffix);
    job->max_memory = job->max_memory ? mw_min_size(job->max_memory, room) : room;
    job->warn = note_warning;
    job->pause = pause_meshing;
    job->listener = request;
    mw_mesher_result result;
    const mw_status status = mw_mesher_run(context, volume, job, &result);
    free(result.parts.items);
    if (status == MW_OK && !result.iso.is_plain) {
        char message[256];
        snprintf(message, sizeof message, "the iso value is %.7g: %s", result.iso.value,
                 result.iso.reason);
        note_warning(request, message);
    }
    return status;
}

static mw_status post_mesh(mw_request *request) {
    const char *format = formats[request->format];
    if (mw_wants_parts(&request->volume) && strcmp(format, "glb") != 0 &&
        strcmp(format, "3mf") != 0) {
        return MW_REFUSE(request, 400,
                         "labels needs a format that holds coloured parts in one file: glb or 3mf");
    }

    mw_volume *volume = NULL;
    MW_TRY(mw_volume_open(request->body, &request->volume, &volume, &request->error));
    const mw_status status = mesh_volume(request, volume);
    mw_volume_close(volume);
    return status;
}

#define SIMULATION "/v1/simulations/{id}"
#define JSON MW_JSON_TYPE
#define BYTES MW_BYTES_TYPE

const mw_route mw_routes[] = {
    {"GET", "/v1/health", "The service's status, version and device", get_health, MW_AT_ONCE, NULL,
     JSON, 200, NULL},
    {"GET", "/v1/devices", "The OpenCL devices", get_devices, MW_AT_ONCE, NULL, JSON, 200, NULL},
    {"GET", "/v1/openapi.json", "This description", mw_get_openapi, MW_AT_ONCE, NULL, JSON, 200,
     NULL},
    {"GET", "/metrics", "Metrics for Prometheus", mw_get_metrics, MW_AT_ONCE, NULL,
     "text/plain; version=0.0.4", 200, NULL},
    {"POST", "/v1/mesh", "Turn the volume file in the body into a mesh", post_mesh, MW_QUEUED,
     BYTES, BYTES, 200, add_mesh_options},
    {"PUT", "/v1/assets/{name}", "Store a file that scenes can name", mw_put_asset, MW_QUEUED,
     BYTES, JSON, 201, NULL},
    {"DELETE", "/v1/assets/{name}", "Remove an asset", mw_delete_asset, MW_AT_ONCE, NULL, NULL, 204,
     NULL},
    {"GET", "/v1/simulations", "The simulations' ids", mw_list_simulations, MW_AT_ONCE, NULL, JSON,
     200, NULL},
    {"POST", "/v1/simulations", "Start the scene in the body, and give its id",
     mw_create_simulation, MW_QUEUED, JSON, JSON, 201, add_scene_options},
    {"DELETE", SIMULATION, "Remove a simulation", mw_delete_simulation, MW_AT_ONCE, NULL, NULL, 204,
     NULL},
    {"POST", SIMULATION "/step", "Run for {\"seconds\": T} more, and give the summary",
     mw_step_simulation, MW_CHANGES, JSON, JSON, 200, NULL},
    {"POST", SIMULATION "/edits", "Dig, move a pin or set a field, and give the summary",
     mw_edit_simulation, MW_CHANGES, JSON, JSON, 200, NULL},
    {"GET", SIMULATION "/objects/{name}",
     "An object's geometry, as NAME.ply, .obj, .stl, .glb or .3mf", mw_get_object, MW_READS, NULL,
     BYTES, 200, NULL},
    {"GET", SIMULATION "/frame.png", "A picture", mw_get_frame, MW_READS, NULL, "image/png", 200,
     add_frame_options},
    {"GET", SIMULATION "/state", "A checkpoint", mw_get_state, MW_READS, NULL, BYTES, 200, NULL},
    {"PUT", SIMULATION "/state", "Continue from a checkpoint, and give the summary", mw_put_state,
     MW_QUEUED, BYTES, JSON, 200, add_scene_options},
    {0}};

_Static_assert(MW_COUNT(mw_routes) <= MW_MAX_ROUTES, "each route has a tally");

/* Copies `length` characters of `*path` into `field`, and moves past them. Returns whether they
 * fit. */
static bool take_field(const char **path, size_t length, char *field, size_t size) {
    snprintf(field, size, "%.*s", (int)mw_min_size(length, size), *path);
    *path += length;
    return length > 0 && length < size;
}

static bool matches(mw_request *request, const char *pattern, const char *path) {
    const size_t plain = strcspn(pattern, "{");
    if (strncmp(pattern, path, plain) != 0) {
        return false;
    }

    pattern += plain;
    path += plain;
    if (!pattern[0]) {
        return !path[0];
    }

    bool taken = false;
    if (strncmp(pattern, "{id}", 4) == 0) {
        taken = take_field(&path, strcspn(path, "/"), request->id, sizeof request->id);
    } else {
        taken = take_field(&path, strlen(path), request->name, sizeof request->name);
    }
    return taken && matches(request, pattern + strcspn(pattern, "}") + 1, path);
}

mw_status mw_request_route(mw_request *request, const char *method, const char *path) {
    if (strcmp(method, "HEAD") == 0) {
        method = "GET";
    }
    for (const mw_route *route = mw_routes; route->method; route++) {
        if (!matches(request, route->path, path)) {
            continue;
        }
        if (strcmp(route->method, method) == 0) {
            request->route = route;
            return MW_OK;
        }
        const size_t used = strlen(request->allowed);
        snprintf(request->allowed + used, sizeof request->allowed - used, "%s%s", used ? ", " : "",
                 route->method);
    }

    if (request->allowed[0]) {
        return MW_REFUSE(request, 405, "%.200s takes %s", path, request->allowed);
    }
    return MW_REFUSE(request, 404, "there is no route %.200s; /v1/openapi.json lists them", path);
}

static mw_status run_route(mw_request *request) {
    if (request->route->work >= MW_READS) {
        MW_TRY(mw_request_find_slot(request));
        if (request->slot->interrupted) {
            return MW_REFUSE(
                request, 409,
                "its last change was cut off in the middle; upload a state, or delete it");
        }
        MW_TRY(mw_request_take_device(request));
        request->slot->changed = request->slot->changed || request->route->work == MW_CHANGES;
    }
    return request->route->handle(request);
}

mw_status mw_request_work(mw_request *request) {
    mw_request_start_clock(request);
    mw_sandbox_set(&request->sandbox);
    const mw_status status = mw_request_leave(request, run_route(request));
    mw_sandbox_set(NULL);
    return status;
}
