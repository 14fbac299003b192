#include "io/volumes/vox_file.h"
#include "base/error.h"
#include "io/files.h"
#include "io/volumes/scalar.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_FILE ((size_t)1 << 30)

enum {
    FILE_HEADER = 8,
    SPARE_NUMBERS = 256,
    VALUE_SIZE = 64
};

/* A position in the file. Reading past the end gives zeros, and sets `broken`. */
typedef struct cursor {
    const unsigned char *at;
    size_t left;
    bool broken;
} cursor;

typedef struct attributes {
    char hidden[VALUE_SIZE], rotation[VALUE_SIZE], translation[VALUE_SIZE], frame[VALUE_SIZE];
} attributes;

static const unsigned char *take(cursor *from, size_t size) {
    from->broken = from->broken || size > from->left;
    const unsigned char *taken = from->broken ? NULL : from->at;
    if (taken) {
        from->at += size;
        from->left -= size;
    }
    return taken;
}

static int32_t take_number(cursor *from) {
    const unsigned char *bytes = take(from, 4);
    return bytes ? (int32_t)mw_scalar_value(bytes, MW_INT32) : 0;
}

static size_t take_count(cursor *from) {
    return (uint32_t)take_number(from);
}

static void take_text(cursor *from, char text[VALUE_SIZE]) {
    const size_t length = take_count(from);
    const unsigned char *bytes = take(from, length);
    memset(text, 0, VALUE_SIZE);
    if (bytes) {
        memcpy(text, bytes, length < VALUE_SIZE ? length : VALUE_SIZE - 1);
    }
}

static attributes take_attributes(cursor *from) {
    attributes found = {.hidden = ""};
    for (size_t count = take_count(from); count > 0 && !from->broken; count--) {
        char key[VALUE_SIZE];
        char ignored[VALUE_SIZE];
        take_text(from, key);

        char *value = ignored;
        if (strcmp(key, "_hidden") == 0) {
            value = found.hidden;
        } else if (strcmp(key, "_r") == 0) {
            value = found.rotation;
        } else if (strcmp(key, "_t") == 0) {
            value = found.translation;
        } else if (strcmp(key, "_f") == 0) {
            value = found.frame;
        }
        take_text(from, value);
    }
    return found;
}

/* The best key frame so far: the last that has begun, or failing that the first. */
typedef struct key_search {
    bool has_any;
    long start;
} key_search;

/* Returns whether a key frame is the best so far. */
static bool consider(const attributes *key, key_search *best, mw_vox_file *file) {
    long start = strtol(key->frame, NULL, 10);
    if (start < 0 || start >= INT32_MAX) {
        start = 0;
    }
    if (start >= file->frames) {
        file->frames = (int)start + 1;
    }

    const bool is_better = best->start > file->frame ? start < best->start
                                                     : start > best->start && start <= file->frame;
    if (best->has_any && !is_better) {
        return false;
    }
    *best = (key_search){true, start};
    return true;
}

static void take_model(cursor *from, mw_vox_node *node, mw_vox_file *file) {
    key_search best = {false, 0};
    node->child_count = 0;
    for (size_t count = take_count(from); count > 0 && !from->broken; count--) {
        const unsigned char *model = take(from, 4);
        const attributes key = take_attributes(from);
        if (consider(&key, &best, file)) {
            node->children = model;
            node->child_count = 1;
        }
    }
}

/* Reads a transform. Its rotation is one byte: two bits for the column of each of the first two
 * rows, then the signs of the three rows. */
static void take_transform(cursor *from, mw_vox_transform *transform, mw_vox_file *file) {
    attributes frame = {.hidden = ""};
    key_search best = {false, 0};
    for (size_t count = take_count(from); count > 0 && !from->broken; count--) {
        const attributes key = take_attributes(from);
        if (consider(&key, &best, file)) {
            frame = key;
        }
    }

    const unsigned long bits = frame.rotation[0] ? strtoul(frame.rotation, NULL, 10) : 4;
    const unsigned long columns[3] = {bits & 3, bits >> 2 & 3, 3 - (bits & 3) - (bits >> 2 & 3)};
    from->broken = from->broken || columns[0] > 2 || columns[1] > 2 || columns[0] == columns[1];

    const char *text = frame.translation;
    for (int row = 0; row < 3 && !from->broken; row++) {
        char *end = NULL;
        transform->rotation[row][columns[row]] = bits >> (4 + row) & 1 ? -1 : 1;
        transform->translation[row] = strtoll(text, &end, 10);
        from->broken =
            transform->translation[row] < INT32_MIN || transform->translation[row] > INT32_MAX;
        text = end;
    }
}

