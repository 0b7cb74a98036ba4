"""Refuses options that given Duktape sources cannot honour, before a compiler or a crash does."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from ..errors import PoolError
from ..formats.defines import Setting, c_number, settings_in
from ..formats.options import Options, Verbatim, as_c
from .amalgamation import Amalgamation

_PREPARE = "use sources prepared with this setting by Duktape's own tools/configure.py"

# These choose entries of the built-in tables, which were generated with the sources.
_BAKED = re.compile(
    r"DUK_USE_(\w+_BUILTIN|ENCODING_BUILTINS|ES6|ES8|ES6_PROXY|SECTION_B|GLOBAL_BINDING|ROM_PTRCOMP_FIRST"
    r"|(BUFFEROBJECT|COROUTINE|FINALIZER|JSON|REGEXP)_SUPPORT)"
)

_CHOICES = {"DUK_USE_ALIGN_BY": ("1", "4", "8"), "DUK_ALLOC_POOL_ALIGN": ("4", "8")}

_OLDEST_FOR_PRESETS = (2, 2, 0)
# Options of our presets that only tune what Duktape 2.3, 2.5 and 2.7 brought.
_NEWER = (
    "DUK_USE_LITCACHE_SIZE",
    "DUK_USE_HOBJECT_ARRAY_ABANDON_MINSIZE",
    "DUK_USE_CBOR_DEC_RECLIMIT",
    "DUK_USE_CBOR_ENC_RECLIMIT",
)

# What a remedy suggests for a macro that has no default.
_MACRO_EXAMPLES = {
    "DUK_USE_DEBUG_WRITE": "(level, file, line, func, message) puts(message)",
    "DUK_USE_EXTSTR_FREE": "(udata, text) (void) 0",
}

# If all options on the left are so, each on the right must be so, or duktape.c does not build or start. "!" means off.
# Only a release's duk_config.h checks some of these. `make option-sweep` looks for more.
_NEEDS = [
    ("", "AVOID_PLATFORM_FUNCPTRS"),
    ("!HSTRING_CLEN", "HSTRING_LAZY_CLEN"),
    ("HEAPPTR16", "!DEBUG !EXPLICIT_NULL_INIT"),
    ("DEBUGGER_SUPPORT", "INTERRUPT_COUNTER PC2LINE"),
    ("NONSTD_FUNC_CALLER_PROPERTY", "!TAILCALL"),
    ("ERRCREATE !AUGMENT_ERROR_THROW", "AUGMENT_ERROR_CREATE"),
    ("ERRTHROW !AUGMENT_ERROR_CREATE", "AUGMENT_ERROR_THROW"),
    ("STRLEN16 REFERENCE_COUNTING", "REFCOUNT16"),
    ("STRLEN16 ASSERTIONS HSTRING_CLEN", "!HSTRING_LAZY_CLEN"),
    ("GC_TORTURE FINALIZER_TORTURE REFERENCE_COUNTING", "FAST_REFCOUNT_DEFAULT"),
    ("GC_TORTURE ASSERTIONS REFERENCE_COUNTING", "FAST_REFCOUNT_DEFAULT"),
    ("HSTRING_EXTDATA EXTSTR_INTERN_CHECK", "EXTSTR_FREE"),
    ("STRTAB_PTRCOMP", "HEAPPTR16"),
    ("REFERENCE_COUNTING", "DOUBLE_LINKED_HEAP"),
    ("DEBUG", "DEBUG_WRITE DEBUG_BUFSIZE"),
    ("ROM_OBJECTS", "ROM_STRINGS"),
    ("ROM_STRINGS", "ROM_OBJECTS !EXPLICIT_NULL_INIT"),
    # Numbers that the code uses without asking whether they are defined.
    ("", "CALLSTACK_LIMIT VALSTACK_LIMIT COMPILER_RECLIMIT MARK_AND_SWEEP_RECLIMIT NATIVE_CALL_RECLIMIT"),
    ("", "ESBC_MAX_BYTES STRTAB_MINSIZE STRTAB_MAXSIZE HOBJECT_ENTRY_MINGROW_ADD HOBJECT_ENTRY_MINGROW_DIVISOR"),
    ("", "HOBJECT_ARRAY_MINGROW_ADD HOBJECT_ARRAY_MINGROW_DIVISOR HOBJECT_ARRAY_FAST_RESIZE_LIMIT"),
    ("", "HOBJECT_ARRAY_ABANDON_LIMIT HOBJECT_ARRAY_ABANDON_MINSIZE"),
    ("!PREFER_SIZE", "FATAL_MAXLEN"),
    ("!STRHASH_DENSE", "STRHASH_SKIP_SHIFT"),
    ("CBOR_SUPPORT", "CBOR_DEC_RECLIMIT CBOR_ENC_RECLIMIT"),
    ("DEBUGGER_SUPPORT", "TARGET_INFO"),
    ("HOBJECT_HASH_PART", "HOBJECT_HASH_PROP_LIMIT"),
    ("JSON_SUPPORT", "JSON_DEC_RECLIMIT JSON_ENC_RECLIMIT"),
    ("PC2LINE ESBC_LIMITS", "ESBC_MAX_LINENUMBER"),
    ("REGEXP_SUPPORT", "REGEXP_COMPILER_RECLIMIT REGEXP_EXECUTOR_RECLIMIT"),
    ("TRACEBACKS", "TRACEBACK_DEPTH"),
    ("AUGMENT_ERROR_CREATE", "TRACEBACK_DEPTH"),
]
_RESIZING_STRING_TABLE_NEEDS = [("", "STRTAB_GROW_LIMIT STRTAB_SHRINK_LIMIT STRTAB_RESIZE_CHECK_MASK")]
# The ROM data from Duktape's own tool fills its structs by position, for two layouts only.
_PREPARED_ROM_NEEDS = [
    ("ROM_STRINGS", "REFERENCE_COUNTING !HSTRING_ARRIDX"),
    ("ROM_STRINGS HEAPPTR16", "REFCOUNT16 STRHASH16 STRLEN16 !HOBJECT_HASH_PART"),
    ("ROM_STRINGS !HEAPPTR16", "!REFCOUNT16 !STRHASH16"),
]

_LEAST_ASSERTED_TABLE = 64
_ASSERTED_SIZES: list[tuple[str, Callable[[int], bool], str]] = [
    ("DUK_USE_STRTAB_MINSIZE", lambda size: size >= _LEAST_ASSERTED_TABLE, f"of {_LEAST_ASSERTED_TABLE} or more"),
    ("DUK_USE_LITCACHE_SIZE", lambda size: size & (size - 1) == 0, "that is a power of two"),
]
_ABOVE_ZERO = (
    "DUK_USE_HOBJECT_ARRAY_MINGROW_DIVISOR",
    "DUK_USE_HOBJECT_ENTRY_MINGROW_DIVISOR",
    "DUK_USE_LITCACHE_SIZE",
)


def for_release(options: Options, sources: Amalgamation) -> Options:
    """Without the options that tune something that these sources are too old to have."""
    return {name: option for name, option in options.items() if name in sources.names or name not in _NEWER}


def _name_objection(name: str, sources: Amalgamation) -> str | None:
    if name in sources.removed:
        return "was removed from Duktape; delete it"
    if name not in sources.names and sources.version < _OLDEST_FOR_PRESETS:
        return f"is an unknown option in Duktape {sources.release}; the presets need 2.2 or later"
    if name not in sources.names:
        close = difflib.get_close_matches(name.upper(), sorted(sources.names), n=1, cutoff=0.8)
        remedy = f"did you mean {close[0]}?" if close else "put macros of your own in a --fixup-file"
        return f"is an unknown option in Duktape {sources.release}; {remedy}"
    return None


def _number_objection(name: str, number: int | None, sources: Amalgamation) -> str | None:
    if number is None:
        return None
    if name == "DUK_USE_STRTAB_MINSIZE" and (number <= 0 or number & (number - 1)):
        return "must be a power of two, such as 128"
    if name in _ABOVE_ZERO and number <= 0:
        return "must be above 0" + ("; false turns the cache off" if "CACHE" in name else "")
    if name == "DUK_USE_ROM_PTRCOMP_FIRST" and sources.has_rom and number != c_number(sources.defaults.get(name)):
        return f"is baked into the built-ins of {sources.place} as {sources.defaults[name]}; delete it, or {_PREPARE}"
    return None


def _value_objection(name: str, value: bool | str, sources: Amalgamation) -> str | None:
    if name in ("DUK_USE_HEAPPTR_ENC16", "DUK_USE_HEAPPTR_DEC16") and value:
        return "is a macro with arguments, not a switch; delete it, since 'DUK_USE_HEAPPTR16: true' wires it"
    if value is True and sources.takes_arguments(name):
        return f'is a macro with arguments, not a switch; write {{verbatim: "#define {name}(...) ..."}}'
    if value is True and isinstance(sources.defaults.get(name), str):
        return f"takes a value, such as {sources.defaults[name]}"
    if str(value).lower() in ("0", "false", "off", "no") and value is not False and sources.is_switch(name):
        return f"is a switch, which the value {value} would turn on; write false without quotes, or -U{name}"
    if name in _CHOICES and value not in _CHOICES[name] and (value or name in sources.config):
        return f"must be {' or '.join(_CHOICES[name])}"
    return _number_objection(name, c_number(value), sources)


def _source_objection(name: str, value: bool | str, sources: Amalgamation) -> str | None:
    baked = sources.defaults.get(name)
    if _BAKED.fullmatch(name) and baked is not None and bool(value) != bool(baked):
        state = "on" if baked else "off"
        return f"is baked {state} into the built-ins of {sources.place}; delete it, or {_PREPARE}"
    return None


def _objections(options: Options, sources: Amalgamation) -> Iterator[str]:
    for name, option in options.items():
        objection = _name_objection(name, sources)
        if objection is None and not isinstance(option.value, Verbatim):
            objection = _source_objection(name, option.value, sources) or _value_objection(name, option.value, sources)
        if objection:
            yield f"{option.origin}: {name} {objection}"


def _states(words: str) -> dict[str, bool]:
    return {f"DUK_USE_{word.lstrip('!')}": not word.startswith("!") for word in words.split()}


def _rules(settings: Mapping[str, Setting], sources: Amalgamation) -> Iterator[tuple[dict[str, bool], str, bool]]:
    """(If these options are so, this one, must be so.)"""
    resizes = c_number(settings.get("DUK_USE_STRTAB_MINSIZE")) != c_number(settings.get("DUK_USE_STRTAB_MAXSIZE"))
    for condition, needs in _NEEDS + _RESIZING_STRING_TABLE_NEEDS * resizes + _PREPARED_ROM_NEEDS * sources.has_rom:
        for name, state in _states(needs).items():
            yield _states(condition), name, state
    for name, verb, other in re.findall(r"config option (\w+) (requires|conflicts with) option (\w+)", sources.config):
        yield {name: True}, other, verb == "requires"


def _words(states: Mapping[str, bool]) -> str:
    return " with ".join(f"{name} {'on' if state else 'off'}" for name, state in states.items())


def _remedy(name: str, state: bool, options: Options, sources: Amalgamation) -> str:
    if name in options and options[name].origin in ("-D", "-U"):
        # No file could override the flag.
        return f"change or leave out {options[name].origin}{name}"
    default = sources.defaults.get(name)
    if name in _MACRO_EXAMPLES:
        default = f'{{verbatim: "#define {name}{_MACRO_EXAMPLES[name]}"}}'
    value = default if state and isinstance(default, str) else str(state).lower()
    return f"set '{name}: {value}' in a later option file"


def _bad_combinations(options: Options, settings: Mapping[str, Setting], sources: Amalgamation) -> Iterator[str]:
    is_on = {name: bool(setting) for name, setting in settings.items() if setting is not None}
    for condition, name, state in _rules(settings, sources):
        causes = [options[cause] for cause in (*condition, name) if cause in options]
        if causes and {**condition, name: not state}.items() <= is_on.items():
            need = f"{_words(condition) or 'Duktape'} needs {_words({name: state})}"
            yield f"{causes[0].origin}: {need}; {_remedy(name, state, options, sources)}"
    yield from _bad_sizes(options, settings)
    yield from _bad_alignment(options, settings)


def _bad_alignment(options: Options, settings: Mapping[str, Setting]) -> Iterator[str]:
    """Where the compiler decides Duktape's alignment, duk_alloc_pool.h makes this check."""
    ours, engines = c_number(settings.get("DUK_ALLOC_POOL_ALIGN")), c_number(settings.get("DUK_USE_ALIGN_BY"))
    cause = options.get("DUK_ALLOC_POOL_ALIGN")
    if cause and settings.get("DUK_ALLOC_POOL_ARENA") and ours and engines and ours < engines:
        yield f"{cause.origin}: DUK_ALLOC_POOL_ALIGN {ours} is below DUK_USE_ALIGN_BY, which is {engines}; delete it"


