import pytest

from spulviz.analysis.comparison import compare
from spulviz.chemistry import build_network
from tests.chemistry.toys import toy

SPLIT_FIRST = ["S -> Half + Rest", "Half -> T"]
SPLIT_LAST = ["S -> Whole", "Whole -> T + Other"]
CARBONS = {"S": "C6", "Whole": "C6", "Half": "C3", "Rest": "C3", "Other": "C3", "T": "C3"}


def middle(network, **options):
    return compare(network, "S", "T", **options).spul.steps[0].target


@pytest.mark.parametrize(
    ("equations", "first_in_file"),
    [(SPLIT_FIRST + SPLIT_LAST, "Half"), (SPLIT_LAST + SPLIT_FIRST, "Whole")],
)
def test_a_tie_in_degree_goes_to_the_step_that_keeps_the_skeleton(equations, first_in_file):
    equations = [*equations, "Half -> Side"]  # so that both ways cost the same
    network = build_network(toy(*equations, **CARBONS))
    paths = compare(network, "S", "T", weight="degree", alternatives=2).alternatives
    assert paths[0].cost == paths[1].cost
    assert middle(network, weight="degree") == "Whole"
    assert middle(network, weight="degree", without=["Rest"]) == "Whole"
    assert middle(network) == first_in_file
    assert middle(build_network(toy(*equations)), weight="degree") == first_in_file
