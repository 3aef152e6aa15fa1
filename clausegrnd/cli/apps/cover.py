"""`clausegrnd cover` and `clausegrnd species`."""

from __future__ import annotations

from itertools import chain

import click

from ...errors import Error, warn
from ...reading import read_text
from ...writing import refuse_overwriting, write_file
from .. import options
from ..running import alarm, watching
from . import common

_MODELS = ["auto", "boolean", "count", "nvalue", "symmetry-free", "search"]

covering = options.stacked(
    click.option("--all", "every", is_flag=True, help="List every minimum cover."),
    click.option("--require", metavar="NAME", multiple=True, help="This one must be chosen."),
    click.option("--forbid", metavar="NAME", multiple=True, help="This one must not."),
    click.option("--model", type=click.Choice(_MODELS), default="auto", help="By default, the table's shape decides."),
    common.facts,
    common.solving,
    common.as_json,
)


@click.command()
@common.file
@click.option("--transpose", is_flag=True, help="In the table, the rows are the sets.")
@covering
def cover(
    file: str,
    transpose: bool,
    every: bool,
    require: tuple[str, ...],
    forbid: tuple[str, ...],
    model: str,
    facts: bool,
    solver_name: str | None,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Find a cheapest choice of sets that covers every element.

    FILE is in the format of OR-Library, a CSV table of 0 and 1, or lines of NAME (COST): ELEMENTS.
    """
    from ...apps.cover.reports import covers_json, summary
    from ...apps.cover.solving import Settings, find_covers, named_facts
    from ...apps.cover.table import read_table
    from ...solvers.catalogue import chosen_solver

    with watching(time_limit) as watch:
        with alarm(watch):
            table = read_table(read_text(file), transpose)
        required, forbidden = (tuple(table.set_numbers(names)) for names in (require, forbid))
        settings = Settings(model, chosen_solver(solver_name, None), every, required, forbidden)
        if facts:
            common.print_facts(named_facts(table, settings))
            return
        found = find_covers(table, settings, watch)
    report = covers_json(table, found, every)
    lines = (f"Cover {number}: {', '.join(map(str, names))}" for number, names in enumerate(report["covers"], 1))
    common.print_report(report, chain(lines, [summary(report, "cover")]), as_json)
    common.finish(found.complete, watch)


@click.command()
@click.argument("file", metavar="FASTA", type=click.Path(readable=False))
@click.option(
    "--tolerance",
    type=click.FloatRange(0, 1, max_open=True),
    default=0.05,
    show_default=True,
    help="Bands differ if they are more than this share of the larger apart.",
)
@click.option("--min-band", type=click.IntRange(1), default=50, show_default=True, help="Shorter bands are unseen.")
@click.option("--supplier", metavar="NAME", multiple=True, help="Only this supplier's enzymes, such as NEB.")
@click.option("--enzymes", metavar="FILE", help="Only these enzymes, each perhaps with its price.")
@click.option("--prices", metavar="FILE", help="Rows of an enzyme and its price; the cheapest set is sought.")
@click.option("--primers", nargs=2, metavar="FORWARD REVERSE", help="Trim the sequences to what these amplify.")
@click.option("--mismatches", type=click.IntRange(0), default=2, show_default=True, help="Allowed in each primer.")
@click.option("--redundancy", type=click.IntRange(1), default=1, metavar="K", help="Separate each pair K times.")
@click.option(
    "--show", metavar="ENZYME", multiple=True, help="The bands to print and draw. Default: those of the first set."
)
@click.option("--gel", metavar="OUT", help="Draw the gel as SVG.")
@covering
def species(
    file: str,
    tolerance: float,
    min_band: int,
    supplier: tuple[str, ...],
    enzymes: str | None,
    prices: str | None,
    primers: tuple[str, str] | None,
    mismatches: int,
    redundancy: int,
    show: tuple[str, ...],
    gel: str | None,
    every: bool,
    require: tuple[str, ...],
    forbid: tuple[str, ...],
    model: str,
    facts: bool,
    solver_name: str | None,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Find the fewest restriction enzymes that tell all species apart on a gel."""
    with common.extra("bio"):
        from ...apps.species import sequences
        from ...apps.species.digestion import digest
        from ...apps.species.enzymes import enzyme_name, priced_enzymes
    from ...apps.cover.solving import Settings, find_covers, named_facts
    from ...apps.species.gel import draw_gel
    from ...apps.species.reports import species_json, species_text
    from ...solvers.catalogue import chosen_solver

    inputs = list(filter(None, [file, enzymes, prices]))
    refuse_overwriting(gel or "-", inputs)
    banned, required, shown = (list(map(enzyme_name, names)) for names in (forbid, require, show))
    offered = {name: price for name, price in priced_enzymes(supplier, enzymes, prices).items() if name not in banned}
    for name in (name for name in required + shown if name not in offered):
        raise Error(f"{name} is not among the enzymes to choose from")
    with watching(time_limit) as watch:
        with alarm(watch):
            sample = sequences.read_fasta(read_text(file))
        sample = sequences.amplicons(sample, primers[0].upper(), primers[1].upper(), mismatches) if primers else sample
        sequences.warn_of_ambiguous_bases(sample)
        digests = digest(sample, offered, required, tolerance, min_band, watch)
        available = digests.table.covers.sum(axis=0)
        for element in (available < redundancy).nonzero()[0].tolist():
            warn(
                f"only {available[element]} of the {redundancy} separations exist for {digests.table.elements[element]}"
            )
        numbers = tuple(digests.table.set_numbers(tuple(required)))
        settings = Settings(
            model, chosen_solver(solver_name, None), every, numbers, needs=available.clip(max=redundancy)
        )
        if facts:
            common.print_facts(named_facts(digests.table, settings))
            return
        found = find_covers(digests.table, settings, watch)
    names, shown = [one.name for one in sample], shown or [str(digests.table.sets[one]) for one in found.covers[0]]
    if gel:
        write_file(gel, [draw_gel(names, {enzyme: digests.patterns[enzyme] for enzyme in shown}).encode()], inputs)
    if gel != "-":
        report = species_json(digests, found, every, names, shown)
        common.print_report(report, species_text(report, names), as_json)
    common.finish(found.complete, watch)
