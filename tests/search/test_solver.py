import itertools
import random
from types import SimpleNamespace

import highspy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spulviz.analysis.comparison import compare
from spulviz.analysis.reach import verdicts_from
from spulviz.search import kernel, program, solver
from spulviz.search.budget import Budget
from spulviz.search.graph import graph_of
from spulviz.search.program import solve_program
from spulviz.search.trace import trace
from tests.networks import (
    PAPER,
    assert_path,
    best_paths,
    formula_edges,
    multigraphs,
    network_of,
    random_edges,
    random_formula,
    step_costs,
)


@settings(max_examples=60)
@given(multigraphs(), st.sampled_from(["steps", "degree"]))
def test_the_integer_program_agrees_with_brute_force(edges, weight):
    graph, names = graph_of(network_of(edges))
    if weight == "degree":
        graph = graph.with_tolls(graph.degrees())
    best = best_paths(edges, names.nodes[0], weight, feasible=True)
    for number, target in list(enumerate(names.nodes))[1:]:
        route, bound = solve_program(graph, 0, number, Budget())
        if target not in best:
            assert (route, bound) == (None, None)
            continue
        steps = [names.edge(graph, edge) for edge in route]
        assert bound == best[target][0] == sum(step_costs(edges, weight)[s.target] for s in steps)
        assert len({step.reaction for step in steps}) == len(steps)
        assert [names.nodes[0], *(s.target for s in steps)] == [*(s.source for s in steps), target]


@pytest.mark.parametrize("weight", ["steps", "degree"])
def test_the_kernel_agrees_with_brute_force_where_labels_are_scarce(weight):
    """Labels shared by many edges make several rounds, and many states at a node, the rule."""
    for seed in range(300):
        chance = random.Random(seed)
        edges = [(a, b, r + chance.choice("aaab")) for a, b, r in random_edges(chance, 14, 12)]
        edges = [(a, b, chance.choice([r, str(chance.randrange(4))])) for a, b, r in edges]
        source = edges[0][0]
        reach = verdicts_from(network_of(edges), source, weight=weight)
        best = best_paths(edges, source, weight, feasible=True)
        found = {target: each.spul_cost for target, each in reach.items() if each.spul_cost}
        assert found == {target: cost for target, (cost, path) in best.items() if path}


@pytest.mark.parametrize(("limit", "value"), [("work_limit", 25), ("state_limit", 6)])
def test_handing_over_changes_no_answer(monkeypatch, limit, value):
    networks = [network_of(random_edges(random.Random(seed), 10, 8)) for seed in range(15)]
    expected = [verdicts_from(network, network.nodes[0]) for network in networks]
    handed_over = []
    monkeypatch.setattr(solver, limit, lambda graph: value)
    monkeypatch.setattr(
        solver, "solve_program", lambda *args: handed_over.append(args) or solve_program(*args)
    )
    assert [verdicts_from(network, network.nodes[0]) for network in networks] == expected
    assert handed_over


@pytest.mark.parametrize("traps", [kernel.MASK_WIDTH, kernel.MASK_WIDTH + 1])
def test_as_many_critical_labels_as_a_mask_holds_and_more(traps):
    edges = [(f"a{at}", f"a{at + 1}", f"x{at}") for at in range(traps)]
    edges += [(f"a{traps + at}", f"a{traps + at + 1}", f"x{at}") for at in range(traps)]
    edges += [(f"a{traps + at}", f"a{traps + at + 1}", f"y{at}") for at in range(traps)]
    network, target = network_of(edges), f"a{2 * traps}"
    assert trace(network, "a0", target).settled == (traps <= kernel.MASK_WIDTH)
    result = compare(network, "a0", target)
    assert (result.verdict, result.spul.length) == ("tie", 2 * traps)
    assert_path(edges, result.spul, "a0", target)


