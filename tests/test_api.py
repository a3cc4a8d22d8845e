import subprocess
import sys

import pytest

import spulviz
from tests.networks import read_rows


def imported_by(code):
    report = "import sys; print(*{name.split('.')[0] for name in sys.modules}, file=sys.stderr)"
    done = subprocess.run([sys.executable, "-c", f"{code}\n{report}"], capture_output=True)
    assert done.returncode == 0, done.stderr
    return set(done.stderr.decode().split())


@pytest.mark.parametrize(
    ("code", "also_spared"),
    [
        ("import spulviz", {"numba", "numpy", "pandas"}),
        ("from spulviz.cli import run; run(['--help'])", {"numba", "numpy", "pandas"}),
        ("from spulviz.cli import run; run(['info', 'ecoli-core'])", {"numba", "pandas"}),
        ("from spulviz.cli import run; run(['path', 'paper', 'S', 'T'])", {"pandas", "highspy"}),
    ],
)
def test_heavy_libraries_wait_until_they_are_used(code, also_spared):
    assert not imported_by(code) & {"dash", "flask", "cobra", "matplotlib", *also_spared}


def test_every_public_name_is_there():
    assert all(callable(getattr(spulviz, name)) for name in spulviz.__all__)
    assert set(spulviz.__all__) < set(dir(spulviz))
    assert not hasattr(spulviz, "anything_else")


@pytest.mark.parametrize("name", ["ecoli_edges.tsv", "mazeng_edges.tsv"])
def test_reference_pairs(cases, name):
    network = spulviz.load(cases / name)
    rows = [row[1:] for row in read_rows(cases / "pairs.tsv") if row[0] == name]
    assert rows
    for source, target, verdict, *lengths in rows:
        result = spulviz.compare(network, source, target).to_dict()
        assert result["verdict"] in verdict.split(" or ")
        assert [str(result[k]["length"]) if result[k] else "" for k in ("bfs", "spul")] == lengths


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: spulviz.load("nowhere.xml"),
        lambda: spulviz.load("paper", edges="some"),
        lambda: spulviz.from_cobra("paper"),
        lambda: spulviz.compare(spulviz.load("paper"), "S", "nowhere"),
        lambda: spulviz.census(spulviz.load("paper"), threads=0),
        lambda: spulviz.show(42),
        lambda: spulviz.show("paper", "nowhere"),
    ],
)
def test_a_users_mistake_is_a_spulviz_error(mistake):
    with pytest.raises(spulviz.SpulvizError):
        mistake()


@pytest.mark.parametrize(
    "call",
    [
        lambda: spulviz.compare("ecoli", "pyr_c", "g3p_c"),
        lambda: spulviz.census("ecoli"),
        lambda: spulviz.diff(spulviz.load("paper"), "paper"),
        lambda: spulviz.gaps("paper", spulviz.load("paper"), "S", "T"),
        lambda: spulviz.load(object()),
    ],
)
def test_something_else_than_a_network_is_told_how_to_get_one(call):
    with pytest.raises(spulviz.SpulvizError, match="from_cobra"):
        call()
