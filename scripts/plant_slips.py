"""Plants one slip at a time in a copy of the grounder, and lists those that no test notices.

A slip swaps one operator, truth value or small number, or drops a `not`. A survivor calls for a test, unless it
changes only speed.
"""

from __future__ import annotations

import argparse
import ast
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
# The quickest come first, since a run ends at its first failure.
TESTS = [
    *(f"tests/language/test_{name}.py" for name in ("language", "refusals")),
    *(f"tests/grounding/test_{name}.py" for name in ("store", "overflow", "messages")),
    *(f"tests/language/test_{name}.py" for name in ("parsing", "bulk")),
    "tests/grounding/test_ways.py",
    "tests/language/test_limits.py",
]
SWAPS = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.In: ast.NotIn,
    ast.NotIn: ast.In,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
    ast.And: ast.Or,
    ast.Or: ast.And,
}


class Slip(NamedTuple):
    path: Path
    node: ast.expr
    text: str

    def planted(self) -> bytes:
        lines, node = (ROOT / self.path).read_bytes().splitlines(keepends=True), self.node
        before = b"".join(lines[: node.lineno - 1]) + lines[node.lineno - 1][: node.col_offset]
        last = node.end_lineno or node.lineno
        return before + f"({self.text})".encode() + lines[last - 1][node.end_col_offset :] + b"".join(lines[last:])

    def __str__(self) -> str:
        return f"{self.path}:{self.node.lineno}: {ast.unparse(self.node)[:90]}  ->  {self.text[:90]}"


def changed(node: ast.AST) -> ast.expr | None:
    match node:
        case ast.Compare(left, [operator], others) if type(operator) in SWAPS:
            return ast.Compare(left, [SWAPS[type(operator)]()], others)
        case ast.BinOp(left, operator, right) if type(operator) in SWAPS:
            return ast.BinOp(left, SWAPS[type(operator)](), right)
        case ast.BoolOp(operator, operands):
            return ast.BoolOp(SWAPS[type(operator)](), operands)
        case ast.UnaryOp(ast.Not() | ast.Invert(), operand):
            return operand
        case ast.Constant(bool(value)):
            return ast.Constant(not value)
        case ast.Constant(0 | 1 as value):
            return ast.Constant(1 - value)
    return None


def running_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """Without annotations, and the arguments that only check lengths."""
    yield node
    for name, field in ast.iter_fields(node):
        if name not in ("annotation", "returns") and getattr(node, "arg", None) != "strict":
            for child in field if isinstance(field, list) else [field]:
                if isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr | ast.pattern):
                    yield from running_nodes(child)


def slips_of(path: Path) -> Iterator[Slip]:
    for node in running_nodes(ast.parse((ROOT / path).read_text(encoding="utf-8"))):
        if isinstance(node, ast.expr) and (other := changed(node)):
            yield Slip(path, node, ast.unparse(other))


def passes(slip: Slip | None, seconds: float) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        for name in ("clausegrnd", "encodings", "instances", "tests"):
            shutil.copytree(ROOT / name, Path(folder, name))
        shutil.copy(ROOT / "pyproject.toml", folder)
        if slip:
            Path(folder, slip.path).write_bytes(slip.planted())
        command = ["timeout", str(seconds), sys.executable, "-m", "pytest", "-x", "-q", "-n0", *TESTS]
        done = subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": folder}, capture_output=True)
    if slip and not done.returncode:
        print(slip, flush=True)
    return not done.returncode


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="files or folders; default: language and grounding")
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=300, help="a run that takes longer counts as noticed")
    options = parser.parse_args()
    places = [ROOT / path for path in options.paths or ["clausegrnd/language", "clausegrnd/grounding"]]
    files = [file for place in places for file in (sorted(place.rglob("*.py")) if place.is_dir() else [place])]
    slips = [slip for file in files if "dialects" not in file.parts for slip in slips_of(file.relative_to(ROOT))]
    chosen = random.Random(options.seed).sample(slips, min(options.count, len(slips)))
    if not passes(None, options.seconds):
        raise SystemExit("the tests do not pass in time even without a slip")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        survivors = sum(pool.map(passes, chosen, [options.seconds] * len(chosen)))
    print(f"{survivors} of {len(chosen)} slips survive, drawn from {len(slips)}")


if __name__ == "__main__":
    main()
