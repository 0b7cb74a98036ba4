"""Writes ordinary modern programs from a seed. Each ends, uses no variable before its declaration, and prints a trace.

Every expression is a number. Calls of t() record the order in which expressions are evaluated, closures run again after
their scope has ended, and in most programs a second async function changes shared variables at each await.
"""

import json
import random
import re
import subprocess
from dataclasses import dataclass, replace

_START = """\
let shared = 1, trace = [], later = [];
const list = [3, 1, 4], box = { a: 1, b: 2, add(n) { return this.a + n; } };
function t(n) { trace.push(n); return n % 97; }
"""
_RIVAL = "(async () => { for (let i = 0; i < 30; i++) { await 0; shared++; box.a = i; } })();\n"
_END = """\
main(2).then(t, (error) => trace.push(error instanceof Error ? error.name : `threw ${error}`)).then(() => {
  print(trace.join());
  trace = [];
  print(later.slice(0, 40).map((f) => { try { return f(); } catch (error) { return 'threw'; } }).join(), trace.join());
  print(shared, list.join(), box.a, box.b);
});
"""
# In a template, E is an expression, V a variable, P a place to assign to, and F an expression in a new function.
# Each W is the same place.
_EXPRESSIONS = re.split(
    r" @ |\n    ",
    """\
t(E) @ t(E) @ (E + E) @ (E - E) @ (E * E % 89) @ (E < E ? E : E) @ (E && E) @ (E || E) @ (E ?? E) @ (E, E)
    (P = E) @ (P += E) @ (P ||= E) @ (P &&= E) @ (P ??= E) @ (P++) @ (--P) @ list[E & 1] @ box.add(E) @ (box?.add(E))
    [E, E][1] @ (box.none?.(E) ?? E) @ (box[E & 1 ? 'none' : 'a']?.toFixed(E & 1).length ?? 0)
    Math.max(E, ...list, E) @ ((E & 3) ** 2) @ ({ x: E, [E & 1 ? 'x' : 'y']: E }).x
    ({ ...box, a: E, get c() { return this.a; } }).c @ `${E}:${E}`.length @ [...[E, E], E].length @ (() => F)()
    ((x, y = x + F) => y)(E) @ ((...all) => all.length + F)(E, E) @ (function () { return arguments[1]; })(E, E)
    ([P, P] = [E, E])[0] @ ({ a: P, z: P = E } = box).b @ new Map([[1, E]]).get(1) @ (typeof (E) === 'number' ? 1 : 0)
    list.map((x) => x + F)[1] @ new (class { constructor(y) { this.y = y; } })(E).y @ ((texts, x) => x)`a${E}b`
    (W - (W = E)) @ (W + (() => ++W)())""",
)
_AWAITS = ["(await E)", "(await Promise.resolve(E))", "(await (async () => F)())", "(await box).add(E)"]
# B is a block, L a block in a loop, and X and Y are new variables.
_STATEMENTS = [
    "t(E);",
    "P = E;",
    "later.push(() => V + F);",
    "if (E & 1) B else B",
    "if (E & 1) B",
    "try B catch (X) { later.push(() => X); t(X); } finally B",
    "try { B if (E & 1) throw E; } catch (X) B",
    "[P, P] = [E, E];",
    "try { t(E); } catch { t(0); } finally B",
    "switch (E & 3) { case 0: B case E & 1: B break; default: B }",
    "for (let X = 0, Y = t(1); X < 2; X++) L",
    "for (let X = 0; later.push(() => X), X < 2; X++, t(X)) L",
    "for (const X of [E, E]) L",
    "for (const [X, Y = 5] of [[E], [E, E]]) L",
    "for (const X of new Set([1, E])) L",
    "for (const key in { p: E, qq: E }) { const X = key.length; L }",
    "{ let X = 0; while (X++ < 2) L }",
    "{ let X = 0; do L while (++X < (E & 3)); }",
]
_DECLARATIONS = [
    "let X = E, Y = E;",
    "const X = E; let Y;  Y = X;",
    "let [X, , Y = E] = [E, E];",
    "let { a: X, none: Y = E } = box;",
    "let { p: { q: X }, ...REST } = { p: { q: E }, r: E }, Y = REST.r;",
    "let [X, ...REST] = new Set([E, 100, 101]), Y = REST.length;",
]


