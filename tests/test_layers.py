"""Imports point one way: upwards in the table of docs/architecture.md."""

import ast
import re

from conftest import ROOT

PACKAGE = ROOT / "clausegrnd"


def imported_by(path):
    package = path.relative_to(PACKAGE).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level > len(package):
            yield from [node.module.split(".")[0]] if node.module else [alias.name for alias in node.names]


def test_each_module_imports_only_those_listed_before_it():
    rows = re.findall(r"(?m)^\| (`.*?) \|", (ROOT / "docs/architecture.md").read_text())
    order = re.findall(r"`(\w+)/?`", " ".join(rows))
    paths = [path for path in PACKAGE.rglob("*.py") if path.parent != PACKAGE or not path.name.startswith("__")]
    owners = {path: path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in paths}
    assert sorted(order) == sorted(set(owners.values()))
    for path, owner in owners.items():
        assert set(imported_by(path)) <= set(order[: order.index(owner)]), path
