"""Declares tools/c/replay/replay.c, which holds the real allocator, to ctypes."""

from __future__ import annotations

import ctypes
import functools
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint, c_void_p

from ..formats.log_library import EVENTS
from ..formats.table import Machine
from ..libraries import Library, Prototypes, counters


class PoolConfig(ctypes.Structure):
    _fields_ = (("size", c_uint), ("a", c_uint), ("b", c_uint))


class RowUse(ctypes.Structure):
    _fields_ = counters("count used peak_used requests misses waste_bytes")


class UseSample(ctypes.Structure):
    _fields_ = counters("event live_bytes waste_bytes")


class Block(ctypes.Structure):
    _fields_ = (("ptr", c_void_p), ("size", c_size_t), ("row", c_int), ("is_free", c_int))


Visitor = ctypes.CFUNCTYPE(None, c_void_p, POINTER(Block))

_REPLAY_FUNCTIONS: Prototypes = {
    "replay_open": (c_void_p, c_void_p, c_int, c_size_t, c_size_t),
    "replay_close": (None, c_void_p),
    "replay_add_refusals": (None, c_void_p, c_void_p, c_size_t),
    "replay_run": (c_size_t, c_void_p, *EVENTS),
    "replay_arena_need": (c_size_t, c_void_p, *EVENTS, c_size_t, POINTER(c_size_t)),
    "replay_watch": (c_size_t, c_void_p, *EVENTS, c_void_p, c_void_p, c_void_p, c_size_t),
    "replay_refusal": (c_char_p, c_void_p, c_int, c_size_t),
    "duk_alloc_pool_largest_free": (c_size_t, c_void_p),
    "duk_alloc_pool_walk": (c_char_p, c_void_p, Visitor, c_void_p),
}


def library(machine: Machine) -> Library:
    switches = {"BY_ADDRESS": machine.by_address, "CACHE": machine.cache, "BOUNDED_CACHE": machine.bounded_cache}
    flags = [f"-DDUK_ALLOC_POOL_{name}" for name, is_on in switches.items() if is_on]
    return Library(["replay.c"], [f"-DDUK_ALLOC_POOL_ALIGN={machine.align}", *flags], _REPLAY_FUNCTIONS)


@functools.cache
def load(machine: Machine) -> ctypes.CDLL:
    return library(machine).load()
