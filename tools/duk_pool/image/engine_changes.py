"""The changes to duktape.c that let it run from our image. tools/flash/duk_pool_flash_engine.h has what they call."""

from __future__ import annotations

import functools
import re

from ..duktape.patching import Patch, patched

_NO_ROM = r"#if defined\(DUK_USE_ROM_\w+\)\n#error R[AO]M support not enabled.*\n"
_NATIVE = r"(?m)^DUK_INTERNAL(?:_DECL)? (?=duk_ret_t duk_bi_\w+\()"


def within(function: str, text: str) -> str:
    """A pattern for the first `text` in a function's body. Group 1 is all of the function before it."""
    return rf"({function}\(duk_hthread \*thr[^;{{]*\{{(?:(?!\n\}})[\s\S])*?){text}"


def _at_start_of(function: str, statement: str) -> tuple[str, str]:
    """Puts a statement after a function's declarations, which the first assertion follows."""
    return within(function, r"(?=\n\tDUK_(?:ASSERT|HTHREAD_ASSERT_VALID|CTX_ASSERT_VALID)\()"), rf"\1\n\t{statement}"


_IMAGE = [
    Patch(
        "built-in-names",
        "the numbers of the built-ins, and their C functions, are the same in flash",
        _NO_ROM + r"(?=#else.*\n(?:#define DUK_STRIDX|DUK_INTERNAL_DECL))",
        "#if 0\n",
        count=2,
    ),
    Patch("built-in-data", "the image supplies the data", r"#error R[AO]M support not enabled.*\n", "", count=2),
    Patch(
        "declarations-only",
        "the image is compiled apart from the engine, and needs its structs",
        r"(?s)(#endif +/\* DUK_INTERNAL_H_INCLUDED \*/\n)(.*)",
        r'\1#include "duk_pool_flash_internal.h"\n#if !defined(DUK__FLASH_DECLARATIONS_ONLY)\n\2\n'
        r'#line 1 "duk_pool_flash_engine.h"\n#include "duk_pool_flash_engine.h"\n#endif\n',
    ),
    Patch(
        "target-env",
        "Duktape.env describes the target",
        r"(?s)(\tduk_push_string\(thr,\s*/\* Endianness indicator \*/.*?DUK_USE_COMPILER_STRING\);\n)"
        r"(.*?#endif +/\* DUK_USE_ROM_OBJECTS \*/\n)",
        r"\1\2\nduk_ret_t duk__flash_get_env(duk_context *thr) {\n\1\treturn 1;\n}\n",
    ),
]

_ADOPTED = "the built-in globals become the global object's own when a script could tell"


def _adopt(target: str, key: str = "NULL") -> str:
    return f"duk__flash_adopt_globals(thr, {target}, {key});"


_GLOBAL_OBJECT = [
    Patch(
        "own-global-this",
        "what scripts add to globalThis must not be lost",
        r"\tduk__duplicate_ram_global_object\(thr\);\n",
        r"\g<0>\tduk__flash_rebind_global_names(thr);\n",
    ),
    Patch(
        "own-global-scope",
        "a polyfill's functions see the globals of the heap that calls them",
        r"\ttarget = \(\(duk_hobjenv \*\) env\)->target;",
        "\ttarget = DUK_HEAPHDR_HAS_READONLY(&env->hdr) ? thr->builtins[DUK_BIDX_GLOBAL] : "
        "((duk_hobjenv *) env)->target;",
    ),
    *(
        Patch(f"adopt-globals-for-{action}", _ADOPTED, *_at_start_of(function, _adopt("obj", key)))
        for action, function, key in [
            ("descriptor", "duk_hobject_get_own_propdesc", "key"),
            ("delete", "duk_hobject_delprop_raw", "key"),
            ("define", "duk_hobject_define_property_helper", "key"),
            ("freeze", "duk_hobject_object_seal_freeze_helper", "NULL"),
        ]
    ),
    *(
        Patch(f"adopt-globals-for-{action}", _ADOPTED, within(function, f"({line})"), rf"\1\2\t{_adopt(name)}\n")
        for action, function, line, name in [
            ("keys", "duk_bi_object_constructor_keys_shared", r"\tDUK_UNREF\(obj\);\n", "obj"),
            ("get-prototype", "duk_bi_object_getprototype_shared", r"\th = DUK_TVAL_GET_OBJECT\(tv\);\n", "h"),
            ("set-prototype", "duk_bi_object_setprototype_shared", r"\tDUK_ASSERT\(h_obj != NULL\);\n", "h_obj"),
        ]
    ),
]

