/* script_hooks LIBRARY SCRIPT...: runs scripts on any allocator. */
#include "hooks.h"
#include "run_scripts.h"

int main(int argc, char **argv) {
	CHECK(argc > 2);
	hook_set hooks = load_hooks(argv[1]);
	script_run run = {
		.alloc = hooks.alloc, .realloc = hooks.realloc, .free = hooks.free, .udata = hooks.udata, .quiet = 1};

	return (int) run_scripts(&run, argv + 2, argc - 2, NULL);
}
