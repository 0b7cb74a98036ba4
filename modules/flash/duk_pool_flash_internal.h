/* What duktape.c and the image in duk_pool_image.c know of each other.  duktape.c includes this. */

enum { DUK__FLASH_STRING_CHAINS = 128 };

typedef struct {
	const char *name;
	duk_bool_t is_module;
	/* A template, or the `module` object of a module that was prerun. */
	const duk_hobject *content;
} duk__flash_script;

/* Duktape's ROM code expects these three. */
extern const duk_hstring *const duk_rom_strings_lookup[DUK__FLASH_STRING_CHAINS];
extern const duk_hstring *const duk_rom_strings_stridx[DUK_HEAP_NUM_STRINGS];
extern const duk_hobject *const duk_rom_builtins_bidx[DUK_NUM_BUILTINS];

/* Thrown when there is no room even for an error. */
extern const duk_hobject *const duk__flash_out_of_memory;
/* Ends with a NULL name. */
extern const duk__flash_script duk__flash_scripts[];

/* For the fast executor.  modules/speed/duk_pool_fast_layout.h explains shapes.  Those of scopes come first,
 * and have the register of each variable at the same place in duk__flash_registers.
 */
extern const duk_hstring *const duk__flash_shape_keys[];
extern const duk_uint8_t duk__flash_shape_attributes[];
extern const duk_uint8_t duk__flash_registers[];
/* The values of variables that are in flash. */
extern const void *const duk__flash_variables[];
extern const duk_uint8_t duk__flash_has_finalizers;

/* The getter of Duktape.env, whose text only the target's compiler knows. */
duk_ret_t duk__flash_get_env(duk_context *ctx);

/* Most C functions share a table of properties, in which `name` has the value "unused". */
typedef struct {
	duk_hnatfunc function;
	duk_hstring *name;
} duk__flash_named_native;

/* The engine's optional parts.  Each is the function of its name below, or NULL if it was stripped. */
typedef struct {
	void (*compile_function)(duk_context *ctx);
	void (*start_for_in)(duk_context *ctx);
	double (*power)(double base, double exponent);
	void *(*scan_pointer)(const char *text);
} duk__flash_part_table;

extern const duk__flash_part_table duk__flash_parts;
void duk__flash_compile_function(duk_context *ctx);
void duk__flash_start_for_in(duk_context *ctx);
double duk__flash_power(double base, double exponent);
void *duk__flash_scan_pointer(const char *text);

/* clang-format off */
#if defined(DUK_USE_ES6)
#define DUK__FLASH_EACH_NEWER_MATH(X) X(one, 13) X(one, 14) X(one, 15) X(one, 16)
#else
#define DUK__FLASH_EACH_NEWER_MATH(X)
#endif
#define DUK__FLASH_EACH_MATH(X) \
	X(one, 0) X(one, 1) X(one, 2) X(one, 3) X(one, 4) X(one, 5) X(one, 6) X(one, 7) X(one, 8) X(one, 9) \
	X(one, 10) X(one, 11) X(one, 12) DUK__FLASH_EACH_NEWER_MATH(X) X(two, 0) X(two, 1)
#define DUK__DECLARE_MATH(count, magic) duk_ret_t duk__flash_math_##count##arg_##magic(duk_context *ctx);
DUK__FLASH_EACH_MATH(DUK__DECLARE_MATH)
/* clang-format on */

/* For a constructor that is there only to be compared with, and for its `prototype`. */
duk_ret_t duk__flash_no_function_constructor(duk_context *ctx);
duk_ret_t duk__flash_no_regexp_constructor(duk_context *ctx);

/* What can change of an object in flash.  See duk_pool_flash_copies.h. */
typedef struct duk__flash_copy {
	union {
		duk_hobject object;
		duk_harray array;
		duk_hnatfunc native;
	} as;
	duk_hobject *original;
	struct duk__flash_copy *children[2];
} duk__flash_copy;

#if !defined(DUK__FLASH_DECLARATIONS_ONLY)
/* No flag is free, so copies use two that otherwise only compiled functions have. */
#define DUK__FLASH_FLAG_COPY DUK_HOBJECT_FLAG_CREATEARGS
#define DUK__FLASH_FLAG_PARTIAL DUK_HOBJECT_FLAG_NAMEBINDING

/* The fast paths define these three anew.  The first says whether duk__flash_writable() must come before a
 * change to an object's keys.  That calls the second, and the third for each key that a copy takes over.
 */
