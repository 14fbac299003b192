#include "scene/fields.h"

#include "base/error.h"
#include "io/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_KEYS = 128
};

json_t *mw_fields_find(json_t *object, const char *key) {
    const char *written = NULL;
    json_t *value = NULL;
    json_object_foreach (object, written, value) {
        if (mw_same_word(written, key)) {
            return json_is_null(value) ? NULL : value;
        }
    }
    return NULL;
}

mw_status mw_fields_refuse(const char *name, json_t *value, const char *expected, mw_error *error) {
    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(10));
    const char *shown = text ? text : "this";
    mw_error_set(error, MW_ERROR_ARGUMENT, "%s: %.60s%s is not %s", name, shown,
                 strlen(shown) > 60 ? "..." : "", expected);
    free(text);
    return MW_ERROR_ARGUMENT;
}

mw_status mw_fields_choose(const char *name, json_t *value, const char *const *choices, int *choice,
                           mw_error *error) {
    *choice = json_is_string(value) ? mw_find_word(choices, json_string_value(value)) : -1;
    if (*choice >= 0) {
        return MW_OK;
    }

    char expected[256] = "one of ";
    mw_join_words(choices, expected + strlen(expected), sizeof expected - strlen(expected));
    return mw_fields_refuse(name, value, expected, error);
}

static bool to_number(json_t *value, double *number) {
    *number = json_number_value(value);
    return json_is_number(value) ||
           (json_is_string(value) && mw_parse_number(json_string_value(value), number));
}

static bool to_truth(json_t *value, double *truth) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", NULL};
    const int word = json_is_string(value) ? mw_find_word(words, json_string_value(value)) : -1;
    if (json_is_boolean(value) || word >= 0) {
        *truth = json_is_true(value) || word % 2 == 1;
        return true;
    }
    return to_number(value, truth) && (*truth == 0 || *truth == 1);
}

static mw_status read_element(const mw_param *param, int index, json_t *value, void *settings,
                              mw_error *error) {
    const bool may_be_auto = isnan(param->initial[index]);
    double number = 0;
    if (param->type == MW_PARAM_CHOICE) {
        int choice = 0;
        MW_TRY(mw_fields_choose(param->name, value, param->choices, &choice, error));
        number = choice;
    } else if (param->type == MW_PARAM_BOOL) {
        if (!to_truth(value, &number)) {
            return mw_fields_refuse(param->name, value, "true or false", error);
        }
    } else if (may_be_auto && json_is_string(value) &&
               mw_same_word(json_string_value(value), "auto")) {
        number = NAN;
    } else if (!to_number(value, &number)) {
        return mw_fields_refuse(param->name, value, "a number such as 1500 or 0.25", error);
    }

    MW_TRY(mw_param_check(param, index, number, error));
    mw_param_set(param, settings, index, number);
    return MW_OK;
}

static bool read_hex_color(const mw_param *param, json_t *value, void *settings) {
    const char *text = json_string_value(value);
    if (!text || text[0] != '#' || strlen(text) != 7 ||
        strspn(text + 1, "0123456789abcdefABCDEF") != 6) {
        return false;
    }

    const unsigned long bits = strtoul(text + 1, NULL, 16);
    for (int i = 0; i < 3; i++) {
        mw_param_set(param, settings, i, (double)(bits >> (16 - 8 * i) & 255) / 255);
    }
    return true;
}

/* Reads a pair such as [1, 3], in either order, into a parameter and the one after it. */
static mw_status read_range(const mw_param *param, json_t *pair, void *settings, mw_error *error) {
    double ends[2];
    if (json_array_size(pair) != 2) {
        return mw_fields_refuse(param->name, pair, "a number, or a range such as [1, 3]", error);
    }

    for (size_t i = 0; i < 2; i++) {
        MW_TRY(read_element(param, 0, json_array_get(pair, i), settings, error));
        ends[i] = mw_param_get(param, settings, 0);
    }

    mw_param_set(param, settings, 0, fmin(ends[0], ends[1]));
    mw_param_set(param + 1, settings, 0, fmax(ends[0], ends[1]));
    return MW_OK;
}

