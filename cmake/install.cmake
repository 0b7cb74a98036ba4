# Installs the library, and beside it the sources and the tool that functions.cmake builds with.

include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/duk_alloc_pool)
set(data_dir ${CMAKE_INSTALL_DATADIR}/duk_alloc_pool)

file(GLOB headers *.h modules/*.h modules/*.hpp)
install(FILES ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/duk_alloc_pool)
install(TARGETS duk_alloc_pool EXPORT duk_alloc_pool)
install(EXPORT duk_alloc_pool NAMESPACE duk_alloc_pool:: FILE targets.cmake DESTINATION ${package_dir})

install(FILES duk_alloc_pool.c duk_alloc_pool.h ptrcomp_fixup.h LICENSE DESTINATION ${data_dir})
install(FILES cmake/functions.cmake DESTINATION ${data_dir}/cmake)
install(DIRECTORY configs modules tools DESTINATION ${data_dir} PATTERN __pycache__ EXCLUDE)

configure_package_config_file(cmake/config.cmake.in duk_alloc_pool-config.cmake
  INSTALL_DESTINATION ${package_dir} PATH_VARS data_dir)
write_basic_package_version_file(duk_alloc_pool-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/duk_alloc_pool-config.cmake" "${PROJECT_BINARY_DIR}/duk_alloc_pool-config-version.cmake"
  DESTINATION ${package_dir})

# Relative to the .pc file, so that `cmake --install --prefix` works.
set(pc_dir "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig")
file(RELATIVE_PATH pc_to_headers "${pc_dir}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}/duk_alloc_pool")
list(JOIN switches " -D" pc_switches)
configure_file(cmake/duk_alloc_pool.pc.in duk_alloc_pool.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/duk_alloc_pool.pc" DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
