"""What --help says."""

import argparse
import re

import pytest

from duk_pool import cli

[COMMANDS] = [action.choices for action in cli.new_parser()._actions if isinstance(action, argparse._SubParsersAction)]
MAIN_COMMANDS = ("run", "build", "tune", "profile", "stats", "fit", "replay", "report", "configure")


def flags_by_group(text):
    groups = re.findall(r"(?m)^(\S.*):\n((?:  .*\n)+)", text)
    flags = {title: re.findall(r"(?m)(?:^  |, )(--?\w[\w-]*)", body) for title, body in groups}
    return {title: names for title, names in flags.items() if names}


def test_help_shows_the_workflow(tool):
    assert "duk-pool tune app.js" in tool("--help").stdout


@pytest.mark.parametrize("command", MAIN_COMMANDS)
def test_a_command_has_an_example(command):
    assert f"example:\n  duk-pool {command} " in COMMANDS[command].format_help()


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_listed_and_explained(command):
    actions = [action for action in COMMANDS[command]._actions if action.option_strings]
    listed = {flag for flags in flags_by_group(COMMANDS[command].format_help()).values() for flag in flags}
    assert {flag for action in actions for flag in action.option_strings} - listed == set()
    assert [action.option_strings for action in actions if not action.help] == []


@pytest.mark.parametrize("command", ["build", "tune", "profile", "fit"])
def test_long_lists_of_flags_come_in_groups(tool, command):
    groups = flags_by_group(tool(command, "--help").stdout)
    assert len(groups) >= 3
    assert max(map(len, groups.values())) <= 10
