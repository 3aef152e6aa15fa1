"""The command `species`."""

import json
from xml.etree import ElementTree

import pytest
from conftest import shared


def dna(*parts):
    """Filler of the given lengths, which none of the test's enzymes cuts, between sites."""
    return "".join("AC" * (part // 2) if isinstance(part, int) else part for part in parts)


ECO, BAM = "GAATTC", "GGATCC"
FASTA = {
    "plain": dna(400),
    "eco": dna(100, ECO, 294),
    "eco shifted": dna(102, ECO, 292),
    "bam": dna(200, BAM, 194),
    "<both>": dna(100, ECO, 94, BAM, 194),
}


@pytest.fixture
def species(cli):
    pytest.importorskip("Bio", reason="the extra bio is not installed")

    def run(*arguments, fasta=FASTA, enzymes="EcoRI\nBamHI\nhindiii\nMfeI\n", **options):
        files = {"f.fasta": "".join(f">{name}\n{bases}\n" for name, bases in fasta.items()), "lab.txt": enzymes}
        done = cli("species", "f.fasta", "--enzymes", "lab.txt", "--json", *arguments, files=files, **options)
        return json.loads(done.stdout or "null"), done.stderr

    return run


def test_species(species, tmp_path):
    result, _ = species("--all", "--gel", "gel.svg")
    assert (result["cost"], result["covers"], result["inseparable"]) == (
        2,
        [["BamHI", "EcoRI"]],
        [["eco", "eco shifted"]],
    )
    assert (result["bands"]["EcoRI"]["eco"], result["bands"]["BamHI"]["eco"]) == ([299, 101], [400])
    assert "<both>" in [node.text for node in ElementTree.parse(tmp_path / "gel.svg").getroot()]


def test_tolerance_and_the_smallest_band(species):
    assert species("--tolerance", 0.01)[0]["inseparable"] == []
    assert species("--tolerance", 0.01, "--min-band", 150)[0]["inseparable"] == [["eco", "eco shifted"]]


def test_alternatives_prices_and_methylation(species):
    result, warnings = species(enzymes="enzyme,price\nEcoRI,3\nBamHI,5\nMboI,1.5\nDpnI,1\nSau3AI,2\n")
    assert (result["cost"], sorted(result["covers"][0])) == (4.5, ["EcoRI", "MboI"])
    assert (result["alternatives"]["MboI"], "DpnI" in warnings) == (["Sau3AI", "BamHI"], True)


def test_redundancy(species):
    fasta = {"a": dna(400), "b": dna(100, ECO, 94, BAM, 194)}
    assert [species("--redundancy", k, fasta=fasta)[0]["cost"] for k in (1, 2)] == [1, 2]
    assert "only 2 of the 3" in species("--redundancy", 3, fasta=fasta)[1]


def test_primers_trim_ragged_ends(species):
    from Bio.Seq import reverse_complement

    core = "TTGGTCATTTAG" + dna(200) + "GCATATCAATAA"
    fasta = {
        "a": core + dna(80),
        "b": reverse_complement(dna(10) + core.replace("TTGGTC", "TTGGAC")),
        "c": dna(300) + "N",
    }
    result, warnings = species("--primers", "TTGGTCATTYAG", "TTATTGATATGC", fasta=fasta)
    assert (result["inseparable"], "left out: c" in warnings) == ([["a", "b"]], True)
    assert "ambiguous bases may hide a site in c" in species(fasta=fasta)[1]


def test_bad_species_input(species):
    assert "f.fasta:2:3: error: this is no base" in species(fasta={"protein": "MKLV"}, status=1)[1]
    assert "did you mean EcoRI?" in species(enzymes="EcoR1", status=1)[1]


def test_a_missing_extra_gives_its_install_line(cli, tmp_path, monkeypatch):
    (tmp_path / "Bio.py").write_text("raise ModuleNotFoundError('Bio', name='Bio')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert "pip install '.[bio]'" in cli("species", "f.fasta", status=1).stderr


def test_public_species(cli):
    pytest.importorskip("Bio", reason="the extra bio is not installed")
    candida, yeasts = (
        json.loads(cli("species", shared(f"data/species/{name}.fasta"), "--json").stdout)
        for name in ("candida_its_amplicons", "saccharomycetaceae_its")
    )
    assert (candida["cost"], candida["inseparable"], yeasts["cost"]) == (2, [], 3)
    assert [[name.split()[-1] for name in pair] for pair in yeasts["inseparable"]] == [["bayanus", "uvarum"]]
