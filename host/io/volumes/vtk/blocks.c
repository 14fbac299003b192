#include "io/volumes/vtk/blocks.h"

#include "device/context.h"
#include "io/sandbox.h"
#include "io/stream.h"

#include <ctype.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

enum {
    QUADS = 4096 /* Of base64, read at a time. */
};

typedef struct array {
    mw_vtk_blocks_def def;
    FILE *file;
    uint64_t file_size;
    bool is_swapped;
    uint64_t base; /* Where in the file the offsets of read_bytes() count from. */
    uint64_t size, skip;

    uint64_t block_size, block_count;
    uint64_t *starts; /* Of each compressed block, and of their end. */
    struct libdeflate_decompressor *inflater;
    mw_list packed;
    char *block;
    uint64_t loaded; /* One more than the number of the block that is there. */
} array;

static void release(void *state) {
    array *own = state;
    if (own->file) {
        fclose(own->file);
    }
    libdeflate_free_decompressor(own->inflater);
    free(own->starts);
    free(own->packed.items);
    free(own->block);
    free(own);
}

static mw_status refuse(mw_error *error) {
    return MW_FAIL(error, MW_ERROR_FILE, "its array is damaged; is it cut short?");
}

static bool read_exactly(const array *own, uint64_t offset, void *bytes, size_t size) {
    return offset <= own->file_size && mw_read_exactly(own->file, offset, bytes, size);
}

/* Returns six bits, or -1. */
static int decode_digit(char digit) {
    if (digit >= 'a' && digit <= 'z') {
        return digit - 'a' + 26;
    }
    if (digit >= 'A' && digit <= 'Z') {
        return digit - 'A';
    }
    if (digit >= '0' && digit <= '9') {
        return digit - '0' + 52;
    }
    if (digit == '+' || digit == '/') {
        return digit == '+' ? 62 : 63;
    }
    return digit == '=' ? 0 : -1;
}

static bool decode_quads(const char *text, size_t quads, unsigned char *bytes) {
    for (size_t quad = 0; quad < quads; quad++) {
        uint32_t bits = 0;
        for (int i = 0; i < 4; i++) {
            const int digit = decode_digit(*text++);
            if (digit < 0) {
                return false;
            }
            bits = bits << 6 | (uint32_t)digit;
        }
        for (int i = 2; i >= 0; i--) {
            *bytes++ = (unsigned char)(bits >> 8 * i);
        }
    }
    return true;
}

static mw_status read_bytes(const array *own, uint64_t offset, void *bytes, size_t size,
                            mw_error *error) {
    if (!own->def.is_base64) {
        return read_exactly(own, own->base + offset, bytes, size) ? MW_OK : refuse(error);
    }

    for (size_t done = 0; done < size;) {
        char text[4 * QUADS];
        unsigned char decoded[3 * QUADS];
        const size_t within = (size_t)((offset + done) % 3);
        const size_t taken = mw_min_size(size - done, sizeof decoded - within);
        const size_t quads = mw_divide_up(within + taken, 3);
        if (!read_exactly(own, own->base + (offset + done) / 3 * 4, text, 4 * quads) ||
            !decode_quads(text, quads, decoded)) {
            return refuse(error);
        }
        memcpy((char *)bytes + done, decoded + within, taken);
        done += taken;
    }
    return MW_OK;
}

static mw_status read_number(const array *own, uint64_t index, uint64_t *number, mw_error *error) {
    const size_t size = own->def.number_size;
    *number = 0;
    MW_TRY(read_bytes(own, index * size, number, size, error));
    mw_swap_bytes(number, size, own->is_swapped);
    return MW_OK;
}

static mw_status load_block(array *own, uint64_t block, mw_error *error) {
    if (own->loaded == block + 1) {
        return MW_OK;
    }

    const size_t packed = (size_t)(own->starts[block + 1] - own->starts[block]);
    const size_t size = mw_min_size(own->block_size, own->size - block * own->block_size);
    own->loaded = 0;
    MW_TRY(mw_list_reserve(&own->packed, packed + 1, 1, error));
    MW_TRY(read_bytes(own, own->starts[block], own->packed.items, packed, error));
    if (libdeflate_zlib_decompress(own->inflater, own->packed.items, packed, own->block, size,
                                   NULL) != LIBDEFLATE_SUCCESS) {
        return refuse(error);
    }
    own->loaded = block + 1;
    return MW_OK;
}