def _bad_sizes(options: Options, settings: Mapping[str, Setting]) -> Iterator[str]:
    # An object grows by (size + ADD) / DIVISOR, and Duktape never ends if that is 0.
    for part in ("ENTRY", "ARRAY"):
        add, divisor = (f"DUK_USE_HOBJECT_{part}_MINGROW_{term}" for term in ("ADD", "DIVISOR"))
        added, least = c_number(settings.get(add)), c_number(settings.get(divisor))
        cause = options.get(add) or options.get(divisor)
        if cause and added is not None and least is not None and added < least:
            yield f"{cause.origin}: {add} must be at least {divisor}, which is {least}, or objects cannot grow"
    for name, holds, need in _ASSERTED_SIZES if settings.get("DUK_USE_ASSERTIONS") else ():
        size, cause = c_number(settings.get(name)), options.get(name) or options.get("DUK_USE_ASSERTIONS")
        if cause and size and not holds(size):
            yield f"{cause.origin}: DUK_USE_ASSERTIONS on needs a {name} {need}"


def _final_settings(options: Options, fixups: Sequence[str], sources: Amalgamation) -> dict[str, Setting]:
    settings = {**sources.settings, **settings_in("\n".join(as_c(options)))}
    for name, option in options.items():
        if isinstance(option.value, Verbatim) and "include" in option.value.text and not settings.get(name):
            settings[name] = None
    return {**settings, **settings_in("\n".join(fixups))}


def check(options: Options, sources: Amalgamation, fixups: Sequence[str] = ()) -> None:
    """Raises one error that lists every refusal. `fixups` are the C texts that follow the options."""
    settings = _final_settings(options, fixups, sources)
    refusals = list(_objections(options, sources)) or list(_bad_combinations(options, settings, sources))
    if refusals:
        raise PoolError("\n".join(dict.fromkeys(refusals)))
