#include "io/volumes/terrain_file.h"

#include "io/sandbox.h"
#include "io/stream.h"

#include "io/files.h"
#include "systems/collision/reference.h"
#include "systems/terrain/params.h"
#include "systems/terrain/state.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

enum {
    VERSION = 1,
    MAX_GROUND = 1025,
    CHECKSUM = 4,
    MIXED = 2
};

typedef struct header {
    char magic[8];
    uint32_t version;
    int32_t size[3];
    int32_t chunk;
    uint32_t closed;
    float voxel;
    float origin[3];
    uint64_t brick_count;
    uint64_t packed_size;
} header;

_Static_assert(sizeof(header) == 64, "the header has no padding");

size_t mw_ground_bytes(const mw_ground *ground) {
    return (size_t)ground->size[0] * (size_t)ground->size[1] * sizeof(float);
}

static mw_status allocate_ground(const mw_terrain_def *def, mw_ground *ground, mw_error *error) {
    ground->size[0] = def->size[0] < MAX_GROUND ? def->size[0] + 1 : MAX_GROUND;
    ground->size[1] = def->size[2] < MAX_GROUND ? def->size[2] + 1 : MAX_GROUND;
    ground->heights = malloc(mw_ground_bytes(ground));
    if (!ground->heights) {
        return MW_OUT_OF_MEMORY(error);
    }
    return MW_OK;
}

mw_status mw_ground_measure(const mw_terrain_snapshot *snapshot, mw_ground *ground,
                            mw_error *error) {
    const mw_terrain_def *def = &snapshot->def;
    const mw_field_args field = mw_terrain_field(def);
    MW_TRY(allocate_ground(def, ground, error));

    for (int i = 0; i < ground->size[0] * ground->size[1]; i++) {
        int at[3] = {i % ground->size[0] * def->size[0] / (ground->size[0] - 1), def->size[1],
                     i / ground->size[0] * def->size[2] / (ground->size[1] - 1)};
        int depth = mw_field_sample(&field, snapshot->pages, snapshot->bricks, at);
        while (depth < 0 && at[1] > 0) {
            at[1]--;
            depth = mw_field_sample(&field, snapshot->pages, snapshot->bricks, at);
        }
        ground->heights[i] =
            def->origin[1] + def->voxel * ((float)at[1] + (float)depth / FIELD_UNIT);
    }
    return MW_OK;
}

bool mw_is_terrain_file(const char *path) {
    return mw_has_suffix(path, ".terrain") || mw_file_starts_with(path, MW_TERRAIN_MAGIC);
}

static size_t page_count(const mw_terrain_def *def) {
    const mw_field_args field = mw_terrain_field(def);
    return mw_field_page_count(&field);
}

/* Writes the page kinds, the ground and the bricks. Bricks are stored as differences between
 * neighbours, which compress far better. */
static void encode_body(const mw_terrain_snapshot *snapshot, const mw_ground *ground,
                        unsigned char *out) {
    const size_t pages = page_count(&snapshot->def);
    for (size_t page = 0; page < pages; page++) {
        *out++ = (unsigned char)(snapshot->pages[page] < MIXED ? snapshot->pages[page] : MIXED);
    }
    memcpy(out, ground->heights, mw_ground_bytes(ground));
    out += mw_ground_bytes(ground);

    uint16_t previous = 0;
    for (size_t i = (size_t)MIXED * BRICK_SAMPLES; i < snapshot->slot_count * BRICK_SAMPLES;
         i++, out += 2) {
        const uint16_t difference = (uint16_t)((uint16_t)snapshot->bricks[i] - previous);
        previous = (uint16_t)snapshot->bricks[i];
        memcpy(out, &difference, 2);
    }
}

mw_status mw_terrain_pack(const mw_terrain_snapshot *snapshot, const mw_ground *ground,
                          char **bytes, size_t *total, mw_error *error) {
    const mw_terrain_def *def = &snapshot->def;
    header head = {.version = VERSION,
                   .chunk = def->chunk,
                   .closed = def->closed,
                   .voxel = def->voxel,
                   .brick_count = snapshot->slot_count - MIXED};
    memcpy(head.magic, MW_TERRAIN_MAGIC, sizeof head.magic);
    memcpy(head.size, def->size, sizeof head.size);
    memcpy(head.origin, def->origin, sizeof head.origin);

    const size_t size =
        page_count(def) + mw_ground_bytes(ground) + head.brick_count * MW_BRICK_BYTES;
    *bytes = NULL;

    struct libdeflate_compressor *packer = libdeflate_alloc_compressor(6);
    if (!packer) {
        return MW_OUT_OF_MEMORY(error);
    }

    const size_t room = libdeflate_zlib_compress_bound(packer, size);
    unsigned char *body = malloc(size);
    *bytes = malloc(sizeof head + room + CHECKSUM);

    const bool allocated = body && *bytes;
    if (allocated) {
        encode_body(snapshot, ground, body);
        head.packed_size = libdeflate_zlib_compress(packer, body, size, *bytes + sizeof head, room);
        *total = sizeof head + head.packed_size + CHECKSUM;
        memcpy(*bytes, &head, sizeof head);
        const uint32_t checksum = libdeflate_crc32(0, *bytes, *total - CHECKSUM);
        memcpy(*bytes + *total - CHECKSUM, &checksum, CHECKSUM);
    }

    libdeflate_free_compressor(packer);
    free(body);
    if (!allocated) {
        free(*bytes);
        *bytes = NULL;
        return MW_OUT_OF_MEMORY(error);
    }
    return MW_OK;
}

