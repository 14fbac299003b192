/*
 * Stand-ins for the functions that cmake/Lazy.cmake lists. Each jumps through a pointer, which at
 * first leads to code that loads the library. The linker then finds no use for the library itself.
 */
#include "base/platform/lazy.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HIDDEN __attribute__((used, visibility("hidden")))

typedef struct lazy_function {
    _Atomic(const void *) address;
    const char *library, *name;
} lazy_function;

extern const char mw_lazy_enter[];
HIDDEN const void *mw_lazy_resolve(lazy_function *function);

/* Looking in the whole process lets a preloaded library take a function over, as it usually can. */
const void *mw_lazy_resolve(lazy_function *function) {
    const void *address = NULL;
    if (dlopen(function->library, RTLD_LAZY | RTLD_GLOBAL)) {
        address = dlsym(dlopen(NULL, RTLD_LAZY), function->name);
    }
    if (!address) {
        fprintf(stderr, "marchwind: this needs the library %s: %s\n", function->library, dlerror());
        _Exit(EXIT_FAILURE);
    }
    function->address = address;
    return address;
}

/* Is entered with the lazy_function in r11. It keeps every register that can hold an argument. */
__asm__(".pushsection .text\n"
        ".globl mw_lazy_enter\n"
        ".hidden mw_lazy_enter\n"
        "mw_lazy_enter:\n"
        "endbr64\n"
        ".irp name, rax, rdi, rsi, rdx, rcx, r8, r9\n"
        "push %\\name\n"
        ".endr\n"
        "sub $128, %rsp\n"
        ".irp number, 0, 1, 2, 3, 4, 5, 6, 7\n"
        "movups %xmm\\number, 16 * \\number(%rsp)\n"
        ".endr\n"
        "mov %r11, %rdi\n"
        "call mw_lazy_resolve\n"
        "mov %rax, %r11\n"
        ".irp number, 0, 1, 2, 3, 4, 5, 6, 7\n"
        "movups 16 * \\number(%rsp), %xmm\\number\n"
        ".endr\n"
        "add $128, %rsp\n"
        ".irp name, r9, r8, rcx, rdx, rsi, rdi, rax\n"
        "pop %\\name\n"
        ".endr\n"
        "jmp *%r11\n"
        ".popsection");

/* A stand-in is hidden, so that other libraries call the real function. */
#define LAZY(library, name)                                                                        \
    HIDDEN lazy_function mw_lazy_##name = {mw_lazy_enter, library, #name};                         \
    __asm__(".pushsection .text\n"                                                                 \
            ".globl " #name "\n"                                                                   \
            ".hidden " #name "\n"                                                                  \
            ".type " #name ", @function\n" #name ":\n"                                             \
            "endbr64\n"                                                                            \
            "lea mw_lazy_" #name "(%rip), %r11\n"                                                  \
            "jmp *(%r11)\n"                                                                        \
            ".popsection");

#include "lazy_functions.h"
#undef LAZY

void mw_load_lazy_libraries(void) {
#define LAZY(library, name) &mw_lazy_##name,
    static lazy_function *const functions[] = {
#include "lazy_functions.h"
        NULL};

    const char *last = "";
    for (lazy_function *const *function = functions; *function; function++) {
        if (strcmp((*function)->library, last) != 0) {
            last = (*function)->library;
            dlopen(last, RTLD_LAZY | RTLD_GLOBAL);
        }
    }
}
