"""For the commands that take either a program or a formula file."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import TYPE_CHECKING

from ..errors import Error, Location
from ..files.reading import Text, read_text, with_streams_read
from ..grounding import ground_program
from ..language.program import Program
from ..runtime.watch import Watch
from .recognition import read_formula, recognise

if TYPE_CHECKING:
    from ..model.formula import Formula


def load_problem(program: Program, watch: Watch) -> Formula:
    """Ground the program, unless it is one file that holds a formula already."""
    watch.activity = "reading"
    first, *others = inputs = with_streams_read(program.inputs)
    if not others and (isinstance(first, Text) or os.path.isfile(first)):
        text = first if isinstance(first, Text) else read_text(first)
        if recognise(text):
            if program.constants:
                raise Error("this file is ground already, so -c cannot change it", Location(text.name))
            return read_formula(text)[0]
    return ground_program(replace(program, inputs=inputs), watch)