#define DUK__FLASH_MAY_HAVE_KEYS(object) DUK__FLASH_MAY_BACK(object)
#define DUK__FLASH_BEFORE_CHANGE(thr, object) ((void) 0)
#define DUK__FLASH_ON_CHANGE(heap, key) ((void) 0)

#define DUK__FLASH_HOLDS(object) DUK_HEAPHDR_HAS_READONLY(&(object)->hdr)

/* False for the objects that are wholly in the heap, which Duktape's own code can read and change. */
#define DUK__FLASH_MAY_BACK(object)                                                                          \
	DUK_HEAPHDR_CHECK_FLAG_BITS(&(object)->hdr, DUK_HEAPHDR_FLAG_READONLY | DUK_HOBJECT_FLAG_COMPFUNC |      \
	                                                DUK__FLASH_FLAG_PARTIAL)

/* Where the object's flags, prototype, items and magic are now.  Scripts must not get hold of the result. */
#define DUK__FLASH_STATE(heap, object) (DUK__FLASH_HOLDS(object) ? duk__flash_state(heap, object) : (object))

/* As duk_hobject_find_entry().  The variable `object` becomes the one whose table has the entry, or else its
 * state. */
#define DUK__FLASH_FIND_ENTRY(heap, object, key, entry, hash_slot)                                           \
	(DUK__FLASH_MAY_BACK(object)                                                                             \
	     ? ((object) = duk__flash_find_entry(heap, object, key, entry, hash_slot), *(entry) >= 0)            \
	     : duk_hobject_find_entry(heap, object, key, entry, hash_slot))

#undef DUK_HOBJECT_GET_PROTOTYPE
#define DUK_HOBJECT_GET_PROTOTYPE(heap, object) DUK__PROTOTYPE_FIELD(heap, DUK__FLASH_STATE(heap, object))

#if defined(DUK_USE_HEAPPTR16)
#define DUK__PROTOTYPE_FIELD(heap, object)                                                                   \
	((duk_hobject *) DUK_USE_HEAPPTR_DEC16((heap)->heap_udata, (object)->prototype16))
DUK_LOCAL_DECL duk_uint16_t duk__flash_code_of(duk_heap *heap, duk_hobject *object);
#else
#define DUK__PROTOTYPE_FIELD(heap, object) ((object)->prototype)
#endif

DUK_LOCAL_DECL duk_hobject *duk__flash_state(duk_heap *heap, duk_hobject *object);
DUK_LOCAL_DECL duk_hobject *duk__flash_identity(duk_heap *heap, duk_hobject *object);
DUK_LOCAL_DECL duk_hobject *duk__flash_find_entry(duk_heap *heap, duk_hobject *object, duk_hstring *key,
                                                  duk_int_t *entry, duk_int_t *hash_slot);
DUK_LOCAL_DECL duk_bool_t duk__flash_list_entry(duk_heap *heap, duk_hobject *state, duk_uint_fast32_t index,
                                                duk_hstring **key, duk_small_uint_t *attributes);
DUK_LOCAL_DECL duk_hobject *duk__flash_writable(duk_hthread *thr, duk_hobject *object, duk_hstring *key);
DUK_LOCAL_DECL duk_hobject *duk__flash_whole(duk_hthread *thr, duk_hobject *object, duk_hstring *key);
DUK_LOCAL_DECL void duk__flash_mark_copies(duk_heap *heap, duk__flash_copy *copy);

/* See duk_pool_flash_stripped.h. */
#define DUK__FLASH_PART(thr, part, name)                                                                     \
	(duk__flash_parts.part == NULL ? duk__flash_throw_stripped(thr, name) : (void) 0, duk__flash_parts.part)
DUK_LOCAL_DECL void duk__flash_throw_stripped(duk_hthread *thr, const char *name);
DUK_LOCAL_DECL void duk__flash_need_builtin(duk_hthread *thr, duk_uint_t index, const char *name);
DUK_LOCAL_DECL void duk__flash_push_absent(duk_hthread *thr, duk_hobject *holder, duk_hstring *key);
#if defined(DUK_USE_REGEXP_SUPPORT) && defined(DUK_USE_STRING_BUILTIN)
DUK_LOCAL_DECL void duk__flash_new_regexp(duk_hthread *thr, duk_idx_t index);
#endif

/* See duk_pool_flash_engine.h. */
DUK_LOCAL_DECL void duk__flash_share_code(duk_hcompfunc *closure, duk_hcompfunc *compiled);
DUK_LOCAL_DECL void duk__flash_make_prototype(duk_hthread *thr, duk_hobject *function);
DUK_LOCAL_DECL void duk__flash_make_global_object(duk_hthread *thr);
#endif
