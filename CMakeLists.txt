cmake_minimum_required(VERSION 3.20)
project(marchwind VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Terrain, isosurfaces, cloth, particles and creatures on OpenCL")

set(top_level OFF)
if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(top_level ON)
endif()

option(MARCHWIND_COMMAND "Build the marchwind command, with its file formats" ${top_level})
option(MARCHWIND_VIEWER "Give the command its view and render" ON)
option(MARCHWIND_SERVICE "Give the command its serve" ON)
option(MARCHWIND_MPI "Build marchwind-mpi" OFF)
option(MARCHWIND_INSTALL "Build the shared library, and the rules to install and pack" ${top_level})
option(MARCHWIND_TESTS "Build the tests" OFF)
option(MARCHWIND_FUZZER "Build the libFuzzer program, with Clang" OFF)
option(MARCHWIND_WERROR "Treat warnings and missing packages as errors" OFF)
option(MARCHWIND_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(MARCHWIND_SANITIZE)
  add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()

include(GNUInstallDirs)
include(cmake/Marchwind.cmake)
find_package(OpenCL REQUIRED)
include(cmake/Packages.cmake)

# Programs that run during the build. A cross build runs them with CMAKE_CROSSCOMPILING_EMULATOR.
add_executable(marchwind_embed_tool tools/embed.c)
add_executable(marchwind_cube_tables tools/make_cube_tables.c)
marchwind_target(marchwind_embed_tool)
marchwind_target(marchwind_cube_tables)
target_link_libraries(marchwind_cube_tables PRIVATE ${MARCHWIND_LIBM})
add_custom_command(OUTPUT ${MARCHWIND_GENERATED}/cube_tables.h
  COMMAND marchwind_cube_tables ${MARCHWIND_GENERATED}/cube_tables.h
  DEPENDS marchwind_cube_tables VERBATIM)

# libmarchwind: everything that needs only OpenCL and libm.
add_library(marchwind STATIC ${MARCHWIND_GENERATED}/cube_tables.h)
add_library(marchwind::marchwind ALIAS marchwind)
marchwind_folders(marchwind base device geometry systems EXCEPT base/platform/)
marchwind_platform_files(marchwind files memory paths system)
if(WIN32)
  marchwind_platform_files(marchwind win32)
endif()
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS kernels/*.cl)
file(GLOB_RECURSE kernel_headers CONFIGURE_DEPENDS kernels/*.clh kernels/*.h)
marchwind_embed(marchwind mw_kernel_files FOLDER kernels FILES ${kernels}
                INCLUDES ${kernel_headers} ${MARCHWIND_GENERATED}/cube_tables.h)
target_include_directories(marchwind PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(marchwind PUBLIC OpenCL::OpenCL ${MARCHWIND_LIBM})

if(MARCHWIND_COMMAND)
  include(cmake/Process.cmake)
  include(cmake/Command.cmake)
endif()
if(MARCHWIND_INSTALL)
  include(cmake/Install.cmake)
endif()
if(UNIX AND (MARCHWIND_TESTS OR MARCHWIND_FUZZER))
  add_subdirectory(tests/fuzz)
endif()
if(MARCHWIND_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
