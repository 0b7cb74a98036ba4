"""Writes seeded random programs that aim at the edges of the fast executor.

A program needs test/duktape/js/edges.js before it, and the functions of test/duktape/edge_run.c. It always ends, and
what it prints does not depend on when garbage is collected.
"""

import random
import re


def forms(text):
    return text.split()


NUMBERS = [
    *forms("0 1 2 3 7 -1 -2 31 32 33 255 256 65535 -32769 0.5 -1.5 -0 NaN Infinity 1e21"),
    *forms("2147483647 2147483648 -2147483648 -2147483649 4294967295 4294967296 46341 1073741824"),
    *forms("140737488355327 140737488355328 -140737488355328 9007199254740992"),
]
STRINGS = ["''", "'a'", "'1'", "'length'", "'a,b,,c'", "' Ab  c\\n'", "'\\u00e9,\\u20acx'", "'x=12;y=345'", "'-7'"]
PATTERNS = [
    *forms(r"/,/ /(\w+)=(\d*)/g /\s+/g /^(a|b)*?,/ /[^,]*$/ /(?:)/g /(x)?(.)\2?/ /[a-c]{1,2}/gi /\b./gm /.*,/"),
    *forms(r"/(?=b)\w|\u20ac+/ /[\u00e0-\u00ff\d]+;?/g /^\s*(\S+)/ /a*a/"),
]
NAMES = ["a", "b", "c", "d", "e"]
KEYS = [*forms("0 1 2 3 5 40 -1 1.5 -0 4294967295 4294967296"), "'1'", "'a'", "'b'", "'caller'", "'prototype'", "TAG"]
OPERATORS = forms("+ + - * / % & | ^ << >> >>> < <= > >= == != === !== && ||")
VARIABLES = ["u", "v", "w", "x", "y", "z"]

