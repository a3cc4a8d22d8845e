import pytest

from spulviz.model import Metabolite as M
from tests.chemistry.toys import reaction, steps, toy

TWENTY = " + ".join(f"0.{n} a{n}" for n in range(1, 21))
ACYLS = " + ".join(f"0.{n} C{n}-CoA" for n in range(1, 21))


@pytest.mark.parametrize(
    "pseudo",
    [
        reaction("r", "A -> B", sbo="SBO:0000629"),
        reaction("r", "A -> B", sbo="SBO:0000627"),
        reaction("BIOMASS_core", "A + B -> C"),
        reaction("Growth", "A + B -> C"),
        reaction("bio1", "A + B -> C + Biomass"),
        reaction("r", "glc_e <=> glc_b"),
        reaction("DM_x", "x_c -> x_b"),
        reaction("r", "A + B -> lipid", name="lipid pseudoreaction"),
        reaction("r", "0.4 A + 0.6 B -> C", name="Artificial reaction"),
        reaction("r", f"{TWENTY} -> albumin"),
        reaction("r", f"albumin -> {TWENTY}"),
        reaction("r", "AMP + CMP + GMP + UMP -> RNA"),
    ],
)
def test_pseudo_reactions_give_no_edges(pseudo):
    assert not steps(toy(pseudo), kind="all")


@pytest.mark.parametrize(
    "real",
    [
        reaction("r", "A -> B", name="growth factor binding"),
        reaction("r", "A -> B", name="synthase of a biomass precursor"),
        reaction("EX_1", "A -> B"),
        reaction("r", "x_a -> x_b"),
        reaction("r", "ala_e + gln_c <=> ala_c + gln_e", name="alanine/glutamine exchange"),
        reaction("r", "4 A + B -> C", name="Artificial reaction"),
        reaction("r", "A -> B", sbo="SBO:0000395"),
        reaction("r", f"{ACYLS} + glyc3p -> lpa + CoA"),
    ],
)
def test_real_reactions_stay(real):
    assert steps(toy(real))


def test_a_lipid_booked_by_mass():
    names = [M("b", "triglyceride backbone"), M("c", "C16:0 chain")]
    assert not steps(toy("tag -> 0.8 b + 0.25 c", metabolites=names))


@pytest.mark.parametrize(("inner", "expected"), [("Cytosol", {"o>i"}), ("Extracellular", set())])
def test_a_boundary_species_is_real_unless_it_lies_beyond_the_medium(inner, expected):
    ends = [M("o", "glucose", compartment="1", boundary=True), M("i", "glucose", compartment="2")]
    model = toy("o -> i", metabolites=ends, compartments={"1": "External", "2": inner})
    assert steps(model) == expected
