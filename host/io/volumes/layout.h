/* Reads samples that follow each other in a file, for every format that is a header and an
 * array. */
#ifndef MW_IO_VOLUMES_LAYOUT_H
#define MW_IO_VOLUMES_LAYOUT_H

#include "io/stream.h"
#include "io/volumes/file_list.h"
#include "io/volumes/source.h"

/* Where a volume's samples are: in one file, or in equal parts in several. */
typedef struct mw_layout {
    mw_names files;       /* Empty means the volume's own file. */
    uint64_t start;       /* The byte at which the part starts in each file. */
    double lines;         /* Lines of text to skip from there. */
    uint64_t after_lines; /* Bytes to skip after those lines, before decoding. */
    mw_encoding encoding;
    double skip;      /* Decoded bytes before the samples, or -1 if the samples end the part. */
    bool ends_file;   /* Nothing should follow the samples, so much more gets a warning. */
    bool interleaved; /* The frames vary fastest instead of slowest. */
} mw_layout;

/* Checks that the files hold every frame, and sets the volume's `read`. Takes over the list of
 * files. */
mw_status mw_volume_use_layout(mw_volume *volume, mw_layout *layout, mw_error *error);

#endif
