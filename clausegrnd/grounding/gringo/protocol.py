"""What passes between the printed program and the worker that grounds it. Importing this loads no clingo."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ...files.reading import Text
from ...language.scanning import Script

if TYPE_CHECKING:
    from .session import Session

# A line that can draw a message opens with a comment, such as %*u7*%: one of these letters, and the number of a site.
UNDEFINED, OVERFLOW, WEIGHTLESS, SILENT = "uows"

SCRIPT_CALL = "f"  # before the name of a script's function
CHECKED_CALL = "checked"  # its arguments are the site, the index of the operator in EXACT, and the operands


class Remark(NamedTuple):
    kind: str
    site: int
    detail: str = ""


class Reply(NamedTuple):
    facts: bytes
    undecided: list[str]
    remarks: list[Remark]


def start_session(scripts: Sequence[tuple[Text, Script]]) -> Session:
    from .session import Session

    return Session(scripts)


def function_names(session: Session) -> set[str]:
    return session.function_names


def ground_text(session: Session, facts: str, rules: str, scratch: str) -> Reply:
    return session.ground(facts, rules, scratch)
