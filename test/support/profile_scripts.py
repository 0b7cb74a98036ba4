"""Scripts whose profile is known by construction. A line that matters ends in a comment that names it."""


def line_of(script, mark):
    [number] = [number for number, line in enumerate(script.split("\n"), 1) if line.endswith(f"// {mark}")]
    return number


# Each has a line `largest`, which holds this many bytes of data at the peak, mostly of this kind.
HOLDERS = {
    "buffers": (
        40 * 2000,
        "buffers",
        """var small = new Uint8Array(9000), kept = [];
for (var i = 0; i < 40; i++) { kept.push(new Uint8Array(2000)); } // largest
for (i = 0; i < 2000; i++) { small[i] = i; }""",
    ),
    "strings": (
        60 * 1000,
        "strings",
        """var pad = new Array(998).join('x'), kept = [];
for (var i = 100; i < 160; i++) { kept.push(pad + i); } // largest
for (i = 0; i < 2000; i++) {}""",
    ),
    "passing": (
        30 * 1500,
        "buffers",
        """var kept = new Uint8Array(10000);
function work() {
    for (var parts = []; parts.length < 30;) { parts.push(new Uint8Array(1500)); } // largest
    return function () { return parts; };
}
work();
print('done');""",
    ),
    "between_two_requests": (
        20000,
        "buffers",
        """function work() {
    Uint8Array.allocPlain(20000)[0] = 1; // largest
}
work();""",
    ),
    "beside_garbage": (
        12000,
        "buffers",
        """var kept = new Uint8Array(12000); // largest
function litter() {
    var cycle = { bytes: new Uint8Array(2000) }; cycle.self = cycle; // garbage
    return new Uint8Array(3000).length; // counted
}
for (var i = 0; i < 300; i++) { litter(); }
var late = new Uint8Array(8000);""",
    ),
    "coroutine": (
        9000,
        "buffers",
        """var task = new Duktape.Thread(function () {
    var own = new Uint8Array(9000); // largest
    for (;;) { try { Duktape.Thread.yield(own.length); throw new Error('caught'); } catch (error) {} }
});
function step() { return Duktape.Thread.resume(task); }
for (var i = 0; i < 50; i++) { step(); }""",
    ),
    "evaluated": (
        15000,
        "buffers",
        """var kept;
eval('\\n\\n\\nkept = new Uint8Array(15000)'); // largest""",
    ),
    "finalized": (
        30000,
        "buffers",
        """var rescued;
function rescue(object) { rescued = object; }
function litter(size) {
    var cycle = { bytes: new Uint8Array(size) }; // largest
    cycle.self = cycle.bound = rescue.bind(new Proxy(cycle, {}), size);
    Duktape.fin(cycle, rescue);
}
litter(30000); Duktape.gc(); Duktape.gc();
var more = new Uint8Array(5000);""",
    ),
}

# Each has a line `leak`, which keeps this many more bytes of data each virtual hour, under this path.
LEAKS = {
    "global": (
        3600 * 1000,
        r"global\.seen\.id\d+",
        """var seen = {}, n = 0;
var timer = setInterval(function () {
    seen['id' + n++] = Uint8Array.allocPlain(1000); // leak
    if (n === 100) { clearInterval(timer); }
}, 1000);""",
    ),
    "built_in": (
        7200 * 8,
        r"\(Math\)\.history",
        """Math.history = []; // copy
setInterval(function () {
    Math.history.push(1); // leak
}, 500);""",
    ),
    "closure": (
        7200 * 8,
        r"global\.record\.\(closure\)\.history",
        """var record = (function () {
    var history = [];
    return function (value) { history.push(value); }; // leak
})();
setInterval(function () { record(1); }, 500);""",
    ),
    "listeners": (
        None,
        r"global\.bus\.listeners\[\d+\]",
        """var bus = { listeners: [] };
function poll() {
    bus.listeners.push(function () {}); // leak
}
setInterval(poll, 1000);""",
    ),
    "twenty_bytes_a_second": (
        3600 * 20,
        r"global\.log",
        """var table = [], log = '';
while (table.length < 1000) { table.push({}); }
setInterval(function () { log += 'twenty bytes of text'; }, 1000); // leak""",
    ),
    "rare": (
        None,
        r"global\.faults\[\d+\]",
        """var faults = [], n = 0;
setInterval(function () { JSON.stringify({ n: n++ }); }, 50);
setInterval(function () { try { throw new Error('late'); } catch (e) { faults.push(e); } }, 5000); // leak""",
    ),
    "timers": (
        None,
        r"\(timer\)",
        """function idle() {}
function arm() { setTimeout(idle.bind(null), 1e9); } // leak
setInterval(arm, 1000);""",
    ),
    "plain_loop": (
        None,
        r"global\.newest(\.older)+\.\(\.\.\.\)(\.older)+",
        """var newest = null;
function handle(i) {
    var text = JSON.stringify({ i: i });
    newest = { older: newest, length: text.length }; // leak
}
for (var i = 0; i < 400; i++) { handle(i); }
print('done');""",
    ),
}

