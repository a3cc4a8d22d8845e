import pytest

from spulviz.lessons.puzzles import LEVELS, explain_repeat, follow, make_puzzle
from tests.networks import best_paths


@pytest.mark.parametrize(("level", "count"), [("easy", 25), ("medium", 12), ("hard", 8)])
def test_puzzles_are_what_brute_force_says_they_are(level, count):
    solvable = []
    for seed in range(1, count + 1):
        network, best = make_puzzle(level, seed)
        plain, feasible = (
            best_paths(network.edges, "S", feasible=f).get("T") for f in (False, True)
        )
        assert len(network.nodes) == sum(LEVELS[level].rows)
        assert len({edge[:2] for edge in network.edges}) == len(network.edges)
        assert (best.spul and best.spul.length) == (feasible and feasible[0])
        assert not feasible or feasible[0] >= plain[0] + LEVELS[level].least_detour
        solvable.append(bool(feasible))
    assert solvable[0] and not all(solvable)


def test_a_seed_names_one_puzzle():
    first, again, other = (make_puzzle("medium", seed).network.edges for seed in (5, 5, 6))
    assert first == again != other


def test_clicks_walk_go_back_and_are_refused():
    puzzle = make_puzzle("easy", 1)
    good, plain = (
        [step.target for step in path.steps] for path in (puzzle.best.spul, puzzle.best.bfs)
    )
    assert follow(puzzle, good).nodes == ["S", *good]
    assert follow(puzzle, [*good, good[0]]).nodes == ["S", good[0]]
    assert follow(puzzle, ["T"]).stray == "T"
    refused = follow(puzzle, plain)
    assert refused.repeat.reaction in refused.spent
    why = explain_repeat(puzzle, refused, refused.repeat)
    assert why.heading == f"Reaction {refused.repeat.reaction} is used twice."
    assert "⇌" in why.equation
