#include "io/volume_to_mesh/job.h"

#include "base/platform/memory.h"

#include <math.h>
#include <stdarg.h>

/* The memory set aside for the program, the driver and its compiler. Under a small limit they
 * get half. */
#define OVERHEAD ((size_t)384 << 20)

mw_mesher_job mw_mesher_defaults(void) {
    return (mw_mesher_job){
        .iso = NAN, .simplify = 1, .repeat = 1, .part = {.count = 1, .neighbours = 1}};
}

size_t mw_job_memory_limit(const mw_mesher_job *job, const mw_context *context) {
    if (job->max_memory) {
        return job->max_memory;
    }
    const uint64_t known = mw_memory_installed();
    const size_t installed = known > 0 ? (size_t)known : (size_t)4 << 30;
    return mw_min_size(installed / 2, (size_t)context->device.memory / 4 * 3) /
           (size_t)job->part.neighbours;
}

size_t mw_job_memory(const mw_mesher_job *job, const mw_context *context) {
    const size_t limit = mw_job_memory_limit(job, context);
    return limit - mw_min_size(limit / 2, OVERHEAD);
}

mw_status mw_job_check_memory(const mw_mesher_job *job, mw_context *context, const char *work,
                              size_t vertices, size_t bytes) {
    if (bytes <= mw_job_memory(job, context)) {
        return MW_OK;
    }
    return MW_FAIL(&context->error, MW_ERROR_MEMORY,
                   "%s on the whole mesh, whose %s vertices need --max-memory %zuM", work,
                   mw_grouped(vertices).text,
                   mw_divide_up(bytes + mw_min_size(bytes, OVERHEAD), 1 << 20));
}

void mw_job_warn(const mw_mesher_job *job, const mw_volume *volume, const char *format, ...) {
    char message[1024];
    const int length = snprintf(message, sizeof message, "%.500s: ", volume->path);
    va_list values;
    va_start(values, format);
    vsnprintf(message + length, sizeof message - (size_t)length, format, values);
    va_end(values);

    if (job->warn) {
        job->warn(job->listener, message);
    }
}