@pytest.mark.parametrize("seed", range(10))
def test_repeats_are_found_on_paths_so_long_that_they_fill_the_hash(seed):
    chain = [(f"m{at}", f"m{at + 1}", f"r{at}") for at in range(300)]
    elsewhere = [("x", "y", label) for *_, label in chain]  # so that each might be repeated
    chance = random.Random(seed)
    tangle = [(a, b, r.replace("0", "r7")) for a, b, r in random_edges(chance, 8, 7)]
    edges = [*chain, ("m300", tangle[0][0], "in"), *tangle]
    best = best_paths(edges, "m0", feasible=True)
    reach = verdicts_from(network_of(edges + elsewhere), "m0")
    found = {target: each.spul_cost for target, each in reach.items() if each.spul_cost}
    assert found == {target: cost for target, (cost, path) in best.items() if path}


@pytest.mark.parametrize("seed", range(6))
def test_small_formulas_have_a_path_exactly_if_they_can_be_satisfied(seed):
    formula = random_formula(8, 42, seed)
    choices = itertools.product(*((v, -v) for v in range(1, 9)))
    satisfiable = any(all(set(clause) & set(true) for clause in formula) for true in choices)
    result = compare(network_of(formula_edges(8, formula)), "s", "t")
    assert result.verdict in (("tie", "detour") if satisfiable else ("blocked",))


@pytest.mark.parametrize("satisfiable", [True, False])
def test_large_formulas_are_decided_by_the_hand_over(satisfiable):
    formula = [clause for clause in random_formula(40, 170, 0) if max(clause) > 0]  # all true fits
    if not satisfiable:
        formula += itertools.product((1, -1), (2, -2), (3, -3))
    edges = formula_edges(40, formula)
    network = network_of(edges)
    assert not trace(network, "s", "t", max_states=0).settled
    result = compare(network, "s", "t")
    assert result.verdict == ("detour" if satisfiable else "blocked")
    assert result == compare(network, "s", "t")
    if satisfiable:
        assert_path(edges, result.spul, "s", "t")


def test_a_spent_budget_gives_undecided_with_a_bound():
    network = network_of(formula_edges(250, random_formula(250, 1065, 0)))
    result = compare(network, "s", "t", budget=0.3, alternatives=2)
    assert result.verdict == "undecided"
    assert result.lower_bound >= result.bfs.cost
    assert (result.alternatives, result.alternatives_complete) == ((), False)


def test_a_program_past_the_size_limit_is_not_built(monkeypatch):
    monkeypatch.setattr(solver, "work_limit", lambda graph: 0)
    monkeypatch.setattr(program, "MAX_EDGES", 5)
    assert compare(network_of(PAPER), "S", "T").verdict == "undecided"


@pytest.mark.parametrize(
    ("status", "labels", "bound", "verdict"),
    [
        ("kOptimal", "1234", 3.9999, "detour"),
        ("kTimeLimit", "1234", 3.2, "detour"),
        ("kUnboundedOrInfeasible", "", 0, "blocked"),
        ("kOptimal", "1234", 3, "undecided"),
        ("kOptimal", "1234", 5, "undecided"),
        ("kOptimal", "121", 3, "undecided"),
        ("kOptimal", "12", 4, "undecided"),
        ("kSolveError", "1234", 4, "undecided"),
    ],
)
def test_what_highs_reports_is_checked(monkeypatch, status, labels, bound, verdict):
    network = network_of(PAPER)
    graph, names = graph_of(network)
    steps = {"1234": "SA AC CD DT", "121": "SA AB BT", "12": "SA AC", "": ""}[labels].split()
    flow = ["".join(names.edge(graph, edge)[:2]) in steps for edge in range(len(graph.head))]
    info = SimpleNamespace(
        primal_solution_status=highspy.kSolutionStatusFeasible, mip_dual_bound=bound
    )
    reports = {
        "getModelStatus": getattr(highspy.HighsModelStatus, status),
        "getInfo": info,
        "getSolution": SimpleNamespace(col_value=flow),
    }
    for name, report in reports.items():
        monkeypatch.setattr(highspy.Highs, name, lambda self, report=report: report)
    monkeypatch.setattr(solver, "work_limit", lambda graph: 0)
    assert compare(network, "S", "T").verdict == verdict
