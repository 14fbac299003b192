# The renderer and the viewer.

find_file(MARCHWIND_FONT
          NAMES Inter-Regular.otf Inter-Regular.ttf Inter.ttc segoeui.ttf Helvetica.ttc DejaVuSans.ttf
          PATHS /usr/share/fonts /usr/local/share/fonts /System/Library/Fonts $ENV{WINDIR}/Fonts
          PATH_SUFFIXES opentype/inter inter rsms-inter-fonts truetype/dejavu dejavu-sans-fonts TTF
          DOC "The panels' font")

set(glad ${MARCHWIND_GENERATED}/glad)
add_custom_command(OUTPUT ${glad}/src/gl.c ${glad}/include/glad/gl.h
  COMMAND ${GLAD_PROGRAM} --quiet --reproducible --api gl:core=4.1
          --extensions GL_ARB_buffer_storage --out-path ${glad} c
  VERBATIM)
add_library(marchwind_glad STATIC ${glad}/src/gl.c)
target_include_directories(marchwind_glad SYSTEM PUBLIC ${glad}/include)

add_library(marchwind_render STATIC)
marchwind_folders(marchwind_render render)
file(GLOB shaders CONFIGURE_DEPENDS host/render/shaders/*.glsl)
marchwind_embed(marchwind_render mw_shader_files FOLDER host/render/shaders FILES ${shaders})
target_include_directories(marchwind_render SYSTEM PUBLIC ${CGLM_INCLUDE_DIR})
target_compile_definitions(marchwind_render PUBLIC GLFW_INCLUDE_NONE)
target_link_libraries(marchwind_render PUBLIC marchwind_scene marchwind_glad glfw)

if(APPLE)
  target_sources(marchwind_render PRIVATE host/base/platform/macos/opengl.c)
else()
  marchwind_platform_files(marchwind_render opengl)
endif()
if(WIN32 OR APPLE)
  target_link_libraries(marchwind_render PUBLIC OpenGL::GL)
else()
  target_link_libraries(marchwind_render PUBLIC OpenGL::EGL OpenGL::GLX ${CMAKE_DL_LIBS})
endif()

if(EXISTS ${MARCHWIND_IMGUI_SOURCE}/imgui.cpp)
  set(imgui ${MARCHWIND_IMGUI_SOURCE})
  file(GLOB imgui_core ${imgui}/imgui*.cpp)
  add_library(marchwind_imgui STATIC ${imgui_core} ${imgui}/backends/imgui_impl_glfw.cpp
              ${imgui}/backends/imgui_impl_opengl3.cpp)
  target_include_directories(marchwind_imgui SYSTEM PUBLIC ${imgui} ${imgui}/backends)
  target_compile_features(marchwind_imgui PRIVATE cxx_std_11)
  target_link_libraries(marchwind_imgui PRIVATE glfw)
elseif(imgui_FOUND)
  add_library(marchwind_imgui INTERFACE)
  target_link_libraries(marchwind_imgui INTERFACE imgui::imgui)
else()
  list(TRANSFORM IMGUI_INCLUDE_DIRS APPEND /backends OUTPUT_VARIABLE backends)
  add_library(marchwind_imgui INTERFACE)
  target_include_directories(marchwind_imgui SYSTEM INTERFACE ${backends})
  target_link_libraries(marchwind_imgui INTERFACE PkgConfig::IMGUI)
endif()

add_library(marchwind_viewer STATIC host/apps/viewer/ui.cpp)
marchwind_folders(marchwind_viewer apps/viewer)
target_compile_definitions(marchwind_viewer PRIVATE MARCHWIND_FONT="${MARCHWIND_FONT}")
target_link_libraries(marchwind_viewer PUBLIC marchwind_render marchwind_console
                                       PRIVATE marchwind_imgui glfw ${CMAKE_DL_LIBS})

if(NOT WIN32 AND NOT APPLE AND glfw3_VERSION VERSION_LESS 3.4)
  target_sources(marchwind_command PRIVATE host/base/platform/posix/glfw_cursors.c)
  target_link_options(marchwind_command PRIVATE LINKER:--wrap=glfwCreateStandardCursor)
endif()

target_sources(marchwind_command PRIVATE host/apps/cli/render.c host/apps/cli/view.c)
target_compile_definitions(marchwind_command PRIVATE MARCHWIND_VIEWER)
target_link_libraries(marchwind_command PRIVATE marchwind_viewer)
