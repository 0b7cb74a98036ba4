"""Which options `configure` accepts. `make option-sweep` tries many more than these."""

import dataclasses
import re

import pytest

import builds
import option_sweep
from duk_pool.duktape import option_rules
from duk_pool.duktape.amalgamation import MARKER, Amalgamation
from duk_pool.duktape.locate import find_duktape
from duk_pool.errors import PoolError
from duk_pool.formats import options

DUKTAPE = find_duktape(None)
STOCK = Amalgamation(DUKTAPE)


def edited(*changes):
    files = dict(DUKTAPE.files)
    for pattern, replacement in changes:
        files = {name: re.sub(pattern.encode(), replacement.encode(), content) for name, content in files.items()}
    return dataclasses.replace(DUKTAPE, files=files)


def chosen(words):
    """Presets, and flags without the DUK_USE_ of their names."""
    return builds.options_of(words.replace("-U", "-UDUK_USE_").replace("-D", "DUK_USE_").split())


def refusal(settings, amalgamation=STOCK):
    with pytest.raises(PoolError) as error:
        option_rules.check(settings, amalgamation)
    return str(error.value)


def from_yaml(tool, text):
    return options.read_option_file(tool.folder / tool.write("x.yaml", text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("DUK_USE_FASTIN: true", "DUK_USE_FASTIN is an unknown option in Duktape 2.7.0; did you mean DUK_USE_FASTINT?"),
        ("DUK_USE_32BIT_PTRS: true", "DUK_USE_32BIT_PTRS was removed"),
        ("DUK_USE_ES6_PROXY: false", "DUK_USE_ES6_PROXY is baked on"),
        ("DUK_USE_MATH_BUILTIN: false", "DUK_USE_MATH_BUILTIN is baked on"),
        ("DUK_USE_HEAPPTR16: true\nDUK_USE_HEAPPTR_ENC16: true", "DUK_USE_HEAPPTR_ENC16 is a macro with arguments"),
        ("DUK_USE_DATE_GET_NOW: true", "DUK_USE_DATE_GET_NOW is a macro with arguments"),
        ("DUK_USE_HSTRING_CLEN: false\nDUK_USE_HSTRING_LAZY_CLEN: false", "set 'DUK_USE_HSTRING_LAZY_CLEN: true'"),
        ("DUK_USE_DEBUGGER_SUPPORT: true", "needs DUK_USE_INTERRUPT_COUNTER on"),
        ("DUK_USE_STRTAB_MINSIZE: true", "DUK_USE_STRTAB_MINSIZE takes a value"),
        ("DUK_USE_FASTINT: 0", "DUK_USE_FASTINT is a switch"),
        ("DUK_USE_ALIGN_BY: 3", "DUK_USE_ALIGN_BY must be 1 or 4 or 8"),
        ("DUK_USE_ALIGN_BY: 8\nDUK_ALLOC_POOL_ARENA: true\nDUK_ALLOC_POOL_ALIGN: 4", "4 is below DUK_USE_ALIGN_BY"),
        ("DUK_USE_JX:", "DUK_USE_JX must be true, false"),
        ('DUK_USE_OS_STRING: "表示"'.encode("shift_jis"), "save the file as UTF-8"),
        ("- DUK_USE_JX", "expected lines of the form"),
        ("DUK_USE_JX: true\n  oops: [", "x.yaml:2: not valid YAML"),
    ],
)
def test_refusals_of_a_file_name_the_option(tool, text, message):
    with pytest.raises(PoolError, match=re.escape(message)):
        option_rules.check(from_yaml(tool, text), STOCK)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("low_memory -DDEBUGGER_SUPPORT -DINTERRUPT_COUNTER", "needs DUK_USE_PC2LINE on"),
        ("low_memory ptrcomp -UREFCOUNT16", "needs DUK_USE_REFCOUNT16 on; change or leave out -UDUK_USE_REFCOUNT16"),
        ("low_memory ptrcomp -DEXPLICIT_NULL_INIT", "needs DUK_USE_EXPLICIT_NULL_INIT off"),
        ("low_memory -DERRCREATE", "needs DUK_USE_AUGMENT_ERROR_CREATE on"),
        ("-DREFCOUNT16 -DSTRLEN16 -DASSERTIONS", "needs DUK_USE_HSTRING_LAZY_CLEN off"),
        ("low_memory -DGC_TORTURE -DFINALIZER_TORTURE", "needs DUK_USE_FAST_REFCOUNT_DEFAULT on"),
        ("low_memory -DGC_TORTURE -DASSERTIONS", "needs DUK_USE_FAST_REFCOUNT_DEFAULT on"),
        ("-UGLOBAL_BINDING", "DUK_USE_GLOBAL_BINDING is baked on"),
        ("-UCALLSTACK_LIMIT", "Duktape needs DUK_USE_CALLSTACK_LIMIT on"),
        ("-USTRTAB_GROW_LIMIT", "needs DUK_USE_STRTAB_GROW_LIMIT on"),
        ("-DSTRTAB_MINSIZE=100", "must be a power of two"),
        ("-DSTRTAB_MINSIZE=0x20 -DASSERTIONS", "DUK_USE_STRTAB_MINSIZE of 64 or more"),
        ("-DLITCACHE_SIZE=100 -DASSERTIONS", "DUK_USE_LITCACHE_SIZE that is a power of two"),
        ("-DHOBJECT_ENTRY_MINGROW_ADD=4", "must be at least DUK_USE_HOBJECT_ENTRY_MINGROW_DIVISOR, which is 8"),
        ("-DHOBJECT_ARRAY_MINGROW_DIVISOR=17", "DUK_USE_HOBJECT_ARRAY_MINGROW_ADD must be at least"),
        ("-DLITCACHE_SIZE=0", "false turns the cache off"),
    ],
)
def test_refusals_of_combinations_and_numbers(words, message):
    assert message in refusal(chosen(words))


