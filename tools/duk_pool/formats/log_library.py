"""Declares the log reader of tools/c/replay to ctypes."""

from __future__ import annotations

import ctypes
import functools
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint32, c_void_p

from ..libraries import Library, Prototypes, counters


class LogLimits(ctypes.Structure):
    _fields_ = counters("line_bytes block_bytes events")


class Refusal(ctypes.Structure):
    _fields_ = (*counters("size"), *((name, c_uint32) for name in ("event", "block", "line", "is_unserved")))


class LogSummary(ctypes.Structure):
    _fields_ = (
        ("events", c_void_p),
        ("event_lines", POINTER(c_uint32)),
        ("refusals", POINTER(Refusal)),
        *counters("event_count refusal_count block_count line pointer calls failed_calls skipped_lines repairs"),
        *counters("allocs reallocs live_bytes peak_bytes peak_event distinct_sizes"),
    )


EVENTS = (c_void_p, c_size_t)
_LOG_FUNCTIONS: Prototypes = {
    "log_open": (c_void_p, POINTER(LogLimits), c_int),
    "log_feed": (c_int, c_void_p, c_char_p, c_size_t),
    "log_finish": (c_int, c_void_p),
    "log_summary_of": (POINTER(LogSummary), c_void_p),
    "log_copy_sizes": (None, c_void_p, c_void_p),
    "log_close": (None, c_void_p),
    "demand_live_sizes": (None, *EVENTS, c_void_p),
    "demand_first_plateau": (c_size_t, *EVENTS, c_void_p, c_size_t),
    "demand_class_peaks": (None, *EVENTS, c_void_p, c_void_p, c_size_t, c_size_t, c_void_p, c_void_p),
    "unserved_mark": (None, *EVENTS, c_void_p, c_void_p, c_size_t),
}
LIBRARY = Library(["log_reader.c", "log_line.c", "number_map.c", "demand.c", "unserved.c"], [], _LOG_FUNCTIONS)
load = functools.cache(LIBRARY.load)
