/* EGL and GLX. macOS has neither, and uses macos/opengl.c instead. */
#include "base/platform/opengl.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/glx.h>
#include <dlfcn.h>

enum {
    MAX_DEVICES = 8
};

/* A window's context comes from EGL on Wayland, and from GLX on X11. */
void mw_gl_sharing_properties(cl_context_properties properties[MW_GL_PROPERTIES]) {
    /* OpenCL drivers look OpenGL's functions up in the whole process. */
    dlopen("libGL.so.1", RTLD_LAZY | RTLD_GLOBAL);

    properties[0] = CL_GL_CONTEXT_KHR;
    if (eglGetCurrentContext() != EGL_NO_CONTEXT) {
        properties[1] = (cl_context_properties)eglGetCurrentContext();
        properties[2] = CL_EGL_DISPLAY_KHR;
        properties[3] = (cl_context_properties)eglGetCurrentDisplay();
    } else {
        properties[1] = (cl_context_properties)glXGetCurrentContext();
        properties[2] = CL_GLX_DISPLAY_KHR;
        properties[3] = (cl_context_properties)glXGetCurrentDisplay();
    }
    properties[4] = 0;
}

static void hold_context(const mw_surfaceless *surfaceless, bool hold) {
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(surfaceless->display, EGL_NO_SURFACE, EGL_NO_SURFACE,
                   hold ? surfaceless->context : EGL_NO_CONTEXT);
}

static void close_context(const mw_surfaceless *surfaceless) {
    hold_context(surfaceless, false);
    if (surfaceless->context) {
        eglDestroyContext(surfaceless->display, surfaceless->context);
    }
    eglTerminate(surfaceless->display);
}

static bool try_display(mw_surfaceless *surfaceless, EGLenum platform, void *native) {
    static const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                        4,
                                        EGL_CONTEXT_MINOR_VERSION,
                                        1,
                                        EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                        EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplay(platform, native, NULL);
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL)) {
        return false;
    }

    eglBindAPI(EGL_OPENGL_API);
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
    const mw_surfaceless made = {eglGetProcAddress, hold_context, close_context, display, context};
    if (!context || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
        close_context(&made);
        return false;
    }

    *surfaceless = made;
    return true;
}

bool mw_surfaceless_open(mw_surfaceless *surfaceless) {
    /* Devices come first: GPUs lead that list, and NVIDIA's are found in no other way. */
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = 0;
    const PFNEGLQUERYDEVICESEXTPROC query =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    if (!query || !query(MAX_DEVICES, devices, &count)) {
        count = 0;
    }

    for (int i = 0; i < count; i++) {
        if (try_display(surfaceless, EGL_PLATFORM_DEVICE_EXT, devices[i])) {
            return true;
        }
    }
    return try_display(surfaceless, EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY);
}