def test_the_rom_data_of_duktapes_own_tool_takes_two_layouts():
    prepared = Amalgamation(edited(("#error ROM support not enabled", "")))
    rom = "-DROM_STRINGS -DROM_OBJECTS -UHSTRING_ARRIDX"
    option_rules.check(chosen(rom), prepared)
    option_rules.check(chosen(f"low_memory ptrcomp {rom}"), prepared)
    assert "needs DUK_USE_HSTRING_ARRIDX off" in refusal(chosen(f"{rom} -DHSTRING_ARRIDX"), prepared)
    assert "needs DUK_USE_STRHASH16 on" in refusal(chosen(f"ptrcomp {rom} -USTRHASH16"), prepared)
    assert "as 63488L" in refusal(chosen(f"{rom} -DROM_PTRCOMP_FIRST=60000"), prepared)


def test_typed_lines_and_fixups_count_as_settings():
    typed = Amalgamation(edited((re.escape(MARKER), f"{MARKER}\n#define DUK_USE_INTERRUPT_COUNTER\n")))
    option_rules.check(chosen("-DDEBUGGER_SUPPORT"), typed)
    option_rules.check(chosen("-DDEBUGGER_SUPPORT"), STOCK, ["#if BOARD\n#define DUK_USE_INTERRUPT_COUNTER\n#endif"])
    with pytest.raises(PoolError, match="needs DUK_USE_INTERRUPT_COUNTER on"):
        option_rules.check(chosen("-DDEBUGGER_SUPPORT"), STOCK, ["/*\n#define DUK_USE_INTERRUPT_COUNTER\n*/"])


def test_a_preset_leaves_out_what_an_older_release_lacks():
    older = edited(("DUK_USE_LITCACHE_SIZE|DUK_USE_HOBJECT_ARRAY_ABANDON_MINSIZE", "GONE"), ("20700L", "20201L"))
    config = option_sweep.files_for(older, chosen("low_memory"))["duk_config.h"]
    assert b"#define DUK_USE_LIGHTFUNC_BUILTINS" in config
    assert b"DUK_USE_LITCACHE_SIZE" not in config
    assert "unknown option in Duktape 2.2.1" in refusal(chosen("-DNEWER"), Amalgamation(older))


def test_a_release_too_old_for_the_presets_is_named():
    too_old = Amalgamation(edited(("DUK_USE_CACHE_CATCHER", "GONE"), ("20700L", "20102L")))
    assert "in Duktape 2.1.2; the presets need 2.2 or later" in refusal(chosen("low_memory"), too_old)


def test_16_bit_fields_need_no_compression_and_low_memory_changes_what_it_says():
    files = option_sweep.files_for(
        DUKTAPE, chosen("low_memory -DREFCOUNT16 -UREFCOUNT32 -DSTRHASH16 -DSTRLEN16 -DBUFLEN16 -DOBJSIZES16")
    )
    script = """try { null.x; } catch (e) { var error = e; }
        Math.abs.mine = 1;
        print([error.name, /^\\d+$/.test(error.message), error.stack, error.lineNumber, Math.abs.mine,
            Math.abs.name == 'abs', typeof new Math.abs(1)].join());"""
    assert option_sweep.failure_of(files, script, "TypeError,true,TypeError: 6,,,false,object\n") is None


def test_accepted_options_build_and_start():
    words = "low_memory ptrcomp rom -DREFCOUNT32 -DHSTRING_ARRIDX -USTRTAB_GROW_LIMIT -UFATAL_MAXLEN"
    assert option_sweep.failure_of(option_sweep.files_for(DUKTAPE, chosen(words))) is None


def test_the_advice_for_missing_macros_builds_and_starts(tool):
    wanted = chosen("-DDEBUG -DHSTRING_EXTDATA -DEXTSTR_INTERN_CHECK(udata,text,length)=NULL")
    advice = from_yaml(tool, "\n".join(re.findall("set '(.*)' in a later", refusal(wanted))))
    assert len(advice) == 2
    assert option_sweep.failure_of(option_sweep.files_for(DUKTAPE, {**wanted, **advice})) is None
