"""Delimited tables, as people type them and spreadsheets save them."""

import pytest

from clausegrnd.files.reading import Text
from clausegrnd.files.tables import read_words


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
