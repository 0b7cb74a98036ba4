"""Reading C's numbers and #define lines."""

import pytest

from duk_pool.formats.defines import c_number, settings_in


@pytest.mark.parametrize("text", ["128", "128U", "128UL", "0x80", "0X80ul", "0200", "(128)", " ( 128L ) "])
def test_each_spelling_of_a_number(text):
    assert c_number(text) == 128


@pytest.mark.parametrize("text", ["", "64 * 2", "(64) + (64)", "SIZE", "0x", "089", "1.5", True, None])
def test_anything_else_is_no_number(text):
    assert c_number(text) is None


def test_comments_hide_a_definition_and_are_no_part_of_a_value():
    settings = settings_in("/*\n#define DUK_USE_A 1\n*/\n  #  define DUK_USE_B 0x80 /* chains */\n")
    assert list(settings) == ["DUK_USE_B"]
    assert c_number(settings["DUK_USE_B"]) == 128
