"""Which restriction enzymes there are to choose from, and at what price."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction

from Bio.Restriction.Restriction_Dictionary import rest_dict, suppliers

from ...errors import Error, Location, did_you_mean, warn
from ...files.reading import read_text
from ...files.tables import cost_of, read_words
from ...files.wording import some_of

# These cut only methylated DNA, and so no PCR product. Biopython does not record that.
NEED_METHYLATION = frozenset(
    {"AbaSI", "AoxI", "AspBHI", "BisI", "BlsI", "DpnI", "EcoBLMcrX", "FspEI", "GlaI", "GluI", "KroI", "KroNI"}
    | {"LpnPI", "MalI", "MspJI", "MteI", "PcsI", "PkrI", "RlaI", "SgeI", "SgrTI", "YkrI"}
)

_BY_LOWER_CASE = {name.lower().replace("_", "-"): name for name in rest_dict}


def priced_enzymes(sellers: tuple[str, ...], own_list: str | None, price_list: str | None) -> dict[str, Fraction]:
    """By default all commercial enzymes, each at 1. Where there are prices, only those with one."""
    prices: dict[str, Fraction] = {}
    names = {name for name, entry in rest_dict.items() if entry["suppl"] and entry["fst5"] is not None}
    if own_list:
        listed = dict(_read_list(own_list))
        names, prices = set(listed), {name: price for name, price in listed.items() if price is not None}
    if price_list:
        prices |= {name: price for name, price in _read_list(price_list) if price is not None}
        if not prices:
            raise Error("expected rows of an enzyme and its price", Location(price_list))
    if sellers:
        names &= {name for seller in sellers for name in suppliers[_supplier_code(seller)][1]}
    if own_list and prices and (unpriced := sorted(names - prices.keys())):
        raise Error(f"these enzymes have no price: {some_of(unpriced)}", Location(price_list or own_list))
    names = names & prices.keys() if prices else names
    useless = {name for name in names if name in NEED_METHYLATION or rest_dict[name]["fst5"] is None}
    if useless and (own_list or price_list):
        warn(f"these cut only methylated DNA, or where is not known, and are left out: {some_of(sorted(useless))}")
    if not names - useless:
        raise Error("no enzyme is left to choose from")
    return {name: prices.get(name, Fraction(1)) for name in sorted(names - useless)}


def enzyme_name(name: str, location: Location | None = None) -> str:
    known = _BY_LOWER_CASE.get(name.lower().replace("_", "-").replace(" ", "").removesuffix("-hf"))
    if known is None:
        roman = re.sub(r"[1-3]$", lambda digit: "I" * int(digit[0]), name)  # EcoR1 is a common slip
        raise Error(f"Biopython knows no enzyme called {name}", location, did_you_mean(roman, rest_dict))
    return str(known)


def _read_list(path: str) -> Iterator[tuple[str, Fraction | None]]:
    """Names, each perhaps followed by a price."""
    for index, words in enumerate(read_words(read_text(path), "enzymes?|name", "price|cost")):
        if index == 0 and words[0].text.lower() in ("enzyme", "enzymes", "name"):
            continue
        while words:
            name = words.pop(0)
            price = words.pop(0) if words and not words[0].text[0].isalpha() else None
            yield enzyme_name(name.text, name.location), price and cost_of(price.text, price.location)


def _supplier_code(seller: str) -> str:
    wanted = {"NEB": "N"}.get(seller.upper(), seller.upper())
    codes = (
        [wanted] if wanted in suppliers else [code for code, (name, _) in suppliers.items() if wanted in name.upper()]
    )
    if len(codes) != 1:
        listed = "; ".join(f"{code} {name}" for code, (name, _) in suppliers.items())
        raise Error(f"{seller} does not name one supplier", mend=f"they are {listed}")
    return str(codes[0])
