#include "base/platform/child.h"

#include "base/platform/windows/win32.h"

#include <stdlib.h>
#include <string.h>

struct mw_child {
    HANDLE process;
    HANDLE requests, answers; /* Our ends of its standard input and output. */
};

/* Adds a word in quotes, so that the child's runtime splits it off unchanged. Backslashes are only
 * special before a quote, where they must be doubled. */
static char *append_quoted(char *end, const char *word) {
    *end++ = '"';
    for (const char *c = word; *c; c++) {
        const char next = c[strspn(c, "\\")];
        if (next == '"' || next == '\0') {
            *end++ = '\\';
        }
        *end++ = *c;
    }
    *end++ = '"';
    *end++ = ' ';
    return end;
}

static bool make_command_line(const char *const *words, wchar_t wide[MW_PATH_SIZE]) {
    char line[MW_PATH_SIZE];
    char *end = line;
    for (; *words; words++) {
        if ((size_t)(end - line) + 2 * strlen(*words) + 4 > sizeof line) {
            return false;
        }
        end = append_quoted(end, *words);
    }
    *end = '\0';
    return mw_win32_widen(line, wide);
}

/* Starts the process with these standard streams. It inherits no other handle, since that could
 * keep the pipe of another child open. */
static HANDLE create_process(const wchar_t *program, wchar_t *line, HANDLE streams[3]) {
    SIZE_T size = 0;
    InitializeProcThreadAttributeList(NULL, 1, 0, &size);
    STARTUPINFOEXW start = {.StartupInfo = {.cb = sizeof start,
                                            .dwFlags = STARTF_USESTDHANDLES,
                                            .hStdInput = streams[0],
                                            .hStdOutput = streams[1],
                                            .hStdError = streams[2]},
                            .lpAttributeList = malloc(size)};
    if (!start.lpAttributeList ||
        !InitializeProcThreadAttributeList(start.lpAttributeList, 1, 0, &size)) {
        free(start.lpAttributeList);
        return NULL;
    }

    PROCESS_INFORMATION made = {0};
    if (UpdateProcThreadAttribute(start.lpAttributeList, 0, PROC_THREAD_ATTRIBUTE_HANDLE_LIST,
                                  streams, 3 * sizeof(HANDLE), NULL, NULL) &&
        CreateProcessW(program, line, NULL, NULL, TRUE,
                       EXTENDED_STARTUPINFO_PRESENT | CREATE_NO_WINDOW, NULL, NULL,
                       &start.StartupInfo, &made)) {
        CloseHandle(made.hThread);
    }
    DeleteProcThreadAttributeList(start.lpAttributeList);
    free(start.lpAttributeList);
    return made.hProcess;
}

static bool find_program(const char *sibling, wchar_t program[MW_PATH_SIZE]) {
    if (!GetModuleFileNameW(NULL, program, MW_PATH_SIZE)) {
        return false;
    }
    wchar_t name[MW_PATH_SIZE];
    wchar_t *end = wcsrchr(program, L'\\');
    if (!sibling) {
        return true;
    }
    if (!end || !mw_win32_widen(sibling, name) ||
        (size_t)(end - program) + wcslen(name) + sizeof "/.exe" > MW_PATH_SIZE) {
        return false;
    }
    wcscpy(end + 1, name);
    wcscat(end, L".exe");
    return true;
}

static HANDLE spawn(const char *sibling, const char *const *words, HANDLE streams[3]) {
    wchar_t program[MW_PATH_SIZE];
    wchar_t line[MW_PATH_SIZE];
    if (!find_program(sibling, program) || !make_command_line(words, line)) {
        return NULL;
    }

    for (int i = 0; i < 3; i++) {
        if (!SetHandleInformation(streams[i], HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT)) {
            return NULL;
        }
    }
    return create_process(program, line, streams);
}

static void close_handle(HANDLE handle) {
    if (handle) {
        CloseHandle(handle);
    }
}

static mw_child *start(const char *sibling, const char *const *words) {
    mw_child *child = calloc(1, sizeof *child);
    if (!child) {
        return NULL;
    }

    HANDLE streams[3] = {NULL, NULL, mw_win32_open("NUL", GENERIC_WRITE, OPEN_EXISTING, 0)};
    if (CreatePipe(&streams[0], &child->requests, NULL, 0) &&
        CreatePipe(&child->answers, &streams[1], NULL, 0)) {
        child->process = spawn(sibling, words, streams);
    }
    for (int i = 0; i < 3; i++) {
        close_handle(streams[i]);
    }

    if (!child->process) {
        mw_child_destroy(child);
        return NULL;
    }
    return child;
}

mw_child *mw_child_start(const char *const *words) {
    return start(NULL, words);
}

mw_child *mw_child_start_sibling(const char *const *words) {
    return start(words[0], words);
}

static DWORD piece_of(size_t size) {
    return size < MAXLONG ? (DWORD)size : MAXLONG;
}

bool mw_child_send(const mw_child *child, const void *bytes, size_t size) {
    DWORD count = 0;
    for (size_t done = 0; done < size; done += count) {
        if (!WriteFile(child->requests, (const char *)bytes + done, piece_of(size - done), &count,
                       NULL)) {
            return false;
        }
    }
    return true;
}

bool mw_child_receive(const mw_child *child, void *bytes, size_t size) {
    DWORD count = 0;
    for (size_t done = 0; done < size; done += count) {
        if (!ReadFile(child->answers, (char *)bytes + done, piece_of(size - done), &count, NULL) ||
            count == 0) {
            return false;
        }
    }
    return true;
}

void mw_child_kill(const mw_child *child) {
    if (child && child->process) {
        TerminateProcess(child->process, 1);
        WaitForSingleObject(child->process, INFINITE);
    }
}

void mw_child_destroy(mw_child *child) {
    if (child) {
        mw_child_kill(child);
        close_handle(child->process);
        close_handle(child->requests);
        close_handle(child->answers);
        free(child);
    }
}
