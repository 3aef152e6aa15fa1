#!/usr/bin/env bash
# Tests the oldest that we support: Debian 12's own Python, with the lowest versions that pyproject.toml allows.
# It needs uv on the PATH. Another Python may be given as the argument.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

uv venv -q --python "${1:-/usr/bin/python3}" "$scratch"
uv pip install -q --python "$scratch" --resolution lowest-direct -r pyproject.toml --extra all --extra test -e .

readers=(
  tests/files/test_reading.py tests/files/test_tables.py tests/formats tests/solvers/readers
  tests/solvers/test_decode.py tests/apps/test_*_files.py
)
"$scratch/bin/python" -V
"$scratch/bin/python" -m pytest -q -k 'not public' "${readers[@]}" tests/test_dependencies.py \
  tests/workbench/test_workbench.py::test_the_notebook
