# A thin front for CMake; cmake/development.cmake has the targets.

PYTHON = python3
CHECK_FOLDER = build/check

.PHONY: all demo check engine-diff test lint bench sweep option-sweep flash-matrix fuzz sdk-check windows-check setup clean

all: build/CMakeCache.txt
	cmake --build build

demo:
	sh test/setup.sh demo
	$(MAKE) --no-print-directory task-demo

# The allocator's own suites.  They need a C compiler and Python, and no setup.
check:
	PYTHONPATH=test/support $(PYTHON) -B test/allocator/run_suites.py "$(CHECK_FOLDER)"

# What we change in Duktape's source, as a unified diff.  ARGS may have --rom and --no-speed-changes.
engine-diff:
	@PYTHONPATH=tools $(PYTHON) -B devtools/engine_diff.py $(ARGS)

test: setup
	$(MAKE) --no-print-directory task-tests

lint bench sweep option-sweep flash-matrix fuzz: setup
	$(MAKE) --no-print-directory task-$@

# The SDKs' tools pin many packages, so they get an environment of their own.
sdk-check: setup
	[ -x build/sdk-tools/bin/pip ] || python3 -m venv build/sdk-tools
	build/sdk-tools/bin/pip install --quiet --disable-pip-version-check idf-component-manager==3.1.2 platformio==6.2.0
	$(MAKE) --no-print-directory task-$@

windows-check:
	sh test/setup.sh windows
	$(MAKE) --no-print-directory task-$@

setup:
	sh test/setup.sh all

task-%: build/CMakeCache.txt
	cmake --build build --target $*

build/CMakeCache.txt:
	cmake -S . -B build -DCMAKE_BUILD_TYPE=Release -DCMAKE_TARGET_MESSAGES=OFF

clean:
	rm -rf build
