cmake_minimum_required(VERSION 3.18)

file(STRINGS tools/duk_pool/__init__.py version_line REGEX "^__version__")
string(REGEX MATCH "[0-9.]+" version "${version_line}")
project(duk_alloc_pool VERSION ${version} LANGUAGES C)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
option(DUK_ALLOC_POOL_ARENA "Compile the variable-size arena in" ON)
option(DUK_ALLOC_POOL_INSTALL "Add install rules" ${is_top_level})
set(DUK_ALLOC_POOL_SWITCHES "" CACHE STRING "More switches for the library, such as DUK_ALLOC_POOL_ALIGN=4")

include(GNUInstallDirs)
include(cmake/functions.cmake)

set(switches DUK_ALLOC_POOL_STANDALONE ${DUK_ALLOC_POOL_SWITCHES})
if(DUK_ALLOC_POOL_ARENA)
  list(APPEND switches DUK_ALLOC_POOL_ARENA)
endif()

# For a Duktape without pointer compression, or none.  The linker takes only the modules in use.
_duk_alloc_pool_sources(sources)
add_library(duk_alloc_pool STATIC ${sources})
add_library(duk_alloc_pool::duk_alloc_pool ALIAS duk_alloc_pool)
target_compile_features(duk_alloc_pool PUBLIC c_std_99)
target_compile_definitions(duk_alloc_pool PUBLIC ${switches})
target_include_directories(duk_alloc_pool PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>"
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/modules>"
  "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/duk_alloc_pool>")

if(DUK_ALLOC_POOL_INSTALL)
  include(cmake/install.cmake)
endif()
if(is_top_level)
  include(cmake/development.cmake)
endif()
