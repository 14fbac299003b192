/* From a volume file to a mesh file. */
#ifndef MW_SCENE_MESHER_H
#define MW_SCENE_MESHER_H

#include "compute/context.h"
#include "formats/json.h"
#include "formats/volume.h"

enum {
    MW_MOST_REPEATS = 10000
};

typedef struct mw_mesher_job {
    const char *output; /* NULL to only measure. */
    double iso;         /* NaN for Otsu's. */
    bool closed;
    int repeat;
} mw_mesher_job;

typedef struct mw_mesher_result {
    int dims[3];
    double iso;
    uint64_t vertex_count, triangle_count;
    double extract_ms;
} mw_mesher_result;

mw_status mw_mesher_run(mw_context *context, mw_volume *volume, const mw_mesher_job *job,
                        mw_mesher_result *result);

json_t *mw_mesher_summary(const mw_mesher_result *result);

#endif
