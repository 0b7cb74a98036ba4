"""Changes for the tool's test engine only: they report each write that flash refuses, silent or not.

The engine's builder supplies `void duk__pool_probe_flash_write(duk_hthread *thr, duk_hstring *key)`. `key` is NULL
where there is none, or it is no string yet.
"""

from __future__ import annotations

from ..duktape.patching import Patch
from .engine_changes import within

_REASON = "a write to flash is reported"


def _before(name: str, function: str, place: str, target: str, key: str = "key") -> Patch:
    is_in_flash = f"{target} != NULL && DUK_HEAPHDR_HAS_READONLY((duk_heaphdr *) {target})"
    probe = rf"\tif ({is_in_flash}) {{\n\t\tduk__pool_probe_flash_write(thr, {key});\n\t}}\n"
    return Patch(f"probe-{name}", _REASON, within(function, place), rf"\1\2{probe}")


_ROM_CHECK = r"()(?=#if defined\(DUK_USE_ROM_OBJECTS\))"

WRITE_PROBES = [
    _before(
        "put",
        "duk_hobject_putprop",
        r"(\n ?fail_not_writable_no_pop:\n)",
        "orig",
        "DUK_TVAL_IS_STRING(tv_key) ? DUK_TVAL_GET_STRING(tv_key) : NULL",
    ),
    _before(
        "internal-define", "duk_hobject_define_property_internal", r"()(?=\tif \(DUK_HEAPHDR_HAS_READ)", "obj", "NULL"
    ),
    _before("delete", "duk_hobject_delprop_raw", _ROM_CHECK, "obj"),
    _before("define", "duk_hobject_define_property_helper", r"(\n ?fail_not_extensible:\n)", "obj"),
    _before("redefine", "duk_hobject_define_property_helper", r"(\n ?fail_not_configurable:\n)", "obj"),
    _before("freeze", "duk_hobject_object_seal_freeze_helper", _ROM_CHECK, "obj", "NULL"),
    _before("set-prototype", "duk_set_prototype", _ROM_CHECK, "obj", "NULL"),
    _before(
        "set-prototype-of",
        "duk_bi_object_setprototype_shared",
        r"()(?=\tif \(!DUK_HOBJECT_HAS_EXTENSIBLE)",
        "h_obj",
        "NULL",
    ),
]
