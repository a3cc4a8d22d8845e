"""SBML of any level, through libSBML."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from spulviz.errors import FileError
from spulviz.formats import xml_parsing, xrefs
from spulviz.formats.reactions import ModelBuilder
from spulviz.formats.sbml_outline import Outline
from spulviz.formats.source import Source
from spulviz.formats.values import number
from spulviz.model import Metabolite, Model, Reaction

_ESCAPE = re.compile(r"__(\d{1,7})__")
_FIELD = re.compile(r"^[ \t]*+([^:\t\n]{1,40})[:\t][ \t]*+(.*)", re.MULTILINE)
_BOUND_NAMES = {"lowerbound": 0, "lb": 0, "upperbound": 1, "ub": 1}


def read_sbml(source: Source) -> Model:
    import libsbml

    builder = ModelBuilder()
    outline = xml_parsing.parse(source.text, Outline, builder.notes)
    document = libsbml.readSBMLFromString(outline.document())  # owns all that is read below
    model = document.getModel()
    if model is None:
        raise FileError("This SBML file holds no model.")
    found = (model.getNumSpecies(), model.getNumReactions())
    if found != (len(outline.species), len(outline.reactions)):
        raise FileError("This SBML file has several models, or elements of another SBML level.")
    if outline.has_submodels:
        raise FileError("This SBML model is composed of submodels. Flatten it and open the result.")
    for attribute, unreadable in outline.unreadable.items():
        for value in unreadable:
            builder.notes.add(f'Unreadable values of "{attribute}" were ignored', value)

    species, reactions = _items(model.getListOfSpecies()), _items(model.getListOfReactions())
    terms = [list(_terms(reaction)) for reaction in reactions]
    used = [species_id for equation in terms for species_id, _ in equation]
    ids = _decoded_ids([s.getId() for s in species] + used, "M_", builder)
    for one, remarks in zip(species, outline.species, strict=True):
        fields = _fields(remarks.text)
        fbc = one.getPlugin("fbc")
        builder.add_metabolite(
            Metabolite(
                ids[one.getId()],
                one.getName(),
                (fbc and fbc.getChemicalFormula()) or fields.get("formula", ""),
                one.getCompartment(),
                xrefs.from_fields([*xrefs.link_fields(remarks.links), *fields.items()]),
                outline.positions.get(one.getId()),
                one.getBoundaryCondition(),
            )
        )

    reaction_ids = _decoded_ids([r.getId() for r in reactions], "R_", builder)
    values = {p.getId(): _value(p) for p in _items(model.getListOfParameters())}
    listed_bounds, groups = _listed_bounds(model), _groups(model)
    for reaction, equation, remarks in zip(reactions, terms, outline.reactions, strict=True):
        sid, fields = reaction.getId(), _fields(remarks.text)
        rid = reaction_ids[sid]
        lower, upper = _bounds(reaction, values, listed_bounds.get(sid, [None, None]), builder)
        reversible = reaction.getReversible() or not reaction.isSetReversible()
        builder.add_reaction(
            Reaction(
                rid,
                reaction.getName(),
                *builder.sides(rid, ((ids[s], coefficient) for s, coefficient in equation)),
                builder.direction(rid, lower, upper, reversible),
                groups.get(sid) or groups.get(reaction.getMetaId()) or fields.get("subsystem", ""),
                sbo=reaction.getSBOTermID(),
            )
        )
    places = {c.getId(): c.getName() or c.getId() for c in _items(model.getListOfCompartments())}
    return builder.build(model.getName() or model.getId() or source.stem, "SBML", places)


def decode_id(sid: str, prefix: str) -> str:
    """
    >>> decode_id("M_glc__D__91__e__93__", "M_")
    'glc__D[e]'
    """
    return _ESCAPE.sub(_unescape, sid).removeprefix(prefix) or sid


def _unescape(match: re.Match[str]) -> str:
    code = int(match[1])
    return chr(code) if code < 0x110000 and chr(code).isprintable() else match[0]


def _decoded_ids(sids: Iterable[str], prefix: str, builder: ModelBuilder) -> dict[str, str]:
    """Ids that would become the same, such as `M_a` and `a`, stay as they are written."""
    ids = {sid: decode_id(sid, prefix) for sid in dict.fromkeys(sids)}
    taken = set(ids)
    for sid, decoded in ids.items():
        if decoded != sid and decoded in taken:
            builder.notes.add("Ids that would clash once decoded were kept as written", sid)
            ids[sid] = sid
        taken.add(decoded)
    return ids


def _items(list_of: Any) -> list[Any]:
    return [list_of.get(i) for i in range(list_of.size())]


def _value(parameter: Any) -> float | None:
    return number(parameter.getValue()) if parameter.isSetValue() else None


def _terms(reaction: Any) -> Iterator[tuple[str, float]]:
    for sign, count, term_at in (
        (-1, reaction.getNumReactants(), reaction.getReactant),
        (1, reaction.getNumProducts(), reaction.getProduct),
    ):
        for term in map(term_at, range(count)):
            coefficient = number(term.getStoichiometry())
            yield term.getSpecies(), sign * (1.0 if coefficient is None else coefficient)


def _fields(notes: str) -> dict[str, str]:
    """The `KEY: value` lines of COBRA's notes."""
    return {key.strip().lower(): value.strip() for key, value in _FIELD.findall(notes)}


def _bounds(
    reaction: Any,
    values: dict[str, float | None],
    listed: list[float | None],
    builder: ModelBuilder,
) -> list[float | None]:
    """Lower and upper bound: from fbc 2, else from fbc 1, else from the kinetic law."""
    bounds = list(listed)
    if fbc := reaction.getPlugin("fbc"):
        for side, name in enumerate((fbc.getLowerFluxBound(), fbc.getUpperFluxBound())):
            if values.get(name) is not None:
                bounds[side] = values[name]
            elif name:
                builder.notes.add("Bounds without a value gave way to the reversible flag", name)
    if None in bounds and (law := reaction.getKineticLaw()):
        for parameter in map(law.getParameter, range(law.getNumParameters())):
            for name in (parameter.getId(), parameter.getName()):
                which = _BOUND_NAMES.get(re.sub("[ _]", "", name.lower()))
                if which is not None and bounds[which] is None:
                    bounds[which] = _value(parameter)
    return bounds


def _listed_bounds(model: Any) -> dict[str, list[float | None]]:
    bounds: dict[str, list[float | None]] = defaultdict(lambda: [None, None])
    fbc = model.getPlugin("fbc")
    for bound in _items(fbc.getListOfFluxBounds()) if fbc else ():
        operation = bound.getOperation() or ""
        if operation.startswith(("greater", "equal")):
            bounds[bound.getReaction()][0] = _value(bound)
        if operation.startswith(("less", "equal")):
            bounds[bound.getReaction()][1] = _value(bound)
    return bounds


def _groups(model: Any) -> dict[str, str]:
    """The name of the first group that each id or metaid is a member of."""
    names: dict[str, str] = {}
    groups = model.getPlugin("groups")
    for group in _items(groups.getListOfGroups()) if groups else ():
        for member in _items(group.getListOfMembers()):
            if key := member.getIdRef() or member.getMetaIdRef():
                names.setdefault(key, group.getName() or group.getId())
    return names