static void take_node(cursor *from, char kind, mw_vox_file *file) {
    const size_t number = take_count(from);
    mw_vox_node node = {
        .hidden = take_attributes(from).hidden[0] == '1', .child_count = 1, .layer = -1};
    if (kind == 'T') {
        node.kind = MW_VOX_TRANSFORM;
        node.children = take(from, 4);
        take(from, 4);
        node.layer = take_number(from);
        take_transform(from, &node.transform, file);
    } else if (kind == 'G') {
        node.kind = MW_VOX_GROUP;
        node.child_count = take_count(from);
        node.children = take(from, 4 * node.child_count);
    } else {
        node.kind = MW_VOX_SHAPE;
        take_model(from, &node, file);
    }

    from->broken = from->broken || number >= file->capacity;
    if (!from->broken) {
        file->nodes[number] = node;
    }
}

static void take_chunk(cursor *from, const unsigned char *name, mw_vox_file *file) {
    mw_vox_model *model = &file->models[file->model_count];
    if (memcmp(name, "SIZE", 4) == 0) {
        for (int axis = 0; axis < 3; axis++) {
            model->size[axis] = take_number(from);
            from->broken = from->broken || model->size[axis] < 0;
        }
    } else if (memcmp(name, "XYZI", 4) == 0) {
        model->count = take_count(from);
        model->voxels = take(from, 4 * model->count);
        file->model_count++;
    } else if (memcmp(name, "nTRN", 4) == 0 || memcmp(name, "nGRP", 4) == 0 ||
               memcmp(name, "nSHP", 4) == 0) {
        take_node(from, (char)name[1], file);
    } else if (memcmp(name, "LAYR", 4) == 0) {
        const size_t number = take_count(from);
        if (take_attributes(from).hidden[0] == '1' && number < file->capacity) {
            file->hidden_layers[number] = true;
        }
    }
}

/* Parses every chunk. If `file` is NULL, it only counts them. */
static mw_status take_chunks(cursor all, mw_vox_file *file, size_t *count, mw_error *error) {
    for (*count = 0; all.left > 0; ++*count) {
        const unsigned char *name = take(&all, 4);
        const size_t size = take_count(&all);
        const size_t children = take_count(&all);
        cursor content = {take(&all, size), size, false};
        if (all.broken || children > all.left) {
            return MW_FAIL(
                error, MW_ERROR_FILE,
                "its chunk %zu promises more bytes than the file holds; is it cut short?",
                *count + 1);
        }

        if (file) {
            take_chunk(&content, name, file);
        }
        if (content.broken) {
            return MW_FAIL(error, MW_ERROR_FILE, "its chunk %zu, %.4s, is damaged", *count + 1,
                           (const char *)name);
        }
    }
    return MW_OK;
}

mw_status mw_vox_file_read(const char *path, int frame, mw_vox_file *file, mw_error *error) {
    size_t size = 0;
    *file = (mw_vox_file){.frame = frame, .frames = 1};
    MW_TRY(mw_read_file(path, LARGEST_FILE, &file->bytes, &size, error));
    if (size < FILE_HEADER || memcmp(file->bytes, "VOX ", 4) != 0) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it is not a MagicaVoxel file: it does not start with \"VOX \"");
    }

    const cursor chunks = {(const unsigned char *)file->bytes + FILE_HEADER, size - FILE_HEADER,
                           false};
    size_t count = 0;
    MW_TRY(take_chunks(chunks, NULL, &count, error));

    file->capacity = count + SPARE_NUMBERS;
    file->models = calloc(file->capacity, sizeof *file->models);
    file->nodes = calloc(file->capacity, sizeof *file->nodes);
    file->hidden_layers = calloc(file->capacity, sizeof *file->hidden_layers);
    if (!file->models || !file->nodes || !file->hidden_layers) {
        return MW_OUT_OF_MEMORY(error);
    }
    MW_TRY(take_chunks(chunks, file, &count, error));

    /* Without a scene graph, each model is a frame. */
    if (file->nodes[0].kind == MW_VOX_NONE && file->model_count > 1) {
        file->frames = (int)file->model_count;
    }
    return MW_OK;
}

void mw_vox_file_release(mw_vox_file *file) {
    free(file->bytes);
    free(file->models);
    free(file->nodes);
    free(file->hidden_layers);
}
