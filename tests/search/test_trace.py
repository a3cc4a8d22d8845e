from spulviz.search.trace import trace
from tests.networks import PAPER, network_of


def test_the_papers_example_takes_two_rounds():
    seen = trace(network_of(PAPER), "S", "T")
    assert [state.node for state in seen.bfs.states if state.repeats] == ["T"]
    assert [each.critical for each in seen.rounds] == [(), ("1",)]
    last = seen.rounds[-1].states
    assert [state.node for state in last] == list("SABCDT")
    assert [state.parent for state in last] == [None, 0, 1, 1, 3, 4]
    assert (last[-1].edge, last[-1].mask, last[-1].cost) == (("D", "T", "4"), ("1",), 4)
    assert (seen.settled, seen.stored) == (True, 6)


def test_a_feasible_plain_path_needs_no_round():
    assert trace(network_of(PAPER), "S", "D").rounds == ()


def test_states_past_the_limit_are_counted_but_not_listed():
    seen = trace(network_of(PAPER), "S", max_states=2)
    assert (len(seen.bfs.states), seen.bfs.stored) == (2, 6)
