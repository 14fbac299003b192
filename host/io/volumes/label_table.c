#include "io/volumes/label_table.h"

#include "geometry/triangles.h"
#include "io/volumes/samples.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_SLOTS = 1024,
    MOST_LABELS = 1 << 22
};

/* An entry of a hash table with linear probing. */
typedef struct mw_label_slot {
    uint64_t bits;
    uint32_t number; /* 0 for a label that is not chosen. */
    bool is_used;
} slot;

size_t mw_label_number_size(const mw_volume *volume) {
    const size_t size = mw_scalar_size(volume->scalar);
    if (mw_label_list_holds(&volume->chosen, mw_label_of(0)) || volume->intercept != 0) {
        return size == 1 ? 2 : 4; /* Every stored value may be a label, beside the background. */
    }
    return size < 4 ? size : 4;
}

static slot *find_slot(const mw_label_table *table, uint64_t bits) {
    size_t index = (size_t)mw_mix_bits(bits) & (table->slot_count - 1);
    while (table->slots[index].is_used && table->slots[index].bits != bits) {
        index = (index + 1) & (table->slot_count - 1);
    }
    return &table->slots[index];
}

static mw_status grow(mw_label_table *table, mw_error *error) {
    if (table->used >= MOST_LABELS) {
        return MW_FAIL(error, MW_ERROR_MEMORY, "it has over %s labels",
                       mw_grouped(MOST_LABELS).text);
    }
    const mw_label_table old = *table;
    const size_t count = old.slot_count ? 2 * old.slot_count : FEWEST_SLOTS;
    slot *slots = calloc(count, sizeof *slots);
    if (!slots) {
        return MW_OUT_OF_MEMORY(error);
    }

    table->slots = slots;
    table->slot_count = count;
    for (size_t i = 0; i < old.slot_count; i++) {
        if (old.slots[i].is_used) {
            *find_slot(table, old.slots[i].bits) = old.slots[i];
        }
    }
    free(old.slots);
    return MW_OK;
}

static mw_region find_region(const mw_volume *volume, mw_label label) {
    const mw_segment *segments = volume->segments.items;
    for (size_t i = 0; i < volume->segments.count; i++) {
        if (segments[i].layer == volume->frame &&
            mw_label_compare(mw_label_of(segments[i].value), label) == 0) {
            return (mw_region){mw_label_of(segments[i].number), &segments[i]};
        }
    }
    return (mw_region){label, NULL};
}

static mw_status add_label(mw_label_table *table, const mw_volume *volume, mw_label label,
                           slot *empty, mw_error *error) {
    const mw_region region = find_region(volume, label);
    *empty = (slot){.bits = label.bits, .is_used = true};
    table->used++;
    if (!mw_label_list_holds(&volume->chosen, region.label)) {
        return MW_OK;
    }
    empty->number = (uint32_t)table->regions.count + 1;
    return mw_list_append(&table->regions, &region, sizeof region, error);
}

/* A NaN is background. */
static mw_status find_number(mw_label_table *table, const mw_volume *volume, const void *sample,
                             uint32_t *number, mw_error *error) {
    mw_label label;
    *number = 0;
    if (!mw_volume_label_of(volume, sample, &label)) {
        const double value =
            mw_scalar_value(sample, volume->scalar) * volume->slope + volume->intercept;
        if (isnan(value)) {
            return MW_OK;
        }
        return MW_FAIL(
            error, MW_ERROR_FILE,
            "it has the value %.7g, and labels are whole numbers; for a scan, give --iso", value);
    }

    if (2 * table->used >= table->slot_count) {
        MW_TRY(grow(table, error));
    }
    slot *own = find_slot(table, label.bits);
    if (!own->is_used) {
        MW_TRY(add_label(table, volume, label, own, error));
    }
    *number = own->number;
    return MW_OK;
}

static void fill(void *numbers, size_t size, size_t first, size_t end, uint32_t number) {
    if (size == 1) {
        memset((uint8_t *)numbers + first, (int)number, end - first);
    }
    for (size_t i = first; i < end && size == 2; i++) {
        ((uint16_t *)numbers)[i] = (uint16_t)number;
    }
    for (size_t i = first; i < end && size == 4; i++) {
        ((uint32_t *)numbers)[i] = number;
    }
}

mw_status mw_label_table_number_row(mw_label_table *table, const mw_volume *volume,
                                    const void *stored, void *numbers, mw_error *error) {
    const size_t length = (size_t)volume->dims[0];
    const size_t size = mw_scalar_size(volume->scalar);
    const size_t number_size = mw_label_number_size(volume);
    for (size_t first = 0, end = 0; first < length; first = end) {
        const char *sample = (const char *)stored + first * size;
        uint32_t number = 0;
        end = first + mw_count_equal(sample, size, length - first);
        MW_TRY(find_number(table, volume, sample, &number, error));
        if (number != 0) {
            fill(numbers, number_size, first, end, number);
        }
    }
    return MW_OK;
}