static mw_status read_planes(mw_volume *volume, int first, int count, void *stored,
                             mw_error *error) {
    array *own = volume->state;
    const uint64_t offset = (uint64_t)first * mw_volume_plane_bytes(volume);
    const size_t size = (size_t)count * mw_volume_plane_bytes(volume);
    if (!own->def.is_compressed) {
        return read_bytes(own, own->skip + offset, stored, size, error);
    }

    for (size_t done = 0; done < size;) {
        const size_t within = (size_t)((offset + done) % own->block_size);
        const size_t taken = mw_min_size(size - done, own->block_size - within);
        MW_TRY(load_block(own, (offset + done) / own->block_size, error));
        memcpy((char *)stored + done, own->block + within, taken);
        done += taken;
    }
    return MW_OK;
}

static mw_status find_start(array *own, mw_error *error) {
    char c = ' ';
    for (own->base = own->def.start; isspace((unsigned char)c); own->base++) {
        if (!read_exactly(own, own->base, &c, 1)) {
            return refuse(error);
        }
    }
    if (!own->def.is_appended) {
        own->base--;
        return MW_OK;
    }
    own->base += own->def.offset;
    return c == '_' ? MW_OK : refuse(error);
}

static mw_status check_size(const array *own, uint64_t held, mw_error *error) {
    if (held != own->size) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "its extent and type need %s bytes of samples, but its array holds %s",
                       mw_grouped(own->size).text, mw_grouped(held).text);
    }
    if (own->size / (own->def.is_compressed ? MW_DEFLATE_BEST_RATIO : 1) > own->file_size) {
        return refuse(error);
    }
    return mw_sandbox_check_size(own->size, error);
}

/* In base64 the numbers are usually padded, and the bytes after them start afresh. */
static void pass_numbers(array *own, uint64_t count) {
    const uint64_t size = count * own->def.number_size;
    const uint64_t digits = 4 * mw_divide_up(size, 3);
    char last = 0;
    if (own->def.is_base64 && read_exactly(own, own->base + digits - 1, &last, 1) && last == '=') {
        own->base += digits;
    } else {
        own->skip = size;
    }
}

/* The numbers are the count of blocks, their size, that of the last, and each one's packed size. */
static mw_status list_blocks(array *own, mw_error *error) {
    uint64_t last_size = 0;
    MW_TRY(read_number(own, 0, &own->block_count, error));
    MW_TRY(read_number(own, 1, &own->block_size, error));
    MW_TRY(read_number(own, 2, &last_size, error));
    if (own->block_count == 0 || own->block_count > own->file_size / 8 || own->block_size == 0 ||
        own->block_size > UINT32_MAX || last_size > own->block_size) {
        return refuse(error);
    }
    MW_TRY(check_size(
        own, (own->block_count - 1) * own->block_size + (last_size ? last_size : own->block_size),
        error));

    own->starts = calloc(own->block_count + 1, sizeof *own->starts);
    own->block = malloc(mw_min_size(own->block_size, own->size) + 1);
    own->inflater = libdeflate_alloc_decompressor();
    if (!own->starts || !own->block || !own->inflater) {
        return MW_OUT_OF_MEMORY(error);
    }
    for (uint64_t i = 0; i < own->block_count; i++) {
        MW_TRY(read_number(own, 3 + i, &own->starts[i + 1], error));
        if (own->starts[i + 1] > own->file_size) {
            return refuse(error);
        }
    }

    pass_numbers(own, 3 + own->block_count);
    own->starts[0] = own->skip;
    for (uint64_t i = 0; i < own->block_count; i++) {
        own->starts[i + 1] += own->starts[i];
    }
    return MW_OK;
}

mw_status mw_vtk_use_blocks(mw_volume *volume, const mw_vtk_blocks_def *def, mw_error *error) {
    array *own = volume->state = calloc(1, sizeof *own);
    if (!own) {
        return MW_OUT_OF_MEMORY(error);
    }
    volume->release = release;
    volume->read = read_planes;
    own->def = *def;
    own->is_swapped = volume->big_endian;
    own->size = mw_volume_plane_bytes(volume) * (uint64_t)volume->dims[2];

    MW_TRY(mw_open_input(volume->path, &own->file, &own->file_size, error));
    MW_TRY(find_start(own, error));
    if (def->is_compressed) {
        return list_blocks(own, error);
    }

    uint64_t held = 0;
    MW_TRY(read_number(own, 0, &held, error));
    pass_numbers(own, 1);
    return check_size(own, held, error);
}
