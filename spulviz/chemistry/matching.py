"""Which of several substrates becomes which of several products."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from spulviz.chemistry.formulas import Atoms
from spulviz.chemistry.species import Species

_CARBONS_PER_GROUP = 3
"""What an R or X counts for: enough that it follows a skeleton, too little to outweigh one."""
_CLEAR_NAME_LEAD = 0.15
_KETOSE = re.compile("ulose|fructose")


@dataclass(frozen=True, slots=True)
class Part:
    """A metabolite on one side of a reaction."""

    id: str
    amount: float
    species: Species


Match = tuple[Part, Part]


def match_by_formula(substrates: Sequence[Part], products: Sequence[Part]) -> list[Match]:
    """Pair the most alike skeletons, then follow the carbon that those pairs leave over."""
    if (
        len(substrates) == len(products) == 2
        and len({p.amount for p in (*substrates, *products)}) == 1
    ):
        readings = _likeliest_readings(substrates, products)
    else:
        readings = [sorted(product(substrates, products), key=_unlikeness)]
    matches = [match for order in readings for match in _follow_carbon(order)]
    return _with_strays(list(dict.fromkeys(matches)), substrates, products)


def match_by_name(substrates: Sequence[Part], products: Sequence[Part]) -> list[Match] | None:
    """Pair two substrates with two products if their names leave no doubt, else None."""
    if not len(substrates) == len(products) == 2:
        return None
    # Sugar names resemble each other across a transfer, and database ids resemble by chance.
    names = [part.species.name for part in (*substrates, *products)]
    if any(_KETOSE.search(name) or not re.search("[a-z]{4}", name) for name in names):
        return None
    worse, better = sorted(_readings(substrates, products), key=_name_likeness)
    each_alike = min(_name_likeness([match]) for match in better) >= _CLEAR_NAME_LEAD
    is_clear = _name_likeness(better) - _name_likeness(worse) >= 2 * _CLEAR_NAME_LEAD
    return better if each_alike and is_clear else None


def closest(part: Part, others: Sequence[Part]) -> Part:
    return min(others, key=lambda other: _unlikeness((part, other)))


def share_an_element(substrate: Part, product: Part) -> bool:
    """Whether two inorganic compounds have an element in common, beyond hydrogen and oxygen."""
    a, b = _atoms(substrate), _atoms(product)
    return any(
        getattr(a, element) and getattr(b, element)
        for element in ("carbon", "nitrogen", "phosphorus", "sulfur", "other")
    )


def _readings(substrates: Sequence[Part], products: Sequence[Part]) -> list[list[Match]]:
    return [list(zip(substrates, order, strict=True)) for order in (products, products[::-1])]


def _likeliest_readings(substrates: Sequence[Part], products: Sequence[Part]) -> list[list[Match]]:
    """Of the two ways to read A + B = C + D, the one that moves less; both if nothing tells."""
    first, second = readings = _readings(substrates, products)
    lead = _moved(second) - _moved(first)
    if abs(lead) < 1e-6:
        lead = _ketose_donors(first) - _ketose_donors(second)
    if abs(lead) < 1e-6:
        lead = _name_likeness(first) - _name_likeness(second)
        lead *= abs(lead) >= _CLEAR_NAME_LEAD
    if lead > 0:
        return [first + second]
    return [second + first] if lead < 0 else [readings[0] + readings[1], second + first]


def _moved(reading: list[Match]) -> float:
    # Enzymes pass a CH2O unit through folate, never straight from one sugar to another. Read that
    # way, the two- and three-carbon transfers between sugars would all seem to move less.
    changes = [_atoms(s).plus(_atoms(p), -1) for s, p in reading]
    if all(abs(c.carbon) == 1 and c.oxygen == c.carbon and not c.nitrogen for c in changes):
        return 10
    return sum(_distance(_atoms(s), _atoms(p)) for s, p in reading)


def _ketose_donors(reading: list[Match]) -> int:
    """How many skeletons that give up carbon are ketoses, as the donors among sugars are."""
    donors = (max(match, key=_size) for match in reading if _size(match[0]) != _size(match[1]))
    return sum(bool(_KETOSE.search(donor.species.name)) for donor in donors)


def _follow_carbon(order: list[Match]) -> list[Match]:
    """Go through candidate pairs, best first, until all carbon has a place."""
    molecules = {part: part.amount for match in order for part in match}
    carbon = {part: part.amount * _size(part) for part in molecules}
    matches = []
    for s, p in order:
        if count := min(molecules[s], molecules[p]):
            matches.append((s, p))
            for part in (s, p):
                molecules[part] -= count
                carbon[part] -= count * min(_size(s), _size(p))
    for s, p in sorted(order, key=lambda match: abs(carbon[match[0]] - carbon[match[1]])):
        if (moved := min(carbon[s], carbon[p])) > 1e-6:
            matches.append((s, p))
            carbon[s] -= moved
            carbon[p] -= moved
    return matches


def _with_strays(
    matches: list[Match], substrates: Sequence[Part], products: Sequence[Part]
) -> list[Match]:
    """An unbalanced equation can leave a compound without a partner: give it the most alike."""
    paired = {part for match in matches for part in match}
    matches += [(s, closest(s, products)) for s in substrates if s not in paired]
    matches += [(closest(p, substrates), p) for p in products if p not in paired]
    return matches


def _atoms(part: Part) -> Atoms:
    return part.species.skeleton or Atoms()


def _size(part: Part) -> float:
    atoms = _atoms(part)
    return atoms.carbon + _CARBONS_PER_GROUP * atoms.groups


def _distance(a: Atoms, b: Atoms) -> float:
    """The atoms that differ, weighed by how rarely they move. A phosphoryl group is cheap."""
    phosphoryl = a.phosphorus - b.phosphorus
    return (
        abs(a.carbon - b.carbon)
        + _CARBONS_PER_GROUP * abs(a.groups - b.groups)
        + 0.5 * (abs(a.sulfur - b.sulfur) + abs(a.other - b.other))
        + 0.3 * abs(a.nitrogen - b.nitrogen)
        + 0.2 * abs(a.oxygen - b.oxygen - 3 * phosphoryl)
        + 0.1 * abs(phosphoryl)
    )


def _unlikeness(match: Match) -> float:
    s, p = match
    return _distance(_atoms(s), _atoms(p)) / (_size(s) + _size(p) + 1)


def _name_likeness(reading: list[Match]) -> float:
    trigrams = [(_trigrams(s.species.name), _trigrams(p.species.name)) for s, p in reading]
    return sum(len(a & b) / (len(a | b) or 1) for a, b in trigrams)


@lru_cache(maxsize=4096)
def _trigrams(name: str) -> frozenset[str]:
    # Phosphates and carriers move between skeletons, so sharing one says nothing.
    name = re.sub(r"(bis|di|tri|mono)?phosph(ate|o)|coa\b|acp\b|[acgtu]dp|[^a-z]", " ", name)
    return frozenset(word[i : i + 3] for word in name.split() for i in range(len(word) - 2))
