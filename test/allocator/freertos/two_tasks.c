/* two_tasks SCRIPT: one task runs the script, while another takes packets from the same region.
 * They share the processor in time slices, and both use the kernel's heap too.
 */
#include "board.h"
#include "duk_alloc_freertos.h"
#include "duk_alloc_inspect.h"

enum { PACKETS = 8, LARGEST_PACKET = 400 };

static char region[100000];
static duk_pool_freertos freertos;
static duk_pool_shared shared;
static volatile int script_is_done;
static volatile int packets_are_done;
static volatile unsigned long packet_count;
static unsigned long switches;

/* Also shows that the tasks do take turns. */
static void *allocate_for_script(void *udata, duk_size_t size) {
	static unsigned long last_count;

	switches += packet_count != last_count;
	last_count = packet_count;
	vPortFree(pvPortMalloc(size));
	return duk_alloc_shared(udata, size);
}

static duk_ret_t print(duk_context *ctx) {
	duk_push_string(ctx, " ");
	duk_insert(ctx, 0);
	duk_join(ctx, duk_get_top(ctx) - 1);
	(void) printf("%s\n", duk_get_string(ctx, -1));
	return 0;
}

static void run_script(void *path) {
	static char text[8192];
	FILE *file = fopen(path, "r");
	duk_pool_info info;

	CHECK(file != NULL && fread(text, 1, sizeof(text) - 1, file) > 0 && fclose(file) == 0);
	duk_context *ctx =
		duk_create_heap(allocate_for_script, duk_realloc_shared, duk_free_shared, &shared, NULL);
	CHECK(ctx != NULL);
	duk_push_c_function(ctx, print, DUK_VARARGS);
	duk_put_global_string(ctx, "print");
	CHECK(duk_peval_string(ctx, text) == 0);
	duk_destroy_heap(ctx);

	script_is_done = 1;
	while (!packets_are_done) {
		vTaskDelay(1);
	}
	duk_alloc_shared_get_info(&shared, &info);
	CHECK(info.free_bytes == info.total_bytes && duk_alloc_pool_check(shared.udata) == NULL);
	HeapStats_t stats;
	vPortGetHeapStats(&stats);
	CHECK(switches > 100 && failed_allocations == 0 && stats.xNumberOfSuccessfulFrees > packet_count);
	pass();
}

static void pass_packets(void *unused) {
	/* Each packet has a copy on the kernel's heap. */
	struct {
		void *data;
		void *copy;
		size_t size;
	} packets[PACKETS] = {{NULL, NULL, 0}};
	unsigned int random = 1;

	(void) unused;
	for (int live = 0, i = 0; live != 0 || !script_is_done; i = (i + 1) % PACKETS) {
		if (packets[i].data != NULL) {
			CHECK(memcmp(packets[i].data, packets[i].copy, packets[i].size) == 0);
			duk_free_shared(&shared, packets[i].data);
			vPortFree(packets[i].copy);
			packets[i].data = NULL;
			live--;
		} else if (!script_is_done) {
			packets[i].size = 1 + next_random(&random) % LARGEST_PACKET;
			packets[i].data = duk_alloc_freertos_wait(&shared, packets[i].size, portMAX_DELAY);
			packets[i].copy = pvPortMalloc(packets[i].size);
			CHECK(packets[i].data != NULL && packets[i].copy != NULL);
			CHECK((uintptr_t) packets[i].copy % portBYTE_ALIGNMENT == 0);
			memset(packets[i].data, (int) packet_count++, packets[i].size);
			memcpy(packets[i].copy, packets[i].data, packets[i].size);
			live++;
		}
	}
	packets_are_done = 1;
	vTaskDelete(NULL);
}

int main(int argc, char **argv) {
	void *udata = duk_alloc_pool_init_buffer(region, sizeof(region));

	/* The kernel's heap starts after the compressed one, and must leave it alone. */
	CHECK(duk_alloc_freertos_init(&freertos) == pdPASS);
	CHECK(duk_alloc_shared_init(&shared, udata, &duk_pool_freertos_port, &freertos) != NULL);
	start_task(run_script, argv[argc - 1], 32768, LOW_PRIORITY);
	start_task(pass_packets, NULL, 2048, LOW_PRIORITY);
	vTaskStartScheduler();
	return 1;
}
