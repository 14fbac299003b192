/*
 * Parameter tables. A system describes each field of its definition once. Defaults, validation,
 * scene files, the schema, the manual's tables and the viewer's panel all work from that
 * description.
 */
#ifndef MW_BASE_PARAMS_H
#define MW_BASE_PARAMS_H

#include "marchwind/status.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    MW_NAME_SIZE = 65
};

typedef enum mw_param_type {
    MW_PARAM_FLOAT,
    MW_PARAM_DOUBLE,
    MW_PARAM_INT,
    MW_PARAM_BOOL,
    MW_PARAM_CHOICE, /* An enum that counts from 0. */
    MW_PARAM_COLOR,  /* Three floats, sRGB. */
    MW_PARAM_PATH,   /* A char pointer. */
    MW_PARAM_NAME,   /* MW_NAME_SIZE chars; empty for none. */
    MW_PARAM_LIST    /* A pointer to structs, with an int that counts them. */
} mw_param_type;

/* One row of a table. A table ends with a row whose name is NULL. */
typedef struct mw_param {
    const char *name;
    size_t offset;
    mw_param_type type;
    int length; /* Elements of a fixed array, at most 3; 0 for a single value. */
    const char *unit;
    const char *help;
    const char *group; /* If not NULL, the panel starts a group of this name here. */
    double min, max;
    double initial[3]; /* The default. NaN means "auto", which is then allowed as a value. */
    double slider[2];  /* The range of the panel's slider; zeros for no slider. */
    const char *const *choices; /* Ends with NULL. */
    size_t name_size;           /* For a name: its room, if that is not MW_NAME_SIZE. */

    const struct mw_param *item; /* For a list: the table of an item's members. */
    size_t item_size;
    size_t count_offset;
    int max_items;    /* 0 for any number. */
    bool named_items; /* Items are JSON objects, rather than arrays of their members. */

    bool ranged;       /* The next row is its upper end, and a file may give both as a pair. */
    bool may_be_short; /* A file may give the first number alone, and the second is then 0. */
    bool leads;        /* It names the object's leader: the object that it rides or follows. */
    bool live;         /* It can change without restarting the object. */
    bool hidden;       /* The panel leaves it out. */
    bool from_scene;   /* The scene sets it for all objects, so it is not an object's field. */
} mw_param;

/* Starts a table's row, for a struct member with the same name as its parameter. */
#define MW_PARAM(def, member, kind) .name = #member, .offset = offsetof(def, member), .type = (kind)

/* The largest coordinate, in metres. Its square is far inside a float's range. */
#define MW_FAR 1e7

/* The longest time step, in seconds. */
#define MW_LONGEST_STEP 10.0

/* Returns how many numbers the parameter holds: 0 for a path, a name or a list. */
int mw_param_width(const mw_param *param);

/* Reads number `index` of the parameter from the struct `def`. */
double mw_param_get(const mw_param *param, const void *def, int index);

/* Writes number `index` of the parameter. The value must have passed mw_param_check(). */
void mw_param_set(const mw_param *param, void *def, int index, double value);

/* Returns the pointer that a path or a list parameter holds. */
void *mw_param_pointer(const mw_param *param, const void *def);

/* Returns whether the parameter points to allocated memory. */
static inline bool mw_param_owns(const mw_param *param) {
    return param->type == MW_PARAM_PATH || param->type == MW_PARAM_LIST;
}

/* Returns the characters of a name parameter. */
static inline char *mw_param_name(const mw_param *param, const void *def) {
    return (char *)def + param->offset;
}

/* Returns the room in a name parameter. */
static inline size_t mw_param_name_size(const mw_param *param) {
    return param->name_size ? param->name_size : MW_NAME_SIZE;
}

/* Returns the number of items in a list parameter. */
int mw_param_count(const mw_param *param, const void *def);

/* Checks one value against the parameter's range. The message starts with the parameter's name. */
mw_status mw_param_check(const mw_param *param, int index, double value, mw_error *error);

/*
 * Sets every parameter to its default. Paths, lists and members outside the table stay as they are.
 */
void mw_params_fill_defaults(const mw_param *params, void *def);

/* Checks every parameter of `def`, and the items of its lists. */
mw_status mw_params_check(const mw_param *params, const void *def, mw_error *error);

/* The item table for a list of points. */
extern const mw_param mw_point_params[];

/* Copies the parameters that are marked `live`. */
void mw_params_copy_live(const mw_param *params, const void *from, void *to);

/* Checks the length of a time step, for any system. */
mw_status mw_check_step(double seconds, mw_error *error);

/* Returns whether each coordinate is within MW_FAR of 0, and therefore finite. */
bool mw_is_near(const float point[3]);

/* Fails, naming `name`, if the point is NULL or out of range. */
mw_status mw_check_point(const char *name, const float point[3], mw_error *error);

/* Writes a NULL-terminated list of words as "a, b, c". */
void mw_join_words(const char *const *words, char *text, size_t size);

#endif
