"""What an SMT solver prints for `check-sat`, `get-objectives` and `get-model`."""

from __future__ import annotations

import re

from ...errors import Error
from ...files.reading import Text
from .report import Found, Report, Verdict


def read_smt(output: Text, variable_count: int) -> Report | None:
    data = output.data
    verdict = re.search(rb"(?m)^[ \t]*(sat|unsat|unknown|timeout)[ \t]*$", data)
    if verdict is None:
        return None
    if complaint := re.search(rb"\(error .*", data[: verdict.start()]):
        raise Error("the solver rejected a part of the formula", output.at(*complaint.span()))
    if verdict[1] != b"sat":
        return Report(Verdict.UNSAT if verdict[1] == b"unsat" else Verdict.UNKNOWN)
    if data.count(b"(") != data.count(b")"):
        raise Error("the model is cut short", output.at(len(data.rstrip()) - 1))
    report = Report(Verdict.SAT)
    rest = data[verdict.end() :]
    if optimum := re.match(rb"\s*\(objectives\s*\(\s*(\d{1,40})\)\s*\)", rest):
        report.verdict, report.value, rest = Verdict.OPTIMUM, int(optimum[1]), rest[optimum.end() :]
    if rest.strip() and b"(error" not in rest:
        true = re.findall(rb"\((?:define-fun\s+)?x(\d{1,18})\s+(?:\(\)\s+Bool\s+)?true\s*\)", rest)
        report.models.append(Found.of_literals(list(map(int, true)), variable_count, output, verdict.start()))
    return report
