"""Keeps out of the package the regular expressions that some Python that we support gets wrong.

1. Before 3.11.5, which includes Debian 12's Python, `(?:X)*+`, `++`, `?+` and `{m,n}+` keep part of a last, failed try
   of X: `(?:ab?c)*+` matches "a". Write `(?>X)*+`. It means the same, and needs no memory for each repeat either.
2. A capturing group inside a possessive repeat may get a wrong span or raise SystemError, even in 3.13.0.

A possessive repeat of one character, and an atomic group as such, are sound. The source is read and not run, so a
pattern is checked even if only an error uses it.
"""

import ast
import re

import pytest
from conftest import ROOT

UNKNOWN = "\ue000"  # stands for a part that only running the code would tell
TOKEN = re.compile(
    rf"""\\. | \[\^?\]?(?:\\.|[^\]\\])*\]
    | (?P<opening>\((?:\?P<|\?.)?)
    | (?P<closing>[){UNKNOWN}]) (?P<possessive>(?:[*+?]|\{{[\d,{UNKNOWN}]+\}})\+)?""",
    re.VERBOSE | re.DOTALL,
)


def spelled(node, values):
    """The text of an expression. `values` has what is assigned to each name."""
    match node:
        case ast.Constant(str(text)):
            return text
        case ast.Constant(bytes(data)):
            return data.decode("latin-1")
        case ast.Name(name) if name in values:
            return spelled(values[name], {other: value for other, value in values.items() if other != name})
        case ast.FormattedValue(value) | ast.Call(ast.Attribute(value, "encode" | "decode")):
            return spelled(value, values)
        case ast.JoinedStr(parts):
            return "".join(spelled(part, values) for part in parts)
        case ast.BinOp(left, ast.Add(), right):
            return spelled(left, values) + spelled(right, values)
        case ast.BinOp(left, ast.Mod(), right):
            parts = (spelled(part, values) for part in getattr(right, "elts", [right]))
            return re.sub("%[sbd]", lambda _: next(parts, UNKNOWN), spelled(left, values))
        case ast.Call(ast.Attribute(ast.Constant() as glue, "join"), [ast.List(parts) | ast.Tuple(parts)]):
            return spelled(glue, values).join(spelled(part, values) for part in parts)
    return UNKNOWN


def whole_texts(node, values):
    """Each text with its line, without the pieces that it is put together from."""
    is_text = isinstance(node, ast.Constant | ast.JoinedStr | ast.BinOp)
    if is_text:
        yield node.lineno, spelled(node, values)
    for child in ast.iter_child_nodes(node):
        if not (is_text and isinstance(child, ast.Constant | ast.JoinedStr | ast.BinOp)):
            yield from whole_texts(child, values)


def faults_of_pattern(pattern):
    open_groups, last_capture = [], -1
    for token in TOKEN.finditer(pattern):
        if token["opening"]:
            open_groups.append(token)
            last_capture = token.start() if token["opening"] in ("(", "(?P<") else last_capture
        elif token["closing"]:
            group = open_groups.pop() if token["closing"] == ")" and open_groups else None
            if token["possessive"] and (group is None or group["opening"] != "(?>"):
                yield "a possessive repeat of a group that is not atomic"
            elif token["possessive"] and last_capture > group.start():
                yield "a capturing group in a possessive repeat"


def faults_of_source(source):
    tree = ast.parse(source)
    values = {}
    for node in ast.walk(tree):
        match node:
            case ast.Assign([ast.Name(name)], value):
                values[name] = value
            case ast.Assign([ast.Tuple(names)], ast.Tuple(parts)):
                values |= {
                    name.id: part for name, part in zip(names, parts, strict=False) if isinstance(name, ast.Name)
                }
    return sorted({(line, fault) for line, text in whole_texts(tree, values) for fault in faults_of_pattern(text)})


def test_the_package_has_no_faulty_pattern():
    package = ROOT / "clausegrnd"
    paths = list(package.rglob("*.py"))
    faults = [
        f"{path.relative_to(ROOT)}:{line}: {fault}"
        for path in paths
        for line, fault in faults_of_source(path.read_text(encoding="utf-8"))
    ]
    assert paths and not faults, "\n".join(faults)


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        (r'rb"(?:ab?c)*+"', "not atomic"),
        (r'"(ab)?+"', "not atomic"),
        (r'"(?:[(?>]a)++"', "not atomic"),
        (r'b"(?:" + unknown + b"){%d}+" % count', "not atomic"),
        (r'f"{unknown}*+"', "not atomic"),
        (r'A = "(?:ab)"; re.compile(A + "{1,3}+")', "not atomic"),
        (r'"(?>(x)|y)*+"', "capturing"),
        (r'A, B = "(?P<x>x)", "y"; "(?>" + "|".join([A, B]) + ")++"', "capturing"),
        (r'A = b"(x)"; b"(?>%s|y)++" % A', "capturing"),
        (r'r"((?>a(?:b|c)[(]\(\d++)*+)(?:ab)*\)++[)]*+"', None),
        (r'A = "[ab]"; b"(?>" + unknown + b")*+" + f"{A}++"', None),
    ],
)
def test_what_counts_as_faulty(source, fault):
    found = [cause for _, cause in faults_of_source(source)]
    assert [fault in cause for cause in found] == [True] if fault else not found
