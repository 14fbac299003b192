/* The text headers of NRRD, MetaImage and VTK: lines that each hold a key and a value. Samples may
 * follow them. */
#ifndef MW_IO_VOLUMES_HEADER_H
#define MW_IO_VOLUMES_HEADER_H

#include "io/volumes/layout.h"

enum {
    MW_MAX_FIELDS = 64,
    MW_MAX_AXES = 8
};

typedef struct mw_header {
    char *text;
    size_t size;
    /* Where the next line begins. Unless `is_wide`, this is also its offset in the file. */
    size_t next;
    bool is_wide; /* The file is UTF-16 or UTF-32. */

    /* The known keys. The last one names the data file, and NULL follows it. */
    const char *const *keys;
    const char *const *unused_keys; /* The format has these too, so they are not misspelt. */
    mw_volume *volume;
    const char *values[MW_MAX_FIELDS]; /* The value of each key, or NULL. */
} mw_header;

/* Reads a volume's header, calls `describe` to interpret it, and opens the samples. */
mw_status
mw_header_open_volume(mw_volume *volume, const char *const *keys, const char *const *unused_keys,
                      mw_status (*describe)(mw_header *, mw_volume *, mw_layout *, mw_error *),
                      mw_error *error);

/* Returns the next line without the blanks around it, or NULL at the end. */
char *mw_header_line(mw_header *header);

/* Splits a line at `separator`, and stores its value if the key is known. Blanks and letter
 * case in the key are ignored. Warns of a key that is nearly a known one. Returns the key's index,
 * or -1. */
int mw_header_parse_field(mw_header *header, char *line, char separator);

/* Reads a field of `count` numbers. If it is missing, `numbers` stay as they are. Brackets and
 * commas count as blanks, and "nan" is NaN. */
mw_status mw_header_numbers(const mw_header *header, int key, int count, double *numbers,
                            mw_error *error);

/* The same for `count` vectors of `width` numbers. "none" is a vector of NaNs. */
mw_status mw_header_vectors(const mw_header *header, int key, int count, int width, double *numbers,
                            mw_error *error);

/* The same as mw_header_numbers(), for a field that must be present. */
mw_status mw_header_required(const mw_header *header, int key, int count, double *numbers,
                             mw_error *error);

/* Looks a field up in `choices`. If it is missing, `*choice` stays as it is; a `*choice` of -1
 * makes the field required. */
mw_status mw_header_choice(const mw_header *header, int key, const char *const *choices,
                           int *choice, mw_error *error);

/* Reads a field that names files: one name, "LIST" followed by a name on each line, or a
 * pattern and its range. */
mw_status mw_header_files(mw_header *header, int key, const char *beside, mw_names *files,
                          mw_error *error);

#endif
