/* Libraries that are loaded when they are first called. cmake/Lazy.cmake says where and why. */
#ifndef MW_BASE_PLATFORM_LAZY_H
#define MW_BASE_PLATFORM_LAZY_H

/* Loads them all now. A server calls this, since a load that fails later would end the process. */
void mw_load_lazy_libraries(void);

#endif
