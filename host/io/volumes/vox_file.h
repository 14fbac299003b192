/* Parses the chunks of a MagicaVoxel file that say where voxels are. */
#ifndef MW_IO_VOLUMES_VOX_FILE_H
#define MW_IO_VOLUMES_VOX_FILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "marchwind/status.h"

typedef struct mw_vox_model {
    int32_t size[3];
    size_t count;
    const unsigned char *voxels; /* Four bytes a voxel: x, y, z and a colour index. */
} mw_vox_model;

/* A signed permutation of the axes, and a translation. */
typedef struct mw_vox_transform {
    int rotation[3][3];
    int64_t translation[3];
} mw_vox_transform;

typedef struct mw_vox_node {
    enum {
        MW_VOX_NONE,
        MW_VOX_TRANSFORM,
        MW_VOX_GROUP,
        MW_VOX_SHAPE
    } kind;
    bool hidden;
    int32_t layer;
    mw_vox_transform transform;

    /* 32-bit node numbers; for a shape, one model number. */
    const unsigned char *children;
    size_t child_count;
} mw_vox_node;

typedef struct mw_vox_file {
    char *bytes;
    mw_vox_model *models;
    size_t model_count;
    mw_vox_node *nodes; /* Indexed by node number. */
    bool *hidden_layers;
    size_t capacity; /* The length of each of those three lists. */
    int frame;       /* The nodes are as they are in this frame of an animation. */
    int frames;

} mw_vox_file;

/* Reads and parses a file. Release it after a failure too. */
mw_status mw_vox_file_read(const char *path, int frame, mw_vox_file *file, mw_error *error);

void mw_vox_file_release(mw_vox_file *file);

#endif
