"""Files as people save them are read; files are written whole or not at all."""

import bz2
import gzip
import lzma
import os
import subprocess
import threading

import pytest
from conftest import COMMAND

import clausegrnd
from clausegrnd.files.reading import Text
from clausegrnd.files.tables import read_words
from clausegrnd.files.writing import write_file

PROGRAM = '% Zoë\nn("José").\n\n\tp(X) : n(X).\n'
SAVED = {
    "bom": PROGRAM.encode("utf-8-sig"),
    "utf-16": PROGRAM.encode("utf-16"),
    "utf-16-be without a mark": PROGRAM.encode("utf-16-be"),
    "utf-32": PROGRAM.encode("utf-32"),
    "crlf": PROGRAM.replace("\n", "\r\n").encode(),
    "cr": PROGRAM.replace("\n", "\r").encode(),
    "gzip": gzip.compress(PROGRAM.encode("utf-16")),
    "xz": lzma.compress(PROGRAM.encode()),
    "bzip2": bz2.compress(PROGRAM.encode(), 1),
    "joined with cat": b"% one\n" + PROGRAM.encode("utf-8-sig"),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_read_as_the_clean_one(form, tmp_path):
    (tmp_path / "p.lp").write_bytes(SAVED[form])
    assert clausegrnd.ground(tmp_path / "p.lp").atoms == ['p("José")']


def test_latin_1_is_a_warning_only_where_it_matters(tmp_path):
    (tmp_path / "p.lp").write_bytes("% Zoë\na | b.".encode("latin-1"))
    assert clausegrnd.ground(tmp_path / "p.lp").atoms == ["a", "b"]
    (tmp_path / "p.lp").write_bytes(PROGRAM.encode("latin-1"))
    with pytest.warns(clausegrnd.InputWarning, match=r"p.lp:2:3: .*Latin-1"):
        assert clausegrnd.ground(tmp_path / "p.lp").atoms == ['p("José")']


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (SAVED["gzip"][:-9], "damaged"),
        (b"\x7fELF\x02\x01\x01\0\0\0", "not a text file"),
        (SAVED["utf-16"][:-1], "UTF-16"),
    ],
)
def test_damaged_files(content, cause, cli):
    assert cause in cli("ground", "p.lp", files={"p.lp": content}, status=1).stderr


def test_an_empty_file_is_a_warning(cli):
    assert "data.lp: warning: this file is empty" in cli("ground", "data.lp", files={"data.lp": ""}).stderr


def test_a_missing_file_and_a_folder(cli):
    assert "did you mean data.lp?" in cli("ground", "dta.lp", files={"data.lp": ""}, status=1).stderr
    assert "directory" in cli("ground", ".", status=1).stderr


@pytest.mark.parametrize("output", ["p.lp", "./inner.lp", "link"])
def test_no_input_is_overwritten(output, cli, tmp_path):
    files = {"p.lp": '#include "inner.lp".', "inner.lp": "a | b."}
    (tmp_path / "link").symlink_to("inner.lp")
    assert "overwrite an input" in cli("ground", "p.lp", "-o", output, files=files, status=1).stderr
    assert {name: (tmp_path / name).read_text() for name in files} == files


def test_a_failure_leaves_the_old_output(cli, tmp_path):
    cli("ground", "p.lp", "-o", "out.cnf", files={"p.lp": "a | b. #minimize { 1 : a }.", "out.cnf": "old"}, status=1)

    def failing():
        yield b"new"
        raise OSError(28, "No space left on device")

    with pytest.raises(clausegrnd.Error, match="No space"):
        write_file(tmp_path / "out.cnf", failing())
    assert (tmp_path / "out.cnf").read_text() == "old"
    assert sorted(os.listdir(tmp_path)) == ["out.cnf", "p.lp"]


def test_replacing_keeps_the_link_and_the_mode(cli, tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    cli("ground", "-", "-o", "link", stdin="a | b.")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text().endswith("1 2 0\n")
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("suffix", "module"), [("gz", gzip), ("xz", lzma), ("bz2", bz2)])
def test_packed_output(suffix, module, cli, tmp_path):
    cli("ground", "queens", "-o", f"q.opb.{suffix}")
    unpacked = module.decompress((tmp_path / f"q.opb.{suffix}").read_bytes()).decode()
    assert unpacked == cli("ground", "queens", "--format", "opb").stdout


def test_output_to_a_named_pipe_and_a_device(cli, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    read = []
    reader = threading.Thread(target=lambda: read.append((tmp_path / "pipe").read_text()))
    reader.start()
    cli("ground", "queens", "-o", "pipe")
    reader.join()
    assert read == [cli("ground", "queens", "-o", "/dev/stdout").stdout]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no /dev/full")
@pytest.mark.parametrize("command", ["ground", "solve"])
def test_a_full_disk(command):
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, command, "queens"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n"), "No space left" in done.stderr) == (1, 1, True)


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
