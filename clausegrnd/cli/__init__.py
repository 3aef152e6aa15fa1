"""The command line: it parses and prints. Each command imports what it needs when it runs, so `--help` is quick."""

from __future__ import annotations

import click

from .apps.cover import cover
from .apps.haplotype import haplotype
from .apps.network import network
from .apps.pedigree import pedigree
from .apps.species import species
from .conversions import sentences, upgrade
from .formulas import ground, translate
from .listings import encodings, solvers
from .process import run
from .solving import decode, solve
from .workbench.compare import compare
from .workbench.debugging import count, equiv, propagate, stats, why
from .workbench.tutorial import tutorial


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="clausegrnd", message="%(package)s %(version)s")
def commands() -> None:
    """Write clauses as first-order rules, solve them with any solver, and get the answers in your own names.

    \b
      clausegrnd ground enc.lp data.lp --format wcnf -o problem.wcnf
      clausegrnd solve queens -c n=8
    """


_CORE = (ground, solve, decode, translate, upgrade, sentences, encodings, solvers)
_WORKBENCH = (stats, why, equiv, propagate, count, compare, tutorial)
_APPLICATIONS = (pedigree, haplotype, cover, species, network)

for command in (*_CORE, *_WORKBENCH, *_APPLICATIONS):
    commands.add_command(command)


def main() -> None:
    run(commands)
