# Labels:
#   slow   left out under the sanitizers, since its time goes into drivers
#   extra  only with `scripts/test --all`, to keep the usual run under 15 minutes
#   input  reads files that users bring; CI runs these under the sanitizers too

find_package(PkgConfig REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_program(MARCHWIND_PYTHON python3 HINTS /usr/bin REQUIRED DOC "Python with NumPy and Pillow")
find_program(OCLGRIND oclgrind REQUIRED)
set(MARCHWIND_TEST_CACHE ${CMAKE_CURRENT_BINARY_DIR}/cache CACHE PATH "For compiled kernels")

set(environment
  MARCHWIND=$<TARGET_FILE:marchwind_command>
  MARCHWIND_CACHE=${MARCHWIND_TEST_CACHE}/marchwind
  POCL_CACHE_DIR=${MARCHWIND_TEST_CACHE}/pocl
  POCL_WORK_GROUP_SPECIALIZATION=0
  PYTHONDONTWRITEBYTECODE=1
  LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.txt:print_suppressions=0
  # LLVM, inside the drivers, replaces the signal stack that ASan would free.
  # ASan can also misjudge the bounds of their thread-local blocks, and crash in its leak check.
  ASAN_OPTIONS=use_sigaltstack=0:intercept_tls_get_addr=0:exitcode=99
  UBSAN_OPTIONS=exitcode=99)

function(marchwind_test name)
  cmake_parse_arguments(TEST "" "LABEL" "COMMAND;ENVIRONMENT" ${ARGN})
  add_test(NAME ${name} COMMAND ${TEST_COMMAND} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 LABELS "${TEST_LABEL}"
                       ENVIRONMENT "${environment};${TEST_ENVIRONMENT}")
endfunction()

add_library(test_support STATIC support/support.c support/sheets.c support/solid.c
            support/swarm.c)
marchwind_target(test_support)
target_link_libraries(test_support PUBLIC marchwind_checks PkgConfig::CMOCKA)

function(marchwind_c_test name)
  add_executable(test_${name} test_${name}.c)
  marchwind_target(test_${name})
  target_link_libraries(test_${name} PRIVATE test_support)
  marchwind_test(${name} COMMAND test_${name} ${ARGN})
endfunction()

function(marchwind_python_test name)
  marchwind_test(cli_${name} COMMAND ${MARCHWIND_PYTHON} -m unittest -v test_${name} ${ARGN})
  set_tests_properties(cli_${name} PROPERTIES SKIP_REGULAR_EXPRESSION "Ran 0 tests.*OK \\(skipped")
endfunction()

marchwind_test(verify_cpu COMMAND marchwind_command verify ENVIRONMENT MARCHWIND_PROFILE=cpu)
marchwind_test(verify_gpu LABEL slow COMMAND marchwind_command verify ENVIRONMENT MARCHWIND_PROFILE=gpu)

# The other vector widths take the portable twins of the AVX-512 and AVX2 helpers.
foreach(lanes 4 8)
  marchwind_test(verify_${lanes}_lanes LABEL extra COMMAND marchwind_command verify --quick
                 ENVIRONMENT MARCHWIND_PROFILE=cpu MARCHWIND_LANES=${lanes})
endforeach()

set(oclgrind ${MARCHWIND_PYTHON} under_oclgrind.py ${OCLGRIND} --check-api --data-races
             --max-wgsize 256 --local-mem-size 32768 --constant-mem-size 65536)
marchwind_test(oclgrind_gpu LABEL slow COMMAND ${oclgrind} ENVIRONMENT MARCHWIND_PROFILE=gpu)
marchwind_test(oclgrind_cpu LABEL extra COMMAND ${oclgrind} ENVIRONMENT MARCHWIND_PROFILE=cpu)

# Oclgrind 21.10 crashes when it follows uninitialised values through the cpu profile's swizzles.
marchwind_test(oclgrind_uninitialised LABEL extra COMMAND ${oclgrind} --uninitialized
               ENVIRONMENT MARCHWIND_PROFILE=gpu)

# These start first, and leave every kernel in the cache.
set_tests_properties(verify_cpu verify_gpu PROPERTIES COST 1000)

foreach(name compute cube_tables isosurface watertight noise cloth xpbd contact particles flight
             collision terrain sculpt path motion ik character engine frames handles)
  marchwind_c_test(${name})
endforeach()
marchwind_c_test(parsers LABEL input)
target_link_libraries(test_parsers PRIVATE fuzzed_parsers)
marchwind_c_test(drape LABEL slow)
marchwind_c_test(colony LABEL slow)

foreach(name state usage formats scenes character)
  marchwind_python_test(${name} LABEL input)
endforeach()
foreach(name mesh mesh_options large run cloth emitters motion terrain sculpt real_volumes)
  marchwind_python_test(${name})
endforeach()
marchwind_python_test(colony LABEL slow)
marchwind_python_test(project LABEL slow)

if(MARCHWIND_INSTALL)
  marchwind_python_test(install LABEL slow)
endif()
if(MARCHWIND_MPI)
  marchwind_python_test(mpi LABEL slow)
endif()
if(MARCHWIND_SERVICE)
  marchwind_python_test(guards LABEL input)
endif()
if(MARCHWIND_SERVICE AND MARCHWIND_VIEWER)
  marchwind_python_test(service)
endif()
if(MARCHWIND_SERVICE AND MARCHWIND_VIEWER AND MARCHWIND_MPI)
  marchwind_python_test(docs LABEL slow)
endif()

if(MARCHWIND_VIEWER)
  find_package(X11 REQUIRED)

  add_library(sharing_layer MODULE support/sharing_layer.c)
  marchwind_target(sharing_layer)
  target_link_libraries(sharing_layer PRIVATE OpenGL::OpenGL OpenGL::EGL OpenGL::GLX)
  target_include_directories(sharing_layer SYSTEM PRIVATE ${OpenCL_INCLUDE_DIRS})

  add_executable(drop_file support/drop_file.c)
  marchwind_target(drop_file)
  target_link_libraries(drop_file PRIVATE X11::X11)

  # The test of installing builds it too; this is for the compiler's warnings and the linter.
  add_library(engine_example OBJECT ${PROJECT_SOURCE_DIR}/examples/engine/flag.c)
  marchwind_target(engine_example)
  target_link_libraries(engine_example PRIVATE marchwind glfw)

  marchwind_c_test(sharing ENVIRONMENT OPENCL_LAYERS=$<TARGET_FILE:sharing_layer>)
  target_link_libraries(test_sharing PRIVATE marchwind_render ${CMAKE_DL_LIBS})

  add_library(keep_drivers OBJECT support/keep_drivers.c)
  marchwind_target(keep_drivers)
  if(MARCHWIND_SANITIZE)
    target_sources(marchwind_command PRIVATE $<TARGET_OBJECTS:keep_drivers>)
    target_sources(test_sharing PRIVATE $<TARGET_OBJECTS:keep_drivers>)
  endif()

  list(APPEND environment SHARING_LAYER=$<TARGET_FILE:sharing_layer>
                          DROP_FILE=$<TARGET_FILE:drop_file>)
  marchwind_python_test(render)
  marchwind_python_test(window)
  set_tests_properties(cli_window PROPERTIES COST 100) # Or it would run last, alone.
  marchwind_python_test(showcase LABEL slow)
  marchwind_c_test(quality)
  target_link_libraries(test_quality PRIVATE marchwind_render)
endif()
