"""Generates gateway scripts of the usual shapes, sizes them with their longest inputs, and gives them other inputs."""

import contextlib
import dataclasses
import random

import reference_runs
from builds import ROOT
from duk_pool import processes
from duk_pool.commands.tune import size_goal
from duk_pool.harness.runner import RunOptions
from duk_pool.sizing.size import find_size
from duk_pool.sizing.table_search import FOR_FOLDER, FOR_HEADER

BOARD = ROOT / "test/sizing/gateways/board.c"
MONTH_SECONDS = 30 * 86400
# The board takes the thousands of its seed as the number of one of these.
DISTRIBUTIONS = dict(enumerate(("0%", "50%", "90%", "95%", "99%", "two lengths", "quiet and busy"), 1))

# Each shape defines take(), which gets one input, and report(), which a slower timer calls.
_QUEUE = """var queue = [], seq = 0;
function take(text) { if (queue.length >= {count}) queue.shift(); queue.push({record}); }
function report() { if (queue.length) send(JSON.stringify(queue.splice(0, {few}))); }"""
_LAST_VALUE = """var latest = {}, seq = 0;
function take(text) { latest['topic/' + readKey({count})] = {record}; }
function report() { send(JSON.stringify(latest['topic/' + readKey({count})] || null)); }"""
_WINDOW = """var recent = [], seq = 0;
function take(text) { recent.push({record}); if (recent.length > {count}) recent.shift(); }
function report() { send(JSON.stringify(recent.slice(-{few}))); }"""
_BATCH = """var batch = [], size = 0;
function take(text) {
  batch.push(text); size += text.length;
  if ({is_full}) { send({joined}); batch = []; size = 0; }
}
function report() { send('waiting: ' + batch.length); }
function concat(parts) {
  var all = new Uint8Array(size), at = 0;
  parts.forEach(function (part) { all.set(part, at); at += part.length; });
  return all;
}"""
_LOG = """var log = '', last = [];
function take(text) {
  last.push(text); if (last.length > {few}) last.shift();
  log += Date.now() + ' ' + text + '\\n';
  if (log.length > {bytes}) { send('BEGIN\\n' + log + 'END'); log = ''; }
}
function report() { send('last: ' + last.join('|')); }"""
_CACHE = """var cache = {}, order = [], seq = 0;
function take(text) {
  var key = 'k' + readKey(3 * {count});
  if (key in cache) order.splice(order.indexOf(key), 1); else cache[key] = {record};
  order.push(key);
  if (order.length > {count}) delete cache[order.shift()];
}
function report() { send(order.join()); }"""
_SHAPES = {"queue": _QUEUE, "last": _LAST_VALUE, "window": _WINDOW, "batch": _BATCH, "log": _LOG, "cache": _CACHE}
_TIMERS = """
setInterval(function () { for (var n = {burst}; n > 0; n--) take({input}); }, {period});
setInterval(report, {report_period});
"""
# The tool can only pad a text whose length is hidden in a large number.
_TEXTS = ("readText({})",) * 3 + (
    "JSON.parse(readJson({})).text",
    "(readKey(1e6) + FILL).slice(0, readLength({}) - 1e6)",
)
_RECORDS = ("text", "{ id: seq++, body: text }", "[Date.now(), text]", "'#' + seq++ + ' ' + text")


def generated(seed):
    """The name and the text of a script. Seeds take the shapes in turn."""
    chance, shape = random.Random(seed), list(_SHAPES)[seed % len(_SHAPES)]
    length = round(24 * 64 ** chance.random())
    count = max(3, min(60, chance.randrange(2000, 12000) // (length + 40)))
    burst = chance.choice((1, 1, 3, 6))
    is_binary = shape == "batch" and chance.random() < 0.4
    source = "readBytes({})" if is_binary else chance.choice(_TEXTS)
    period = burst * chance.randrange(240, 600) * 1000
    most_bytes = max(3 * length, chance.randrange(1000, 4000))
    fields = {
        "count": count,
        "few": chance.randint(2, max(2, count // 3)),
        "bytes": most_bytes,
        "record": chance.choice(_RECORDS),
        "is_full": chance.choice((f"batch.length >= {count}", f"size > {most_bytes}")),
        "joined": "concat(batch)" if is_binary else chance.choice(("batch.join('\\n')", "JSON.stringify(batch)")),
        "burst": f"readCount({burst})" if burst > 1 else 1,
        "input": source.format(length),
        "period": period,
        "report_period": chance.randrange(3 * period, 24 * period, 1000),
    }
    text = (f"var FILL = '{'x' * length}';\n" if "FILL" in source else "") + _SHAPES[shape] + _TIMERS
    for name, value in fields.items():
        text = text.replace(f"{{{name}}}", str(value))
    return f"{shape}{seed}.js", text


class Gateways:
    """Scripts that share one compiled engine. Each is sized by itself, as the command would with no flags."""

    def __init__(self, command, arguments, engines, programs):
        context, self._project = reference_runs.parsed(command, *arguments)
        self._goal = size_goal(context, self._project, FOR_HEADER if command == "tune" else FOR_FOLDER)
        self._engines, self.programs = engines, programs

    def size_of(self, found):
        return processes.on_worker(lambda: find_size(self._project, [found], self._engines, self._goal))

    def failures(self, found, heap, seed):
        """Runs the script for a month under each distribution, and describes the runs that did not last."""
        month = dataclasses.replace(found.program, run_for_seconds=MONTH_SECONDS, is_short=False)

        def run(number):
            elsewhere = dataclasses.replace(heap, seed=1000 * number + seed % 1000, offset=4 * (seed + number))
            return self._engines.search.run(month, elsewhere, RunOptions(600))

        runs = dict(zip(DISTRIBUTIONS.values(), processes.in_parallel(run, DISTRIBUTIONS)))
        ends = {name: (run.outcome, run.figures["end_seconds"]) for name, run in runs.items()}
        return [
            f"{name}: {outcome} after {seconds} s"
            for name, (outcome, seconds) in ends.items()
            if outcome != "finished" or seconds < 0.99 * MONTH_SECONDS
        ]


@contextlib.contextmanager
def gateways(paths, command="build", flags=()):
    arguments = [*paths, f"--native={BOARD}", "--target=wasm32", *flags]
    with reference_runs.engines_of(command, *arguments) as (engines, programs):
        yield Gateways(command, arguments, engines, programs)
