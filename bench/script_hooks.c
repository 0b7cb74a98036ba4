/* script_hooks LIBRARY SCRIPT...: runs scripts on any allocator. */
#include "hooks.h"
#include "run_scripts.h"

int main(int argc, char **argv) {
	CHECK(argc > 2);
	hook_set hooks = load_hooks(argv[1]);
	script_run run = {hooks.alloc, hooks.realloc, hooks.free, hooks.udata, 1, 0, 0, 0};

	return (int) run_scripts(&run, argv + 2, argc - 2, NULL);
}
