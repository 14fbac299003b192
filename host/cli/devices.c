#include "cli/cli.h"

static json_t *describe(const mw_device *device, int index, bool chosen) {
    return json_pack(
        "{s:i, s:o, s:s, s:o, s:o, s:o, s:i, s:I, s:I, s:b, s:b}", "index", index, "name",
        mw_json_text(device->name), "type", mw_device_kind_name(device->kind), "platform",
        mw_json_text(device->platform_name), "version", mw_json_text(device->version), "driver",
        mw_json_text(device->driver), "compute_units", (int)device->compute_units, "memory",
        (json_int_t)device->memory, "largest_buffer", (json_int_t)device->largest_buffer,
        "gl_sharing", device->shares_with_gl, "chosen", chosen);
}

static void print_device(const mw_device *device, int index, bool chosen) {
    printf("%d  %s%s\n", index, device->name, chosen ? "  (chosen)" : "");
    printf("   %s, %u compute units, %.1f GiB, OpenGL sharing: %s\n",
           mw_device_kind_name(device->kind), device->compute_units,
           (double)device->memory / (1 << 30), device->shares_with_gl ? "yes" : "no");
    printf("   %s, driver %s\n", device->platform_name, device->driver);
}

static int run(const cli_command *command, char **words) {
    cli_common common;
    const int parsed = cli_parse(command, words, NULL, &common);
    if (parsed != CLI_CONTINUE) {
        return parsed;
    }

    mw_device_list list;
    mw_error error;
    int chosen = -1;
    if (mw_devices_list(&list, &error) != MW_OK) {
        cli_warn("%s. Until then, commands use the reference back end.", error.message);
    } else if (mw_devices_choose(&list, common.device, &chosen, &error) != MW_OK) {
        return cli_exit_status(error.status, &error);
    }

    json_t *devices = json_array();
    for (int i = 0; i < list.count; i++) {
        json_array_append_new(devices, describe(&list.devices[i], i, i == chosen));
        if (!common.json) {
            print_device(&list.devices[i], i, i == chosen);
        }
    }
    json_t *result = json_pack("{s:o}", "devices", devices);
    if (common.json) {
        cli_print_json(result);
    }
    json_decref(result);
    return EXIT_DONE;
}

const cli_command cli_devices = {"devices",   "[OPTIONS]", "List the OpenCL devices",
                                 CLI_NO_FILE, run,         0};
