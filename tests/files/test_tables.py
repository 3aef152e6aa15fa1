"""Delimited tables, as people type them and spreadsheets save them."""

import pytest

import clausegrnd
from clausegrnd.files.reading import Text
from clausegrnd.files.tables import read_records, read_words, split_records


@pytest.mark.parametrize(
    "content",
    [
        "AluI 3\nMspI 2.5",
        '"enzyme","price"\n"AluI","3",\n,,\n"MspI","2.5",',
        "Price;Note;Enzyme\n3;in stock;AluI\n2.5;;MspI",
    ],
)
def test_columns_are_found_by_their_headings(content):
    rows = read_words(Text("f.csv", content.encode()), "enzyme", "price")
    assert [[word.text for word in row] for row in rows] == [["AluI", "3"], ["MspI", "2.5"]]


def cells(content, **options):
    return [record.cells for record in read_records(Text("f", content.encode()), **options)]


@pytest.mark.parametrize(
    "content",
    [
        'a b,"1,5"\nc,2',
        "A title;;\n\na b;1,5;\n;;\nc;2;\n",
        "sep=:\na b:1,5\nc:2\n",
        '# one, "two\na b\t1,5\n  # three, four, five, six, seven\nc\t2\n',
        '"a b" | "1,5"\nc | 2\n',
    ],
)
def test_forms_of_one_table(content):
    assert cells(content) == [["a b", "1,5"], ["c", "2"]]


def test_a_quoted_cell_keeps_its_lines():
    records = read_records(Text("f", b'a,"b\n\n# c"\nd,e'))
    assert [(record.cells, record.at().line) for record in records] == [(["a", "b\n\n# c"], 1), (["d", "e"], 4)]


def test_an_empty_first_cell_makes_no_comment():
    assert cells("\t#1\t#2\nx\t0\t1") == [["", "#1", "#2"], ["x", "0", "1"]]


def test_only_a_lone_column_is_split():
    assert cells("a b,\nc d,", split_lone=str.split) == [["a", "b"], ["c", "d"]]
    assert cells("a b,e\nc d,f", split_lone=str.split) == [["a b", "e"], ["c d", "f"]]


def test_a_cell_may_be_long():
    assert cells("a," + "0" * 200_000) == [["a", "0" * 200_000]]


@pytest.mark.parametrize(
    ("content", "message"),
    [('a,b\nc,"d\ne,f\n', "f:2:1: .* never closed"), ("a,b\rc,d\n", "f:1:1: .* malformed"), ("# a\n,,\n", "no rows")],
)
def test_malformed_tables(content, message):
    with pytest.raises(clausegrnd.Error, match=message):
        cells(content)


@pytest.mark.parametrize("split", [bytes.split, lambda line: line.decode().split()])
def test_each_cell_knows_its_place(split):
    (record,) = split_records(Text("f", "\n # 1\n é 11  1 \n".encode()), split)
    assert [(record.at(cell).line, record.at(cell).column) for cell in range(4)] == [(3, 2), (3, 4), (3, 8), (3, 9)]
