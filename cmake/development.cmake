# The targets behind the Makefile.  None is built by default, and `make` prepares what they need.

set(python "${PROJECT_SOURCE_DIR}/.venv/bin/python")
set(environment "${CMAKE_COMMAND}" -E env "PYTHONPATH=tools:devtools:test/support")

function(add_task name)
  add_custom_target(${name} ${ARGN} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)
endfunction()

set(tool "${python}" tools/pool_simulator.py)
set(say "${CMAKE_COMMAND}" -E echo)
set(templates workloads/templates.js --preload /usr/share/javascript/mustache/mustache.js --target cortex-m3)
add_task(demo
  COMMAND ${say} "== A device with timers, a module and a native binding.  The first compile takes a minute or two."
  COMMAND ${tool} build examples/device/main.js --native examples/device/board.c
          --output-directory "${PROJECT_BINARY_DIR}/js"
  COMMAND ${say} "== A script that needs a library, and leaves much garbage:"
  COMMAND ${tool} build ${templates} --output-directory "${PROJECT_BINARY_DIR}/templates"
  COMMAND ${say} "== The same, if the device compiles it from text:"
  COMMAND ${tool} tune ${templates} --header "${PROJECT_BINARY_DIR}/pool_config.h")

add_task(tests COMMAND "${python}" -m pytest -n auto --dist worksteal)
add_task(lint COMMAND ${environment} "${python}" test/lint.py)
add_task(bench COMMAND ${environment} "${python}" bench/run.py)
add_task(sweep COMMAND ${environment} DUK_POOL_FULL_SWEEP=1 "${python}" -m pytest -n auto --dist worksteal)
add_task(flash-matrix COMMAND ${environment} DUK_POOL_FLASH_MATRIX=1 "${python}" -m pytest -n auto
  test/image)
add_task(option-sweep COMMAND ${environment} "${python}" test/support/option_sweep.py)
add_task(fuzz COMMAND ${environment} DUK_POOL_FUZZ_SECONDS=600 "${python}" -m pytest -n auto test/allocator/test_fuzzers.py)
add_task(sdk-check COMMAND "${python}" -m pytest test/project/check_sdks.py)
add_task(windows-check COMMAND "${python}" -m pytest test/project/check_windows.py test/project/check_windows_python.py)
