#include "scene/scene.h"

#include "scene/fields.h"
#include "scene/files/reader.h"
#include "scene/files/schema.h"
#include "scene/objects/types.h"

#include <math.h>

static json_t *describe_number(const mw_param *param) {
    if (param->type == MW_PARAM_BOOL) {
        return json_pack("{s:s}", "type", "boolean");
    }
    if (param->type == MW_PARAM_CHOICE) {
        json_t *choices = json_array();
        for (const char *const *choice = param->choices; *choice; choice++) {
            json_array_append_new(choices, json_string(*choice));
        }
        return json_pack("{s:o}", "enum", choices);
    }

    const mw_param limit = {.type = MW_PARAM_DOUBLE};
    json_t *number = json_pack("{s:s}", "type", param->type == MW_PARAM_INT ? "integer" : "number");
    if (param->max < 1e300) {
        json_object_set_new(number, "minimum", mw_fields_number(&limit, param->min));
        json_object_set_new(number, "maximum", mw_fields_number(&limit, param->max));
    }
    if (isnan(param->initial[0])) {
        return json_pack("{s:[o, {s:s}]}", "anyOf", number, "const", "auto");
    }
    return number;
}

static json_t *describe_array(json_t *item, int length) {
    return json_pack("{s:s, s:o, s:i, s:i}", "type", "array", "items", item, "minItems", length,
                     "maxItems", length);
}

/* Describes the other form that a file may give the parameter in. Returns NULL if there is none. */
static json_t *describe_short_form(const mw_param *param) {
    if (param->type == MW_PARAM_COLOR) {
        return json_pack("{s:s, s:s}", "type", "string", "pattern", "^#[0-9a-fA-F]{6}$");
    }
    if (param->ranged) {
        return describe_array(describe_number(param), 2);
    }
    if (param->may_be_short) {
        return describe_array(describe_number(param), 1);
    }
    return NULL;
}

static json_t *describe_numbers(const mw_param *param) {
    if (param->type == MW_PARAM_NAME) {
        return json_pack("{s:[ss], s:i}", "type", "string", "integer", "maxLength",
                         (int)mw_param_name_size(param) - 1);
    }

    json_t *plain = describe_number(param);
    if (mw_param_width(param) > 1) {
        plain = describe_array(plain, mw_param_width(param));
    }

    json_t *other = describe_short_form(param);
    return other ? json_pack("{s:[oo]}", "anyOf", plain, other) : plain;
}

static json_t *describe_fields(const mw_param *const *tables, size_t table_count,
                               json_t *properties);

static json_t *describe_item(const mw_param *param) {
    if (param->named_items) {
        return describe_fields(&param->item, 1, json_object());
    }
    if (!param->item[1].name) {
        return describe_numbers(param->item);
    }

    json_t *members = json_array();
    for (const mw_param *member = param->item; member->name; member++) {
        json_array_append_new(members, describe_numbers(member));
    }
    return describe_array(members, (int)json_array_size(members));
}

static json_t *describe_list(const mw_param *param) {
    json_t *list = json_pack("{s:s, s:o}", "type", "array", "items", describe_item(param));
    if (param->max_items > 0) {
        json_object_set_new(list, "maxItems", json_integer(param->max_items));
    }
    return list;
}

static json_t *describe_default(const mw_param *param) {
    json_t *values = json_array();
    for (int i = 0; i < mw_param_width(param); i++) {
        json_array_append_new(values, mw_fields_number(param, param->initial[i]));
    }
    json_t *value = json_incref(json_array_size(values) > 1 ? values : json_array_get(values, 0));
    json_decref(values);
    return value;
}

static json_t *describe_value(const mw_param *param) {
    if (param->type == MW_PARAM_PATH) {
        return json_pack("{s:s, s:i}", "type", "string", "minLength", 1);
    }
    if (param->type == MW_PARAM_LIST) {
        return describe_list(param);
    }
    return describe_numbers(param);
}

/* Any field may be null, which stands for its default. */
static json_t *describe_field(const mw_param *param) {
    const char *help = param->help ? param->help : param->name;
    json_t *description =
        param->unit ? json_sprintf("%s (%s)", help, param->unit) : json_string(help);
    return json_pack("{s:o, s:o*, s:[o, {s:s}]}", "description", description, "default",
                     describe_default(param), "anyOf", describe_value(param), "type", "null");
}

/* Adds the tables' fields to `properties`, which it takes over, and describes an object of them. */
static json_t *describe_fields(const mw_param *const *tables, size_t table_count,
                               json_t *properties) {
    for (size_t t = 0; t < table_count && tables[t]; t++) {
        for (const mw_param *param = tables[t]; param->name; param++) {
            if (!param->from_scene) {
                json_object_set_new(properties, param->name, describe_field(param));
            }
        }
    }
    return json_pack("{s:s, s:o, s:b}", "type", "object", "properties", properties,
                     "additionalProperties", false);
}

/* With an "if" for each type, an editor offers and checks only the fields of that type. */
static json_t *describe_object(void) {
    json_t *names = json_array();
    json_t *cases = json_array();
    for (const mw_object_type *const *type = mw_object_types; *type; type++) {
        json_t *properties =
            json_pack("{s:{s:s}, s:{s:s, s:i, s:i, s:s}}", "type", "const", (*type)->name, "name",
                      "type", "string", "minLength", 1, "maxLength", MW_NAME_SIZE - 1,
                      "description", "Unique, and usable as a folder's name");
        json_array_append_new(names, json_string((*type)->name));
        json_array_append_new(
            cases,
            json_pack("{s:{s:{s:{s:s}}, s:[s]}, s:o}", "if", "properties", "type", "const",
                      (*type)->name, "required", "type", "then",
                      describe_fields((*type)->tables, MW_COUNT((*type)->tables), properties)));
    }
    return json_pack("{s:s, s:[s], s:{s:{s:o}}, s:o}", "type", "object", "required", "type",
                     "properties", "type", "enum", names, "allOf", cases);
}

json_t *mw_scene_schema(void) {
    json_t *properties = json_pack(
        "{s:{s:s}, s:o, s:{s:s, s:i, s:o}}", "$schema", "type", "string", "camera",
        describe_fields((const mw_param *[]){mw_camera_params}, 1, json_object()), "objects",
        "type", "array", "maxItems", MW_MAX_OBJECTS, "items", describe_object());
    json_t *schema = json_pack("{s:s, s:s}", "$schema", "http://json-schema.org/draft-07/schema#",
                               "title", "Marchwind scene");
    json_object_update_new(schema,
                           describe_fields((const mw_param *[]){mw_scene_params}, 1, properties));
    return schema;
}
