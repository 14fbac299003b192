#include "base/platform/child.h"

#include "base/platform/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

extern char **environ;

struct mw_child {
    pid_t process;
    int channel; /* A socket, because writing to a pipe whose reader has died raises a signal. */
};

static bool find_own_program(char path[MW_PATH_SIZE]) {
#ifdef __APPLE__
    uint32_t size = MW_PATH_SIZE;
    return _NSGetExecutablePath(path, &size) == 0;
#else
    return snprintf(path, MW_PATH_SIZE, "/proc/self/exe") > 0;
#endif
}

static bool spawn(const char *program, const char *const *words, int channel, pid_t *process) {

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, channel, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, channel, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    const int failure =
        posix_spawn(process, program, &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return !failure;
}

static mw_child *start(const char *program, const char *const *words) {
    int ends[2];
    mw_child *child = malloc(sizeof *child);
    if (!child || socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        free(child);
        return NULL;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);

    child->channel = ends[0];
    const bool started = spawn(program, words, ends[1], &child->process);
    close(ends[1]);
    if (!started) {
        close(ends[0]);
        free(child);
        return NULL;
    }
    return child;
}

mw_child *mw_child_start(const char *const *words) {
    char program[MW_PATH_SIZE];
    return find_own_program(program) ? start(program, words) : NULL;
}

mw_child *mw_child_start_sibling(const char *const *words) {
    char link[MW_PATH_SIZE];
    char own[MW_PATH_SIZE];
    if (!find_own_program(link) || !mw_real_path(link, own)) {
        return NULL;
    }
    char program[2 * MW_PATH_SIZE];
    snprintf(program, sizeof program, "%.*s/%s", (int)(strrchr(own, '/') - own), own, words[0]);
    return start(program, words);
}

bool mw_child_send(const mw_child *child, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count =
            send(child->channel, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) {
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool mw_child_receive(const mw_child *child, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        const ssize_t count = read(child->channel, (char *)bytes + done, size - done);
        if (count == 0 || (count < 0 && errno != EINTR)) {
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

void mw_child_kill(const mw_child *child) {
    if (child) {
        kill(child->process, SIGKILL);
        shutdown(child->channel, SHUT_RDWR);
    }
}

void mw_child_destroy(mw_child *child) {
    if (child) {
        mw_child_kill(child);
        waitpid(child->process, NULL, 0);
        close(child->channel);
        free(child);
    }
}