# In these forms, a capital word in angle brackets is replaced by the method of Writer that has its name.
VALUES = [
    *["<NUMBER>"] * 8,
    *["<VARIABLE>"] * 24,
    *forms("<STRING> <STRING> null undefined true false this make(<SMALL>) make(<SMALL>) library.<NAME> missing"),
]
EXPRESSIONS = [
    *["cap(<EXPRESSION> <OPERATOR> <EXPRESSION>)", "(<NUMBER> <OPERATOR> <NUMBER>)"] * 2,
    *["(<VARIABLE> <OPERATOR> <NUMBER>)", "<PLACE>", "<PLACE>", "<CALL>", "<CALL>", "<FUNCTION>", "<OBJECT>"] * 2,
    *["(-(<EXPRESSION>))", "(+(<EXPRESSION>))", "(~<EXPRESSION>)", "(!<EXPRESSION>)", "(typeof <VALUE>)"],
    *["(<PLACE>++)", "(--<PLACE>)", "(<VARIABLE>--)", "(++<VARIABLE>)", "(<PLACE> = <EXPRESSION>)"],
    *["(<EXPRESSION> ? <EXPRESSION> : <EXPRESSION>)", "(<VALUE> instanceof <CALLEE>)", "(<KEY> in <OBJECT>)"],
    *["<VARIABLE>.length", "<STRING>[<KEY>]", "<BUILT_IN>", "<BUILT_IN>", "<TEXT>"],
]
OBJECTS = [
    *["({})", "({<NAME>: <EXPRESSION>})", "({a: <VALUE>, b: <EXPRESSION>})", "({a: <VALUE>, <NAME>: 1, <NAME>: 2})"],
    *["({b: 1, 0: <VALUE>, get <NAME>() { return <VALUE>; }, c: 2})", "({valueOf: <FUNCTION>})"],
    *["[]", "[<EXPRESSION>, <EXPRESSION>]", "[<VALUE>, , <VALUE>, , ]", "[3, 1, 2]", "make(<SMALL>)"],
    *["new Point(<VALUE>, <VALUE>)", "new Point3(<VALUE>)", "new Fields(<VALUE>)", "new <CALLEE>(<ARGUMENTS>)"],
    "Object.create(Object(<VARIABLE>))",
]
CALLS = [
    *["<CALLEE>(<ARGUMENTS>)"] * 4,
    *["<VARIABLE>.<NAME>(<ARGUMENTS>)", "<CALLEE>.call(<ARGUMENTS>)", "<CALLEE>.apply(<VALUE>, <LIST>)"],
    *["<CALLEE>.bind(<ARGUMENTS>)(<ARGUMENTS>)", "<CALLEE>.call.call(<CALLEE>, <VALUE>)"],
    *["callFromC(<CALLEE>, <VALUE>, <VALUE>)", "tryFromC(<CALLEE>, <VALUE>)", "newFromC(<CALLEE>, <VALUE>)"],
    *["getFromC(<VARIABLE>, <KEY>)", "putFromC(<VARIABLE>, <KEY>, <VALUE>)", "inThread(<FUNCTION>, <VALUE>)"],
    *["library.count(<VALUE>)", "library.wrap(<CALLEE>)(<ARGUMENTS>)", "library.wrapped(<ARGUMENTS>)"],
]
BUILT_INS = [
    *[f"<LIST>.{name}(<CALLEE>)" for name in ("forEach", "map", "filter", "some", "every")],
    *["Array.prototype.map.call(<LIST>, <FUNCTION>, <VALUE>)", "<LIST>.reduce(<CALLEE>, 0)"],
    *["<VARIABLE>.push(<ARGUMENTS>)", "<VARIABLE>.pop()", "<VARIABLE>.shift()", "<LIST>.indexOf(<VALUE>)"],
    *["Array.prototype.slice.call(<LIST>, <NUMBER>)", "Object.keys(<OBJECT>)", "cap(JSON.stringify(<OBJECT>))"],
    *["JSON.parse(JSON.stringify(<EXPRESSION>))", "Math.floor(<VALUE>)", "Math.abs(<VALUE>)"],
    *["Math.min(<ARGUMENTS>)", "Math.max(<ARGUMENTS>)", "Math.round(<VALUE>)", "parseInt(<VALUE>, 10)"],
]
TEXTS = [
    *["<WORDS>.split(<STRING>)", "<WORDS>.split(<PATTERN>)", "<WORDS>.split(',', <NUMBER>)", "<WORDS>.trim()"],
    *["<WORDS>.match(<PATTERN>)", "<PATTERN>.exec(<WORDS>)", "<PATTERN>.test(<WORDS>)", "<WORDS>.search(<PATTERN>)"],
    *["cap(<WORDS>.replace(<PATTERN>, '[$1$&]'))", "cap(<WORDS>.replace(<PATTERN>, <CALLEE>))"],
    *["<WORDS>.charCodeAt(<VALUE>)", "<WORDS>.charAt(<KEY>)", "<WORDS>.indexOf(<STRING>, <VALUE>)"],
    *["<WORDS>.slice(<VALUE>, <NUMBER>)", "<WORDS>.toUpperCase()", "<WORDS>.toLowerCase()", "(<NUMBER>).toString(16)"],
    "cap(<WORDS> + <VALUE> + <NUMBER>)",
]
STATEMENTS = [
    *["log(<EXPRESSION>);", "<VARIABLE> = <EXPRESSION>;", "<PLACE> = <EXPRESSION>;", "log(<CALL>);"] * 4,
    *["<VARIABLE> = <OBJECT>;", "<VARIABLE> = <FUNCTION>;", "log(<VARIABLE>);", "log(<TEXT>);"] * 2,
    *["<VARIABLE> -= <VALUE>;", "<PLACE> |= <VALUE>;", "log(delete <PLACE>);", "<VARIABLE>.length = <SMALL>;"],
    *["if (<EXPRESSION>) { <BLOCK> } else { <BLOCK> }", "<LOOP>", "<LOOP>"],
    "switch (<VALUE>) { case 0: <STATEMENT> case <VALUE>: <STATEMENT> break; default: <STATEMENT> }",
    *["try { <BLOCK> throw <VALUE>; } catch (<VARIABLE>) { <BLOCK> }", "try { <BLOCK> } finally { <STATEMENT> }"],
    *["change(<VARIABLE>, <SMALL>, '<NAME>');", "change(<VARIABLE>, <SMALL>, <KEY>);", "finalized(<OBJECT>);"],
    *["<VARIABLE> = finalized({a: <VALUE>});", "change(Point.prototype, <SMALL>, '<NAME>');"],
    *["log(defineProperty(<VARIABLE>, <KEY>, <VALUE>));", "Point3.call(<VARIABLE>, <VALUE>);"],
    *["log(cap(LONG + <WORDS>), LONG + <WORDS> === LONG + 'a');", "log(JSON.stringify([LONG, <NUMBER>]).slice(60));"],
    "for (var key in <VARIABLE>) { log(key); }",
]
# Each of these reaches a fast path that the forms above seldom meet with the right values.
AIMED = [
    *["(function (a, b) { log(a <OPERATOR> b, a * b, a / b, a % b, a < b, a++, --b, a, b); })(<NUMBER>, <NUMBER>);"]
    * 3,
    "(function (t, i) { t[i] = <NUMBER>; t[1] = <NUMBER>; log(t[i], t[1], t); })(make(10 + <SMALL> % 5), <KEY>);",
    "(function (t) { for (var i = 0; i < <SMALL>; i++) { t.push(i, <VALUE>); } log(t.length, t[9]); })(<LIST>);",
    "(function (t) { t.a = 1; log(t.push(<VALUE>), t.filter(function (x) { return x > 1; })); })([1, 2, 3]);",
    "(function (o, i) { while (i++ < <SMALL>) o = Object.create(o); log(o.a, o instanceof Point); })(<OBJECT>, 0);",
    "log(<OBJECT> instanceof change(function () {}, 1, Symbol.hasInstance));",
    "Array.prototype[1] = 'inherited'; try { log(<TEXT>, <BUILT_IN>); } finally { Array.prototype.length = 0; }",
    "log(new (function () { return make(<SMALL>); })(), {0: <VALUE>}, Math.max.apply(null, new Array(<SMALL>)));",
    "(function (a) { var MANY; last = function () { return a++ + last.length; }; log(last(), a); })(<NUMBER>);",
    "(function (f) { log(f(1), f(2)); })((function (a, b) { return function () { return a += b; }; })(<VALUE>, 2));",
    "Math.<NAME> = <VALUE>; Math.abs = <SMALL> ? Math.abs : Math.floor; log(Math.abs(-1.5), Math.<NAME>);",
]
# More variables than an instruction can name directly.
MANY = ", ".join([*(f"r{number}" for number in range(260)), "last"])
IN_FUNCTIONS = [
    *["return <EXPRESSION>;", "return <CALLEE>(<ARGUMENTS>);", "if (<VALUE>) { return <FUNCTION>; }"] * 2,
    *["this.<NAME> = <VALUE>; this.<NAME> = <EXPRESSION>;", "if (<VALUE>) { throw <EXPRESSION>; }"] * 2,
    *["log(arguments[<KEY>], arguments.length);", "arguments[0] = <VALUE>;", "<VARIABLE> = arguments;"],
    *["return <CALLEE>.apply(this, arguments);", "log(pause(<VALUE>));", "log(Duktape.Thread.yield(<VALUE>));"],
]
IN_SLOPPY_CODE = [
    "with (<OBJECT>) { <BLOCK> }",
    "with ({<VARIABLE>: <VALUE>}) { <BLOCK> }",
    "eval('var <VARIABLE> = 5');",
]


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.depth = 0
        self.loops = 0
        self.is_strict = False
        self.is_in_function = False

    def fill(self, *choices):
        self.depth += 1
        text = re.sub("<([A-Z_]+)>", lambda hole: getattr(self, hole[1].lower())(), self.random.choice(choices))
        self.depth -= 1
        return text

    def is_deep(self):
        return self.depth > self.random.randrange(3, 14)

    def number(self):
        return self.fill(*NUMBERS)

    def small(self):
        return str(self.random.randrange(24))

    def string(self):
        return self.fill(*STRINGS)

    def words(self):
        return self.fill("<STRING>", "<STRING>", "(<STRING> + <STRING>)", "String(cap(<VARIABLE> + ''))")

    def pattern(self):
        return self.fill(*PATTERNS, "library.pattern")

    def name(self):
        return self.fill(*NAMES)

    def key(self):
        return self.fill(*KEYS)

    def operator(self):
        return self.random.choice(OPERATORS)

    def variable(self):
        return self.fill(*VARIABLES)

    def value(self):
        return self.fill(*VALUES)

    def place(self):
        return self.fill("<VARIABLE>.<NAME>", "<VARIABLE>[<KEY>]", "library.<NAME>.<NAME>", "make(<SMALL>)[<KEY>]")

    def list(self):
        own = ["arguments"] if self.is_in_function else []
        return self.fill("<VARIABLE>", "[<VALUE>, , <VALUE>]", "[1, 2, 3]", "library.b", "make(<SMALL>)", *own)

    def callee(self):
        return self.fill("first", "second", "<VARIABLE>", "<FUNCTION>", "<FUNCTION>", "Point", "Error")

    def arguments(self):
        return ", ".join(self.expression() for _ in range(self.random.randrange(4)))

    def call(self):
        return self.fill(*CALLS)

    def built_in(self):
        return self.fill(*BUILT_INS)

    def text(self):
        return self.fill(*TEXTS)

    def object(self):
        return self.fill(*OBJECTS)

    def expression(self):
        return self.value() if self.is_deep() else self.fill(*EXPRESSIONS)

    def loop(self):
        self.loops += 1
        count = f"i{self.loops}"
        leave = self.fill("", "if (<VALUE>) { continue; }", "try { break; } finally { log(0); }")
        return self.fill(f"for (var {count} = 0; {count} < 3; {count}++) {{ <STATEMENT> {leave} <STATEMENT> }}")

    def statement(self):
        if self.is_deep():
            return self.fill("log(<VARIABLE>);", "<VARIABLE> = <VALUE>;")
        own = [*(IN_FUNCTIONS if self.is_in_function else []), *([] if self.is_strict else IN_SLOPPY_CODE)]
        text = self.fill(*STATEMENTS, *AIMED, *own)
        return f"try {{ {text} }} catch (error) {{ log(error); }}\n" if self.random.random() < 0.3 else f"{text}\n"

    def block(self):
        return "".join(self.statement() for _ in range(self.random.randrange(1, 4)))

    def function(self, name=None):
        outer = self.is_strict, self.is_in_function
        self.is_strict, self.is_in_function = self.is_strict or self.random.random() < 0.4, True
        own = self.random.sample(VARIABLES, self.random.randrange(5))
        split = self.random.randrange(4)
        start = "'use strict'; " * self.is_strict + "if (--fuel < 0) { return 1; } "
        start += "".join(f"var {each} = {self.value()}; " for each in own[split:])
        label = name or self.fill("", "", "", "<VARIABLE>")
        text = f"function {label}({', '.join(own[:split])}) {{ {start}{self.block()}}}"
        self.is_strict, self.is_in_function = outer
        return text if name else f"({text})"

    def step(self, form="<STATEMENT>"):
        return self.fill(f"fuel = 12; try {{ {form} }} catch (error) {{ log(error); }}\n")


START = """var fuel = 0, u = make(%d), v = 1, w = {a: 1, b: 2}, x = [1, 2], y = 'b', z = Point;
var LONG = 'A text that is too long to be put together on the C stack, so it is in the heap';
function Point(x, y) { this.a = x; this.b = y; if (x) { this.c = 0; } }
function Point3(x) { Point.call(this, x, 2); this.d = 3; this.e = x; }
function defineProperty(object, key, value) {
    return Object.defineProperty(object, key, {value: value, enumerable: true, configurable: true, writable: true});
}
function Fields(x) { defineProperty(this, 'a', x); defineProperty(this, 'c', []); this.b = 1; }
Point3.prototype = Object.create(Point.prototype);
"""


def program(seed, steps=50):
    """Even seeds keep their variables in a function, as a module does, and odd ones in the global object."""
    writer = Writer(seed)
    parts = [START % (seed % 24), writer.function("first"), "\n", writer.function("second"), "\n"]
    parts += [writer.step() for _ in range(steps)]
    text = "".join([*parts, *(writer.step(f"log({name});") for name in VARIABLES)])
    text = text.replace("MANY", MANY)
    return text if seed % 2 else f"(function () {{\n{text}}}).call({{}});\n"
