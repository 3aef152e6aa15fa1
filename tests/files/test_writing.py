"""Files are written whole or not at all, and never over an input."""

import bz2
import gzip
import lzma
import os
import subprocess
import threading

import pytest
from conftest import COMMAND

import clausegrnd
from clausegrnd.files.writing import write_file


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
