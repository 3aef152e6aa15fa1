"""What follows when an operation fails for an instance."""

from __future__ import annotations

from collections.abc import Sequence

from ...language.arithmetic import overflow_error
from ...language.trees import Term
from ...model.rows import Ints, ints
from ..workspace import Workspace
from .evaluation import Failure, Frame, evaluate_all


def report(failure: Failure, workspace: Workspace) -> None:
    if failure.overflows:
        raise overflow_error(failure.span, workspace.rules.sources) from None
    workspace.note_undefined(failure.span, failure.operands)


def defined_rows(terms: Sequence[Term], frame: Frame, workspace: Workspace) -> tuple[Frame, list[Ints]]:
    """The instances in which all the terms have values, and those values."""
    while frame.size:
        try:
            return frame, evaluate_all(terms, frame, workspace.values)
        except Failure as failure:
            report(failure, workspace)
            frame = frame.where(~failure.rows)
    return frame, [ints()] * len(terms)
