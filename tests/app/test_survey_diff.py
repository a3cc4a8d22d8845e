import random
from functools import partial

import pytest

from spulviz.analysis.comparison import compare
from spulviz.app.survey.diff_page import show_diff
from spulviz.app.survey.jobs import Jobs
from spulviz.app.view import Parameters
from tests.app.surveys import NEW, OLD, finished, site_with, text_of
from tests.networks import best_paths, random_edges


def page_of(**networks):
    site = site_with(**networks)
    return site, partial(finished, partial(show_diff, site, Jobs(site.workload)))


@pytest.mark.parametrize("seed", range(6))
def test_each_cell_opens_in_the_version_that_it_speaks_of(seed):
    chance = random.Random(seed)
    versions = [random_edges(chance) for _ in range(2)]
    site, show = page_of(old=versions[0], new=versions[1])

    def lengths(source, target):
        best = [best_paths(edges, source, feasible=True) for edges in versions]
        return [paths[target][0] if target in paths else None for paths in best]

    def kind(old, new):
        if old is None or new is None:
            return "gained" if old is None else "lost"
        return "shortened" if new < old else "lengthened"

    def path_in(answer, source, target, base):
        visit = site.visit(Parameters(answer["state"]["bases"][base]))
        assert visit.view.network == ("old", "new")[base]
        return compare(visit.opened.network, source, target).spul

    answer = show("network=old&new=new")
    assert answer["table"]["rows"]
    for row in answer["table"]["rows"]:
        for column, example in row["open"].items():
            assert column in ("", kind(*lengths(*example[:2])))
            assert row["reaction"] in [step.reaction for step in path_in(answer, *example).steps]
    answer = show("network=old&new=new&table=pairs")
    for row in answer["table"]["rows"]:
        both = lengths(row["source"], row["target"])
        for column, example in row["open"].items():
            path = path_in(answer, *example)
            assert (path and path.length) == row.get(column, min(filter(None, both)))


def test_the_summary_counts_the_changes():
    _, show = page_of(old=OLD, new=NEW, less=OLD.removesuffix(", X Y 8"))
    summary = text_of(show("network=old&new=less")["summary"])
    assert "changed for 1 pair, because of 8." in summary
    assert "1  lost" in summary and "0  gained" in summary
    assert "No pair gained or lost" in text_of(show("network=old&new=old")["summary"])


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("network=old", "Choose or open two versions"),
        ("network=old&new=ecoli-core", "share no ids"),
        ("network=old&new=gone", "The new version in this link is not open"),
        ("network=gone&new=old", "The old version in this link is not open"),
    ],
)
def test_without_two_matching_versions_the_page_says_why_and_keeps_the_link(query, message):
    answer = page_of(old=OLD)[1](query)
    assert message in text_of(answer["message"])
    assert not answer["state"]["hasResults"]
    assert answer["state"]["query"] == query
    assert answer["state"]["problems"] == []


def test_a_currency_edit_applies_where_the_compound_exists():
    site, show = page_of()
    answer = show("network=ecoli-core&new=central-carbon&currency=pyr")
    assert answer["state"]["bases"] == ["network=ecoli-core&currency=pyr", "network=central-carbon"]
    assert not site.visit(Parameters(answer["state"]["bases"][1])).problems
