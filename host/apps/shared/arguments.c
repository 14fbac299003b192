#include "apps/shared/arguments.h"

#include "apps/shared/console.h"

#include "apps/shared/mesh_options.h"
#include "io/text.h"
#include "io/volume_to_mesh/mesher.h"

#include <math.h>
#include <string.h>

static void print_help(const cli_command *command, const mw_option *options) {
    printf("%s.\n\nUsage: %s %s %s\n\n", command->summary, cli_program(), command->name,
           command->arguments);
    for (const mw_option *option = options; option->name; option++) {
        char form[80];
        snprintf(form, sizeof form, "%s %s", option->name,
                 option->placeholder ? option->placeholder : "");
        printf("  %-34s%s\n", form, option->help);
    }
}

/* Takes `--name value` or `--name=value`, and moves `*words` to the last word that it used. */
static int parse_option(const cli_command *command, const mw_options *options, char ***words) {
    const char *word = **words;
    const char *equals = strchr(word, '=');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);

    mw_error error;
    const mw_option *option = NULL;
    if (mw_options_find(options, name, &option, &error) != MW_OK) {
        return cli_usage_error(command, "%s", error.message);
    }

    if (option->type == MW_OPTION_FLAG) {
        *(bool *)option->value = true;
        if (equals) {
            return cli_usage_error(command, "%s takes no value", name);
        }
        return CLI_CONTINUE;
    }

    const char *text = equals ? equals + 1 : *++*words;
    if (!text) {
        return cli_usage_error(command, "%s needs a value: %s %s", name, name, option->placeholder);
    }

    /* Several numbers may also be words of their own. */
    char joined[256];
    if (option->length > 0 && !strpbrk(text, "xX,")) {
        double unused = 0;
        snprintf(joined, sizeof joined, "%s", text);
        for (int i = 1; i < option->length && (*words)[1] && mw_parse_number((*words)[1], &unused);
             i++) {
            snprintf(joined + strlen(joined), sizeof joined - strlen(joined), ",%s", *++*words);
        }
        text = joined;
    }

    if (mw_options_set(options, option, text, &error) == MW_OK) {
        return CLI_CONTINUE;
    }
    return cli_usage_error(command, "%s", error.message);
}

static void gather_options(const cli_command *command, const mw_option *own, cli_common *common,
                           mw_options *options) {
    static const char *const backends[] = {"opencl", "reference", NULL};
    const mw_option of_scenes[] = {{"--set", "NAME.FIELD=VALUE",
                                    "Change a field of the scene; may be repeated",
                                    MW_OPTION_CHANGE, .value = &common->changes},
                                   {0}};
    const mw_option of_all[] = {
        {"--backend", "opencl|reference", "Run kernels, or their plain C references",
         MW_OPTION_CHOICE, &common->backend, .choices = backends},
        {"--device", "N|NAME", "An OpenCL device, as `marchwind devices` lists it", MW_OPTION_TEXT,
         .value = &common->device},
        {"--json", NULL, "Print the result as JSON", MW_OPTION_FLAG, .value = &common->json},
        {0}};

    mw_options_add(options, own);
    if (command->opens & CLI_SURFACE) {
        mw_options_add_surface(options, &common->job);
    }
    if (command->opens & CLI_LEVEL) {
        mw_options_add_level(options, &common->job);
    }
    if (command->opens & CLI_EDITING) {
        mw_options_add_editing(options, &common->job);
    }

    if (command->opens & CLI_VOLUMES) {
        mw_options_add_volume(options, &common->volume);
    }
    if (command->opens & CLI_SCENES) {
        mw_options_add(options, of_scenes);
    }
    mw_options_add(options, of_all);
}

int cli_parse(const cli_command *command, char **words, const mw_option *own, cli_common *common) {
    *common =
        (cli_common){.backend = -1, .volume = mw_volume_defaults(), .job = mw_mesher_defaults()};
    mw_options options = {.undashed = false};
    gather_options(command, own, common, &options);

    for (bool only_files = false; *words; words++) {
        const char *word = *words;
        if (only_files || word[0] != '-' || word[1] == '\0') {
            if (common->file || command->file == CLI_NO_FILE) {
                return cli_usage_error(command, "\"%s\" is one argument too many", word);
            }
            common->file = word;
        } else if (strcmp(word, "--") == 0) {
            only_files = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            print_help(command, options.items);
            return EXIT_DONE;
        } else {
            const int status = parse_option(command, &options, &words);
            if (status != CLI_CONTINUE) {
                return status;
            }
        }
    }

    if (common->file ? !common->file[0] : command->file == CLI_NEEDS_FILE) {
        return cli_usage_error(command, "no file is given: %s %s %s", cli_program(), command->name,
                               command->arguments);
    }

    mw_error error;
    if (mw_options_validate(&options, &common->job, &error) == MW_OK) {
        return CLI_CONTINUE;
    }
    return cli_usage_error(command, "%s", error.message);
}

mw_scene_source cli_scene_source(const cli_common *common) {
    return (mw_scene_source){.path = common->file,
                             .volume = common->volume,
                             .iso = isnan(common->job.iso) ? NULL : &common->job.iso,
                             .overrides = common->changes.items,
                             .override_count = common->changes.count};
}
