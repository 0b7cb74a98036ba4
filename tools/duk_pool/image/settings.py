"""The options that decide what the image holds, as a duk_config.h sets them."""

from __future__ import annotations

from ..formats.defines import c_number, definitions

# The heap dump is built with these, since they change the built-ins, the bytecode or the hashes of strings.
_DUMP_SWITCHES = [
    "DEBUGGER_SUPPORT",
    "ES6",
    "ES6_OBJECT_PROTO_PROPERTY",
    "ES6_OBJECT_SETPROTOTYPEOF",
    "ES6_REGEXP_SYNTAX",
    "ES6_UNICODE_ESCAPE",
    "ES7_EXP_OPERATOR",
    "FUNC_NAME_PROPERTY",
    "HTML_COMMENTS",
    "LIGHTFUNC_BUILTINS",
    "NONSTD_FUNC_CALLER_PROPERTY",
    "NONSTD_FUNC_STMT",
    "SOURCE_NONBMP",
    "STRHASH_DENSE",
    "STRICT_DECL",
    "STRICT_UTF8_SOURCE",
    "TAILCALL",
]
# The heap dump always has these, and the image drops what they add.
_IMAGE_SWITCHES = ["FUNC_FILENAME_PROPERTY", "PC2LINE", "VERBOSE_ERRORS"]
_HASH_SHIFT = "STRHASH_SKIP_SHIFT"


class Settings:
    """Looks up options, by their names without DUK_USE_. A line inside an #if is ignored, but guards() catches it."""

    def __init__(self, config: str) -> None:
        lines = definitions(config, depth=-1)
        self._values = {line.name.removeprefix("DUK_USE_"): line.setting for line in lines if line.setting is not None}

    def is_on(self, name: str) -> bool:
        return bool(self._values.get(name))

    def number(self, name: str) -> int | None:
        return c_number(self._values.get(name))

    def for_heap_dump(self) -> list[str]:
        lines = [f"#undef DUK_USE_{name}" for name in (*_DUMP_SWITCHES, _HASH_SHIFT)]
        lines += [f"#define DUK_USE_{name}" for name in _DUMP_SWITCHES if self.is_on(name)]
        if self.is_on("DEBUGGER_SUPPORT"):
            lines.append("#define DUK_USE_INTERRUPT_COUNTER")
        return [*lines, f"#define DUK_USE_{_HASH_SHIFT} {self._values.get(_HASH_SHIFT) or 0}"]

    def guards(self) -> list[str]:
        """Stops a build whose options are not those that the image was made for."""
        tests = {
            name: f"{'!' if self.is_on(name) else ''}defined(DUK_USE_{name})"
            for name in _DUMP_SWITCHES + _IMAGE_SWITCHES
        }
        if not self.is_on("STRHASH_DENSE"):
            tests[_HASH_SHIFT] = f"DUK_USE_{_HASH_SHIFT} != ({self._values.get(_HASH_SHIFT) or 0})"
        return [
            f'#if {test}\n#error "DUK_USE_{name} has changed: set it in an option file, and run duk-pool again"\n#endif'
            for name, test in tests.items()
        ]
