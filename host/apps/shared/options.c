#include "apps/shared/options.h"

#include "base/error.h"
#include "base/letter_case.h"
#include "io/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

void mw_options_add(mw_options *options, const mw_option *added) {
    size_t count = 0;
    while (options->items[count].name) {
        count++;
    }
    for (; added && added->name && count + 1 < MW_MAX_OPTIONS; added++) {
        options->items[count++] = *added;
    }
}

const char *mw_option_name(const mw_options *options, const mw_option *option) {
    return option->name + (options->undashed ? strspn(option->name, "-") : 0);
}

mw_status mw_options_find(const mw_options *options, const char *name, const mw_option **option,
                          mw_error *error) {
    const char *names[MW_MAX_OPTIONS] = {NULL};
    for (size_t i = 0; options->items[i].name; i++) {
        names[i] = mw_option_name(options, &options->items[i]);
        if (strcmp(name, names[i]) == 0) {
            *option = &options->items[i];
            return MW_OK;
        }
    }

    const char *nearest = mw_nearest_word(names, name);
    if (nearest) {
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "there is no option %.64s; did you mean %s?", name,
                       nearest);
    }
    return MW_FAIL(error, MW_ERROR_ARGUMENT, "there is no option %.64s", name);
}

static bool parse_in_range(const mw_option *option, const char *text, double *number) {
    const bool whole = option->type == MW_OPTION_INTEGER || option->type == MW_OPTION_INTEGERS;
    return mw_parse_number(text, number) && *number >= option->min && *number <= option->max &&
           (!whole || *number == floor(*number));
}

static bool parse_several(const mw_option *option, const char *text) {
    const bool same_for_all = option->type == MW_OPTION_NUMBERS && !strpbrk(text, "xX,");
    for (int i = 0; i < option->length; i++) {
        char part[64];
        const size_t length = strcspn(text, "xX,");
        snprintf(part, sizeof part, "%.*s", (int)length, text);

        double number = 0;
        if (!parse_in_range(option, part, &number) ||
            (!same_for_all && (text[length] == '\0') != (i + 1 == option->length))) {
            return false;
        }
        if (option->type == MW_OPTION_INTEGERS) {
            ((int *)option->value)[i] = (int)number;
        } else {
            ((double *)option->value)[i] = number;
        }

        if (text[length]) {
            text += length + 1;
        }
    }
    return true;
}

/* K, M, G and T are powers of 1024, with or without "B" or "iB". */
static bool parse_bytes(const mw_option *option, const char *text) {
    static const char prefixes[] = "KMGT";
    char digits[64];
    const char *unit = text + strspn(text, "0123456789. ");
    snprintf(digits, sizeof digits, "%.*s", (int)(unit - text), text);

    const char *prefix = *unit ? strchr(prefixes, toupper((unsigned char)*unit)) : NULL;
    unit += prefix != NULL;
    double number = 0;
    if (!mw_parse_number(digits, &number) ||
        (*unit && !mw_equal_any_case(unit, "B") && !mw_equal_any_case(unit, "iB"))) {
        return false;
    }

    number = ldexp(number, prefix ? 10 * (int)(prefix - prefixes + 1) : 0);
    *(size_t *)option->value = (size_t)fmin(number, 0x1p62);
    return number >= 1;
}

static bool add_change(mw_changes *changes, const char *text) {
    const bool fits = text[0] != '=' && strchr(text, '=') && changes->count < MW_MAX_CHANGES;
    if (fits) {
        changes->items[changes->count++] = text;
    }
    return fits;
}

static bool parse_flag(const char *text, bool *value) {
    static const char *const words[] = {"false", "true", "0", "1", NULL};
    const int found = text[0] ? mw_find_word(words, text) : 1;
    *value = found % 2 == 1;
    return found >= 0;
}

static bool parse_value(const mw_option *option, const char *text) {
    double number = NAN;
    switch (option->type) {
    case MW_OPTION_FLAG:
        return parse_flag(text, option->value);
    case MW_OPTION_TEXT:
        *(const char **)option->value = text;
        return text[0] != '\0';
    case MW_OPTION_CHOICE:
        *(int *)option->value =
            mw_find_word(option->choices,
                         option->choices == mw_scalar_names ? mw_scalar_usual_name(text) : text);
        return *(int *)option->value >= 0;
    case MW_OPTION_INTEGERS:
    case MW_OPTION_NUMBERS:
        return parse_several(option, text);
    case MW_OPTION_CHANGE:
        return add_change(option->value, text);
    case MW_OPTION_CUSTOM:
        return option->parse(text, option->value);
    case MW_OPTION_BYTES:
        return parse_bytes(option, text);
    case MW_OPTION_INTEGER:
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

static void describe_number(const mw_option *option, char *text, size_t size) {
    const char *kind = option->type == MW_OPTION_INTEGER ? "a whole number" : "a number";
    if (option->length > 0) {
        kind = option->placeholder;
    }

    const bool is_unbounded = option->max > 1e30 && option->min < 0;
    if (is_unbounded) {
        snprintf(text, size, "%s", kind);
    } else {
        snprintf(text, size, "%s from %.10g to %.10g", kind, option->min, option->max);
    }
}

/* Says what the option accepts, in words that follow "is not". */
static void describe_values(const mw_option *option, char *text, size_t size) {
    switch (option->type) {
    case MW_OPTION_CHOICE:
        snprintf(text, size, "one of ");
        mw_join_words(option->choices, text + strlen(text), size - strlen(text));
        break;
    case MW_OPTION_FLAG:
        snprintf(text, size, "true or false");
        break;
    case MW_OPTION_CHANGE:
        snprintf(text, size, "a change such as sheet.mass=0.5, or is one too many");
        break;
    case MW_OPTION_CUSTOM:
        snprintf(text, size, "%s", option->expected);
        break;
    case MW_OPTION_TEXT:
        snprintf(text, size, "a name");
        break;
    case MW_OPTION_BYTES:
        snprintf(text, size, "a size such as 512M or 2G");
        break;
    default:
        describe_number(option, text, size);
        break;
    }
}

static mw_status refuse_value(const char *name, const mw_option *option, const char *text,
                              mw_error *error) {
    char expected[256];
    describe_values(option, expected, sizeof expected);
    return MW_FAIL(error, MW_ERROR_ARGUMENT, "%s: \"%.200s\" is not %s", name, text, expected);
}

mw_status mw_options_set(const mw_options *options, const mw_option *option, const char *text,
                         mw_error *error) {
    if (!text) {
        text = "";
    }
    if (!parse_value(option, text)) {
        return refuse_value(mw_option_name(options, option), option, text, error);
    }
    return MW_OK;
}
