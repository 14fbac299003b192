/* Shares independent tasks out among the host's cores. */
#ifndef MW_IO_PARALLEL_H
#define MW_IO_PARALLEL_H

#include "marchwind/status.h"

#include <stdbool.h>
#include <stddef.h>

/* `is_caller` is true on the thread that asked for the tasks, which alone may report progress. */
typedef mw_status mw_task(void *data, size_t index, bool is_caller, mw_error *error);

/* Runs tasks 0 to `count` - 1, and waits for them. None is begun after one has failed. */
mw_status mw_run_tasks(size_t count, mw_task *task, void *data, mw_error *error);

#endif
