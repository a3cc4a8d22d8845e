import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spulviz.analysis.comparison import compare
from spulviz.errors import OptionError
from spulviz.search.budget import Budget
from spulviz.search.graph import graph_of
from spulviz.search.paper import PAPER_ALGORITHMS, run_algorithm
from tests.networks import PAPER, assert_path, best_paths, multigraphs, network_of, triples

PARALLEL = "S A 1, S A 2, S A 3, A B 1, A B 2, A B 3"


def run(algorithm, edges, source="S", target=None, **options):
    graph, names = graph_of(network_of(edges))
    start, end = names.node_number[source], names.node_number.get(target)
    done = run_algorithm(algorithm, graph, start, end, Budget(), **options)
    return done, {names.nodes[node]: length for node, length in done.lengths.items()}


def layers(count, shared=False):
    """Ten parallel edges in each of `count` steps from node 0."""
    return [
        (str(at), str(at + 1), f"{0 if shared else at}.{label}")
        for at in range(count)
        for label in range(10)
    ]


@settings(max_examples=150)
@given(multigraphs(), st.data())
def test_each_agrees_with_the_exact_search(edges, data):
    network = network_of(edges)
    source = data.draw(st.sampled_from(network.nodes))
    without = data.draw(st.lists(st.sampled_from([edge[2] for edge in edges]), max_size=1))
    for target in network.nodes:
        exact = compare(network, source, target, without=without)
        for algorithm in PAPER_ALGORITHMS:
            result = compare(network, source, target, without=without, algorithm=algorithm)
            assert (result.verdict, result.bfs) == (exact.verdict, exact.bfs)
            assert (result.spul is None) == (exact.spul is None)
            if exact.spul:
                assert result.spul.length == exact.spul.length
                assert_path([e for e in edges if e[2] not in without], result.spul, source, target)
                assert algorithm != "a" or triples(result.spul) == triples(exact.spul)


@given(multigraphs(), st.sampled_from(PAPER_ALGORITHMS))
def test_each_finds_all_targets_as_brute_force_does(edges, algorithm):
    source = edges[0][0]
    done, lengths = run(algorithm, edges, source)
    best = best_paths(edges, source, feasible=True)
    assert done.shortage is None
    assert lengths == {node: cost for node, (cost, _) in best.items()}


@given(multigraphs(), st.sampled_from(PAPER_ALGORITHMS), st.integers(1, 12), st.integers(1, 60))
def test_a_run_that_is_cut_short_claims_nothing_false(edges, algorithm, paths, work):
    source = edges[0][0]
    done, lengths = run(algorithm, edges, source, max_paths=paths, max_work=work)
    for node, (cost, _) in best_paths(edges, source, feasible=True).items():
        assert lengths[node] == cost if node in lengths else done.shortage and done.bound <= cost


def test_a_stores_every_feasible_path_and_b_one_for_each_sequence_of_nodes():
    assert run("a", PARALLEL)[0].stored == 1 + 3 + 6
    assert run("b", PARALLEL)[0].stored == 1 + 1 + 1


def test_b_backtracks_when_a_later_step_needs_an_earlier_label():
    events = []
    run("b", "S A 1, S A 2, A T 1", target="T", watch=events.append)
    tried = [(event.kind, event.choice) for event in events if event.kind in ("clash", "fit")]
    assert tried == [("fit", (0,)), ("clash", (0, 2)), ("fit", (1, 2))]


def test_preprocessing_stops_once_every_reachable_node_is_found():
    ring = "S A 1, A B 2, B S 3, S B 4, B A 5, A S 6, X S 7"
    plain, prepared = (run(algorithm, ring) for algorithm in ("b", "b-pre"))
    assert plain[1] == prepared[1] == {"S": 0, "A": 1, "B": 1}
    assert prepared[0].stored == 3 < plain[0].stored


def test_skipping_used_labels_misses_a_path():
    trap = "S A 1, S B 2, B A 3, A T 1"
    assert "T" not in run("skip", trap)[1]
    assert run("a", trap)[1]["T"] == 3


def test_memory_is_limited():
    done, lengths = run("a", layers(9), "0", "9", max_paths=500)
    assert (done.shortage, done.stored, done.bound, done.route) == ("memory", 500, 3, None)
    assert max(lengths.values()) == 3


@pytest.mark.parametrize("algorithm", PAPER_ALGORITHMS)
def test_the_time_budget_holds_even_within_one_backtracking(algorithm):
    network = network_of(layers(11, shared=True))  # eleven steps, ten labels
    compare(network, "0", "1")
    began = time.monotonic()
    result = compare(network, "0", "11", algorithm=algorithm, budget=0.1)
    assert time.monotonic() - began < 3
    assert (result.verdict, result.spul, result.lower_bound) == ("undecided", None, 11)


def test_only_a_is_lost_among_parallel_edges():
    network = network_of(layers(30))
    verdicts = [compare(network, "0", "30", algorithm=a, budget=0.5).verdict for a in ("a", "b")]
    assert verdicts == ["undecided", "feasible"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "skip"}, "one of exact, a, b, b-pre, not 'skip'"),
        ({"algorithm": "a", "weight": "degree"}, "cannot weigh steps by degree"),
        ({"algorithm": "b-pre", "alternatives": 2}, "cannot list alternatives"),
    ],
)
def test_options_that_they_cannot_honour_are_refused(options, message):
    with pytest.raises(OptionError, match=message):
        compare(network_of(PAPER), "S", "T", **options)
