import pytest

from spulviz.chemistry import recognised_currency
from spulviz.model import Metabolite as M
from spulviz.network import EdgeKind
from tests.chemistry.toys import steps, toy


@pytest.mark.parametrize(
    "metabolite",
    [
        M("atp_m", compartment="m"),
        M("ATP"),
        M("M_atp_c", compartment="c"),
        M("C00002"),
        M("cpd:C00002"),
        M("cpd00002_c0", compartment="c0"),
        M("CARBON-DIOXIDE[c]", compartment="c"),
        M("s1", xrefs=("kegg:C00003",)),
        M("s1", xrefs=("bigg:coa",)),
        M("s1", xrefs=("seed:cpd00001",)),
        M("s1", xrefs=("metacyc:PROTON",)),
        M("s1", "NADP(+)"),
        M("s1", "NAD⁺"),
        M("s1", "Coenzyme A [m]", compartment="m"),
        M("s1", "M_H2O_H2O"),
        M("s1", "ubiquinol-10"),
        M("h_c", "H+", "H", "c"),
    ],
)
def test_recognised(metabolite):
    assert len(recognised_currency(toy(metabolites=[metabolite]))) == 1


@pytest.mark.parametrize(
    "metabolite",
    [
        M("PI", "phosphatidylinositol"),
        M("ADP", "adipate", "C6H8O4"),
        M("s1", "ADP-glucose"),
        M("glu__L_c", "L-Glutamate", compartment="c"),
    ],
)
def test_not_recognised(metabolite):
    assert not recognised_currency(toy(metabolites=[metabolite]))


@pytest.mark.parametrize("kind", EdgeKind)
@pytest.mark.parametrize("suffix", ["", "_c"])
@pytest.mark.parametrize("letters", ["ABC", "HPK", "hpk", "NOS"])
def test_letters_keep_their_edges(kind, suffix, letters):
    a, b, c = (letter + suffix for letter in letters)
    expected = {f"{a}>{b}", f"{a}>{c}", f"{b}>{a}", f"{c}>{a}"}
    assert steps(toy(f"{a} <=> {b} + {c}"), kind=kind) == expected


def test_h_is_a_proton_among_real_metabolites_only():
    assert "h" in recognised_currency(toy("glc + atp -> g6p + adp + h"))
    assert "h" in recognised_currency(toy("i + h2o -> h", *(f"m{n} -> m0" for n in range(30))))
    assert steps(toy("G + ATP -> H + ADP")) == {"G>H"}
