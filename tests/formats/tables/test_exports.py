"""Tables as databases and other programs export them."""

import json

import pytest

from spulviz.chemistry import build_network
from spulviz.errors import FileError
from spulviz.formats import read_bytes
from tests.formats.tables.helpers import equations, notes, read

KEGG = """\
ENTRY       R01070                      Reaction
NAME        aldolase
DEFINITION  Fructose 1,6-bisphosphate <=> Glycerone phosphate +
            Glyceraldehyde 3-phosphate
EQUATION    C05378 <=> C00111 + C00118
PATHWAY     rn00010  Glycolysis
            rn00030  Pentose phosphate pathway
///
ENTRY       R01015                      Reaction
EQUATION    C00118 <=> C00111
///
"""
BIOCYC = """\
# Attributes:
UNIQUE-ID - ONE-RXN
LEFT - GAP
^COEFFICIENT - 2
REACTION-DIRECTION - PHYSIOL-RIGHT-TO-LEFT
RIGHT - |Sugars|
//
UNIQUE-ID - TRANS-RXN-1
LEFT - GAP
^COMPARTMENT - CCO-OUT
REACTION-DIRECTION - LEFT-TO-RIGHT
RIGHT - GAP
^COMPARTMENT - CCO-IN
//
"""


def edges(model):
    return " ".join(f"{source}-{label}-{target}" for source, target, label in model.edges)


def test_keggs_flat_file():
    model = read(KEGG)
    assert equations(model) == {"R01070": "C05378 = C00111 & C00118", "R01015": "C00118 = C00111"}
    assert model.metabolites["C00118"].name == "Glyceraldehyde 3-phosphate"
    aldolase = model.reactions["R01070"]
    assert (aldolase.name, aldolase.subsystem) == ("aldolase", "Glycolysis")


def test_biocycs_flat_file():
    assert equations(read(BIOCYC)) == {"ONE-RXN": "2*GAP < Sugars", "TRANS-RXN-1": "GAP[out] > GAP"}


@pytest.mark.parametrize("text", [KEGG, BIOCYC])
def test_a_flat_file_that_is_cut_off(text):
    with pytest.raises(FileError, match=r"cut off: the entry from line \d"):
        read(text[:-8])


def test_brendas_citations_are_no_part_of_a_name():
    model = read("id\treaction\nR\t#1,2# ethanol + NAD+ = ethanal + NADH {ir} <3,4>\n")
    assert equations(model) == {"R": "ethanol & NAD+ > ethanal & NADH"}


@pytest.mark.parametrize(
    "cell",
    ["A // B", "A;B", "A|B", "A, B", "A,B", "['A', 'B']", '["A","B"]', 'c("A", "B")', "A + B"],
)
def test_a_side_as_a_list(cell):
    model = read(f"reaction\tsubstrates\tproducts\nR\t{cell}\tF1,6BP\n")
    assert equations(model) == {"R": "A & B > F1,6BP"}


def test_biocycs_left_and_right():
    model = read("Reaction\tLeft\tRight\tReaction-Direction\nR\tA\tB // C\tREVERSIBLE\n")
    assert equations(model) == {"R": "A = B & C"}


@pytest.mark.parametrize(
    "text",
    [
        "from\tto\trxn\n1\tA\tB\tR1\n2\tB\tC\tR2\n",
        '"from" "to" "rxn"\n"1" "A" "B" "R1"\n"2" "B" "C" "R2"\n',
        "SUID,interaction,name,shared name\n7,R1,A (R1) B,A (R1) B\n8,R2,B (R2) C,B (R2) C\n",
        "A B {'weight': 1, 'reaction': 'R1'}\nB C {'reaction': 'R2'}\n",
        "source,target\nA,R1\nR1,B\nB,R2\nR2,C\n",
        "A\tR1\nR1\tB\nB\tR2\nR2\tC\n",
        "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\nA\tR1\tB\nB\tR2\tC\n\n"
        "PARTICIPANT\tPARTICIPANT_TYPE\tPARTICIPANT_NAME\nA\tSmallMolecule\tfirst\n",
    ],
    ids=["R", "R-spaces", "Cytoscape", "NetworkX", "bipartite", "bare-bipartite", "Commons"],
)
def test_edges_as_programs_write_them(text):
    assert edges(read(text)) == "A-R1-B B-R2-C"


