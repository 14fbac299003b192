# Finds the packages beyond OpenCL. One that is missing turns its feature off, and says so.

# marchwind_feature(VARIABLE FEATURE FOUND NAME [FOUND NAME]...) turns VARIABLE off unless each
# variable FOUND is true. The cache keeps the user's choice, so a later run can turn it on again.
function(marchwind_feature variable feature)
  set(missing "")
  while(ARGN)
    list(POP_FRONT ARGN found name)
    if(NOT ${found})
      list(APPEND missing ${name})
    endif()
  endwhile()
  if(NOT missing)
    set(${variable} ON PARENT_SCOPE)
    return()
  endif()

  list(JOIN missing ", " missing)
  set(line "Marchwind is built without ${feature}. Not found: ${missing}.")
  if(MARCHWIND_WERROR)
    message(FATAL_ERROR ${line})
  endif()
  message(NOTICE ${line})
  file(APPEND ${PROJECT_BINARY_DIR}/left-out.txt "${line}\n")
  set(${variable} OFF PARENT_SCOPE)
endfunction()

macro(marchwind_pkg name module)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(${name} QUIET IMPORTED_TARGET ${module})
  endif()
endmacro()

file(WRITE ${PROJECT_BINARY_DIR}/left-out.txt "")

if(MARCHWIND_COMMAND)
  find_package(PkgConfig QUIET)
  find_package(ZLIB QUIET)
  find_package(BZip2 QUIET)
  find_package(PNG QUIET)
  marchwind_pkg(JANSSON jansson)
  marchwind_pkg(DEFLATE libdeflate)
  find_path(STB_INCLUDE_DIR stb_sprintf.h PATH_SUFFIXES stb DOC "The folder with stb's headers")
  find_library(STB_LIBRARY stb)
  marchwind_feature(MARCHWIND_COMMAND "the command" PKG_CONFIG_FOUND pkg-config ZLIB_FOUND zlib
                    BZIP2_FOUND bzip2 PNG_FOUND libpng JANSSON_FOUND Jansson
                    DEFLATE_FOUND libdeflate STB_INCLUDE_DIR stb)
endif()
if(NOT MARCHWIND_COMMAND)
  return()
endif()

marchwind_pkg(ASSIMP assimp)
marchwind_feature(with_assimp "reading meshes" ASSIMP_FOUND Assimp)

marchwind_pkg(TIFF libtiff-4>=4.5)
marchwind_feature(with_tiff "reading TIFF" TIFF_FOUND "libtiff 4.5")

marchwind_pkg(EXPAT expat)
marchwind_feature(with_expat "reading OME-TIFF and .vti" EXPAT_FOUND Expat)

marchwind_pkg(ZIP libzip)
marchwind_feature(with_zip "reading zip archives" ZIP_FOUND libzip)

marchwind_pkg(ZARR "blosc>=1.16;libzstd")
marchwind_feature(with_zarr "reading compressed Zarr" ZARR_FOUND "Blosc and Zstandard")

include(CheckLanguage)
check_language(CXX)
if(CMAKE_CXX_COMPILER)
  enable_language(CXX)
endif()

# GDCM's own CMake files fail unless its bindings for other languages are installed too.
find_path(GDCM_INCLUDE_DIR gdcmPixmapReader.h PATH_SUFFIXES gdcm-3.0 gdcm-3.1 gdcm-3.2 gdcm)
foreach(name MSFF DSED Common)
  find_library(GDCM_${name}_LIBRARY gdcm${name})
endforeach()
if(GDCM_INCLUDE_DIR AND GDCM_MSFF_LIBRARY)
  set(has_gdcm ON)
endif()
marchwind_feature(with_dicom "reading DICOM" has_gdcm GDCM CMAKE_CXX_COMPILER "a C++ compiler")

if(MARCHWIND_SERVICE)
  marchwind_pkg(MICROHTTPD libmicrohttpd>=0.9.71)
  marchwind_feature(MARCHWIND_SERVICE "the service" MICROHTTPD_FOUND libmicrohttpd)
endif()

if(MARCHWIND_MPI)
  find_package(MPI QUIET COMPONENTS C)
  marchwind_feature(MARCHWIND_MPI "marchwind-mpi" MPI_FOUND MPI)
endif()

if(MARCHWIND_VIEWER)
  if(WIN32 OR APPLE)
    find_package(OpenGL QUIET)
  else()
    find_package(OpenGL QUIET COMPONENTS OpenGL EGL GLX)
  endif()
  find_package(glfw3 3.3 QUIET)
  find_path(CGLM_INCLUDE_DIR cglm/cglm.h)
  find_program(GLAD_PROGRAM glad DOC "The generator of glad 2")
  if(GLAD_PROGRAM)
    execute_process(COMMAND ${GLAD_PROGRAM} --help OUTPUT_VARIABLE glad_help ERROR_QUIET)
    string(REGEX MATCH merge has_glad "${glad_help}") # Version 1 has no such option.
  endif()

  # Dear ImGui comes as source, from vcpkg, or from Debian, which keeps its back ends in a folder.
  set(MARCHWIND_IMGUI_SOURCE "" CACHE PATH "Dear ImGui's source, where there is no package of it")
  if(NOT EXISTS ${MARCHWIND_IMGUI_SOURCE}/imgui.cpp)
    find_package(imgui CONFIG QUIET)
    marchwind_pkg(IMGUI imgui)
  endif()
  if(EXISTS ${MARCHWIND_IMGUI_SOURCE}/imgui.cpp OR imgui_FOUND OR IMGUI_FOUND)
    set(has_imgui ON)
  endif()

  marchwind_feature(MARCHWIND_VIEWER "view and render" CMAKE_CXX_COMPILER "a C++ compiler"
                    OpenGL_FOUND OpenGL glfw3_FOUND "GLFW 3.3" CGLM_INCLUDE_DIR cglm
                    has_glad "glad 2" has_imgui "Dear ImGui")
endif()
