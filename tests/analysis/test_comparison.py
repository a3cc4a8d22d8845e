import gc
import itertools
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spulviz.analysis.comparison import compare
from spulviz.errors import OptionError
from spulviz.model import Edge, Metabolite, Model, Reaction
from spulviz.network import Network
from spulviz.search.graph import graph_of
from tests.networks import (
    PAPER,
    assert_path,
    best_paths,
    multigraphs,
    network_of,
    read_rows,
    simple_paths,
    step_costs,
    triples,
)

weights = st.sampled_from(["steps", "degree"])


def test_the_papers_example():
    result = compare(network_of(PAPER), "S", "T").to_dict()
    assert (result["verdict"], result["repeated"]) == ("detour", ["1"])
    assert [step["target"] for step in result["bfs"]["steps"]] == ["A", "B", "T"]
    assert [step["target"] for step in result["spul"]["steps"]] == ["A", "C", "D", "T"]


@pytest.mark.parametrize("name", ["ecoli_edges.tsv", "mazeng_edges.tsv"])
def test_reference_pairs(cases, name):
    network = network_of(read_rows(cases / name))
    rows = [row[1:] for row in read_rows(cases / "pairs.tsv") if row[0] == name]
    assert rows
    for source, target, verdict, *lengths in rows:
        result = compare(network, source, target)
        assert result.verdict in verdict.split(" or ")
        assert [str(path.length) if path else "" for path in (result.bfs, result.spul)] == lengths


@settings(max_examples=150)
@given(multigraphs(), weights, st.data())
def test_agrees_with_brute_force(edges, weight, data):
    network = network_of(edges)
    ids = [*network.nodes, *network.model.reactions]
    without = data.draw(st.lists(st.sampled_from(ids), max_size=2))
    left = [edge for edge in edges if not set(edge) & set(without)]
    for source in set(network.nodes) - set(without):
        plain, feasible = (best_paths(left, source, weight, flag) for flag in (False, True))
        for target in network.nodes:
            result = compare(network, source, target, weight=weight, without=without)
            if target not in plain:
                assert (result.verdict, result.bfs, result.spul) == ("unreachable", None, None)
                continue
            assert_path(left, result.bfs, source, target, feasible=False)
            assert result.bfs.cost == plain[target][0]
            labels = [step.reaction for step in result.bfs.steps]
            assert set(result.repeated) == {r for r in labels if labels.count(r) > 1}
            if target not in feasible:
                assert (result.verdict, result.spul) == ("blocked", None)
                continue
            assert_path(left, result.spul, source, target)
            assert result.spul.cost == feasible[target][0]
            shortcut = "tie" if result.spul.cost == result.bfs.cost else "detour"
            assert result.verdict == (shortcut if result.repeated else "feasible")
            if weight == "steps":  # ties go by the order of the edges
                assert triples(result.bfs) == plain[target][1]
                assert triples(result.spul) == feasible[target][1]


@given(multigraphs(), weights, st.integers(1, 8))
def test_alternatives_agree_with_brute_force(edges, weight, count):
    network, costs, source = network_of(edges), step_costs(edges, weight), edges[0][0]
    sequences = {(source, *(e[1] for e in path)) for path in simple_paths(edges, source, True)}
    for target in network.nodes:
        result = compare(network, source, target, weight=weight, alternatives=count)
        expected = sorted(sum(map(costs.get, s[1:])) for s in sequences if s[-1] == target)
        paths = result.alternatives
        assert [path.cost for path in paths] == expected[:count]
        assert len({tuple(step.target for step in path.steps) for path in paths}) == len(paths)
        assert result.alternatives_complete
        assert not paths or paths[0] == result.spul
        for path in paths:
            assert_path(edges, path, source, target)


def test_an_alternative_may_need_another_isoenzyme_in_the_shared_start():
    network = network_of("S A 1, S A 2, A T 3, A B 4, B T 1")
    second = compare(network, "S", "T", alternatives=5).alternatives[1]
    assert [step.reaction for step in second.steps] == ["2", "4", "1"]


def test_alternatives_say_when_the_budget_cut_them_short():
    result = compare(network_of(PAPER + ", S T 9"), "S", "T", alternatives=2, budget=1e-9)
    assert (len(result.alternatives), result.alternatives_complete) == (1, False)


def test_choices_leave_out_reactions_that_are_used_or_knocked_out():
    network = network_of("A B 1, A B 2, A B 3, A B 4, A B 2, B C 3")
    assert compare(network, "A", "C", without="4").spul.steps[0].choices == ("2",)


def test_ends_that_are_not_in_the_graph():
    metabolites = {i: Metabolite(i) for i in "ABC"}
    network = Network(Model("m", "sbml", metabolites, {"1": Reaction("1")}), (Edge("A", "B", "1"),))
    assert compare(network, "A", "C").verdict == "unreachable"
    assert compare(network, "C", "A", weight="degree").verdict == "unreachable"
    assert compare(network, "C", "C", alternatives=2).spul.length == 0
    for source, target in itertools.product("AB", repeat=2):
        assert compare(network, source, target, without=["A", "B"]).verdict == "unreachable"


def test_a_network_without_edges():
    network = network_of([], nodes="AB")
    assert compare(network, "A", "B", weight="degree").verdict == "unreachable"


@pytest.mark.parametrize(
    "option",
    [
        {"weight": "mass"},
        *({"alternatives": value} for value in (-1, 1.5, "2", 10**9)),
        *({"budget": value} for value in (0, -1, float("nan"), float("inf"), "1", None)),
    ],
    ids=str,
)
def test_bad_options(option):
    with pytest.raises(OptionError, match=next(iter(option))):
        compare(network_of(PAPER), "S", "T", **option)


def test_many_threads_get_the_same_answers():
    network = network_of(PAPER + ", T S 3, B A 2, D B 4")
    pairs = list(itertools.product(network.nodes, repeat=2)) * 5

    def ask(pair):
        return compare(network, *pair, weight="degree", alternatives=2)

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(ask, pairs)) == list(map(ask, pairs))


def test_the_caches_go_with_their_network():
    network = network_of(PAPER)
    compare(network, "s", "t", weight="degree")
    references = [weakref.ref(network), weakref.ref(graph_of(network)[0].head)]
    del network
    gc.collect()
    assert [reference() for reference in references] == [None, None]


def test_importing_loads_neither_pandas_nor_highs():
    modules = ", ".join(
        f"spulviz.analysis.{m}" for m in ("comparison", "reach", "census", "diff", "gaps")
    )
    code = f"import sys, {modules}; sys.exit('pandas' in sys.modules or 'highspy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
