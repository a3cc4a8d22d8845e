import pytest
from hypothesis import given
from hypothesis import strategies as st

from spulviz.analysis.comparison import compare
from spulviz.analysis.reach import NoShortcutInTime, find_shortcut, verdicts_from
from tests.networks import multigraphs, network_of

options = st.fixed_dictionaries({"weight": st.sampled_from(["steps", "degree"])})


@given(multigraphs(), options, st.data())
def test_verdicts_from_a_source_agree_with_single_pairs(edges, options, data):
    network = network_of(edges)
    options["without"] = data.draw(st.lists(st.sampled_from(edges[0]), max_size=1))
    for source in network.nodes:
        results = [compare(network, source, t, **options) for t in network.nodes if t != source]
        assert verdicts_from(network, source, **options) == {
            r.target: (r.verdict, r.bfs and r.bfs.cost, r.spul and r.spul.cost) for r in results
        }


@given(multigraphs(), options, st.integers(0, 9))
def test_the_shortcut_is_of_the_most_telling_kind(edges, options, seed):
    network = network_of(edges)
    present = {
        reach.verdict
        for source in network.nodes
        for reach in verdicts_from(network, source, **options).values()
    }
    expected = next((kind for kind in ("detour", "blocked", "tie") if kind in present), None)
    pair = find_shortcut(network, seed=seed, **options)
    assert (pair and compare(network, *pair, **options).verdict) == expected


def test_successive_seeds_give_different_shortcuts():
    rows = "S# A# 1#, A# T# 1#, A# B# 2#, B# T# 3#"
    network = network_of(", ".join(rows.replace("#", copy) for copy in "abcde"))
    pairs = [find_shortcut(network, seed=seed) for seed in range(5)]
    assert len(set(pairs)) == 5
    assert find_shortcut(network, seed=3) == pairs[3]


def test_none_in_time_is_not_the_same_as_none():
    network = network_of("A B 1, C D 1, D E 2")
    assert find_shortcut(network) is None
    with pytest.raises(NoShortcutInTime):
        find_shortcut(network, budget=1e-9)