static mw_status read_name(const mw_param *param, json_t *value, void *settings, mw_error *error) {
    const size_t size = mw_param_name_size(param);
    if (json_is_number(value)) {
        snprintf(mw_param_name(param, settings), size, "%.10g", json_number_value(value));
        return MW_OK;
    }
    if (!json_is_string(value) || json_string_length(value) >= size) {
        char wanted[48];
        snprintf(wanted, sizeof wanted, "a name of up to %zu bytes", size - 1);
        return mw_fields_refuse(param->name, value, wanted, error);
    }
    snprintf(mw_param_name(param, settings), size, "%s", json_string_value(value));
    return MW_OK;
}

/* Reads any parameter but a path or a list. */
static mw_status read_value(const mw_param *param, json_t *value, void *settings, mw_error *error) {
    if (param->type == MW_PARAM_NAME) {
        return read_name(param, value, settings, error);
    }

    const int width = mw_param_width(param);
    if (width == 1) {
        if (param->ranged && json_is_array(value)) {
            return read_range(param, value, settings, error);
        }
        return read_element(param, 0, value, settings, error);
    }
    if (param->type == MW_PARAM_COLOR && read_hex_color(param, value, settings)) {
        return MW_OK;
    }

    if (param->may_be_short && json_array_size(value) <= 1) {
        mw_param_set(param, settings, 1, 0);
        return read_element(param, 0,
                            json_array_size(value) == 1 ? json_array_get(value, 0) : value,
                            settings, error);
    }
    if (json_array_size(value) != (size_t)width) {
        if (param->type == MW_PARAM_COLOR) {
            return mw_fields_refuse(param->name, value,
                                    "a colour such as \"#ff8800\" or [1, 0.5, 0]", error);
        }
        return mw_fields_refuse(param->name, value,
                                width == 2 ? "a list of 2 numbers" : "a list of 3 numbers", error);
    }

    for (int i = 0; i < width; i++) {
        MW_TRY(read_element(param, i, json_array_get(value, (size_t)i), settings, error));
    }
    return MW_OK;
}

static void set_pointer(const mw_param *param, void *settings, void *pointer) {
    memcpy((char *)settings + param->offset, &pointer, sizeof pointer);
}

/* Reads an item whose members have no names: a single value, or a list of them. */
static mw_status read_item(const mw_param *members, json_t *value, void *item, mw_error *error) {
    size_t count = 0;
    const char *names[MAX_KEYS] = {NULL};
    for (; members[count].name; count++) {
        names[count] = members[count].name;
    }

    if (count == 1) {
        return read_value(members, value, item, error);
    }

    if (json_array_size(value) != count) {
        char expected[256] = "a list of ";
        mw_join_words(names, expected + strlen(expected), sizeof expected - strlen(expected));
        return mw_fields_refuse("item", value, expected, error);
    }
    for (size_t i = 0; i < count; i++) {
        MW_TRY(read_value(&members[i], json_array_get(value, i), item, error));
    }
    return MW_OK;
}

/* Reads entry `index` of a list. A failure's message starts with the entry's place. */
static mw_status read_entry(const mw_param *list, size_t index, json_t *entry, void *item,
                            mw_error *error) {
    mw_status status = MW_OK;
    const char *separator = ": ";
    if (!list->named_items) {
        status = read_item(list->item, entry, item, error);
    } else if (json_is_object(entry)) {
        status = mw_fields_read(entry, &list->item, 1, NULL, item, error);
        separator = ".";
    } else {
        status = mw_fields_refuse("item", entry, "an object in braces", error);
    }
    return MW_WRAP_ERROR(status, error, "%s[%zu]%s", list->name, index, separator);
}

static mw_status read_list(const mw_param *param, json_t *value, void *settings, mw_error *error) {
    if (!json_is_array(value)) {
        return mw_fields_refuse(param->name, value, "a list", error);
    }

    const int count = (int)json_array_size(value);
    char *items = calloc((size_t)count + 1, param->item_size);
    if (!items) {
        return MW_OUT_OF_MEMORY(error);
    }
    set_pointer(param, settings, items);
    memcpy((char *)settings + param->count_offset, &count, sizeof count);

    for (size_t i = 0; i < (size_t)count; i++) {
        json_t *entry = json_array_get(value, i);
        char *item = items + i * param->item_size;
        MW_TRY(read_entry(param, i, entry, item, error));
    }
    return MW_OK;
}

