/* The firmware of the manual's section on the debugger.  Its UART is standard input and output. */
#include <stdio.h>

#include "duk_pool_app.h"

static duk_size_t uart_read(void *udata, char *buffer, duk_size_t length) {
	(void) udata;
	(void) length;
	return fread(buffer, 1, 1, stdin);
}

static duk_size_t uart_write(void *udata, const char *buffer, duk_size_t length) {
	(void) udata;
	return fwrite(buffer, 1, length, stdout) == length && fflush(stdout) == 0 ? length : 0;
}

int main(void) {
	duk_context *ctx = duk_pool_start(NULL);

	duk_debugger_attach(ctx, uart_read, uart_write, NULL, NULL, NULL, NULL, NULL, NULL);
	duk_bool_t has_ended_well = duk_pool_run(ctx, "main.js");
	while (duk_pool_poll(ctx) >= 0) {
	}
	return !has_ended_well;
}
