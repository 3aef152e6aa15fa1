"""The command `network`."""

import json
import random
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from conftest import ROOT, shared
from graph_search import is_connected, simple_paths, subsets

from clausegrnd.apps.network.activity import active_vertices, activity_facts
from clausegrnd.apps.network.connections import find_connections
from clausegrnd.apps.network.model import Combination, Network, Reaction, node_of
from clausegrnd.apps.network.paths import find_paths
from clausegrnd.apps.network.queries import Query
from clausegrnd.runtime.watch import Watch
from clausegrnd.solvers.catalogue import SOLVERS

TOY = ROOT / "instances/glycolysis.xml"


@pytest.fixture
def toy():
    pytest.importorskip("libsbml", reason="the extra bio is not installed")
    return TOY


def random_network(rng):
    compounds = list("abcdef")
    network = Network("f", {node: [] for node in [*compounds, "R", "S", "T"]})
    network.arcs, network.edges = ([tuple(rng.choices(compounds, k=2)) for _ in range(3)] for _ in range(2))
    for node in "RST":
        sides = rng.sample(compounds, 4)
        genes = Combination(rng.choice(["all_of", "any_of"]), tuple(rng.sample("xyz", 2)))
        network.reactions[node] = Reaction(sides[: rng.randint(1, 2)], sides[2:], rng.random() < 0.6, [genes])
    return network


@pytest.mark.parametrize(("solver", "rounds"), [(None, 400), ("clingo", 8)])
def test_paths_against_brute_force(solver, rounds):
    rng = random.Random(1)
    for seed in range(rounds):
        network = random_network(rng)
        nodes = rng.sample(list(network.names), 9)
        query = Query(
            via=nodes[: rng.randint(0, 2)],
            avoid=set(nodes[3 : rng.randint(3, 4)]),
            weights={node: rng.randint(0, 9) for node in nodes} if seed % 2 else {},
            count=rng.choice([0, 1, 3]),
            solver=SOLVERS.get(solver),
            starts=nodes[4 : rng.randint(5, 6)],
            end=nodes[6],
            exclusive=[nodes[7:]],
            max_length=rng.choice([None, 4]),
        )
        wanted = [
            path
            for start in (vertex for node in query.starts for vertex in network.vertices(node))
            for end in network.vertices(query.end)
            for path in simple_paths(network.links, [start], end)
            if len(held := set(map(node_of, path))) == len(path) <= (query.max_length or 9) + 1
            and held >= set(query.via)
            and not held & query.avoid
            and not held >= set(nodes[7:])
        ]
        result = find_paths(network, query, Watch())
        weights = [
            [sum(map(query.weight, map(node_of, path))) for path in paths] for paths in (result.vertices, wanted)
        ]
        assert weights[0] == sorted(weights[1])[: query.count or None]
        assert len({*map(tuple, result.vertices)} & {*map(tuple, wanted)}) == len(weights[0])
        assert result.found.exhausted == (not query.count or len(wanted) < query.count)


def test_connections_against_brute_force():
    rng = random.Random(1)
    for _ in range(15):
        network = random_network(rng)
        weights = {node: rng.randint(0, 3) for node in network.names} if rng.random() < 0.5 else {}
        query = Query(rng.sample("abcdeRS", rng.randint(1, 4)), {"f"}, weights, count=2)
        wanted = sorted(
            sum(map(query.weight, nodes))
            for nodes in subsets("abcdeRST")
            if set(nodes) >= set(query.via) and is_connected(nodes, network.links_among(nodes))
        )
        assert [
            sum(map(query.weight, nodes)) for nodes in find_connections(network, query, Watch()).vertices
        ] == wanted[:2]


def test_activity_against_simulation():
    rng = random.Random(1)
    for _ in range(20):
        network, sources, genes = random_network(rng), rng.sample("abcdef", 3), rng.sample("xyz", 2)
        active = set(sources)
        for vertex, substrates, products in [*network.directions()] * 6:
            (rule,) = network.reactions[node_of(vertex)].catalysts
            if active >= set(substrates) and (all if rule.needs == "all_of" else any)(x in genes for x in rule.parts):
                active |= {vertex, *products}
        assert set(active_vertices(network, activity_facts(network, sources, genes, set()), Watch())) == active