_UNSHARE = "duk__flash_unshare_properties(thr, obj);"
_CLOSURES = [
    Patch(
        "closure-code",
        "closures are made without searching for 16-bit codes",
        r"(?:\tDUK_HCOMPFUNC_SET_(?:DATA|FUNCS|BYTECODE)\(thr->heap, fun_clos, .*\n){3}",
        "\tduk__flash_share_code(fun_clos, fun_temp);\n",
    ),
    Patch(
        "closure-flags",
        "a closure of a template in flash is in the heap",
        r"(\(duk_heaphdr \*\) fun_clos, DUK_HEAPHDR_GET_FLAGS_RAW\(\(duk_heaphdr \*\) fun_temp\))\);",
        r"\1 & ~(DUK_HEAPHDR_FLAG_READONLY | DUK_HEAPHDR_FLAG_REACHABLE));",
    ),
    Patch(
        "dumped-flags",
        "duk_load_function() makes templates in the heap",
        r"tmp32 &= ~\(DUK_HOBJECT_FLAG_HAVE_FINALIZER",
        r"\g<0> | DUK_HEAPHDR_FLAG_READONLY | DUK_HEAPHDR_FLAG_REACHABLE",
    ),
    Patch(
        "share-properties",
        "a closure's properties stay in flash",
        r"\tfor \(i = 0; i < \(duk_small_uint_t\) \(sizeof\(duk__closure_copy_proplist\)",
        r"\tif (DUK_HEAPHDR_HAS_READONLY(&fun_temp->obj.hdr)) {\n"
        r"\t\tduk__flash_share_properties(&fun_clos->obj, &fun_temp->obj);\n"
        r"\t\tduk_pop_unsafe(thr);\n\t\treturn;\n\t}\n\g<0>",
    ),
    Patch(
        "keep-shared-properties",
        "shared properties are not freed",
        r"\tDUK_FREE\(heap, DUK_HOBJECT_GET_PROPS\(heap, h\)\);\n",
        r"\tif (!duk__flash_shares_properties(heap, h)) {\n\t\g<0>\t}\n",
    ),
    Patch(
        "compact-shared-properties",
        "shared properties are compact already",
        *_at_start_of(
            "duk_hobject_compact_props", r"if (duk__flash_shares_properties(thr->heap, obj)) {\n\t\treturn;\n\t}"
        ),
    ),
    Patch(
        "unshare-for-prototype",
        "a closure's prototype object is made when first read",
        *_at_start_of(
            "duk__get_own_propdesc_raw",
            r"if ((flags & DUK_GETDESC_FLAG_PUSH_VALUE) && key == DUK_HTHREAD_STRING_PROTOTYPE(thr)) {"
            rf"\n\t\t{_UNSHARE}\n\t}}",
        ),
    ),
    Patch(
        "unshare-for-put",
        "an assignment needs the closure's own properties",
        within("duk_hobject_putprop", r"(?=\t\tcurr = orig;\n)"),
        r"\1\t\tduk__flash_unshare_properties(thr, orig);\n",
    ),
    *(
        Patch(f"unshare-for-{action}", "a change needs the closure's own properties", *_at_start_of(function, _UNSHARE))
        for action, function in {
            "delete": "duk_hobject_delprop_raw",
            "define": "duk_hobject_define_property_helper",
            "internal-define": "duk_hobject_define_property_internal",
            "freeze": "duk_hobject_object_seal_freeze_helper",
        }.items()
    ),
]

_STRAY_WRITES = [
    Patch(
        "prevent-extensions",
        "Object.preventExtensions() would write to an object in flash",
        within("duk_bi_object_constructor_prevent_extensions", r"(\tDUK_HOBJECT_CLEAR_EXTENSIBLE\(h\);\n)"),
        r"\1\tif (DUK_HOBJECT_HAS_EXTENSIBLE(h)) {\n\t\2\t}\n",
    ),
    Patch(
        "put-by-proxy",
        "a Proxy would set the length of an array in flash",
        r"\t\t\torig = h_target;.*\n",
        r"\g<0>\t\t\tif (DUK_HEAPHDR_HAS_READONLY(&orig->hdr)) {\n\t\t\t\tgoto fail_not_writable_no_pop;\n\t\t\t}\n",
    ),
    Patch(
        "internal-define",
        "Date's setters would write to a date in flash",
        *_at_start_of(
            "duk_hobject_define_property_internal",
            r"if (DUK_HEAPHDR_HAS_READONLY(&obj->hdr)) {\n\t\tDUK_ERROR_TYPE(thr, DUK_STR_NOT_WRITABLE);\n\t}",
        ),
    ),
]


@functools.lru_cache(maxsize=1)
def applied_to(engine: bytes) -> bytes:
    # How many C functions the built-ins have depends on the version, and on how the sources were prepared.
    natives = len(re.findall(_NATIVE, engine.decode("latin-1")))
    linkage = Patch("built-in-linkage", "the image points to the built-ins' C functions", _NATIVE, "", max(natives, 1))
    return patched(engine, [*_IMAGE, linkage, *_GLOBAL_OBJECT, *_CLOSURES, *_STRAY_WRITES])
