/* What the commands share: their options, their messages and their exit statuses. */
#ifndef MW_SHARED_CONSOLE_H
#define MW_SHARED_CONSOLE_H

#include <jansson.h>

#include "apps/shared/options.h"
#include "io/volume_to_mesh/job.h"
#include "io/volume_to_mesh/mesher.h"
#include "scene/scene.h"

enum {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_USAGE = 2,
    CLI_CONTINUE = -1
};

/* The options that commands have in common, after parsing. */
typedef struct cli_common {
    const char *file;
    int backend; /* -1 if not given. */
    const char *device;
    bool json;
    mw_volume_options volume;
    mw_mesher_job job;
    mw_changes changes;
} cli_common;

/* A subcommand, such as `marchwind mesh`. */
typedef struct cli_command {
    const char *name;
    const char *arguments;
    const char *summary;
    enum {
        CLI_NO_FILE,
        CLI_MAY_HAVE_FILE,
        CLI_NEEDS_FILE
    } file;
    int (*run)(const struct cli_command *command, char **words);
    enum {
        CLI_VOLUMES = 1,
        CLI_SCENES = 2,
        CLI_SURFACE = 4, /* This and the next two set the common `job`. */
        CLI_EDITING = 8,
        CLI_LEVEL = 16
    } opens;
} cli_command;

/* Prepares signals and the environment, and names the program in messages. Call it first.
 * Returns the arguments in UTF-8. */
char **cli_set_up_process(const char *program, char **arguments);

/* Returns the name that was given to cli_set_up_process(). */
const char *cli_program(void);

/* Prints a message about wrong usage, and returns EXIT_USAGE. `command` may be NULL. */
int cli_usage_error(const cli_command *command, const char *format, ...) MW_PRINTF(2);

/* Prints the error if `status` is a failure, and returns the matching exit status. */
int cli_exit_status(mw_status status, const mw_error *error);

/* Makes Ctrl-C delete the temporary file of this output. `path` may be NULL. */
void cli_guard_output(const char *path);

/* Prints a warning on standard error. */
void cli_warn(const char *format, ...) MW_PRINTF(1);

/* Prints the warning of each object that has one. */
void cli_warn_of_objects(const mw_scene *scene);

/* Returns the context that the options ask for. If OpenCL has no device and the user named
 * none, warns and chooses the reference. */
mw_context_def cli_context_def(const cli_common *common);

/* Prints a line of JSON. */
void cli_print_json(json_t *value);

#endif
