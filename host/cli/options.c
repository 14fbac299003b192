/* Reads a command's words. */
#include "cli/cli.h"

#include "formats/text.h"
#include "isosurface/isosurface.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_OPTIONS = 40
};

static void print_help(const cli_command *command, const cli_option *options) {
    printf("%s.\n\nUsage: marchwind %s %s\n\n", command->summary, command->name,
           command->arguments);
    for (const cli_option *option = options; option->name; option++) {
        char form[80];
        snprintf(form, sizeof form, "%s %s", option->name,
                 option->placeholder ? option->placeholder : "");
        printf("  %-34s%s\n", form, option->help);
    }
}

static bool parse_in_range(const cli_option *option, const char *text, double *number) {
    const bool whole = option->type == CLI_INTEGER || option->type == CLI_INTEGERS;
    return mw_parse_number(text, number) && *number >= option->min && *number <= option->max &&
           (!whole || *number == floor(*number));
}

static bool parse_several(const cli_option *option, const char *text) {
    const bool same_for_all = option->type == CLI_NUMBERS && !strpbrk(text, "xX,");
    for (int i = 0; i < option->length; i++) {
        char part[64];
        const size_t length = strcspn(text, "xX,");
        snprintf(part, sizeof part, "%.*s", (int)length, text);

        double number = 0;
        if (!parse_in_range(option, part, &number) ||
            (!same_for_all && (text[length] == '\0') != (i + 1 == option->length))) {
            return false;
        }
        if (option->type == CLI_INTEGERS) {
            ((int *)option->value)[i] = (int)number;
        } else {
            ((double *)option->value)[i] = number;
        }
        text += text[length] ? length + 1 : 0;
    }
    return true;
}

/* K, M, G and T are powers of 1024, with or without "B" or "iB". */
static bool parse_bytes(const cli_option *option, const char *text) {
    static const char prefixes[] = "KMGT";
    char digits[64];
    const char *unit = text + strspn(text, "0123456789. ");
    snprintf(digits, sizeof digits, "%.*s", (int)(unit - text), text);

    const char *prefix = *unit ? strchr(prefixes, toupper((unsigned char)*unit)) : NULL;
    unit += prefix != NULL;
    double number = 0;
    if (!mw_parse_number(digits, &number) ||
        (*unit && strcasecmp(unit, "B") != 0 && strcasecmp(unit, "iB") != 0)) {
        return false;
    }
    number = ldexp(number, prefix ? 10 * (int)(prefix - prefixes + 1) : 0);
    *(size_t *)option->value = (size_t)fmin(number, 0x1p62);
    return number >= 1;
}

static bool add_change(cli_changes *changes, const char *text) {
    const bool fits = text[0] != '=' && strchr(text, '=') && changes->count < CLI_MOST_CHANGES;
    if (fits) {
        changes->items[changes->count++] = text;
    }
    return fits;
}

static bool parse_value(const cli_option *option, const char *text) {
    double number = NAN;
    switch (option->type) {
    case CLI_TEXT:
        *(const char **)option->value = text;
        return text[0] != '\0';
    case CLI_CHOICE:
        *(int *)option->value =
            mw_find_word(option->choices,
                         option->choices == mw_scalar_names ? mw_scalar_usual_name(text) : text);
        return *(int *)option->value >= 0;
    case CLI_INTEGERS:
    case CLI_NUMBERS:
        return parse_several(option, text);
    case CLI_CHANGE:
        return add_change(option->value, text);
    case CLI_BYTES:
        return parse_bytes(option, text);
    case CLI_INTEGER:
        if (!parse_in_range(option, text, &number)) {
            return false;
        }
        *(int *)option->value = (int)number;
        return true;
    default:
        *(double *)option->value = NAN;
        return (strstr(option->placeholder, "auto") && mw_same_word(text, "auto")) ||
               parse_in_range(option, text, option->value);
    }
}

static int refuse_value(const cli_command *command, const cli_option *option, const char *text) {
    char expected[256] = "one of ";
    if (option->type == CLI_CHOICE) {
        mw_join_words(option->choices, expected + strlen(expected),
                      sizeof expected - strlen(expected));
    } else if (option->type == CLI_CHANGE) {
        snprintf(expected, sizeof expected, "a change such as sheet.mass=0.5, or is one too many");
    } else if (option->type == CLI_TEXT || option->type == CLI_BYTES) {
        snprintf(expected, sizeof expected,
                 option->type == CLI_TEXT ? "a name" : "a size such as 512M or 2G");
    } else {
        const char *several = option->length                ? option->placeholder
                              : option->type == CLI_INTEGER ? "a whole number"
                                                            : "a number";
        snprintf(expected, sizeof expected,
                 option->max > 1e30 && option->min < 0 ? "%s" : "%s from %.10g to %.10g", several,
                 option->min, option->max);
    }
    return cli_usage_error(command, "%s: \"%s\" is not %s", option->name, text, expected);
}