def test_row_numbers_beside_equations():
    model = read("id\tequation\trev\n1\tPGI\tA -> B\t1\n2\tPFK\tB -> C\t0\n")
    assert equations(model) == {"PGI": "A = B", "PFK": "B > C"}


def test_numbered_nodes_are_no_row_numbers():
    assert edges(read("from,to,rxn\n1,2,R1,checked\n2,3,R2,checked\n")) == "1-R1-2 2-R2-3"


def test_roles_tell_which_nodes_are_reactions():
    model = read("from,to,role\nA,PGI,substrate\nPGI,B,product\n")
    assert edges(model) == "A-PGI-B"
    assert "folded" in notes(model)


def test_a_table_with_a_reaction_column_is_never_folded():
    assert edges(read("source,target,reaction\nA,R1,pp\nR1,B,pp\n")) == "A-pp-R1 R1-pp-B"


def test_only_a_plural_header_makes_a_list_of_reactions():
    assert edges(read("source,target,reactions\nA,B,R1;R2\n")) == "A-R1-B A-R2-B"
    assert edges(read("source,target,reaction\nA,B,R1;R2\n")) == "A-R1;R2-B"


def test_directions_and_names_in_further_columns():
    model = read(
        "substrate_id,substrate_name,product_id,product_name,reaction_id,reaction_type\n"
        "A,first,B,second,R1,reversible\nB,second,C,third,R2,irreversible\n"
    )
    assert edges(model) == "A-R1-B B-R1-A B-R2-C"
    assert [m.name for m in model.metabolites.values()] == ["first", "second", "third"]


@pytest.mark.parametrize(
    ("first", "second", "arrow"), [("=>", "=>", "="), ("=>", "<=", ">"), ("<=", "=>", "<")]
)
def test_a_reaction_listed_both_ways_round_keeps_one_label(first, second, arrow):
    model = read(f"R1: A {first} B + C\nR1: C + B {second} A\n")
    assert equations(model) == {"R1": f"A {arrow} B & C"}


def test_atom_maps_are_no_part_of_a_name():
    model = read("v1: FBP (abcdef) -> DHAP (cba) + GAP (def)\nv2: DHAP (abc) -> GAP (abc)\n")
    assert equations(model) == {"v1": "FBP > DHAP & GAP", "v2": "DHAP > GAP"}
    assert equations(read("T: A(er) -> A(c)\n")) == {"T": "A(er) > A(c)"}


@pytest.mark.parametrize(
    ("lower", "upper", "arrow"), [("5", "1", "|"), ("5", "", ">"), ("", "-5", "<")]
)
def test_bounds_that_exclude_zero(lower, upper, arrow):
    model = read(f"id,equation,lb,ub\nR,A -> B,{lower},{upper}\n")
    assert equations(model) == {"R": f"A {arrow} B"}


def test_rows_in_json():
    rows = [{"id": "rxn1", "equation": "(1) cpd1[0] <=> (1) cpd2[0]", "direction": "<"}]
    assert equations(read_bytes(json.dumps(rows).encode(), "x")) == {"rxn1": "cpd1[0] < cpd2[0]"}


@pytest.mark.parametrize(
    ("used", "made"),
    [
        ("kegg:C00002", "kegg:C00008"),
        ("NAD-P-OR-NOP", "NADH-P-OR-NOP"),
        ("Red-NADPH-Hemoprotein-Reductases", "Ox-NADPH-Hemoprotein-Reductases"),
    ],
)
def test_currency_as_databases_spell_it(used, made):
    network = build_network(read(f"R: first + {used} -> second + {made}\n"))
    assert [edge[:2] for edge in network.edges] == [("first", "second")]
