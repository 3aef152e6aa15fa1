"""The commands that print answers."""

from __future__ import annotations

import contextlib

import click

from ..errors import LimitError
from ..language.program import Program
from ..lowering.choices import Choices
from ..runtime.alarm import alarm
from . import options
from .printing import choose_printer
from .process import tell, watching


@click.command()
@options.program
@click.option("-n", "count", type=click.IntRange(0), default=1, metavar="N", help="Find N answers; 0 for all.")
@click.option("--solver", "solver_name", metavar="NAME", help="One of those that `clausegrnd solvers` lists.")
@click.option("--solver-cmd", metavar="'CMD {}'", help="Any solver that prints competition output; {} is the file.")
@options.format_option("The format that an external solver is given.")
@options.choices
@options.limits
@options.printing
def solve(
    program: Program,
    count: int,
    solver_name: str | None,
    solver_cmd: str | None,
    format_name: str | None,
    choices: Choices,
    time_limit: float | None,
    as_json: bool,
    competition: bool,
    violated: bool,
) -> None:
    """Solve a clause program or a formula file, and print checked answers.

    With an objective, the answers are optimal. At the time limit or Ctrl-C, the best so far is printed.
    """
    from ..formats.loading import load_problem
    from ..solvers.catalogue import chosen_solver

    if solver_name is not None and solver_cmd is not None:
        raise click.UsageError("give --solver or --solver-cmd, not both")
    printer = choose_printer(as_json, competition, violated)
    solver = chosen_solver(solver_name, solver_cmd)
    with watching(time_limit) as watch:
        try:
            with alarm(watch):
                formula = load_problem(program, watch)
        except (LimitError, KeyboardInterrupt):
            printer.nothing_known()
            raise

        from ..solvers.supervisor import Supervisor
        from ..solvers.task import Request

        search = Supervisor(formula, solver, Request(count, format_name, choices), watch)
        interrupted = False
        try:
            with contextlib.closing(search.run()) as answers:
                for answer in answers:
                    printer.answer(answer)
        except KeyboardInterrupt:
            interrupted = True
    result = search.result([])
    for answer in result.answers:
        printer.answer(answer)
    status = printer.finish(result)
    if interrupted:
        raise KeyboardInterrupt
    if result.limit_reached:
        tell(f"clausegrnd: {watch.expired().cause if watch.remaining() <= 0 else 'the solver stopped before the end'}")
    raise click.exceptions.Exit(status)


@click.command()
@click.argument("formula_file", metavar="FORMULA", type=click.Path(readable=False))
@click.argument("solver_output", type=click.Path(readable=False))
@options.printing
def decode(formula_file: str, solver_output: str, as_json: bool, competition: bool, violated: bool) -> None:
    """Check a solver's output against the FORMULA that it solved, and print it with names."""
    from .. import api

    printer = choose_printer(as_json, competition, violated)
    result = api.decode(formula_file, solver_output)
    for answer in result.answers:
        printer.answer(answer)
    raise click.exceptions.Exit(printer.finish(result))
