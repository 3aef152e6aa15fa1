"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

from ..formats import FORMATS

F = TypeVar("F", bound=Callable[..., Any])


def _constants(context: click.Context, parameter: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    constants: dict[str, str] = {}
    for pair in given:
        name, equals, value = (part.strip() for part in pair.partition("="))
        if not (name and equals and value):
            raise click.BadParameter(f"expected NAME=VALUE, not {pair!r}")
        if constants.setdefault(name, value) != value:
            raise click.BadParameter(f"{name} is given two values")
    return constants


def _seconds(context: click.Context, parameter: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value > 0:
        raise click.BadParameter("expected a positive number of seconds")
    return value


def stacked(*decorators: Callable[[F], F]) -> Callable[[F], F]:
    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


program = stacked(
    click.argument("files", nargs=-1, required=True, metavar="FILE...", type=click.Path(readable=False)),
    click.option(
        "-c", "--const", "constants", multiple=True, metavar="NAME=VALUE", callback=_constants, help="Set a constant."
    ),
    click.option("--allow-scripts", is_flag=True, help="Run the program's #script blocks."),
    click.option("-j", "--jobs", type=click.IntRange(1), metavar="N", help="Cores to ground on. Default: up to 4."),
)
time_limit = click.option(
    "--time-limit", type=float, metavar="SECONDS", callback=_seconds, help="Stop after this long."
)
printing = stacked(
    click.option("--json", "as_json", is_flag=True, help="Print one JSON object."),
    click.option("--competition", is_flag=True, help="Print s, o and v lines, and exit with 10, 20 or 30."),
    click.option("--violated", is_flag=True, help="List the soft clauses that each answer violates."),
)


def format_option(help: str) -> Callable[[F], F]:
    return click.option("--format", "format_name", type=click.Choice(list(FORMATS)), help=help)
