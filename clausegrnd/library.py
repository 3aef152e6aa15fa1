"""The encodings that ship with the package, found by name."""

from __future__ import annotations

import os

_PACKAGE = os.path.dirname(os.path.abspath(__file__))


def encoding_folder() -> str:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    inside = os.path.join(_PACKAGE, "encodings")
    return inside if os.path.isdir(inside) else os.path.join(os.path.dirname(_PACKAGE), "encodings")


def encoding_names() -> list[str]:
    return sorted(name.removesuffix(".lp") for name in os.listdir(encoding_folder()) if name.endswith(".lp"))


def find_encoding(name: str) -> str | None:
    """The file of the shipped encoding called `name` or `name.lp`."""
    stem = name.removesuffix(".lp")
    return os.path.join(encoding_folder(), f"{stem}.lp") if stem in encoding_names() else None
