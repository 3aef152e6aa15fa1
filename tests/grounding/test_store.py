"""The columns of the store, against dictionaries and against clingo's terms."""

import random

import clingo
import numpy as np
import pytest

from clausegrnd.grounding.store.compounds import Compounds
from clausegrnd.grounding.store.keys import Index, first_rows, numbered
from clausegrnd.grounding.store.table import Table
from clausegrnd.grounding.store.texts import texts_of
from clausegrnd.grounding.store.values import Values

WIDTHS = pytest.mark.parametrize("width", [0, 1, 3])
SPREADS = pytest.mark.parametrize("shifts", [[0], [0, 12], [0, 40]], ids=["dense", "sparse", "too wide to pack"])


def random_rows(rng, size, width, shifts, reach=6):
    rows = [tuple(rng.randrange(-reach, reach) << rng.choice(shifts) for _ in range(width)) for _ in range(size)]
    return rows, list(np.array(rows, np.int64).reshape(size, width).T.copy())


@WIDTHS
def test_a_table_numbers_rows_as_a_dict_does(width):
    rng, table, numbers = random.Random(width), Table(width), {}
    for size in (0, 1, 5, 100, 3000, 70_000, 10):
        rows, columns = random_rows(rng, size, width, [0, 32], reach=20)
        assert table.find(columns, size).tolist() == [numbers.get(row, -1) for row in rows]
        assert table.add(columns, size).tolist() == [numbers.setdefault(row, len(numbers)) for row in rows]
    assert table.size == len(numbers)
    assert [column.tolist() for column in table.columns] == [list(column) for column in zip(*numbers, strict=True)]


@WIDTHS
@SPREADS
def test_equal_rows_are_found(width, shifts):
    rng = random.Random(width)
    for size in (0, 1, 2, 3, 50, 2000):
        rows, columns = random_rows(rng, size, width, shifts)
        numbers = {}
        wanted = [numbers.setdefault(row, len(numbers)) for row in rows]
        firsts = [rows.index(row) for row in numbers]
        assert [part.tolist() for part in numbered(columns, size)] == [firsts, wanted]
        assert (first_rows(columns, size) is None) == (len(firsts) == size)
        index, (keys, key_columns) = Index(columns, size), random_rows(rng, 60, width, shifts, reach=8)
        for key, start, count in zip(keys, *index.find(key_columns, 60), strict=True):
            assert index.order[start : start + count].tolist() == [at for at, row in enumerate(rows) if row == key]


@WIDTHS
@SPREADS
def test_compounds_are_numbered_as_a_dict_does(width, shifts):
    rng, compounds, numbers = random.Random(width), Compounds(width), {}
    for _ in range(25):
        size, reach = rng.choice([0, 3, 900, 3000]), rng.choice([1, 2, 3, 9])
        rows, columns = random_rows(rng, size, width, shifts if rng.random() < 0.3 else [0], reach)
        name = rng.choice([1, 2, 3, 3, None])
        names = [name or rng.choice([2, 4]) for _ in rows]
        wanted = [numbers.setdefault(pair, len(numbers)) for pair in zip(names, rows, strict=True)]
        assert compounds.rows(name or np.array(names, np.int64), columns, size).tolist() == wanted


def random_symbol(rng, depth):
    leaves = [clingo.Number(rng.choice([-(2**31), -1, 0, 9, 10, 2**31 - 1])), clingo.Infimum, clingo.Supremum]
    leaves += [clingo.String(rng.choice(["", "a", "a b", "a\n", 'a"', "a\\", "é", "z"]))]
    arguments = [random_symbol(rng, depth - 1) for _ in range(rng.choice([0, 1, 1, 2]) if depth else 0)]
    function = clingo.Function(rng.choice(["", "a", "a'", "b"]), arguments, rng.random() < 0.8)
    return rng.choice([rng.choice(leaves), function, function])


def value_of(symbol, values):
    if symbol.type == clingo.SymbolType.Number:
        return symbol.number
    if symbol.type != clingo.SymbolType.Function:
        return values.name(str(symbol))
    arguments = [np.array([value_of(argument, values)]) for argument in symbol.arguments]
    return int(values.compounds(values.name("-" * symbol.negative + symbol.name), arguments, 1)[0])


def test_terms_print_and_compare_as_in_clingo():
    rng, values = random.Random(1), Values()
    symbols = [random_symbol(rng, 3) for _ in range(400)]
    terms = np.array([value_of(symbol, values) for symbol in symbols])
    assert texts_of(terms, values) == list(map(str, symbols))
    ordered, ranks = values.in_order(terms)
    assert texts_of(ordered, values) == list(map(str, sorted(set(symbols))))
    assert (ordered[ranks] == terms).all()
    for shift in range(1, 40):
        wanted = [(one > other) - (one < other) for one, other in zip(symbols, symbols[shift:], strict=False)]
        left, right = values.comparable(terms[:-shift], terms[shift:])
        assert np.sign(left - right).tolist() == wanted
