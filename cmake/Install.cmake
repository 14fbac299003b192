# The shared library, and what `cmake --install` and CPack give.

include(CMakePackageConfigHelpers)

# The shared library exports what the public headers declare, and nothing else.
file(GLOB headers CONFIGURE_DEPENDS include/marchwind/*.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
set(exported "")
foreach(header ${headers})
  file(READ ${header} text)
  string(REGEX MATCHALL "mw_[a-z0-9_]+\\(" calls "${text}")
  list(APPEND exported ${calls})
endforeach()
list(REMOVE_DUPLICATES exported)
string(REPLACE "(" "" exported "${exported}")

# Each system's linker has its own form of that list.
set(exports ${MARCHWIND_GENERATED}/exports.def)
if(WIN32)
  list(JOIN exported "\n" lines)
  file(CONFIGURE OUTPUT ${exports} CONTENT "EXPORTS\n${lines}\n")
elseif(APPLE)
  list(JOIN exported "\n_" lines)
  file(CONFIGURE OUTPUT ${exports} CONTENT "_${lines}\n")
else()
  file(CONFIGURE OUTPUT ${exports} CONTENT "{ global: ${exported}; local: *; };\n")
endif()

# Definitions may grow in a minor version, so that is part of the library's name.
add_library(marchwind_shared SHARED $<TARGET_OBJECTS:marchwind>)
add_library(marchwind::shared ALIAS marchwind_shared)
add_dependencies(marchwind_shared marchwind)
set_target_properties(marchwind_shared PROPERTIES
  OUTPUT_NAME marchwind EXPORT_NAME shared LINKER_LANGUAGE C VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LINK_DEPENDS ${exports})
target_include_directories(marchwind_shared
  INTERFACE $<TARGET_PROPERTY:marchwind::marchwind,INTERFACE_INCLUDE_DIRECTORIES>)
target_link_libraries(marchwind_shared PUBLIC OpenCL::OpenCL PRIVATE ${MARCHWIND_LIBM})
if(WIN32)
  target_sources(marchwind_shared PRIVATE ${exports})
elseif(APPLE)
  target_link_options(marchwind_shared PRIVATE LINKER:-exported_symbols_list,${exports})
else()
  target_link_options(marchwind_shared PRIVATE LINKER:--version-script=${exports})
endif()
if(MSVC) # The import library would have the static library's name.
  set_target_properties(marchwind_shared PROPERTIES ARCHIVE_OUTPUT_NAME marchwind-shared)
endif()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/marchwind)
write_basic_package_version_file(${MARCHWIND_GENERATED}/marchwind-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(TARGETS marchwind marchwind_shared EXPORT marchwind-targets)
install(EXPORT marchwind-targets NAMESPACE marchwind:: DESTINATION ${package})
install(FILES packaging/marchwind-config.cmake ${MARCHWIND_GENERATED}/marchwind-config-version.cmake
        DESTINATION ${package})
install(DIRECTORY include/marchwind TYPE INCLUDE)

# These find the rest from where they lie, so that the prefix can be chosen late.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
function(marchwind_pkg_config name libraries)
  set(requires OpenCL)
  if(APPLE) # There OpenCL is a framework, which pkg-config does not know.
    set(requires "")
    string(APPEND libraries " -framework OpenCL")
  endif()
  configure_file(packaging/marchwind.pc.in ${MARCHWIND_GENERATED}/${name}.pc @ONLY)
  install(FILES ${MARCHWIND_GENERATED}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
marchwind_pkg_config(marchwind "-lmarchwind")
if(APPLE)
  marchwind_pkg_config(marchwind-static "\${libdir}/libmarchwind.a")
else()
  marchwind_pkg_config(marchwind-static "-l:libmarchwind.a -lm")
endif()

install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/marchwind)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CONTRIBUTING.md TYPE DOC)

if(MARCHWIND_COMMAND)
  install(TARGETS marchwind_command)
  install(FILES packaging/completion.bash RENAME marchwind
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

  set(manual ${MARCHWIND_GENERATED}/marchwind.1)
  install(CODE "set(program [[$<TARGET_FILE:marchwind_command>]])\nset(output [[${manual}]])")
  install(SCRIPT packaging/manual.cmake)
  install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()
foreach(program marchwind_dicom marchwind_mpi)
  if(TARGET ${program})
    install(TARGETS ${program})
  endif()
endforeach()

if(top_level AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT Marchwind)
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY ${PROJECT_DESCRIPTION})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # dpkg cannot see the libraries that the command loads lazily.
  get_property(lazy_libraries GLOBAL PROPERTY MARCHWIND_LAZY_LIBRARIES)
  set(depends "")
  foreach(library ${lazy_libraries})
    file(REAL_PATH ${library} library)
    execute_process(COMMAND dpkg-query --search ${library} OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" owner "${owner}")
    list(APPEND depends ${owner})
  endforeach()
  list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
      "pocl-opencl-icd | opencl-icd, ocl-icd-opencl-dev, fonts-inter, libegl-mesa0, libgl1, libgl1-mesa-dri")
  include(CPack)
endif()
