"""What lesson 5 says about each chart."""

from spulviz.analysis.reach import verdicts_from
from spulviz.lessons.growth import FAMILIES, MOST_PATHS, ladder, measure_growth, paper_table
from spulviz.loading import load
from spulviz.search.budget import Budget
from spulviz.search.trace import trace


def measured(name):
    series = measure_growth(FAMILIES[name], Budget(120))
    stored = {algorithm: [p.stored for p in points] for algorithm, points in series.items()}
    return stored, {algorithm for algorithm, points in series.items() if not points[-1].finished}


def test_parallel_edges_triple_a_only():
    stored, stopped = measured("parallel")
    assert stored["a"] == [*((3 ** (n + 1) - 1) // 2 for n in range(1, 9)), MOST_PATHS]
    assert (stored["b"], stopped) == (stored["bfs"], {"a"})


def test_on_a_ladder_b_is_a_and_preprocessing_is_bfs():
    stored, stopped = measured("ladder")
    assert (stored["b"], stored["b-pre"], stopped) == (stored["a"], stored["bfs"], {"a", "b"})


def test_one_blocked_node_defeats_preprocessing_but_not_the_exact_search():
    stored, stopped = measured("trap")
    assert (stored["b-pre"], stopped) == (stored["a"], {"a", "b", "b-pre"})
    assert trace(*ladder(8, trap=True)).rounds[-1].critical == ("1",)


def test_formulas_stop_every_search_for_feasible_paths():
    assert measured("formula")[1] == {"a", "b", "b-pre", "exact"}


def test_the_table_counts_targets():
    network = load("ecoli-core")
    table = paper_table(network, "pyr_c", 100, 120)
    reach = verdicts_from(network, "pyr_c").values()
    assert table.reachable == sum(each.bfs_cost is not None for each in reach)
    assert table.exact_found == sum(each.spul_cost is not None for each in reach)
    assert table.exact_found + table.exact_blocked == table.reachable
    a, b, prepared = (len(run.lengths) - 1 for run in table.runs.values())
    assert 0 < a <= b <= prepared <= table.exact_found
    assert {run.stored for run in table.runs.values()} == {100}
