"""Reading set cover problems."""

import pytest
from damage import survive

import clausegrnd
from clausegrnd.apps.cover.layouts import read_table
from clausegrnd.files.reading import Text


def read(text, name="f", **options):
    return read_table(Text(name, text.encode()), **options)


@pytest.mark.parametrize(
    ("text", "transposed"),
    [
        ("a b (2.5): x, y z\n# note\nc: y z\n", False),
        (",a b,c\nx,1,0\ny z,1,1\ncost,2.50E+00,1\n", False),
        ('My table;;\n\nelement;"a b";c;\nCost;2,5;1;\nx;TRUE;;\ny z;1;x;\n;;;\n', False),
        ("set\tx\ty z\tcost\na b\t1\t1\t2.5\nc\t0\t1\t1\n", True),
    ],
)
def test_layouts(text, transposed):
    table = read(text, transposed=transposed)
    assert (table.sets, table.elements, table.costs) == (["a b", "c"], ["x", "y z"], [2.5, 1])
    assert table.covers.tolist() == [[True, True], [False, True]]


@pytest.mark.parametrize("text", ["2 2\n1 1\n1 1\n2 1\n2\n", "1,0\n1,1\n"])
def test_sets_without_names_are_numbers(text):
    assert (read(text).sets, read(text).covers.tolist()) == ([1, 2], [[True, True], [False, True]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 2\n1 1\n1 3\n1 1\n", "f:3:3: error: the columns are numbered 1 to 2"),
        ("2 2\n1 1\n2 1 2\n2 1", "ends before"),
        (",a,b\nx,1,2\n", "f:2:5: error: expected 0 or 1"),
        (",a,a\nx,1,0\n", "a name of its own"),
        (",x,cost\na,1,5\n", "--transpose"),
        ("a (-1): x\n", "not negative"),
        ("a: x\na: y\n", "f:2:1: error: a is defined twice"),
    ],
)
def test_malformed_files(text, message):
    with pytest.raises(clausegrnd.Error, match=message):
        read(text)


@pytest.mark.parametrize("text", ["2 2\n1 1\n1 1\n2 1 2\n", ",a,b\nx,1,0\ny,1,1\ncost,2,1\n", "a (2): x y\nb: y\n"])
def test_damaged_files(text):
    survive(read, text, 500)
