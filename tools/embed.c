/*
 * Compiles text files into a C table of mw_embedded_file.
 *
 *     embed OUTPUT.c TABLE_NAME INCLUDE_FOLDER FILE...
 *
 * A line `#include "name"` is replaced by that file, from beside the includer or else from
 * INCLUDE_FOLDER, since neither OpenCL nor GLSL can be relied on to find files at run time.
 */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum {
    LINE_SIZE = 4096
};

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool copy_expanded(FILE *out, const char *path, const char *include_folder) {
    FILE *in = fopen(path, "r");
    if (!in) {
        return false;
    }

    bool complete = true;
    char line[LINE_SIZE];
    while (complete && fgets(line, sizeof line, in)) {
        char name[256];
        if (sscanf(line, "#include \"%255[^\"]", name) != 1) {
            for (const char *c = line; *c; c++) {
                fprintf(out, "'\\%o',", (unsigned char)*c);
            }
            fputc('\n', out);
            continue;
        }

        char beside[LINE_SIZE];
        char generated[LINE_SIZE];
        snprintf(beside, sizeof beside, "%.*s%s", (int)(base_name(path) - path), path, name);
        snprintf(generated, sizeof generated, "%s/%s", include_folder, name);
        complete = copy_expanded(out, beside, include_folder) ||
                   copy_expanded(out, generated, include_folder);
    }
    fclose(in);
    return complete;
}

int main(int argc, char **argv) {
    FILE *out = argc > 4 ? fopen(argv[1], "w") : NULL;
    if (!out) {
        fputs("usage: embed OUTPUT.c TABLE_NAME INCLUDE_FOLDER FILE...\n", stderr);
        return 2;
    }

    fputs("#include \"compute/embedded.h\"\n", out);
    for (int i = 4; i < argc; i++) {
        fprintf(out, "static const char text_%d[] = {\n", i);
        if (!copy_expanded(out, argv[i], argv[3])) {
            fprintf(stderr, "embed: cannot read %s or a file that it includes\n", argv[i]);
            fclose(out);
            remove(argv[1]);
            return 1;
        }
        fputs("0};\n", out);
    }

    fprintf(out, "const mw_embedded_file %s[] = {\n", argv[2]);
    for (int i = 4; i < argc; i++) {
        fprintf(out, "{\"%s\", text_%d},\n", base_name(argv[i]), i);
    }
    fputs("{0, 0}};\n", out);
    return fclose(out) == 0 ? 0 : 1;
}
