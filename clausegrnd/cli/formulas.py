"""The commands that write formulas."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import click

from ..formats import FORMATS, choose_format
from ..reading import STANDARD_STREAM
from ..watch import Watch
from ..writing import refuse_overwriting, write_file
from . import options
from .running import alarm, progress, watching

if TYPE_CHECKING:
    from ..formula import Formula


@click.command()
@options.program
@options.format_option("Default: by the suffix of OUT, else wcnf with an objective and cnf without.")
@click.option("-o", "--output", metavar="OUT", default=STANDARD_STREAM, help="Write here, packed if .gz, .xz or .bz2.")
@options.time_limit
def ground(
    files: tuple[str, ...],
    constants: dict[str, str],
    allow_scripts: bool,
    jobs: int | None,
    format_name: str | None,
    output: str,
    time_limit: float | None,
) -> None:
    """Ground a clause program into a file for a solver.

    A FILE is a path, the name of a shipped encoding, or - for standard input.
    """
    from ..grounding import ground_program

    refuse_overwriting(output, files)
    with watching(time_limit) as watch:
        with alarm(watch):
            formula = ground_program(files, constants, allow_scripts, watch, jobs)
        _write(formula, format_name, output, watch)


def _write(formula: Formula, format_name: str | None, output: str, watch: Watch) -> None:
    writer = FORMATS[choose_format(formula, format_name, output)].writer
    watch.activity = "writing"
    with alarm(watch):
        chunks = writer.chunks(writer.lower(formula))
    progress.clear()
    # What has gone to standard output cannot be taken back, so the time limit no longer applies there.
    write_file(output, chunks if output == STANDARD_STREAM else _watched(chunks, watch), formula.inputs)


def _watched(chunks: Iterator[bytes], watch: Watch) -> Iterator[bytes]:
    for chunk in chunks:
        watch.tick()
        yield chunk
