#include "meshes/assimp_files.h"

#include "formats/files.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct opened {
    struct aiFile calls;
    FILE *file;
    uint64_t size;
} opened;

static size_t read_items(struct aiFile *file, char *bytes, size_t size, size_t count) {
    return fread(bytes, size, count, ((opened *)file)->file);
}

static size_t tell(struct aiFile *file) {
    return (size_t)ftello(((opened *)file)->file);
}

static size_t measure(struct aiFile *file) {
    return (size_t)((opened *)file)->size;
}

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    const int from = origin == aiOrigin_SET   ? SEEK_SET
                     : origin == aiOrigin_CUR ? SEEK_CUR
                                              : SEEK_END;
    return fseeko(((opened *)file)->file, (off_t)offset, from) == 0 ? aiReturn_SUCCESS
                                                                    : aiReturn_FAILURE;
}

static struct aiFile *open_file(struct aiFileIO *files, const char *path, const char *mode) {
    (void)files;
    int descriptor = -1;
    uint64_t size = 0;
    if (mode[0] != 'r' || mw_open_input(path, &descriptor, &size, NULL) != MW_OK) {
        return NULL;
    }

    opened *made = malloc(sizeof *made);
    FILE *file = made ? fdopen(descriptor, "rb") : NULL;
    if (!file) {
        free(made);
        close(descriptor);
        return NULL;
    }
    *made = (opened){
        {.ReadProc = read_items, .TellProc = tell, .FileSizeProc = measure, .SeekProc = seek},
        file,
        size};
    return &made->calls;
}

static void close_file(struct aiFileIO *files, struct aiFile *file) {
    (void)files;
    fclose(((opened *)file)->file);
    free(file);
}

struct aiFileIO mw_assimp_files(void) {
    return (struct aiFileIO){.OpenProc = open_file, .CloseProc = close_file};
}
