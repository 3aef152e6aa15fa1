"""Reading FASTA."""

import pytest
from damage import survive

from clausegrnd.files.reading import Text

sequences = pytest.importorskip("clausegrnd.apps.species.sequences", reason="the extra bio is not installed")

FASTA = ">a b\nACGT\nNN\n; note\n>c\nacgu\n\n  >d\n1 AC-G"


def read(text):
    return [(one.name, one.bases) for one in sequences.read_fasta(Text("f", text.encode()))]


def test_several_records():
    assert read(FASTA) == [("a b", "ACGTNN"), ("c", "ACGT"), ("d", "ACG")]


def test_damaged_files():
    survive(read, FASTA, 500)
