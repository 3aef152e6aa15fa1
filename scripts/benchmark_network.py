"""Times `clausegrnd network path` beside clingo on a plain reachability encoding, in processor seconds.

clingo is given its facts ready made, while we also read the network's file.
"""

from __future__ import annotations

import json
import re
import statistics
import sys
import tempfile
from pathlib import Path

from measuring import CLAUSEGRND, DATA, compile_package, peak_megabytes, print_header, print_row, processor_seconds

from clausegrnd.apps.network.files import read_network
from clausegrnd.model.terms import facts_text

CAP = 30
QUERIES = {
    "galFiltered.sif": ("YKR026C", "YPL248C", ["YNL216W", "YLR362W", "YMR043W", "YOL086C", "YDR412W"]),
    "iJO1366.xml.gz": ("M_g6p_c", "M_pyr_c", ["M_cit_c", "M_ser__L_c", "M_r5p_c", "M_chor_c", "M_orot_c"]),
}
PLAIN = """
{ step(X,Y) : arc(X,Y) } 1 :- reached(X), not end(X).
reached(X) :- start(X).
reached(Y) :- step(X,Y).
:- reached(Y), 2 { step(X,Y) }.
:- step(_,Y), start(Y).
:- end(X), not reached(X).
:- via(X), not reached(X).
:- opposite(X,Y), reached(X), reached(Y).
#minimize { 1,Y : reached(Y), not start(Y) }.
"""


def main(folder: Path) -> None:
    print_header("Network", "Via", "Length", "Ours, s", "Ours, MB", f"clingo, s, up to {CAP}", "clingo / ours")
    ratios = []
    for name, (start, end, vias) in QUERIES.items():
        network = read_network(str(path := DATA / "network" / name))
        for count in range(len(vias) + 1):
            options = ["--from", start, "--to", end, *(word for via in vias[:count] for word in ("--via", via))]
            command = [*CLAUSEGRND, "network", "path", path, *options, "--json"]
            ours, printed = processor_seconds(command, 10 * CAP)
            length = json.loads(printed)["length"]
            facts = {"arc": network.links, "opposite": network.facts()["opposite"], "via": vias[:count]}
            (program := folder / "plain.lp").write_text(PLAIN + facts_text(facts | {"start": [start], "end": [end]}))
            runs = [
                processor_seconds([sys.executable, "-m", "clingo", "--quiet", strategy, program], CAP)
                for strategy in ("--opt-strategy=bb", "--opt-strategy=usc")
            ]
            peer, printed = min(runs)
            cost = re.search(r"Optimization *: (\d+)", printed)
            if printed and (cost and int(cost[1])) != length:
                raise SystemExit(f"{name} with {count} via nodes: we give {length}, and clingo {printed}")
            ratios.append(peer / ours)
            print_row(name, count, length, ours, f"{peak_megabytes(command, folder / 'out'):.0f}", peer, peer / ours)
    print(f"\nclingo, with the better of two strategies, takes {statistics.geometric_mean(ratios):.2f} times as long.")


if __name__ == "__main__":
    compile_package()
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