@dataclass(frozen=True)
class _Place:
    """What code may use where it stands. `jumps` are the statements that may leave it."""

    readable: tuple = ("shared",)
    writable: tuple = ("shared", "box.a", "box.b")
    calls: tuple = ()
    jumps: tuple = ()
    may_await: bool = False
    may_yield: bool = False

    def with_variables(self, *names, are_writable=False):
        kept = tuple(name for name in self.writable if name not in names)
        return replace(self, readable=(*self.readable, *names), writable=kept + names * are_writable)

    def without(self, *names):
        readable, writable = (tuple(n for n in each if n not in names) for each in (self.readable, self.writable))
        return replace(self, readable=readable, writable=writable)

    def in_function(self, **abilities):
        return replace(self, **{"jumps": ("return E;",), "may_await": False, "may_yield": False, **abilities})


class _Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.count = 0
        self.has_rival = self.random.random() < 0.8

    def name(self, start="v"):
        self.count += 1
        return f"{start}{self.count}"

    def filled(self, template, place, depth):
        def part(found):
            if found[0] == "V":
                return self.random.choice(place.readable)
            if found[0] == "P":
                is_plain = self.random.random() < 0.75
                return self.random.choice(place.writable) if is_plain else f"list[{self.expression(place, 1)} & 1]"
            return self.expression(place.in_function() if found[0] == "F" else place, depth)

        return re.sub(r"\b[EVPF]\b", part, re.sub(r"\bW\b", self.random.choice(place.writable), template))

    def expression(self, place, depth):
        chance = self.random.random()
        if depth < 0 or chance < 0.3:
            return self.random.choice([str(self.random.randrange(9)), *place.readable[-4:], "shared"])
        if chance < 0.5 and (place.may_await or place.may_yield):
            templates = _AWAITS * place.may_await + ["((yield E) ?? 1)"] * 3 * place.may_yield
        elif chance > 0.85 and place.calls:
            templates = [call for call in place.calls if place.may_await or "await" not in call] or ["t(E)"]
        else:
            templates = _EXPRESSIONS
        return self.filled(self.random.choice(templates), place, depth - 1)

    def block(self, place, depth):
        """The first declaration may hide a variable from outside, as nothing in the block has used that yet."""
        lines = []
        for index in range(self.random.randint(1, 2 + (depth > 1))):
            chance = self.random.random()
            if chance < 0.25:
                line, place = self.declaration(place, may_hide=index == 0)
            elif chance < 0.4 and depth > 0:
                line, place = self.definition(place, depth - 1)
            elif chance < 0.5 and place.jumps:
                line = self.filled(f"if (E & 1) {self.random.choice(place.jumps)}", place, 1)
            else:
                line = self.statement(place, depth - 1)
            lines.append(line)
        return "{\n" + "\n".join(lines) + "\n}"

    def declaration(self, place, may_hide):
        outer = [name for name in place.readable if name[0] == "v"] * may_hide
        first, second = self.random.choice([*outer, self.name()]), self.name()
        template = self.random.choice(_DECLARATIONS)
        text = template.replace("REST", self.name("rest")).replace("X", first).replace("Y", second)
        inner = place.with_variables(first, are_writable="const" not in text).with_variables(second, are_writable=True)
        return self.filled(text, place.without(first), 2), inner

    def statement(self, place, depth):
        templates = _STATEMENTS if depth >= 0 else _STATEMENTS[:3]
        template, label = self.random.choice(templates), self.name("loop")
        names = {letter: self.name() for letter in "XY" if letter in template}
        in_loop = place.with_variables(*names.values())
        in_loop = replace(in_loop, jumps=(*place.jumps, "break;", "continue;", f"break {label};"))
        head, *rest = re.split(r"\b([BL])\b", re.sub(r"\b[XY]\b", lambda found: names[found[0]], template))
        text = self.filled(head, place, 2)
        for kind, after in zip(rest[::2], rest[1::2]):
            # Only a catch clause has a variable for its block.
            own = place.with_variables(*names.values()) if re.search(r"catch \(\w+\) $", text) else place
            body = self.block(in_loop if kind == "L" else own, depth)
            text += f"{{ {body} }}" if own is not place else body
            text += self.filled(after, place, 1)
        return f"{label}: {text}" if "L" in rest else text

    def function_body(self, place, depth, **abilities):
        inner = place.in_function(**abilities).with_variables("n", are_writable=True)
        return f"{{ {self.block(inner, depth)} return {self.expression(inner, 1)}; }}"

    def definition(self, place, depth):
        """A function or a class, and the place in which it can be used."""
        name = self.name("f")
        kinds = ["plain", "arrow", "async", "generator", "class", "async generator"]
        kind = self.random.choice(kinds)
        if kind == "class":
            return self.classes(place, depth)
        body = self.function_body(place, depth, may_await="async" in kind, may_yield="generator" in kind)
        text, *calls = {
            "plain": (f"function {name}(n = 2) {body}", f"{name}(E)", f"{name}()"),
            "arrow": (f"const {name} = ({{ n }}) => {body};", f"{name}({{ n: E }})"),
            "async": (f"const {name} = async (n) => {body};", f"(await {name}(E))"),
            "generator": (
                f"function* {name}(n) {body}",
                f"[...{name}(E)].length",
                f"(([first = 0]) => first)({name}(E))",
                f"[...(function* (n) {{ t(yield* {name}(n)); }})(E)].length",
            ),
            "async generator": (
                f"async function* {name}(n) {body}",
                f"(await (async (n) => {{ for await (const x of {name}(n)) if (t(x) & 1) break; return n; }})(E))",
                f"((await (async function* (n) {{ return yield* {name}(n); }})(E).next()).value)",
            ),
        }[kind]
        return self.with_calls(text, calls, place)

    def classes(self, place, depth):
        base, derived = self.name("Base"), self.name("Derived")
        member = replace(place.in_function(), writable=(*place.writable, "this.x", "this.#own"))
        member = replace(member, readable=(*place.readable, "this.x", "this.#own"))
        text = f"""class {base} {{
static count = {self.expression(place.in_function(), 1)}; x = {self.expression(place.in_function(), 1)}; #own = 2;
constructor(n) {{ this.x += n; {base}.count++; }}
get sum() {{ return this.x + this.#own; }}
set sum(n) {{ this.#own = t(n); }}
step(n) {self.function_body(member, depth)}
async slow(n) {self.function_body(member, depth, may_await=True)}
}}
class {derived} extends {base} {{
y = this.x + 1;
step(n) {{ super.sum += n; return super.step(n) + this.y; }}
async slow(n) {{ return super.sum + await super.slow(n) + this.y; }}
}}"""
        calls = [f"new {derived}(E).step(E)", f"(new {base}(E).sum += E)", f"{derived}.count"]
        return self.with_calls(text, [*calls, f"(await new {derived}(E).slow(E))"], place)

    def with_calls(self, text, calls, place):
        """Uses a definition once at least."""
        usable = [call for call in calls if place.may_await or "await" not in call] or ["0"]
        use = self.filled(f"t({self.random.choice(usable)});", place, 1)
        return f"{text}\n{use}", replace(place, calls=(*place.calls, *calls))

    def program(self):
        strictness = self.random.choice(["", "'use strict';\n"])
        top = f"try {self.block(_Place(), 1)} catch (error) {{ t(error); }}\n"
        main = f"async function main(n) {self.function_body(_Place(), 2, may_await=True)}\n"
        return strictness + _START + top + main + _RIVAL * self.has_rival + _END


def program(seed):
    return _Writer(seed).program()


_ON_NODE = """(async () => {
    const outputs = [];
    for (const text of JSON.parse(require('fs').readFileSync(0, 'utf8'))) {
        let output = '';
        require('vm').runInNewContext(text, { print: (...values) => { output += `${values.join(' ')}\\n`; } });
        await new Promise(setImmediate);
        outputs.push(output);
    }
    process.stdout.write(JSON.stringify(outputs));
})();"""


def node_outputs(texts):
    """One process runs them all."""
    done = subprocess.run(["node", "-e", _ON_NODE], input=json.dumps(texts), capture_output=True, text=True, check=True)
    return json.loads(done.stdout)