# Holds one value by each kind of reference, drops a cycle of the same, and has its peak after a collection.
EVERY_REFERENCE = """function all(n) {
    var scoped = { n: 'scoped ' + n }, made = {};
    var task = new Duktape.Thread(function (own) { try { Duktape.Thread.yield(); } finally { print(own); } });
    Duktape.Thread.resume(task, { n: 'local ' + n });
    with ({ n: 'with ' + n }) { made.within = function () { return n; }; }
    try { throw new Error('thrown ' + n); } catch (error) { made.caught = function () { return error; }; }
    Object.defineProperty(made, 'key ' + n, { get: function () { return scoped; }, set: function () {} });
    made[Symbol('symbol ' + n)] = Object.create({ n: 'inherited ' + n });
    made.rest = [
        made, task, arguments, new RegExp('pattern ' + n), new Proxy({ n: [] }, { get: function () {} }),
        function () {}.bind({ n: [] }, 'bound ' + n), new Function('return function () { return "' + n + '!"; }')
    ];
    return made;
}
var kept = all(1);
(function () { all(2); })();
Duktape.gc();
var last = Uint8Array.allocPlain(40000);"""

# Two lines fill one table, which belongs to whichever made it grow last.
SHARED_LEAK = """var log = [];
setInterval(function () { log.push(1); }, 1000);
setInterval(function () { log.push(2); }, 1300);"""

_LRU = """var cache = {}, order = [], seed = 1;
function look() {
    var key = 'key' + (seed = seed * 16807 % 2147483647) % 500, at = order.indexOf(key);
    if (at >= 0) { order.splice(at, 1); } else { cache[key] = new Array(seed % 40).join('x') + key; }
    order.push(key);
    if (order.length > 30) { delete cache[order.shift()]; }
}
"""
_RING = "var ring = [], n = 0;\nfunction put() { ring[n % 200] = { n: n, text: 'entry ' + n++ }; }\n"
_TABLE = "var table = [], sum = 0;\nwhile (table.length < 500) { table.push({ x: 1 }); }\n"

MODULES = {"table": f"{_TABLE}module.exports = table;"}
BOUNDED = {
    "ring": f"{_RING}setInterval(put, 1000);",
    "ring_in_a_loop": f"{_RING}while (n < 600) {{ put(); }}",
    "lru": f"{_LRU}setInterval(look, 1000);",
    "lru_in_a_loop": f"{_LRU}for (var i = 0; i < 500; i++) {{ look(); }}",
    "start_up": f"{_TABLE}setInterval(function () {{ sum++; }}, 1000);",
    "start_up_then_one_callback": f"{_TABLE}setTimeout(function () {{ print(sum); }}, 1000);",
    "start_up_then_arithmetic": f"{_TABLE}for (var i = 0; i < 1000; i++) {{ sum += table[i % 500].x; }}\nprint(sum);",
    "start_up_in_a_module": "print(require('./table').length);",
    "one_large_value": """var settings = JSON.parse('[' + new Array(400).join('{"a":1},') + '1]');""",
    "full_late": "var cache = {}, n = 0;\nsetInterval(function () { cache['k' + n++ % 800] = 1; }, 1000);",
    "ever_fewer_misses": "var memo = {};\nsetInterval(function () { memo[Math.random() * 200 | 0] = [1]; }, 1000);",
    "batches": "var batch = [];\nsetInterval(function () { if (batch.push({}) === 340) { batch = []; } }, 1000);",
}
