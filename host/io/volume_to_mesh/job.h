/* The settings for turning a volume file into a mesh file, and the callbacks that follow the
 * work. */
#ifndef MW_IO_VOLUME_TO_MESH_JOB_H
#define MW_IO_VOLUME_TO_MESH_JOB_H

#include <stdbool.h>

#include "device/context.h"
#include "geometry/mesh.h"
#include "io/volumes/source.h"

enum {
    MW_MAX_REPEATS = 10000,
    MW_MAX_SMOOTHING = 1000
};

/* One of several ranges of planes, each meshed by its own process. Their meshes join to form
 * the whole. */
typedef struct mw_mesher_part {
    int index, count;
    /* How many processes share this computer's memory, including this one. */
    int neighbours;

    /* Receives this part's mesh, unedited. Its indices count from its first vertex, and may
     * refer to vertices of the next part. */
    mw_status (*take)(void *listener, const mw_mesh *mesh);
} mw_mesher_part;

/* Start from mw_mesher_defaults(). */
typedef struct mw_mesher_job {
    const char *output;     /* NULL measures the mesh without writing it. */
    double iso;             /* NaN chooses one. */
    bool iso_is_hounsfield; /* It was asked for by the name of a tissue. */
    bool closed;            /* Caps the surface at the volume's sides. */
    bool largest;           /* Keeps only the largest connected piece. */
    double min_volume;      /* Drops the pieces that are smaller. */
    int smooth;             /* Rounds of smoothing. */
    double simplify;        /* The fraction of triangles to keep. */
    size_t max_memory;      /* In bytes. 0 means half of the computer's memory. */
    int repeat;             /* How many times to extract each slab, for timing. */
    mw_mesher_part part;

    /* Each callback may be NULL. `fraction` runs from 0 to 1 for each activity. */
    void (*progress)(void *listener, const char *activity, double fraction);
    void (*warn)(void *listener, const char *message);
    /* Called between pieces of work. If it fails, the job stops. */
    mw_status (*pause)(void *listener);
    void *listener;
} mw_mesher_job;

mw_mesher_job mw_mesher_defaults(void);

/* Returns the job's limit on memory, and the part of it that is left for the job itself. */
size_t mw_job_memory_limit(const mw_mesher_job *job, const mw_context *context);

size_t mw_job_memory(const mw_mesher_job *job, const mw_context *context);

/* Fails if `bytes` is more than that part. `work` starts the message, as in "--labels works". */
mw_status mw_job_check_memory(const mw_mesher_job *job, mw_context *context, const char *work,
                              size_t vertices, size_t bytes);

/* Calls the job's `warn`, if it has one, with the volume's name before the message. */
void mw_job_warn(const mw_mesher_job *job, const mw_volume *volume, const char *format, ...)
    MW_PRINTF(3);

/* Calls the job's `pause`, if it has one. */
static inline mw_status mw_job_pause(const mw_mesher_job *job) {
    if (!job->pause) {
        return MW_OK;
    }
    return job->pause(job->listener);
}

/* Calls the job's `progress`, if it has one. */
static inline void mw_job_progress(const mw_mesher_job *job, const char *activity,
                                   double fraction) {
    if (job->progress) {
        job->progress(job->listener, activity, fraction);
    }
}

#endif
