#include "base/platform/process.h"

#include "base/platform/paths.h"
#include "base/platform/system.h"

#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

enum {
    POLL_MS = 20
};

static char doomed_file[2 * MW_PATH_SIZE];
static volatile sig_atomic_t is_deferring, noted_signal;

char **mw_process_set_up(char **arguments) {
    signal(SIGXFSZ, SIG_IGN);
    return arguments;
}

void mw_process_default_variable(const char *name, const char *value) {
    setenv(name, value, 0);
}

static void set_limit(int resource, uint64_t value) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && value <= limit.rlim_max) {
        limit.rlim_cur = value;
        setrlimit(resource, &limit);
    }
}

/* The sanitizers need all the address space. */
void mw_process_limit(uint64_t bytes, uint64_t seconds) {
#ifdef __SANITIZE_ADDRESS__
    bytes = RLIM_INFINITY;
#endif
    set_limit(RLIMIT_CORE, 0);
    set_limit(RLIMIT_AS, bytes);
    set_limit(RLIMIT_CPU, (uint64_t)(clock() / CLOCKS_PER_SEC) + seconds + 1);
}

bool mw_process_has_terminal(void) {
    return isatty(STDERR_FILENO);
}

static void on_stop(int number) {
    if (is_deferring && !noted_signal) {
        noted_signal = number;
        return;
    }
    unlink(doomed_file);
    signal(number, SIG_DFL);
    raise(number);
}

static void listen_for_stops(void) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof signals / sizeof signals[0]; i++) {
        /* A signal that was ignored, as under nohup, stays ignored. */
        if (signal(signals[i], on_stop) == SIG_IGN) {
            signal(signals[i], SIG_IGN);
        }
    }
}

void mw_stop_removes(const char *path) {
    snprintf(doomed_file, sizeof doomed_file, "%s", path);
    listen_for_stops();
}

void mw_stop_defer(void) {
    is_deferring = true;
    listen_for_stops();
}

bool mw_stop_is_requested(void) {
    return noted_signal != 0;
}

void mw_stop_now(void) {
    on_stop(noted_signal);
}

static sigset_t held_signals(void) {
    sigset_t held;
    sigemptyset(&held);
    sigaddset(&held, SIGINT);
    sigaddset(&held, SIGTERM);
    return held;
}

/* Threads that start later inherit the mask. */
void mw_stop_hold(void) {
    const sigset_t held = held_signals();
    pthread_sigmask(SIG_BLOCK, &held, NULL);
    signal(SIGPIPE, SIG_IGN);
}

static bool stop_is_pending(void) {
    sigset_t pending;
    return sigpending(&pending) == 0 &&
           (sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM));
}

/* It polls, because macOS has no sigtimedwait(). */
bool mw_stop_wait(int milliseconds) {
    const double deadline = mw_milliseconds() + milliseconds;
    while (!stop_is_pending()) {
        if (mw_milliseconds() >= deadline) {
            return false;
        }
        mw_sleep(POLL_MS);
    }

    const sigset_t held = held_signals();
    int taken = 0;
    sigwait(&held, &taken);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &held, NULL);
    return true;
}
