import pytest

from spulviz.app import create_app
from spulviz.loading import load


@pytest.fixture(scope="module")
def client():
    return create_app().test_client()


@pytest.mark.parametrize("extension", ["cyjs", "graphml", "sif", "net", "tsv"])
def test_each_network_download_reads_back(client, tmp_path, extension):
    file = tmp_path / f"saved.{extension}"
    file.write_bytes(client.get(f"/download/{extension}?network=paper").data)
    assert sorted(load(file).edges) == sorted(load("paper").edges)


@pytest.mark.parametrize(
    ("query", "cause"), [("source=S", "Choose a source and a target"), ("source=zzz", "zzz")]
)
def test_a_view_that_has_no_figure_says_why(client, query, cause):
    response = client.get(f"/download/svg?network=paper&{query}")
    assert (response.status_code, response.mimetype) == (400, "text/plain")
    assert cause in response.text


def test_a_figure_of_an_alternative_says_which(client):
    figure = client.get("/download/svg?source=C00031&target=C00022&alternatives=5&pick=4").text
    assert "Feasible path no. 4" in figure
    assert "Feasible path (SPUL)" not in figure


def test_a_saved_network_lacks_what_is_knocked_out(client, tmp_path):
    file = tmp_path / "saved.tsv"
    file.write_bytes(client.get("/download/tsv?network=paper&without=3").data)
    assert set(load("paper").edges) - set(load(file).edges) == {("C", "D", "3")}
