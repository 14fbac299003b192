#include "systems/colony/bundles.h"

#include "device/buffer.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

enum {
    WORD = sizeof(uint32_t)
};

_Static_assert(offsetof(mw_ant_state, feet) + sizeof(float[LEGS][3]) == sizeof(mw_ant_state),
               "kernels/colony/bundles.clh takes the feet to be an ant's last member");

static size_t bundle_width(const mw_context *context) {
    return context->backend == MW_BACKEND_OPENCL ? ANT_BUNDLE : 1;
}

/* The byte offset in a buffer of the word that is `offset` bytes into item `index`. */
static size_t bundled_offset(size_t width, size_t item_size, size_t index, size_t offset) {
    return (index / width * item_size + offset) * width + index % width * WORD;
}

size_t mw_bundled_size(const mw_context *context, size_t item_size, size_t count) {
    return mw_round_up(count, bundle_width(context)) * item_size;
}

mw_status mw_bundled_read(mw_context *context, const mw_buffer *buffer, size_t item_size,
                          size_t first, size_t count, void *items) {
    const size_t width = bundle_width(context);
    if (width == 1 || count == 0) {
        return mw_buffer_read(context, buffer, first * item_size, count * item_size, items);
    }

    const size_t skipped = first % width;
    void *mapped = NULL;
    MW_TRY(mw_buffer_map(context, buffer, (first - skipped) * item_size,
                         mw_bundled_size(context, item_size, skipped + count), MW_ACCESS_READ,
                         &mapped));
    for (size_t i = 0; i < count; i++) {
        for (size_t offset = 0; offset < item_size; offset += WORD) {
            memcpy((char *)items + i * item_size + offset,
                   (const char *)mapped + bundled_offset(width, item_size, skipped + i, offset),
                   WORD);
        }
    }
    return mw_buffer_unmap(context, buffer, mapped);
}

mw_status mw_bundled_write(mw_context *context, mw_buffer *buffer, size_t item_size, size_t count,
                           const void *items) {
    const size_t width = bundle_width(context);
    const size_t size = mw_bundled_size(context, item_size, count);
    void *mapped = NULL;
    MW_TRY(mw_buffer_map(context, buffer, 0, size, MW_ACCESS_WRITE, &mapped));

    memset(mapped, 0, size);
    for (size_t i = 0; i < count; i++) {
        for (size_t offset = 0; offset < item_size; offset += WORD) {
            memcpy((char *)mapped + bundled_offset(width, item_size, i, offset),
                   (const char *)items + i * item_size + offset, WORD);
        }
    }
    return mw_buffer_unmap(context, buffer, mapped);
}

mw_status mw_colony_fetch_ant(mw_colony *colony, int index, mw_ant_state *ant) {
    return mw_bundled_read(colony->context, &colony->ants, sizeof *ant, (size_t)index, 1, ant);
}

mw_status mw_colony_fetch_ants(mw_colony *colony, mw_ant_state **ants) {
    const size_t count = (size_t)colony->def.count;
    *ants = malloc(count * sizeof **ants);
    if (!*ants) {
        return MW_OUT_OF_MEMORY(&colony->context->error);
    }
    return mw_bundled_read(colony->context, &colony->ants, sizeof **ants, 0, count, *ants);
}
