#include "base/platform/process.h"

#include "base/platform/files.h"
#include "base/platform/system.h"
#include "base/platform/windows/win32.h"

#include <fcntl.h>
#include <io.h>
#include <shellapi.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    POLL_MS = 20
};

/* Windows reports a request to stop on a thread of its own. */
static SRWLOCK doomed_lock = SRWLOCK_INIT;
static char doomed_file[2 * MW_PATH_SIZE];
static atomic_bool is_deferring, is_noted;

static UINT earlier_code_page;

/* The console outlives the process, and keeps its code page. */
static void restore_console(void) {
    if (earlier_code_page) {
        SetConsoleOutputCP(earlier_code_page);
    }
}

void mw_stop_now(void) {
    AcquireSRWLockExclusive(&doomed_lock);
    mw_file_remove(doomed_file);
    restore_console();
    TerminateProcess(GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}

static BOOL WINAPI on_stop(DWORD event) {
    if (!is_deferring || atomic_exchange(&is_noted, true)) {
        mw_stop_now();
    }

    /* When the console closes, the process lives until this returns, or for a few seconds. */
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) {
        Sleep(INFINITE);
    }
    return TRUE;
}

static char *narrow_copy(const wchar_t *wide) {
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = malloc((size_t)size);
    if (text) {
        WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    }
    return text;
}

/* main() gets its arguments in the user's code page, which loses most of Unicode. */
static char **arguments_in_utf8(char **given) {
    int count = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    char **arguments = wide ? calloc((size_t)count + 1, sizeof *arguments) : NULL;
    bool converted = arguments != NULL;
    for (int i = 0; converted && i < count; i++) {
        arguments[i] = narrow_copy(wide[i]);
        converted = arguments[i] != NULL;
    }

    LocalFree(wide);
    if (converted) {
        return arguments;
    }

    for (int i = 0; arguments && arguments[i]; i++) {
        free(arguments[i]);
    }
    free(arguments);
    return given;
}

char **mw_process_set_up(char **arguments) {
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
    _setmode(_fileno(stderr), _O_BINARY);

    earlier_code_page = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    atexit(restore_console);
    SetConsoleCtrlHandler(on_stop, TRUE);
    return arguments_in_utf8(arguments);
}

void mw_process_default_variable(const char *name, const char *value) {
    if (!getenv(name)) {
        _putenv_s(name, value);
    }
}

/* A job counts its time from when the limit is set, in units of 100 ns. */
void mw_process_limit(uint64_t bytes, uint64_t seconds) {
    static HANDLE job;
    if (!job) {
        job = CreateJobObjectW(NULL, NULL);
        AssignProcessToJobObject(job, GetCurrentProcess());
    }

    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.ProcessMemoryLimit = (SIZE_T)bytes};
    limits.BasicLimitInformation.PerJobUserTimeLimit.QuadPart = (LONGLONG)seconds * 10000000;
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_PROCESS_MEMORY |
                                              JOB_OBJECT_LIMIT_JOB_TIME |
                                              JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
    SetInformationJobObject(job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
}

/* _isatty() would take NUL for a terminal too. */
bool mw_process_has_terminal(void) {
    DWORD mode = 0;
    return GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode);
}

void mw_stop_removes(const char *path) {
    AcquireSRWLockExclusive(&doomed_lock);
    snprintf(doomed_file, sizeof doomed_file, "%s", path);
    ReleaseSRWLockExclusive(&doomed_lock);
}

void mw_stop_defer(void) {
    is_deferring = true;
}

bool mw_stop_is_requested(void) {
    return is_noted;
}

void mw_stop_hold(void) {
    mw_stop_defer();
}

bool mw_stop_wait(int milliseconds) {
    const double deadline = mw_milliseconds() + milliseconds;
    while (!is_noted && mw_milliseconds() < deadline) {
        mw_sleep(POLL_MS);
    }
    return is_noted;
}
