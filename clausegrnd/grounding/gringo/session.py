"""The worker's side: runs clingo on a printed program."""

from __future__ import annotations

import re
from collections.abc import Sequence
from types import SimpleNamespace

from clingo import BackendType, Control, Function, MessageCode, Number, Symbol, SymbolType

from ...errors import Error, our_fault
from ...files.reading import Text
from ...language.arithmetic import EXACT, fits
from ...language.scanning import Script
from ...runtime.scratch import plain_name, scratch_file
from .protocol import CHECKED_CALL, OVERFLOW, SCRIPT_CALL, SILENT, UNDEFINED, WEIGHTLESS, Remark, Reply
from .scripts import script_functions

_NO_MESSAGE_LIMIT = 2**32 - 1  # an overflow may be any of the messages
_MARK = re.compile(r"%\*(\w)(\d*)\*%")
# In aspif, what is shown reads `4 LENGTH TEXT 0` if it is a fact, and else `4 LENGTH TEXT 1 ATOM`.
_SHOWN_FACT = re.compile(rb"\n4 \d+ (.*) 0(?=\r?\n)")
_SHOWN_IF = re.compile(rb"\n4 \d+ (.*) 1 -?[1-9]\d*(?=\r?\n)")


class Session:
    def __init__(self, scripts: Sequence[tuple[Text, Script]]) -> None:
        functions = script_functions(scripts)
        self.function_names = set(functions)
        self._context = SimpleNamespace(
            **{SCRIPT_CALL + name: function for name, function in functions.items()},
            **{CHECKED_CALL: self._checked},
        )
        self._remarks: set[Remark] = set()
        self._lines: list[str] = []
        self._errors: list[str] = []

    def ground(self, facts: str, rules: str, scratch: str) -> Reply:
        with scratch_file(scratch) as path:
            return self._ground(facts, rules, path)

    def _ground(self, facts: str, rules: str, path: str) -> Reply:
        self._remarks, self._lines = set(), rules.split("\n")
        control = Control(["--warn=no-atom-undefined"], logger=self._note, message_limit=_NO_MESSAGE_LIMIT)
        with plain_name(path) as name:
            control.register_backend(BackendType.Aspif, name, replace=True)
        try:
            control.add("base", [], rules)
            control.add("base", [], facts)
            control.ground([("base", [])], self._context)
            control.solve()  # with the backend replaced, this only ends the step and flushes
        except Error as error:  # from a script; clingo raises a new one with the first as its argument
            raise (error.cause if isinstance(error.cause, Error) else error) from None
        except RuntimeError as error:
            raise our_fault(f"clingo stopped: {(self._errors or [str(error)])[0].strip()}") from None
        with open(path, "rb") as file:
            output = file.read()
        shown = _SHOWN_FACT.findall(output)
        undecided = _SHOWN_IF.findall(output) if output.count(b"\n4 ") > len(shown) else []
        return Reply(b".\n".join([*shown, b""]), list(map(bytes.decode, undecided)), sorted(self._remarks))

    def _note(self, code: MessageCode, message: str) -> None:
        if code == MessageCode.RuntimeError:
            self._errors.append(message)
        elif (place := re.match(r"<\w+>:(\d+):", message)) and (mark := _MARK.match(self._lines[int(place[1]) - 1])):
            kind, site = mark.groups()
            if "tuple ignored" in message and kind != SILENT:
                weight = message.partition("\n")[2].strip() or "()"
                self._remarks.update([] if re.fullmatch(r"-\d+", weight) else [Remark(WEIGHTLESS, int(site), weight)])
            elif "undefined" in message and kind in (UNDEFINED, OVERFLOW):
                self._remarks.add(Remark(kind, int(site)))

    def _checked(self, site: Symbol, index: Symbol, *operands: Symbol) -> list[Symbol]:
        operator, first = list(EXACT)[index.number], operands[0]
        if operator == "neg" and first.type == SymbolType.Function:
            return [Function(first.name, first.arguments, first.negative)]
        fault = UNDEFINED
        if all(operand.type == SymbolType.Number for operand in operands):
            try:
                if fits(value := EXACT[operator](*(operand.number for operand in operands))):
                    return [Number(value)]
                fault = OVERFLOW
            except ZeroDivisionError:
                pass
        self._remarks.add(Remark(fault, site.number))
        return []
