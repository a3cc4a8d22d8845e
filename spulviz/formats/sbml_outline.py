"""Cut an SBML document down to the parts that make a network, before libSBML reads it.

Annotations, mathematics and gene rules are most of a file. They cost libSBML most of its time and
memory, and are where untidy files make it give up or crash. The little that is needed of notes and
annotations is picked up on the way.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from spulviz.formats import limits
from spulviz.formats.values import flag, number, point

_TERMS = ("speciesReference", "specieReference")
_CHILDREN: dict[str, tuple[str, ...]] = {
    "sbml": ("model",),
    "model": (
        "listOfCompartments",
        "listOfSpecies",
        "listOfParameters",
        "listOfReactions",
        "listOfFluxBounds",
        "listOfGroups",
    ),
    "listOfCompartments": ("compartment",),
    "listOfSpecies": ("species", "specie"),
    "listOfParameters": ("parameter",),
    "listOfLocalParameters": ("localParameter",),
    "listOfReactions": ("reaction",),
    "reaction": ("listOfReactants", "listOfProducts", "kineticLaw"),
    "listOfReactants": _TERMS,
    "listOfProducts": _TERMS,
    "kineticLaw": ("listOfParameters", "listOfLocalParameters"),
    "listOfFluxBounds": ("fluxBound",),
    "listOfGroups": ("group",),
    "group": ("listOfMembers",),
    "listOfMembers": ("member",),
}
_ATTRIBUTES = {
    "model": "id name",
    "compartment": "id name",
    "species": "id name compartment boundaryCondition fbc:chemicalFormula",
    "specie": "name compartment boundaryCondition",
    "parameter": "id name value",
    "localParameter": "id name value",
    "reaction": "id metaid name reversible sboTerm fbc:lowerFluxBound fbc:upperFluxBound",
    "speciesReference": "species stoichiometry",
    "specieReference": "specie stoichiometry",
    "fluxBound": "fbc:reaction fbc:operation fbc:value",
    "group": "groups:id groups:name",
    "member": "groups:idRef groups:metaIdRef",
}
_KEPT = {
    tag: {name.rpartition(":")[2]: name for name in names.split()}
    for tag, names in _ATTRIBUTES.items()
}
_PREFIXED = {tag: f"fbc:{tag}" for tag in ("listOfFluxBounds", "fluxBound")} | {
    tag: f"groups:{tag}" for tag in ("listOfGroups", "group", "listOfMembers", "member")
}
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", '"': "&quot;"})
_INLINE = {"a", "b", "i", "em", "span", "strong", "sub", "sup"}
_VERSIONS = {"1": "21", "2": "54321", "3": "21"}


@dataclass(slots=True)
class Remarks:
    """The text of an element's notes, and the links in its annotation."""

    text: str = ""
    links: list[str] = field(default_factory=list)


