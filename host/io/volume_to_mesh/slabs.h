/* Reads a volume into an isosurface's sample buffer, as many planes at a time as the memory
 * limit allows. */
#ifndef MW_IO_VOLUME_TO_MESH_SLABS_H
#define MW_IO_VOLUME_TO_MESH_SLABS_H

#include "io/volume_to_mesh/job.h"
#include "io/volumes/auto_iso.h"
#include "io/volumes/source.h"
#include "systems/isosurface/state.h"

/* A slab needs one plane below it and two above, so neighbouring loads share this many. */
enum {
    MW_SLAB_OVERLAP = 3
};

typedef struct mw_slab_reader {
    mw_volume *volume;
    const mw_mesher_job *job;
    mw_isosurface *surface;
    size_t memory;  /* The bytes that the whole job may use. */
    int range[2];   /* The first plane to read, and the one after the last. */
    int first, end; /* The range of planes now in the buffer. */
    char *overlap;  /* A copy of the buffer's last planes, which start the next load. */

    mw_histogram histogram;
    bool measuring;           /* Whether planes go to the histogram's range. */
    mw_sample_visitor *visit; /* If not NULL, is given each plane once. */
    void *visitor;
} mw_slab_reader;

/* Divides up the memory, and creates the surface. Close the reader after a failure too. */
mw_status mw_slab_reader_open(mw_slab_reader *reader, mw_context *context, mw_volume *volume,
                              const mw_mesher_job *job);

void mw_slab_reader_close(mw_slab_reader *reader);

/* Restricts the reader to the planes that `slab` needs. */
void mw_slab_reader_narrow(mw_slab_reader *reader, const mw_slab *slab);

/* Loads the next planes. After the last ones, it starts again from the first. */
mw_status mw_slab_reader_next(mw_slab_reader *reader, const char *activity);

/* Reads the whole volume to choose an iso value. A volume that fits stays in the buffer. */
mw_status mw_slab_reader_choose_iso(mw_slab_reader *reader, mw_iso_choice *choice);

#endif
