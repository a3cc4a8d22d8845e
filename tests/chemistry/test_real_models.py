from statistics import mean

import pytest

from benchmarks.pairing import FURTHER_PATHWAYS, pair_scores, pathway_scores, read_ecoli
from spulviz.analysis.comparison import compare
from spulviz.chemistry import build_network, merged_ids
from spulviz.chemistry.pseudo import pseudo_reactions
from spulviz.formats import read_file
from spulviz.network import EdgeOptions
from tests.chemistry.toys import steps


@pytest.fixture(scope="module")
def ecoli():
    return read_ecoli()


@pytest.mark.parametrize("kind", ["main", "no-currency"])
def test_the_shortcut_through_an_aldolase(ecoli, kind):
    result = compare(build_network(ecoli, EdgeOptions(kind)), "pyr_c", "g3p_c").to_dict()
    assert [step["reaction"] for step in result["bfs"]["steps"]] == ["DDPGALA", "DDPGALA"]
    assert result["verdict"] == "detour"


@pytest.mark.parametrize("hub", ["atp_c", "nad_c", "glu__L_c"])
def test_paths_lead_to_and_from_currency(ecoli, hub):
    network = build_network(ecoli)
    assert compare(network, "glc__D_e", hub).to_dict()["spul"]
    assert compare(network, hub, "his__L_c").to_dict()["spul"]


@pytest.mark.parametrize(
    ("reaction", "expected"),
    [
        ("IG3PS", "prlp_c>eig3p_c prlp_c>aicar_c"),
        ("CS", "accoa_c>cit_c oaa_c>cit_c"),
        ("ICL", "icit_c>succ_c icit_c>glx_c"),
        ("GLCptspp", "glc__D_p>g6p_c"),
        ("TRPS1", "3ig3p_c>g3p_c 3ig3p_c>trp__L_c ser__L_c>trp__L_c"),
        ("TMDS", "dump_c>dtmp_c mlthf_c>dtmp_c"),
    ],
)
def test_pairs_in_ecoli(ecoli, reaction, expected):
    assert steps(ecoli, of=reaction) == set(expected.split())


@pytest.mark.parametrize(("weight", "floor"), [("steps", 0.85), ("degree", 0.93)])
def test_further_pathways(ecoli, weight, floor):
    assert mean(pathway_scores(build_network(ecoli), FURTHER_PATHWAYS, weight).values()) >= floor


def test_reference_pathways(ecoli, cases):
    network, table = build_network(ecoli), cases / "pathways.tsv"
    assert mean(pathway_scores(network, table, "steps").values()) >= 0.80
    assert mean(pathway_scores(network, table, "degree").values()) >= 0.98


def test_curated_pairs(cases):
    network = build_network(read_file(cases / "kegg_reactions.json.gz"))
    assert min(pair_scores(network, cases / "mazeng_edges.tsv")) >= 0.945


def test_a_kinetic_model_keeps_its_boundary_species(cases):
    model = read_file(cases / "files/sbml_l2/BIOMD0000000064.xml")
    assert {"GLCo>GLCi", "ACE>ETOH", "G6P>Glyc"} <= steps(model)


def test_opaque_ids_with_formulas_in_names(cases):
    model = read_file(cases / "files/sbml_l2/iTO977_v1.01_cobra.xml")
    assert "GLUxtO" in pseudo_reactions(model)
    keys = merged_ids(model)
    pyruvates = [m.id for m in model.metabolites.values() if m.name.startswith("pyruvate")]
    assert len(pyruvates) > 1 == len({keys[id_] for id_ in pyruvates})
