"""Turns the labels of loops and switches into plain jumps, which need no block from the heap."""

from __future__ import annotations

from .heap import Code, Instruction, Opcode

_JUMP_BIAS = 1 << 23


def _jump(old: Instruction, at: int, target: int) -> Instruction:
    return old._replace(word=Opcode.JUMP | (target - at - 1 + _JUMP_BIAS) << 8)


def _without_labels(steps: list[Instruction]) -> list[Instruction]:
    """Two jumps follow each LABEL: the ways of `break` and of `continue`.

    A function keeps all its labels if one of those may leave a `try` or `with`, which the engine must then end.
    """
    labels: dict[int, int] = {}
    latest_try = -1
    result = []
    for at, step in enumerate(steps):
        replacement = step
        if step.opcode == Opcode.TRY:
            latest_try = at
        elif step.opcode == Opcode.LABEL:
            labels[step.bc] = at
            replacement = _jump(step, at, at + 3)
        elif step.opcode == Opcode.END_LABEL:
            replacement = step._replace(word=Opcode.NOTHING)
        elif step.opcode in (Opcode.BREAK, Opcode.CONTINUE):
            if latest_try > labels[step.bc]:
                return steps
            replacement = _jump(step, at, labels[step.bc] + (1 if step.opcode == Opcode.BREAK else 2))
        result.append(replacement)
    return result


def _final_target(steps: list[Instruction], at: int) -> int:
    seen = set()
    while steps[at].opcode in (Opcode.JUMP, Opcode.NOTHING) and at not in seen:
        seen.add(at)
        at += 1 if steps[at].opcode == Opcode.NOTHING else 1 + (steps[at].word >> 8) - _JUMP_BIAS
    return at


def simplify_jumps(code: Code) -> None:
    """Also lets a jump to a jump go straight to the end. Each instruction keeps its place, and so its line."""
    steps = _without_labels(code.instructions)
    code.instructions = [
        _jump(step, at, _final_target(steps, at)) if step.opcode == Opcode.JUMP else step
        for at, step in enumerate(steps)
    ]
