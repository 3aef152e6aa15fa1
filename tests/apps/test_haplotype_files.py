"""Reading matrices of genotypes."""

import pytest
from damage import survive

import clausegrnd
from clausegrnd.apps.genetics import Reading
from clausegrnd.apps.haplotype.sample import read_sample

ALL_SITES = slice(None)


@pytest.fixture
def read(tmp_path):
    def run(text, dosage=False, window=ALL_SITES):
        (tmp_path / "f.txt").write_text(text)
        return read_sample(str(tmp_path / "f.txt"), Reading(), dosage, window).symbols.tolist()

    return run


@pytest.mark.parametrize(
    "text",
    [
        "012\n2?1\n",
        "set 1\n2 3\n0 1 2\n 2 9 1",
        "# note\n\n0,1,2\n2,NA,1\n",
        "id a b c\nann 0 1 2\nbob 2 . 1\n",
        "ann 012\nbob 2-1",
        "ann 0,1,2\n\t# note\nbob 2,?,1",
        '"","a","b","c"\n"Annabel Leerhoffen",0,1,2\n"bob",2,NA,1\n',
    ],
)
def test_layouts_of_a_matrix(text, read):
    assert read(text) == [[0, 1, 2], [2, 3, 1]]
    assert read(text, dosage=True, window=slice(1, 3)) == [[2, 1], [3, 2]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("012\n01\n", "f.txt:2:1: .* 2 sites"),
        ("01x2\n0112\n", "f.txt:1:3"),
        ("t\n30 3\n0 1 2\n", "declares 30"),
        ("0 1 3\n", "f.txt:1:5"),
        ("0|1 1|1\n", "f.txt:1:.*expected 0, 1, 2"),
    ],
)
def test_malformed_matrices(text, message, read):
    with pytest.raises(clausegrnd.Error, match=message):
        read(text)


def test_damaged_matrices(read):
    survive(read, "set 1\n3 3\n0 1 2\n2 ? 1\n0 0 0\n", 500)