static mw_status read_field(const mw_param *param, json_t *value, void *settings, mw_error *error) {
    if (param->type == MW_PARAM_LIST) {
        return read_list(param, value, settings, error);
    }
    if (param->type != MW_PARAM_PATH) {
        return read_value(param, value, settings, error);
    }

    if (json_string_length(value) == 0) {
        return mw_fields_refuse(param->name, value, "a file's name", error);
    }

    char *path = strdup(json_string_value(value));
    set_pointer(param, settings, path);
    if (!path) {
        return MW_OUT_OF_MEMORY(error);
    }
    return MW_OK;
}

const mw_param *mw_fields_param(const mw_param *const *tables, size_t table_count,
                                const char *name) {
    for (size_t t = 0; t < table_count && tables[t]; t++) {
        for (const mw_param *param = tables[t]; param->name; param++) {
            if (!param->from_scene && mw_same_word(param->name, name)) {
                return param;
            }
        }
    }
    return NULL;
}

mw_status mw_fields_replace(const mw_param *param, json_t *value, void *settings, mw_error *error) {
    mw_params_fill_defaults((const mw_param[]){*param, {0}}, settings);
    if (mw_param_owns(param)) {
        set_pointer(param, settings, NULL);
    }
    if (param->type == MW_PARAM_LIST) {
        memset((char *)settings + param->count_offset, 0, sizeof(int));
    }

    if (json_is_null(value)) {
        return MW_OK;
    }
    return read_field(param, value, settings, error);
}

/* Fails on a key that is unknown, or that is given twice in different letter cases. */
static mw_status check_keys(json_t *object, const char *const *known, mw_error *error) {
    bool seen[MAX_KEYS] = {false};
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (object, key, value) {
        const int index = mw_find_word(known, key);
        if (index >= 0 && seen[index]) {
            return MW_FAIL(error, MW_ERROR_ARGUMENT, "%s: this field is given twice", known[index]);
        }
        if (index >= 0) {
            seen[index] = true;
            continue;
        }

        const char *nearest = mw_nearest_word(known, key);
        if (nearest) {
            return MW_FAIL(error, MW_ERROR_ARGUMENT,
                           "%.80s: there is no such field; did you mean \"%s\"?", key, nearest);
        }
        char all[700];
        mw_join_words(known, all, sizeof all);
        return MW_FAIL(error, MW_ERROR_ARGUMENT, "%.80s: there is no such field; the fields are %s",
                       key, all);
    }
    return MW_OK;
}

mw_status mw_fields_read(json_t *object, const mw_param *const *tables, size_t table_count,
                         const char *const *others, void *settings, mw_error *error) {
    const char *known[MAX_KEYS] = {NULL};
    size_t count = 0;
    for (; others && others[count]; count++) {
        known[count] = others[count];
    }

    for (size_t t = 0; t < table_count && tables[t]; t++) {
        mw_params_fill_defaults(tables[t], settings);
        for (const mw_param *param = tables[t]; param->name; param++) {
            if (param->from_scene) {
                continue;
            }
            known[count++] = param->name;
            json_t *value = mw_fields_find(object, param->name);
            if (value) {
                MW_TRY(read_field(param, value, settings, error));
            }
        }
    }
    return check_keys(object, known, error);
}

mw_status mw_fields_check(const mw_param *const *tables, size_t table_count, const void *settings,
                          mw_error *error) {
    for (size_t t = 0; t < table_count && tables[t]; t++) {
        MW_TRY(mw_params_check(tables[t], settings, error));
    }
    return MW_OK;
}

void mw_fields_free(const mw_param *param, const void *settings) {
    char *memory = mw_param_owns(param) ? mw_param_pointer(param, settings) : NULL;
    if (memory && param->named_items) {
        for (size_t i = 0; i < (size_t)mw_param_count(param, settings); i++) {
            mw_fields_release(&param->item, 1, memory + i * param->item_size);
        }
    }
    free(memory);
}

void mw_fields_release(const mw_param *const *tables, size_t table_count, void *settings) {
    for (size_t t = 0; t < table_count && tables[t]; t++) {
        for (const mw_param *param = tables[t]; param->name; param++) {
            mw_fields_free(param, settings);
        }
    }
}
