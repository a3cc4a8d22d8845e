import csv
import gzip
import io
import sys
from pathlib import Path

import openpyxl
import pytest

FBP, GAP = "Fructose 1,6-bisphosphate", "Glyceraldehyde 3-phosphate"
CLEAN = f"source\ttarget\nPyruvate\t{GAP}\n{FBP}\tPyruvate\n"
EXPECTED = [("C00022", "C00118"), ("C00354", "C00022")]


def workbook(*sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for text in sheets:
        sheet = book.create_sheet()
        for line in text.splitlines():
            sheet.append(line.split("\t"))
    book.save(out)
    return out.getvalue()


SAVED_AS = {
    "clean": CLEAN,
    "utf-16 from Excel": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "mark and semicolons": CLEAN.replace("\t", ";").encode("utf-8-sig"),
    "quoted": f'"From","To"\n"pyruvate","{GAP}"\n"{FBP}","PYRUVATE"\n',
    "unquoted comma": CLEAN.replace("\t", ","),
    "unquoted comma, no header": f"Pyruvate,{GAP}\n{FBP},Pyruvate\n",
    "title, gaps, comments": "My pairs\n\n" + CLEAN.replace("\nF", "\n\n# next\nF") + "\t\n",
    "other order and columns": "no,Product,why,Substrate\n1,C00118,x,C00022\n2,C00022,,C00354\n",
    "header as a comment": "# target source\nC00118 C00022\nC00022 C00354\n",
    "header twice": "source,target\nC00022,C00118\nsource,target\nC00354,C00022\n",
    "unknown header": "Von;Nach\nC00022;C00118\nC00354;C00022\n",
    "numbered, no header": "1,C00022,C00118\n2,C00354,C00022\n",
    "spaces": "C00022 C00118\nC00354   C00022",
    "spaces and names": f"Pyruvate {GAP}\n{FBP} Pyruvate\n",
    "arrows": f"Pyruvate -> {GAP}\n{FBP}→Pyruvate\n",
    "markdown": "| source | target |\n|---|---|\n| C00022 | C00118 |\n| C00354 | C00022 |\n",
    "gzipped": gzip.compress(CLEAN.encode()),
    "workbook": workbook("Read me first", "Title\n\n" + CLEAN),
    "workbook, no header": workbook("Read me first", CLEAN.partition("\n")[2]),
}


def saved(content):
    Path("pairs").write_bytes(content.encode() if isinstance(content, str) else content)
    return "path", "central-carbon", "--pairs", "pairs"


def rows_in(text, separator="\t"):
    return list(csv.DictReader(io.StringIO(text), delimiter=separator))


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_form_gives_the_same_rows(cli, form):
    rows = rows_in(cli.text(*saved(SAVED_AS[form])))
    assert [(row["source"], row["target"]) for row in rows] == EXPECTED


def test_a_row_holds_both_paths(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"S T\n")))
    [row] = rows_in(cli.text("path", "paper", "--pairs", "-", "--weight", "degree"))
    assert (row["bfs_length"], row["spul_length"], row["spul_cost"]) == ("3", "4", "9")
    assert (row["repeated"], row["bfs_path"]) == ("1", "S -1-> A -2-> B -1-> T")


def test_json_and_files(cli):
    result = cli.json(*saved(CLEAN), "-o", "rows.csv", "-o", "rows.xlsx")
    assert result["pairs"][0] == cli.json("path", "central-carbon", "C00022", "C00118")
    assert len(rows_in(Path("rows.csv").read_text(encoding="utf-8-sig"), ",")) == 2
    assert openpyxl.load_workbook("rows.xlsx").active["C2"].value == "detour"


def test_a_bad_row_is_reported_and_the_others_are_answered(cli):
    done = cli(*saved("source,target\n=Pyruvat,Glucose\nGlucose,Pyruvate\nGlucose\n"))
    rows = rows_in(done.out)
    assert [row["verdict"] == "error" for row in rows] == [True, False, True]
    assert rows[0]["source"] == "'=Pyruvat"
    assert "line 2" in rows[0]["problem"] and "Nearest: C00022" in rows[0]["problem"]
    assert done.status == 0 and done.err.startswith("2 pairs could not be searched")


def test_a_skipped_row_is_named(cli):
    assert "line 1 (Von Nach)" in cli(*saved(SAVED_AS["unknown header"])).err


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("source,target\n", "no pairs"),
        ("# nothing\n", "no metabolite"),
        ("x,y\nz,w\n", "no metabolite"),
        ("source,target\nx,y\n", "line 2"),
        ("Pyruvate\nGlucose\n", "two columns"),
        ("Glucose,Pyruvate,Citrate\n", "two columns"),
        ("Glucose <- Pyruvate\nCitrate <- Pyruvate\n", "backwards"),
        ('{"pairs": []}', "not a table"),
        (b"%PDF-1.4", "PDF"),
        ("source,target\nGlucose,Pyruvate\n" + "".join(f"a{i},b{i}\n" for i in range(300)), "500"),
    ],
    ids=lambda value: repr(value[:24]),
)
def test_refusals(cli, content, cause):
    assert cause in cli.refusal(*saved(content))


@pytest.mark.parametrize("name", ["ecoli_edges.tsv", "mazeng_edges.tsv"])
def test_reference_pairs(cli, cases, name):
    header, *lines = (cases / "pairs.tsv").read_text().splitlines(keepends=True)
    text = header + "".join(line for line in lines if line.startswith(name))
    Path("pairs.tsv").write_text(text)
    rows = rows_in(cli.text("path", cases / name, "--pairs", "pairs.tsv"))
    assert rows
    for row, expected in zip(rows, rows_in(text), strict=True):
        assert row["verdict"] in expected["verdict"].split(" or ")
        for column in ("source", "target", "bfs_length", "spul_length"):
            assert row[column] == expected[column]
