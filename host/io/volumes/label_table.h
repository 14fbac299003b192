/* Numbers the labels of a volume, in the order in which they are met. */
#ifndef MW_IO_VOLUMES_LABEL_TABLE_H
#define MW_IO_VOLUMES_LABEL_TABLE_H

#include "io/volumes/source.h"

/* A label that was chosen. */
typedef struct mw_region {
    mw_label label;            /* As the user knows it. */
    const mw_segment *segment; /* NULL if the file does not describe it. */
} mw_region;

/* A zeroed struct is empty. Each layer of a segmentation needs its own. The owner frees the regions
 * and the slots. */
typedef struct mw_label_table {
    mw_list regions; /* Of mw_region. The first has the number 1. */
    struct mw_label_slot *slots;
    size_t slot_count, used;
} mw_label_table;

/* Returns the bytes that a number takes: 1, 2 or 4. */
size_t mw_label_number_size(const mw_volume *volume);

/* Writes the number of each stored sample in a row whose label is chosen. The others stay as they
 * are. The error message does not name the file. */
mw_status mw_label_table_number_row(mw_label_table *table, const mw_volume *volume,
                                    const void *stored, void *numbers, mw_error *error);

#endif