def test_currency_and_names(cli, toy):
    query = [
        "network",
        "path",
        toy,
        "--from",
        "glucose",
        "--to",
        "Fructose 1,6-bisphosphate",
        "--via",
        "ATPS",
        "--json",
    ]
    done = cli(*query)
    assert json.loads(done.stdout)["nodes"] == ["glc", "HEX", "adp", "ATPS", "atp", "PFK", "fbp"]
    assert "through adp, atp; --no-currency" in done.stderr
    assert json.loads(cli(*query, "--no-currency").stdout)["status"] == "UNSAT"
    assert "did you mean Glucose?" in cli(*query, "--avoid", "Glucoes", status=1).stderr


def test_a_reversible_reaction_goes_one_way(cli, toy):
    printed = cli("network", "path", toy, "--from", "g3p", "--to", "dhap", "-k", 0, "--json").stdout
    assert [path["nodes"] for path in json.loads(printed)["answers"]] == [["g3p", "TPI", "dhap"]]
    facts = cli("network", "facts", toy).stdout + 'path(p,"g3p","dhap").'
    assert "1 answer in all" in cli("solve", "graphs", "-", "-n", 0, stdin=facts).stdout


@pytest.mark.parametrize(
    ("options", "count"),
    [([], 6), (["--knockout", "g1"], 6), (["--knockout", "g3"], 4), (["--gene", "g3"], 3), (["--genes", "on.txt"], 4)],
)
def test_active(options, count, cli, toy):
    query = ["network", "active", toy, "--source", "glc", "--with-currency", "--json", *options]
    assert len(json.loads(cli(*query, files={"on.txt": "gene\ng2\ng4\n"}).stdout)["reactions"]) == count


def test_regulators(cli):
    files = {"f.sif": "r pd g\ns pd g\nx pp g\nr pp e\ns pp x\nx pp e\n"}
    printed = cli(
        "network", "regulators", "f.sif", "--gene", "g", "--to", "e", "--directed", "--json", files=files
    ).stdout
    assert ["".join(path["nodes"]) for path in json.loads(printed)["answers"]] == ["re", "sxe"]


def test_weights(cli):
    files = {"f.csv": "a,b\nb,z\na,c\nc,d\nd,z\n", "w.csv": "weight,node,note\n2.5,b,hub\n"}
    printed = cli(
        "network", "path", "f.csv", "--from", "a", "--to", "z", "--weights", "w.csv", "-k", 2, "--json", files=files
    )
    assert [(path["length"], path["weight"]) for path in json.loads(printed.stdout)["answers"]] == [(3, 4), (2, 4.5)]


def test_names_stay_text(cli, tmp_path):
    odd = '<b>"x\\").&'
    for output in ("out.svg", "out.dot"):
        cli("network", "connect", "f.sif", "--node", "a", "--node", "z", "-o", output, files={"f.sif": f"{odd} pp a z"})
    assert odd in [element.text for element in ElementTree.parse(tmp_path / "out.svg").iter()]
    assert r'label="<b>\"x\\\").&amp;"' in (tmp_path / "out.dot").read_text()


def test_the_time_limit(cli):
    grid = "".join(f"{x}_{y},{x + 1}_{y}\n{y}_{x},{y}_{x + 1}\n" for x in range(12) for y in range(13))
    query = ["network", "path", "-", "--from", "0_0", "--to", "12_12", "-k", 0, "--time-limit", 2, "--json"]
    result = json.loads(cli(*query, stdin=grid, status=3).stdout)
    assert (result["exhausted"], result["lower_bound"] in (0, 25)) == (False, True)


@pytest.mark.parametrize(("via", "length"), [([], 14), (["YNL216W", "YLR362W"], 23), (["YDR395W"], None)])
def test_galactose(via, length, cli):
    options = [word for node in via for word in ("--via", node)]
    file = shared("data/network/galFiltered.sif")
    result = json.loads(cli("network", "path", file, "--from", "YKR026C", "--to", "YPL248C", *options, "--json").stdout)
    edges = {frozenset(line.split()[::2]) for line in file.read_text().splitlines()}
    assert (result["length"], edges >= {*map(frozenset, pairwise(result["nodes"]))}) == (length, True)


@pytest.mark.parametrize(("options", "length"), [([], 4), (["--no-currency"], 6)])
def test_e_coli(options, length, cli, toy):
    file = shared("data/network/iJO1366.xml.gz")
    printed = cli("network", "path", file, "--from", "M_g6p_c", "--to", "pyr_c", *options, "--json").stdout
    assert json.loads(printed)["length"] == length
