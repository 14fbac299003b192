/*
 * For sanitizer builds. Mesa unloads its driver before the process ends, and what the driver's
 * globals still point at would then look leaked, from code with no name to suppress it by.
 */
#include <dlfcn.h>

int dlclose(void *handle) {
    (void)handle;
    return 0;
}