static mw_status damaged(mw_error *error) {
    return MW_FAIL(error, MW_ERROR_FILE,
                   "it is damaged: its contents do not agree with its header");
}

static mw_status read_header(const char *bytes, size_t size, header *head, mw_terrain_def *def,
                             mw_error *error) {
    if (size < sizeof head->magic || memcmp(bytes, MW_TERRAIN_MAGIC, sizeof head->magic) != 0) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is not a saved terrain: it does not start as one");
    }

    memcpy(head, bytes, mw_min_size(size, sizeof *head));
    if (head->version > VERSION) {
        return MW_FAIL(error, MW_ERROR_FILE,
                       "it has version %u, which needs a newer Marchwind; this one reads up to %d",
                       head->version, VERSION);
    }
    if (size < sizeof *head + CHECKSUM || head->packed_size != size - sizeof *head - CHECKSUM) {
        return MW_FAIL(
            error, MW_ERROR_FILE,
            "it is damaged: it has %s bytes, not what its header promises; is it cut short?",
            mw_grouped(size).text);
    }

    uint32_t checksum = 0;
    memcpy(&checksum, bytes + size - CHECKSUM, CHECKSUM);
    if (checksum != libdeflate_crc32(0, bytes, size - CHECKSUM)) {
        return MW_FAIL(error, MW_ERROR_FILE, "it is damaged: its checksum is wrong");
    }

    *def = mw_terrain_defaults();
    memcpy(def->size, head->size, sizeof def->size);
    memcpy(def->origin, head->origin, sizeof def->origin);
    def->chunk = head->chunk;
    def->closed = head->closed != 0;
    def->voxel = head->voxel;

    const bool is_valid =
        mw_terrain_check(def, NULL) == MW_OK && head->brick_count <= page_count(def) &&
        (page_count(def) + head->brick_count * MW_BRICK_BYTES) / MW_DEFLATE_BEST_RATIO <=
            head->packed_size;
    if (is_valid) {
        return MW_OK;
    }
    return damaged(error);
}

static mw_status decode_body(const unsigned char *in, mw_terrain_snapshot *snapshot,
                             mw_ground *ground, mw_error *error) {
    const size_t pages = page_count(&snapshot->def);
    uint32_t next = MIXED;
    for (size_t page = 0; page < pages; page++, in++) {
        snapshot->pages[page] = *in < MIXED ? *in : next++;
    }
    memcpy(ground->heights, in, mw_ground_bytes(ground));
    in += mw_ground_bytes(ground);

    bool is_valid = next == snapshot->slot_count;
    uint16_t sample = 0;
    for (size_t i = (size_t)MIXED * BRICK_SAMPLES; i < snapshot->slot_count * BRICK_SAMPLES;
         i++, in += 2) {
        sample = (uint16_t)(sample + (in[0] | in[1] << 8));
        snapshot->bricks[i] = (int16_t)sample;
        is_valid = is_valid && abs(snapshot->bricks[i]) <= FIELD_LIMIT;
    }

    if (is_valid) {
        return MW_OK;
    }
    return damaged(error);
}

mw_status mw_terrain_unpack(const char *bytes, size_t size, mw_terrain_snapshot *snapshot,
                            mw_ground *ground, mw_error *error) {
    header head = {.version = 0};
    MW_TRY(read_header(bytes, size, &head, &snapshot->def, error));
    MW_TRY(mw_sandbox_check_size(
        sizeof(uint32_t) * page_count(&snapshot->def) + head.brick_count * MW_BRICK_BYTES, error));
    MW_TRY(mw_terrain_snapshot_allocate(snapshot, head.brick_count + MIXED, error));
    MW_TRY(allocate_ground(&snapshot->def, ground, error));

    const size_t body_size =
        page_count(&snapshot->def) + mw_ground_bytes(ground) + head.brick_count * MW_BRICK_BYTES;
    struct libdeflate_decompressor *unpacker = libdeflate_alloc_decompressor();
    unsigned char *body = malloc(body_size);
    mw_status status = MW_OK;
    if (!unpacker || !body) {
        status = MW_OUT_OF_MEMORY(error);
    } else if (libdeflate_zlib_decompress(unpacker, bytes + sizeof head, head.packed_size, body,
                                          body_size, NULL) != LIBDEFLATE_SUCCESS) {
        status = damaged(error);
    } else {
        status = decode_body(body, snapshot, ground, error);
    }

    libdeflate_free_decompressor(unpacker);
    free(body);
    return status;
}

mw_status mw_terrain_file_read(const char *path, mw_terrain_snapshot *snapshot, mw_ground *ground,
                               mw_error *error) {
    char *bytes = NULL;
    size_t size = 0;
    *snapshot = (mw_terrain_snapshot){.pages = NULL};
    *ground = (mw_ground){.heights = NULL};
    MW_TRY(mw_read_file(path, (size_t)1 << 34, &bytes, &size, error));

    const mw_status status = mw_terrain_unpack(bytes, size, snapshot, ground, error);
    free(bytes);
    return status;
}
