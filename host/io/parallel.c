#include "io/parallel.h"

#include "base/platform/system.h"
#include "base/platform/threads.h"
#include "device/context.h"

enum {
    MAX_THREADS = 8
};

typedef struct queue {
    mw_task *task;
    void *data;
    size_t count;

    mw_mutex lock; /* For all that follows. */
    size_t next;
    mw_status status;
    mw_error *error;
} queue;

static void take_tasks(queue *tasks, bool is_caller) {
    mw_mutex_lock(&tasks->lock);
    while (tasks->next < tasks->count && tasks->status == MW_OK) {
        const size_t index = tasks->next++;
        mw_error error;
        mw_mutex_unlock(&tasks->lock);
        const mw_status status = tasks->task(tasks->data, index, is_caller, &error);
        mw_mutex_lock(&tasks->lock);

        if (status != MW_OK && tasks->status == MW_OK) {
            tasks->status = status;
            *tasks->error = error;
        }
    }
    mw_mutex_unlock(&tasks->lock);
}

static void help(void *tasks) {
    take_tasks(tasks, false);
}

mw_status mw_run_tasks(size_t count, mw_task *task, void *data, mw_error *error) {
    queue tasks = {task, data, count, .error = error};
    mw_mutex_init(&tasks.lock);

    const size_t wanted = mw_min_size(count, mw_min_size((size_t)mw_core_count(), MAX_THREADS));
    mw_thread helpers[MAX_THREADS];
    size_t started = 0;
    while (started + 1 < wanted && mw_thread_start(&helpers[started], help, &tasks)) {
        started++;
    }

    take_tasks(&tasks, true);
    for (size_t i = 0; i < started; i++) {
        mw_thread_join(helpers[i]);
    }
    mw_mutex_destroy(&tasks.lock);
    return tasks.status;
}