/* Takes `--name value` or `--name=value`, and moves `*words` to the last word that it used. */
static int parse_option(const cli_command *command, const cli_option *options, char ***words) {
    const char *word = **words;
    const char *equals = strchr(word, '=');
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);

    const char *names[MOST_OPTIONS] = {NULL};
    const cli_option *option = NULL;
    for (size_t i = 0; options[i].name; i++) {
        names[i] = options[i].name;
        option = strcmp(name, names[i]) == 0 ? &options[i] : option;
    }
    if (!option) {
        const char *nearest = mw_nearest_word(names, name);
        return nearest ? cli_usage_error(command, "there is no option %s; did you mean %s?", name,
                                         nearest)
                       : cli_usage_error(command, "there is no option %s", name);
    }

    if (option->type == CLI_FLAG) {
        *(bool *)option->value = true;
        return equals ? cli_usage_error(command, "%s takes no value", name) : CLI_CONTINUE;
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
    return parse_value(option, text) ? CLI_CONTINUE : refuse_value(command, option, text);
}

static size_t add_volume_options(mw_volume_options *volume, int *raw_type, cli_option *options) {
    const cli_option added[] = {
        {"--inside", "above|below", "The side of the iso value that is solid (default above)",
         CLI_CHOICE, &volume->inside, .choices = mw_inside_names},
        {"--label", "N", "The surface around the samples that equal N", CLI_NUMBER, &volume->label,
         .min = -0x1p53, .max = 0x1p53},
        {"--frame", "N", "Which volume of a series, from 0", CLI_INTEGER, &volume->frame,
         .max = INT32_MAX},
        {"--space", "file|ras|lps|voxel", "The mesh's coordinates (default the file's)", CLI_CHOICE,
         &volume->space, .choices = mw_space_names},
        {"--spacing", "X,Y,Z", "Between samples, in place of the file's", CLI_NUMBERS,
         volume->spacing, .min = 1e-30, .max = 1e30, .length = 3},
        {"--dims", "X,Y,Z", "Read bare samples, with X varying fastest", CLI_INTEGERS, volume->dims,
         .min = 1, .max = MW_MAX_SIDE, .length = 3},
        {"--type", "TYPE", "Of bare samples, as in uint8, int16 or float32", CLI_CHOICE, raw_type,
         .choices = mw_scalar_names},
        {"--endian", "little|big", "Of bare samples (default little)", CLI_CHOICE, &volume->endian,
         .choices = mw_endian_names},
        {"--offset", "BYTES", "To skip before bare samples", CLI_NUMBER, &volume->offset,
         .max = 0x1p53}};
    memcpy(options, added, sizeof added);
    return MW_COUNT(added);
}

static int check_volume_options(const cli_command *command, mw_volume_options *volume,
                                int raw_type) {
    const bool bare = volume->dims[0] != 0;
    if (bare != (raw_type >= 0) || (!bare && (volume->endian != 0 || volume->offset != 0))) {
        return cli_usage_error(command, "bare samples need both --dims and --type");
    }
    if (!isnan(volume->label) && volume->inside != MW_INSIDE_ABOVE) {
        return cli_usage_error(command, "give --label or --inside, not both");
    }
    volume->sample_type = bare ? (mw_scalar)raw_type : volume->sample_type;
    return CLI_CONTINUE;
}

int cli_parse(const cli_command *command, char **words, const cli_option *own, cli_common *common) {
    static const char *const backends[] = {"opencl", "reference", NULL};
    *common = (cli_common){.backend = -1, .volume = mw_volume_defaults()};
    int raw_type = -1;

    cli_option options[MOST_OPTIONS] = {{0}};
    size_t count = 0;
    for (; own && own[count].name; count++) {
        options[count] = own[count];
    }
    count += command->opens & CLI_VOLUMES
                 ? add_volume_options(&common->volume, &raw_type, options + count)
                 : 0;
    if (command->opens & CLI_SCENES) {
        options[count++] = (cli_option){"--set", "NAME.FIELD=VALUE",
                                        "Change a field of the scene; may be repeated", CLI_CHANGE,
                                        .value = &common->changes};
    }
    options[count++] =
        (cli_option){"--backend", "opencl|reference", "Run kernels, or their plain C references",
                     CLI_CHOICE,  &common->backend,   .choices = backends};
    options[count++] =
        (cli_option){"--device", "N|NAME", "An OpenCL device, as `marchwind devices` lists it",
                     CLI_TEXT, .value = &common->device};
    options[count] =
        (cli_option){"--json", NULL, "Print the result as JSON", CLI_FLAG, .value = &common->json};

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
            print_help(command, options);
            return EXIT_DONE;
        } else {
            const int status = parse_option(command, options, &words);
            if (status != CLI_CONTINUE) {
                return status;
            }
        }
    }

    if (common->file ? !common->file[0] : command->file == CLI_NEEDS_FILE) {
        return cli_usage_error(command, "no file is given: marchwind %s %s", command->name,
                               command->arguments);
    }
    return check_volume_options(command, &common->volume, raw_type);
}

mw_scene_source cli_scene_source(const cli_common *common) {
    return (mw_scene_source){.path = common->file,
                             .volume = common->volume,
                             .overrides = common->changes.items,
                             .override_count = common->changes.count};
}
