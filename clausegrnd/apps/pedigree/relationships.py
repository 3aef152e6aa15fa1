"""Parent-child pairs that conflict at so many markers that the relationship is the likelier error."""

from __future__ import annotations

import numpy as np

from ...errors import Location, warn
from ..genetics import MISSING, Genotypes
from .inheritance import blocks

# A pair is named if it has at least so many conflicts, at at least this share of the markers where both are called.
_THRESHOLDS = ((5, 0.02), (3, 0.25))
_TIMES_THE_USUAL = 3  # noisy markers make every pair conflict


def warn_of_doubtful_parents(data: Genotypes) -> None:
    people = data.people
    if len(data.markers) < min(count for count, _ in _THRESHOLDS):
        return
    conflicts, compared = np.zeros((2, 2, len(people)), np.int64)
    for block in blocks(data):
        rows, (low, high) = np.arange(len(block.markers))[:, None], np.moveaxis(block.calls, 2, 0)
        for side, parents in enumerate((block.fathers, block.mothers)):
            first, second = low[rows, parents], high[rows, parents]
            both = (parents != MISSING) & (low != MISSING) & (first != MISSING)
            compared[side] += both.sum(axis=0)
            conflicts[side] += (both & (low != first) & (low != second) & (high != first) & (high != second)).sum(
                axis=0
            )
    rates = conflicts / np.maximum(compared, 1)
    usual = float(np.quantile(rates[compared > 0], 0.25)) if (compared > 0).sum() >= 5 else 0.0
    doubtful = np.any([(conflicts >= count) & (rates >= share) for count, share in _THRESHOLDS], axis=0)
    for child, side in np.argwhere((doubtful & (rates >= _TIMES_THE_USUAL * usual)).T).tolist():
        role, parent = (("father", people.fathers[child]), ("mother", people.mothers[child]))[side]
        warn(
            f"in family {people.families[child]}, {people.ids[child]} shares no allele with {role} "
            f"{people.ids[parent]} at {conflicts[side, child]} of {compared[side, child]} markers: "
            "the relationship is the likelier error",
            Location(data.inputs[0]),
            "check for a wrong parent or swapped samples",
        )
