"""The examples of docs/formats.md, as files."""

import io
import re
from pathlib import Path

import numpy as np
from scipy.io import savemat

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")


def mat_file(variables, **options):
    buffer = io.BytesIO()
    savemat(buffer, variables, **options)
    return buffer.getvalue()


def cells(*items):
    array = np.empty((len(items), 1), dtype=object)
    for i, item in enumerate(items):
        array[i, 0] = item
    return array


def _saved_by_matlab(script):
    model = {}
    for field, bracket, items in re.findall(r"model\.(\w+) = ([\[{])(.*)[\]}];", script):
        values = [item.strip(" '") for item in items.split(";")]
        model[field] = cells(*values) if bracket == "{" else np.array([values], dtype=float).T
    return mat_file({"model": model})


def _blocks():
    for section in PAGE.split("\n### ")[1:]:
        heading = section.partition("\n")[0]
        for language, text in re.findall(r"^```(\w*)\n(.*?)^```", section, re.S | re.M):
            yield heading, language, text


TABLES = [text for _, language, text in _blocks() if not language]
EXAMPLES = {
    heading: _saved_by_matlab(text) if language == "matlab" else text.encode()
    for heading, language, text in _blocks()
    if language
}
TEXT_FORMATS = [name for name in EXAMPLES if name != "MATLAB"]


def file_name(format):
    return "example.sif" if format == "SIF" else "example"


def content(model):
    return model.metabolites, model.reactions, model.edges


def noted(model, *words):
    return any(all(word in note for word in words) for note in model.notes)


def assert_consistent(model):
    assert all(key and key == m.id for key, m in model.metabolites.items())
    assert all(key and key == r.id for key, r in model.reactions.items())
    for reaction in model.reactions.values():
        for metabolite, coefficient in reaction.substrates + reaction.products:
            assert metabolite in model.metabolites
            assert 0 < coefficient < np.inf
        assert all(end in model.metabolites for pair in reaction.pairs or () for end in pair)
    for source, target, label in model.edges or ():
        assert source in model.metabolites and target in model.metabolites
        assert label in model.reactions
    assert np.isfinite([m.position for m in model.metabolites.values() if m.position]).all()
