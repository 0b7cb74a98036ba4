/* Compacting the heap must correct every pointer of the engine, so its code needs the engine's private types. */

//@ find
#include "duk_pool_flash_engine.h"
//@ after
#include "duk_pool_compact.h"
