"""The runtime of a built folder, under a board that each test sets up."""

import subprocess
from pathlib import Path

import pytest

import builds
import folder_builds
from duk_pool.harness import targets

DAY = 86400000


@pytest.fixture(scope="module")
def program(shared_run, tmp_path_factory):
    place = tmp_path_factory.mktemp("runtime")
    flags = ["--loaded=empty.js", "--memory=100K", "--option-file=watchdog", "--target=host", "--output-directory=js"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CC", str(builds.ROOT / "test/support/quick_cc"))
        folder = shared_run("build", "main.js", *flags, files={"main.js": "", "empty.js": ""}).folder / "js"
    main = Path(__file__).parent / "programs/text_board.c"
    return folder_builds.firmware(folder, main, target=targets.host(), place=place)


@pytest.fixture
def run(program):
    def lines(text, **fields):
        words = [f"{name}={value}" for name, value in fields.items()]
        return subprocess.run([program, text, *words], capture_output=True, check=True).stdout.decode().splitlines()

    return lines


def test_print_and_console_show_every_value(run):
    script = "var o = {}; o.o = o; print('a', 1, [2]); console.warn({ pin: 4 }, o, new Error('x'), '\\ud83d\\ude00!');"
    assert run(script) == ["a 1 2", "{ pin: 4 } <ref *1> { o: [Circular *1] } Error: x \U0001f600!"]


def test_jobs_run_in_order_before_the_next_timer(run):
    script = """function job(name) { queueMicrotask(function () { print(name); if (name === 'a') job('c'); }); }
        setTimeout(function () { print(1); job('d'); }, 5); setTimeout(print, 5, 2); job('a'); job('b');"""
    assert run(script) == ["a", "b", "c", "1", "d", "2"]


@pytest.mark.parametrize("board", [{}, {"start": 2**32 - 150}, {"start": 2**31 - 150}, {"no_clock": 1}], ids=str)
def test_timers_keep_their_order_and_time_when_the_counter_wraps(run, board):
    script = f"""function at(name) {{ print(name, performance.now(), Date.now()); }}
        setTimeout(at, 30 * {DAY}, 'month'); clearTimeout(setTimeout(at, 10, 'never')); clearTimeout(0);
        var turns = 0, id = setInterval(function () {{ at('tick'); if (++turns === 2) clearInterval(id); }}, 100);
        setTimeout(at, 200, 'after'); setTimeout(at, -5, 'soon');
        setTimeout(function () {{ setTimeout(at, 40 * {DAY}, 'later'); }}, 40 * {DAY});"""
    times = [("soon", 1), ("tick", 100), ("tick", 200), ("after", 200), ("month", 30 * DAY), ("later", 80 * DAY)]
    assert run(script, **board) == [f"{name} {time} {time}" for name, time in times]


def test_a_late_poll_keeps_an_interval_s_rhythm_without_a_burst(run):
    assert run("setInterval(function () { print(Date.now()); }, 100);", late=250, polls=5) == ["350", "650", "950"]


def test_a_slow_interval_does_not_keep_the_board_in_poll(run):
    assert 1 <= len(run("setInterval(print, 1, 'x');", reading_takes=5, polls=3)) <= 2


def test_a_pending_callback_survives_collections_and_is_released_afterwards(run):
    script = """(function () { var held = { n: 7 }; held.self = held;
        Duktape.fin(held, function () { print('freed'); });
        setTimeout(function (more) { print(held.n + more.n); }, 10, { n: 1 }); })();
        usedBytes(); setTimeout(function () { usedBytes(); usedBytes(); print('end'); }, 20);"""
    assert run(script) == ["8", "freed", "end"]


def test_an_error_goes_to_the_board_and_other_timers_go_on(run):
    script = """setTimeout(function () {
        null.x; }, 1); setTimeout(function () { throw 4; }, 2); setTimeout(print, 3, 'on');"""
    assert run(script) == ["[x.js|2|TypeError: cannot read property 'x' of null]", "[|0|4]", "on"]
    assert run(script, no_handler=1) == ["x.js:2: TypeError: cannot read property 'x' of null", "4", "on"]
    assert run("\nvar = 1")[0].startswith("[x.js|2|SyntaxError")
    assert run("throw { toString: function () { throw new Error('worse'); } }") == ["[|0|worse]"]
    assert "no script is named other.js" in run("", unknown_script=1)[0]


def test_running_out_of_memory_reads_as_that(run):
    script = "var all; setTimeout(function () { for (;;) all = { next: all }; }, 1); setTimeout(print, 2, 'on');"
    assert "out of memory" in run(script)[0]


def test_the_watchdog_ends_a_loop_even_if_it_catches_the_error(run):
    script = """setTimeout(function () { for (;;) { try { for (;;) {} } catch (e) {} } }, 1);
        setTimeout(function () { for (var i = 0; i < 3000; i++) {} print('on'); }, 2);"""
    assert run(script, watchdog=50, reading_takes=1) == ["[x.js|1|RangeError: execution timeout]", "on"]


def test_random_numbers_follow_the_seed_or_else_the_time(run):
    boards = [{"seed": 1}, {"seed": 2}, {"date": 1767225600}, {"date": 1767225601}, {"start": 5}, {"start": 6}]
    draws = [run("print(Math.random())", **board)[0] for board in boards]
    assert len(set(draws)) == len(boards)
    assert run("print(Math.random())", seed=1, date=5) == draws[:1]


def test_a_board_can_give_the_time_of_day(run):
    assert run("print(new Date().toISOString(), performance.now())", date=86400) == ["1970-01-02T00:00:00.000Z 0"]


def test_the_firmware_reads_the_heap_s_use_and_a_new_heap_starts_clean(run):
    script = "setInterval(print, 10, 'tick'); try { (function (all) { for (;;) all = [all]; })(); } catch (e) {}"
    *ticks, usage = run(script, usage=1, polls=3, restarts=1)
    region, used, peak, failed_calls = map(int, usage.split())
    assert ticks == ["tick", "tick"]
    assert (region, used) == (100 << 10, 0)
    assert 0.9 * region < peak < region
    assert failed_calls > 0


def test_the_default_heap_is_a_fatal_error_that_says_why(program):
    done = subprocess.run([program, "", "default_heap=1"], capture_output=True, text=True, check=False)
    assert done.returncode == -6
    assert "with pointer compression, the heap must be that of duk_pool_start()" in done.stderr
