#include "scene/mesher.h"

#include "compute/clock.h"
#include "formats/histogram.h"
#include "formats/mesh_file.h"
#include "isosurface/isosurface.h"

#include <math.h>

static mw_status mesh_volume(mw_isosurface *surface, mw_volume *volume, const mw_mesher_job *job,
                             mw_mesher_result *result) {
    mw_context *context = surface->context;
    const size_t count =
        (size_t)volume->dims[0] * (size_t)volume->dims[1] * (size_t)volume->dims[2];
    void *samples = NULL;
    MW_TRY(mw_isosurface_map_samples(surface, MW_ACCESS_WRITE, &samples));
    const mw_status status = mw_volume_read(volume, 0, volume->dims[2], samples, &context->error);
    if (status == MW_OK && isnan(job->iso)) {
        mw_histogram histogram = mw_histogram_start(surface->def.sample_type);
        mw_histogram_measure(&histogram, samples, count);
        mw_histogram_count(&histogram, samples, count);
        result->iso = mw_histogram_otsu(&histogram) * volume->slope + volume->intercept;
    }
    MW_TRY(mw_buffer_unmap(context, &surface->samples, samples));
    MW_TRY(status);

    double times[MW_MOST_REPEATS];
    for (int i = 0; i < job->repeat; i++) {
        const double start = mw_context_clock(context);
        MW_TRY(mw_isosurface_extract(surface, mw_volume_unscale(volume, result->iso)));
        MW_TRY(mw_context_finish(context));
        times[i] = mw_context_clock(context) - start;
    }
    result->extract_ms = mw_median(times, (size_t)job->repeat);
    result->vertex_count = surface->vertex_count;
    result->triangle_count = surface->triangle_count;

    const mw_geometry geometry = mw_isosurface_geometry(surface);
    return job->output ? mw_save_geometry(context, &geometry, job->output) : MW_OK;
}

mw_status mw_mesher_run(mw_context *context, mw_volume *volume, const mw_mesher_job *job,
                        mw_mesher_result *result) {
    *result = (mw_mesher_result){.dims = {volume->dims[0], volume->dims[1], volume->dims[2]},
                                 .iso = job->iso};
    mw_isosurface_def def = mw_volume_surface_def(volume, MW_INSIDE_ABOVE);
    def.closed = job->closed;

    mw_isosurface *surface = NULL;
    MW_TRY(mw_isosurface_create_unfilled(context, &def, def.dims[2], &surface));
    const mw_status status = mesh_volume(surface, volume, job, result);
    mw_isosurface_destroy(surface);
    return status;
}

json_t *mw_mesher_summary(const mw_mesher_result *result) {
    return json_pack("{s:[iii], s:f, s:I, s:I, s:f}", "dims", result->dims[0], result->dims[1],
                     result->dims[2], "iso", result->iso, "vertices",
                     (json_int_t)result->vertex_count, "triangles",
                     (json_int_t)result->triangle_count, "extract_ms", result->extract_ms);
}
