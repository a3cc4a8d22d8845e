import json

import pytest

from spulviz.chemistry import build_network
from spulviz.formats import read_bytes

BIGG = ["ATP C10H12N5O13P3", "H2O H2O", "Urea CH4N2O"]
TOOLBOX = ["M_ATP_C10H12N5O13P3", "M_L_Alanine_C3H7NO2", "M_H2O_H2O"]


def model_of(*metabolites, reaction="", compartments=None):
    """Each metabolite is a name, or its fields; the first turns into the second."""
    rows = [
        {"id": f"m{i}", "compartment": "c0"} | (m if isinstance(m, dict) else {"name": m})
        for i, m in enumerate(metabolites)
    ]
    terms = {rows[0]["id"]: -1, rows[1]["id"]: 1}
    document = {
        "metabolites": rows,
        "reactions": [{"id": "r", "name": reaction, "metabolites": terms}],
        "compartments": compartments,
    }
    return read_bytes(json.dumps(document).encode(), "model.json")


@pytest.mark.parametrize(
    ("written", "others", "title", "formula"),
    [
        ("ATP C10H12N5O13P3", ["A"], "ATP", "C10H12N5O13P3"),
        ("H2O H2O", ["A"], "H2O", "H2O"),
        ("M_H2O_H2O", ["A"], "H2O", "H2O"),
        ("M_2_Hydroxybutyrate_C4H7O3", ["A"], "2 Hydroxybutyrate", "C4H7O3"),
        ("M_H_H", TOOLBOX, "H", "H"),
        ("M_tRNA_Ala__R", TOOLBOX, "tRNA Ala", "R"),
        ("M_biomass_", TOOLBOX, "biomass", ""),
        ("Fe2+_Fe", ["urea_CH4N2O"], "Fe2+", "Fe"),
        ({"name": "Hydroxide  ion HO", "formula": "HO"}, BIGG, "Hydroxide ion", "HO"),
        ({"name": "DIMP C10H12N4O7P", "formula": "C10H11N4O7P"}, BIGG, "DIMP", "C10H11N4O7P"),
        ("ATP_c0", ["ADP_c0"], "ATP", ""),
        ("_1,2-Diacylglycerol", ["A"], "1,2-Diacylglycerol", ""),
        ("Glycerone-phosphate-c0", ["ADP-c0"], "Glycerone-phosphate", ""),
        ("ATP [cytosol]", ["ADP [cytosol]"], "ATP", ""),
    ],
)
def test_what_programs_attach_is_not_shown(written, others, title, formula):
    m = model_of(written, *others, compartments={"c0": "cytosol"}).metabolites["m0"]
    assert (m.title, m.formula) == (title, formula)
    assert m.written_name == (written if isinstance(written, str) else written["name"])


@pytest.mark.parametrize(
    "name",
    ["vitamin B12", "vitamin_B12", "Prostaglandin H2", "ceramide (C24)", "Uroporphyrinogen III",
     "dissolved CO2", "M_phase factor", "cytochrome_c0", "Lysopc A C24"],
)  # fmt: skip
def test_chance_endings_stay(name):
    m = model_of(name, *BIGG).metabolites["m0"]
    assert (m.title, m.formula) == (name, "")


def test_its_own_formula_may_be_part_of_a_name():
    model = model_of({"name": "dissolved CO2", "formula": "CO2"}, "bicarbonate")
    assert model.equation("r") == "dissolved CO2 → bicarbonate"


def test_a_graph_keeps_its_ids_and_shows_them_without_the_prefix():
    model = read_bytes(b"source,target\nM_glc__D_c,M_g6p_c\n", "edges.csv")
    titles = {m.id: m.title for m in model.metabolites.values()}
    assert titles == {"M_glc__D_c": "glc__D_c", "M_g6p_c": "g6p_c"}


@pytest.mark.parametrize("written", ["R_pyruvate_kinase", "pyruvate kinase_c0"])
def test_reactions_are_cleaned_too(written):
    reaction = model_of("A", "B", reaction=written).reactions["r"]
    assert (reaction.title, reaction.written_name) == ("pyruvate kinase", written)


def test_opaque_compartments_are_shown_by_name():
    model = model_of(
        {"name": "H2O H2O", "compartment": "C_2"},
        {"name": "H2O H2O", "compartment": "C_e"},
        compartments={"C_2": "cytoplasm", "C_e": "extracellular space"},
    )
    assert model.equation("r") == "H2O [cytoplasm] → H2O [e]"
    assert build_network(model).title("m0") == "H2O [cytoplasm]"
