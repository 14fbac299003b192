/* Times workloads, each after checking its results. */
#ifndef MW_BENCH_BENCH_H
#define MW_BENCH_BENCH_H

#include "verify/workload.h"

/* Ends with a NULL name. The small rows are for a quick look, in place of the others. */
extern const mw_workload mw_bench_rows[];

/* False for a row whose data file this computer lacks. */
bool mw_bench_is_available(const mw_workload *row);

/*
 * Gives the median time of a run. With `expected` NULL, records the results in `trace` for others
 * to be checked against; else fails, before timing anything, if they differ from `expected`.
 */
mw_status mw_bench_measure(const mw_workload *row, mw_context *context, const mw_trace *expected,
                           mw_trace *trace, double *milliseconds);

#endif
