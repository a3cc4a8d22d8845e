"""One reaction of each kind, with its pairs as a biochemist draws them."""

import pytest

from tests.chemistry.toys import steps, toy

FORMULAS = {
    "Xylulose5P": "C5H9O8P",
    "Ribose5P": "C5H9O8P",
    "Sedoheptulose7P": "C7H13O10P",
    "Glyceraldehyde3P": "C3H5O6P",
    "Erythrose4P": "C4H7O7P",
    "Fructose6P": "C6H11O9P",
    "ala": "C3H7NO2",
    "val": "C5H11NO2",
    "kiv": "C5H7O3",
    "asp": "C4H6NO4",
    "oaa": "C4H2O5",
    "acac": "C4H5O3",
    "succinyl-CoA": "C25H35N7O19P3S",
    "acetoacetyl-CoA": "C25H36N7O18P3S",
    "prpp": "C5H8O14P3",
    "prbatp": "C15H19N5O20P4",
    "g1p": "C6H11O9P",
    "UDP-glucose": "C15H22N2O17P2",
    "no3": "NO3",
    "no2": "NO2",
    "acylA": "C5H7O2R",
    "lysoA": "C3H6O",
    "B": "C20H30O",
    "acylB": "C22H31O2R",
}


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("glc + atp -> g6p + adp + h", "glc>g6p"),
        ("atp + gdp -> adp + gtp", "gdp>gtp"),
        ("atp + amp -> 2 adp", "amp>adp"),
        ("atp + nad -> adp + nadp", "nad>nadp"),
        ("adp + pi + 4 h_p -> atp + h2o + 3 h_c", "adp>atp"),
        ("nadh + o2 -> 2 atp", ""),
        ("akg + nh4 + nadph -> glu + nadp", "akg>glu"),
        ("pyr + coa + nad -> acetyl-CoA + co2 + nadh", "pyr>acetyl-CoA"),
        ("acetyl-CoA + oaa + h2o -> cit + coa", "acetyl-CoA>cit oaa>cit"),
        ("icit -> succ + glx", "icit>succ icit>glx"),
        ("formate + nad -> co2 + nadh", "formate>co2"),
        ("gly + thf + nad -> mlthf + co2 + nh4 + nadh", "gly>mlthf"),
        ("no3 + q8h2 -> no2 + q8 + h2o", "no3>no2"),
        ("prpp + atp -> prbatp + ppi", "prpp>prbatp atp>prbatp"),
        ("g1p + utp -> UDP-glucose + ppi", "g1p>UDP-glucose"),
        ("ala + kiv -> pyr + val", "ala>pyr kiv>val"),
        ("succinyl-CoA + acac -> succ + acetoacetyl-CoA", "succinyl-CoA>succ acac>acetoacetyl-CoA"),
        ("acylA + B -> lysoA + acylB", "acylA>lysoA B>acylB acylA>acylB"),
        ("X_e + atp + h2o + h_e -> X_c + adp + pi + h_c", "X_e>X_c"),
        ("X_e + Y_c -> X_c + Y_e", "X_e>X_c Y_c>Y_e"),
        ("atp_c + adp_m -> atp_m + adp_c", "atp_c>atp_m adp_m>adp_c"),
        ("X + E -> Y + E", "X>Y"),
        ("W + X -> Y + Z", "W>Y W>Z X>Y X>Z"),
    ],
)
def test_pairs(equation, expected):
    assert steps(toy(equation, **FORMULAS)) == set(expected.split())


@pytest.mark.parametrize("formulas", [FORMULAS, {}])
@pytest.mark.parametrize(
    ("donor", "acceptor", "rest", "lengthened"),
    [
        ("Xylulose5P", "Ribose5P", "Glyceraldehyde3P", "Sedoheptulose7P"),
        ("Xylulose5P", "Erythrose4P", "Glyceraldehyde3P", "Fructose6P"),
        ("Sedoheptulose7P", "Glyceraldehyde3P", "Erythrose4P", "Fructose6P"),
    ],
)
def test_transfers_between_sugars(formulas, donor, acceptor, rest, lengthened):
    expected = {f"{donor}>{rest}", f"{donor}>{lengthened}", f"{acceptor}>{lengthened}"}
    for substrates in (f"{donor} + {acceptor}", f"{acceptor} + {donor}"):
        assert steps(toy(f"{substrates} -> {rest} + {lengthened}", **formulas)) == expected


def test_glutamate_is_currency_beside_oxoglutarate_unless_nothing_else_makes_it():
    transaminase = "asp + akg -> oaa + glu"
    assert steps(toy(transaminase, "akg + nh4 -> glu"), of="R1") == {"asp>oaa"}
    assert steps(toy(transaminase)) == {"asp>oaa", "akg>glu"}


def test_without_formulas_other_reactions_or_names_decide():
    assert steps(toy("W + X -> Y + Z", "X + nad -> Y + nadh"), of="R1") == {"W>Z", "X>Y"}
    named = toy("benzoyl-CoA + malonate -> malonyl-CoA + benzoate")
    assert steps(named) == {"benzoyl-CoA>benzoate", "malonate>malonyl-CoA"}