class Outline:
    """An XML listener. `species` and `reactions` have one entry for each, in the file's order."""

    def __init__(self) -> None:
        self.species: list[Remarks] = []
        self.reactions: list[Remarks] = []
        self.positions: dict[str, tuple[float, float]] = {}
        self.has_submodels = False
        self.unreadable: defaultdict[str, list[str]] = defaultdict(list)
        """Attribute values that are no number or no truth value, by attribute."""
        self._root: dict[str, str] = {}
        self._pieces: list[str] = []
        self._tags: set[str] = set()
        self._kept: list[str] = []
        self._skipped: list[str] = []
        self._remarks: Remarks | None = None
        self._note: list[str] | None = None
        self._glyph = ""
        self._corner: tuple[float, float] | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._kept:
            self._root = attributes
            self._kept.append("sbml")
        elif self._skipped or tag not in _CHILDREN.get(self._kept[-1], ()):
            self._skipped.append(tag)
            self._glean(tag, attributes)
        else:
            self._kept.append(tag)
            self._tags.add(tag)
            self._pieces.append(f"<{_PREFIXED.get(tag, tag)}{self._written(tag, attributes)}>")
            if tag in ("species", "specie", "reaction"):
                self._remarks = Remarks()
                (self.reactions if tag == "reaction" else self.species).append(self._remarks)
                limits.check_reactions(len(self.reactions))
                limits.check_metabolites(len(self.species))

    def end(self, tag: str) -> None:
        if not self._skipped:
            self._kept.pop()
            if self._kept:
                self._pieces.append(f"</{_PREFIXED.get(tag, tag)}>")
            if tag in ("species", "specie", "reaction"):
                self._remarks = None
            return
        self._skipped.pop()
        if self._note is not None and self._remarks:
            if tag not in _INLINE:
                self._note.append("\t" if tag in ("td", "th") else "\n")
            if not self._skipped:
                self._remarks.text, self._note = "".join(self._note), None

    def data(self, text: str) -> None:
        if self._note is not None:
            self._note.append(text)

    def document(self) -> str:
        level = self._root.get("level", "").strip()
        if level not in _VERSIONS:
            stated = re.search(r"sbml/level([123])", " ".join(self._root.values()))
            level = stated[1] if stated else "3"
        # The last version of a level reads the earlier ones, but for level 1's "specie".
        version = "1" if "specie" in self._tags else _VERSIONS[level][0]
        base = f"http://www.sbml.org/sbml/level{level}"
        namespace = {"1": base, "2": f"{base}/version{version}"}.get(level, f"{base}/version1/core")
        fbc = 1 if "fluxBound" in self._tags else 2
        return (
            '<?xml version="1.0" encoding="UTF-8"?>'
            f'<sbml xmlns="{namespace}" level="{level}" version="{1 if level == "3" else version}"'
            f' xmlns:fbc="{base}/version1/fbc/version{fbc}" fbc:required="false"'
            f' xmlns:groups="{base}/version1/groups/version1" groups:required="false">'
            f"{''.join(self._pieces)}</sbml>"
        )

    def _written(self, tag: str, attributes: dict[str, str]) -> str:
        kept, values = _KEPT.get(tag, {}), {}
        for name, value in attributes.items():
            local = name.rpartition(":")[2]
            if local not in kept or (local != name and kept[local] in values):
                continue
            if local in ("value", "stoichiometry", "reversible", "boundaryCondition"):
                read = number(value) if local in ("value", "stoichiometry") else flag(value)
                if read is None:
                    self.unreadable[local].append(value or "(empty)")
                    continue
                value = str(read).lower().replace("inf", "INF").removesuffix(".0")
            values[kept[local]] = value.strip().translate(_ESCAPES)
        # libSBML logs each required attribute that is missing, which is slower than reading it.
        return "".join([f' {name}="{value}"' for name, value in values.items()]) + _REQUIRED.get(
            tag, ""
        )

    def _glean(self, tag: str, attributes: dict[str, str]) -> None:
        if self._remarks is None:
            self._glean_position(tag, {k.rpartition(":")[2]: v for k, v in attributes.items()})
            self.has_submodels |= tag == "submodel"
        elif tag == "li" and self._kept[-1] != "reaction" and "hasPart" not in self._skipped:
            self._remarks.links += attributes.values()
        elif self._skipped == ["notes"] and self._kept[-1] in ("species", "specie", "reaction"):
            self._note = []

    def _glean_position(self, tag: str, attributes: dict[str, str]) -> None:
        """The centre of each species' first box, from the layout package or CellDesigner."""
        if tag in ("speciesGlyph", "speciesAlias", "complexSpeciesAlias"):
            self._glyph, self._corner = attributes.get("species", ""), None
        elif self._glyph and tag in ("position", "bounds"):
            self._corner = point(attributes.get("x"), attributes.get("y"))
        if self._glyph and self._corner and tag in ("dimensions", "bounds"):
            width, height = (attributes.get(k, attributes.get(k[0])) for k in ("width", "height"))
            (x, y), (width_, height_) = self._corner, point(width, height) or (0, 0)
            self.positions.setdefault(self._glyph, (x + width_ / 2, y + height_ / 2))
            self._glyph = ""


_REQUIRED = {
    "species": ' constant="false" hasOnlySubstanceUnits="false"',
    "speciesReference": ' constant="true"',
    "reaction": ' fast="false"',
    "parameter": ' constant="true"',
}
