#include "io/zip_writer.h"

#include <stdlib.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    LOCAL_HEADER = 0x04034b50,
    DATA_DESCRIPTOR = 0x08074b50,
    CENTRAL_HEADER = 0x02014b50,
    END_OF_ARCHIVE = 0x06054b50,
    VERSION = 20,
    SIZES_FOLLOW = 8,
    FIRST_DATE = 0x21, /* 1 January 1980, so that the same mesh gives the same bytes. */
    BLOCK = 1 << 16
};

typedef struct entry {
    const char *name;
    uint64_t offset, checksum, packed, size;
} entry;

struct mw_zip_writer {
    mw_output *output;
    z_stream stream;
    uint64_t written;
    entry entries[MW_MAX_ZIP_ENTRIES];
    int count;
};

static void put(mw_zip_writer *zip, const void *bytes, size_t size) {
    mw_output_write(zip->output, bytes, size);
    zip->written += size;
}

static void put_number(mw_zip_writer *zip, uint64_t number, size_t size) {
    put(zip, &number, size);
}

static void put_sizes(mw_zip_writer *zip, const entry *own) {
    put_number(zip, own->checksum, 4);
    put_number(zip, own->packed, 4);
    put_number(zip, own->size, 4);
}

/* The fields that the local and the central header have in common. */
static void put_description(mw_zip_writer *zip, const entry *own) {
    const uint16_t fields[] = {VERSION, SIZES_FOLLOW, Z_DEFLATED, 0, FIRST_DATE};
    put(zip, fields, sizeof fields);
    put_sizes(zip, own);
    put_number(zip, strlen(own->name), 2);
    put_number(zip, 0, 2);
}

mw_status mw_zip_writer_open(mw_output *output, mw_zip_writer **zip, mw_error *error) {
    mw_zip_writer *made = calloc(1, sizeof *made);
    if (!made || deflateInit2(&made->stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, MAX_MEM_LEVEL,
                              Z_DEFAULT_STRATEGY) != Z_OK) {
        free(made);
        return MW_OUT_OF_MEMORY(error);
    }
    made->output = output;
    *zip = made;
    return MW_OK;
}

static void pack(mw_zip_writer *zip, int flush) {
    do {
        unsigned char block[BLOCK];
        zip->stream.next_out = block;
        zip->stream.avail_out = sizeof block;
        deflate(&zip->stream, flush);
        put(zip, block, sizeof block - zip->stream.avail_out);
        zip->entries[zip->count - 1].packed += sizeof block - zip->stream.avail_out;
    } while (zip->stream.avail_out == 0);
    zip->stream.next_out = NULL;
}

static void end_entry(mw_zip_writer *zip) {
    if (zip->count == 0) {
        return;
    }
    pack(zip, Z_FINISH);
    deflateReset(&zip->stream);
    put_number(zip, DATA_DESCRIPTOR, 4);
    put_sizes(zip, &zip->entries[zip->count - 1]);
}

void mw_zip_begin_entry(mw_zip_writer *zip, const char *name) {
    end_entry(zip);
    entry *own = &zip->entries[zip->count++];
    *own = (entry){.name = name, .offset = zip->written};
    put_number(zip, LOCAL_HEADER, 4);
    put_description(zip, own);
    put(zip, name, strlen(name));
}

void mw_zip_write(mw_zip_writer *zip, const void *bytes, size_t size) {
    entry *own = &zip->entries[zip->count - 1];
    own->checksum = crc32((uLong)own->checksum, bytes, (uInt)size);
    own->size += size;
    zip->stream.next_in = bytes;
    zip->stream.avail_in = (uInt)size;
    pack(zip, Z_NO_FLUSH);
}

mw_status mw_zip_writer_close(mw_zip_writer *zip, mw_error *error) {
    end_entry(zip);
    const uint64_t directory = zip->written;
    bool fits = directory < UINT32_MAX;
    for (const entry *own = zip->entries; own < zip->entries + zip->count; own++) {
        put_number(zip, CENTRAL_HEADER, 4);
        put_number(zip, VERSION, 2);
        put_description(zip, own);
        put(zip, (const char[10]){0}, 10);
        put_number(zip, own->offset, 4);
        put(zip, own->name, strlen(own->name));
        fits = fits && own->size < UINT32_MAX;
    }

    const uint64_t directory_size = zip->written - directory;
    const uint16_t counts[] = {0, 0, (uint16_t)zip->count, (uint16_t)zip->count};
    put_number(zip, END_OF_ARCHIVE, 4);
    put(zip, counts, sizeof counts);
    put_number(zip, directory_size, 4);
    put_number(zip, directory, 4);
    put_number(zip, 0, 2);

    const char *name = zip->output->name;
    deflateEnd(&zip->stream);
    free(zip);
    if (!fits) {
        return MW_FAIL(
            error, MW_ERROR_FILE,
            "%s: the mesh takes over 4 GiB before it is packed, which is the limit; write PLY",
            name);
    }
    return MW_OK;
}
