# The functions that consumers call.  This file works in a checkout and when installed,
# where the sources that it needs lie one folder up in the same layout.

function(_duk_alloc_pool_root result)
  get_filename_component(root "${CMAKE_CURRENT_FUNCTION_LIST_DIR}" DIRECTORY)
  set(${result} "${root}" PARENT_SCOPE)
endfunction()

function(_duk_alloc_pool_sources result)
  _duk_alloc_pool_root(root)
  set(modules arena checked diagnostics inspect recorder shared)
  if(UNIX AND NOT APPLE)
    list(APPEND modules posix)
  endif()
  list(TRANSFORM modules REPLACE ".+" "${root}/modules/duk_alloc_\\0.c")
  set(${result} "${root}/duk_alloc_pool.c" ${modules} PARENT_SCOPE)
endfunction()

# Sets `tool` to the command, and `tool_files` to what its results depend on.
macro(_duk_alloc_pool_find_tool)
  _duk_alloc_pool_root(root)
  find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
  # A cross build's CC is of no use to the tool, which compiles for this machine.
  set(tool "${CMAKE_COMMAND}" -E env --unset=CC "${Python3_EXECUTABLE}" -B "${root}/tools/pool_simulator.py")
  file(GLOB tool_files "${root}/*.[ch]" "${root}/modules/duk_alloc_arena*" "${root}/tools/duk_pool/*.py" "${root}/tools/duk_pool/*/*.py")
endmacro()

function(_duk_alloc_pool_find_duktape result given)
  foreach(folder IN ITEMS "${given}" "${DUKTAPE_SOURCE_DIR}" "$ENV{DUKTAPE_SOURCE_DIR}")
    if(folder)
      get_filename_component(folder "${folder}" ABSOLUTE)
      if(EXISTS "${folder}/src/duktape.c")
        string(APPEND folder /src)
      elseif(NOT EXISTS "${folder}/duktape.c")
        message(FATAL_ERROR "${folder} has no duktape.c.  Name the folder of Duktape's amalgamation.")
      endif()
      set(${result} "${folder}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
  if(EXISTS /usr/share/duktape/duktape.c AND NOT DUKTAPE_ARCHIVE_URL)
    set(${result} /usr/share/duktape PARENT_SCOPE)
    return()
  endif()

  if(NOT DUKTAPE_ARCHIVE_URL)
    set(DUKTAPE_ARCHIVE_URL https://duktape.org/duktape-2.7.0.tar.xz)
  endif()
  if(NOT DUKTAPE_ARCHIVE_SHA256)
    set(DUKTAPE_ARCHIVE_SHA256 90f8d2fa8b5567c6899830ddef2c03f3c27960b11aca222fa17aa7ac613c2890)
  endif()
  if(POLICY CMP0135)
    cmake_policy(SET CMP0135 NEW)
  endif()
  include(FetchContent)
  FetchContent_Declare(duktape_release URL "${DUKTAPE_ARCHIVE_URL}" URL_HASH SHA256=${DUKTAPE_ARCHIVE_SHA256})
  FetchContent_MakeAvailable(duktape_release)
  FetchContent_GetProperties(duktape_release SOURCE_DIR folder)
  set(${result} "${folder}/src" PARENT_SCOPE)
endfunction()

# duk_alloc_pool_add_duktape(<target> [OPTION_FILES <file or profile>...] [DEFINES <NAME[=VALUE]>...]
#                            [SOURCE_DIR <folder>])
#
# Adds a static library of Duktape and the allocator, built with the same options.
function(duk_alloc_pool_add_duktape target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" SOURCE_DIR "OPTION_FILES;DEFINES")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "duk_alloc_pool_add_duktape: unexpected arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  _duk_alloc_pool_find_tool()
  _duk_alloc_pool_find_duktape(duktape "${arg_SOURCE_DIR}")
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}-src")

  set(flags)
  set(inputs "${duktape}/duktape.c" "${duktape}/duktape.h" "${duktape}/duk_config.h")
  foreach(file IN LISTS arg_OPTION_FILES)
    get_filename_component(path "${file}" ABSOLUTE)
    if(NOT EXISTS "${path}" AND EXISTS "${root}/configs/${file}.yaml")
      set(path "${root}/configs/${file}.yaml")
    endif()
    list(APPEND flags --option-file "${path}")
    list(APPEND inputs "${path}")
  endforeach()
  if(DUK_ALLOC_POOL_ARENA OR NOT DEFINED DUK_ALLOC_POOL_ARENA)
    list(APPEND flags -DDUK_ALLOC_POOL_ARENA)
  endif()
  list(TRANSFORM arg_DEFINES PREPEND -D)

  add_custom_command(
    OUTPUT "${folder}/duktape.c" "${folder}/duktape.h" "${folder}/duk_config.h" "${folder}/duk_alloc_pool.h"
    COMMAND ${tool} configure --source-directory "${duktape}" --output-directory "${folder}" ${flags} ${arg_DEFINES}
    DEPENDS ${inputs} ${tool_files}
    VERBATIM)
  _duk_alloc_pool_sources(sources)
  add_library(${target} STATIC "${folder}/duktape.c" "${folder}/duk_config.h" ${sources})
  target_compile_features(${target} PUBLIC c_std_99)
  target_include_directories(${target} PUBLIC "${folder}" "${root}/modules")
  if(NOT MSVC)
    target_link_libraries(${target} PUBLIC m)
  endif()
endfunction()

# duk_alloc_pool_fit_header(<target> LOGS <log>... [HEADER <name>] [BASELINE <log>] [OPTIONS <flag of fit>...])
#
# Gives <target> a header, pool_config.h by default, that is fitted again when a log changes.
function(duk_alloc_pool_fit_header target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADER;BASELINE" "LOGS;OPTIONS")
  if(arg_UNPARSED_ARGUMENTS OR NOT arg_LOGS)
    message(FATAL_ERROR "duk_alloc_pool_fit_header: expected a target, then LOGS and at least one log")
  endif()
  _duk_alloc_pool_find_tool()
  if(NOT arg_HEADER)
    set(arg_HEADER pool_config.h)
  endif()
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/${target}-pool")

  set(logs)
  foreach(log IN LISTS arg_LOGS)
    get_filename_component(log "${log}" ABSOLUTE)
    list(APPEND logs "${log}")
  endforeach()
  if(arg_BASELINE)
    get_filename_component(arg_BASELINE "${arg_BASELINE}" ABSOLUTE)
    list(APPEND arg_OPTIONS --baseline "${arg_BASELINE}")
  endif()

  add_custom_command(
    OUTPUT "${folder}/${arg_HEADER}"
    COMMAND ${tool} fit ${logs} --header "${folder}/${arg_HEADER}" ${arg_OPTIONS}
    DEPENDS ${logs} ${arg_BASELINE} ${tool_files}
    VERBATIM)
  target_sources(${target} PRIVATE "${folder}/${arg_HEADER}")
  target_include_directories(${target} PRIVATE "${folder}")
endfunction()
