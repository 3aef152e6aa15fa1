"""`#script (python)`: functions that terms call as `@name(...)`."""

from __future__ import annotations

import traceback
from collections.abc import Callable
from typing import Any

from clingo import Symbol

from ..errors import Error, Location
from .sources import Source, Sources


class Functions:
    """The context for clingo's grounder: each attribute is a function."""

    def __init__(self, sources: Sources, allow_scripts: bool) -> None:
        namespace: dict[str, Any] = {"__name__": "script"}
        for source in sources.all:
            for script in source.scanned.scripts:
                location = source.text.at(script.start, script.start + len("#script"))
                if not allow_scripts:
                    raise Error("#script runs code, which is off", location, "if you trust it, give --allow-scripts")
                if script.language != "python":
                    raise Error(f"scripts are Python, not {script.language}", location)
                before = dict(namespace)
                _located(_run, source, location)(script.code, source.text.name, namespace)
                if "main" in namespace:
                    raise Error("a script cannot take over with main()", location, "it may define @functions only")
                for name, value in namespace.items():
                    if callable(value) and value is not before.get(name):
                        setattr(self, name, _located(_giving_symbols(name, value), source, location))


def _run(code: str, file: str, namespace: dict[str, Any]) -> None:
    exec(compile(code, file, "exec"), namespace)


def _giving_symbols(name: str, function: Callable[..., Any]) -> Callable[..., list[Symbol]]:
    def call(*arguments: Symbol) -> list[Symbol]:
        result = function(*arguments)
        symbols = list(result) if hasattr(result, "__iter__") else [result]
        if not all(isinstance(symbol, Symbol) for symbol in symbols):
            raise TypeError(f"{name}() must return clingo symbols, such as clingo.Number(1), not {result!r}")
        return symbols

    return call


def _located(function: Callable[..., Any], source: Source, script: Location) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except (Exception, SystemExit) as error:
            frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == script.file]
            line = frames[-1].lineno if frames else getattr(error, "lineno", None)
            location = source.text.at(source.offset((source.lines_before + line, 1))) if line else script
            raise Error(f"the script failed: {type(error).__name__}: {error}", location) from None

    return call
