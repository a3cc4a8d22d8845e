"""The main pairs of one reaction: set its currency aside, then match what is left."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import product

from spulviz.chemistry import matching
from spulviz.chemistry.formulas import Atoms
from spulviz.chemistry.matching import Match, Part
from spulviz.chemistry.rules import Pair, Rule
from spulviz.chemistry.species import Species
from spulviz.model import Reaction, Side

# Compounds that are currency when they face each other, by their keys in currency.tsv. The
# earlier couple yields first: in ATP + GDP = ADP + GTP it is GDP that becomes GTP.
_COUPLES = [
    tuple(couple.split("/"))
    for couple in """
        atp/adp atp/amp nadph/nadp nadh/nad gtp/gdp ctp/cdp utp/udp itp/idp dttp/dtdp datp/dadp
        gtp/gmp ctp/cmp utp/ump adp/amp
        fadh2/fad fmnh2/fmn qh2/q trdrd/trdox grxrd/grxox fdxrd/fdxox focytc/ficytc donor/acceptor
        gthrd/gthox paps/pap amet/ahcys amet/dad gln/glu glu/akg akg/succ pep/pyr
    """.split()  # noqa: SIM905
]
_RANKS = {ends: rank for rank, c in enumerate(_COUPLES) for ends in (c, c[::-1])}


@dataclass(frozen=True, slots=True)
class Pairing:
    rule: Rule
    pairs: tuple[Pair, ...] = ()
    donors: tuple[Pair, ...] = ()
    """Couples that were set aside although they are not on the currency list."""


@dataclass(slots=True)
class _Equation:
    """A reaction from which compounds are taken away, step by step."""

    substrates: list[Part]
    products: list[Part]
    carried: list[Match] = field(default_factory=list)
    couples: list[Match] = field(default_factory=list)

    def without(self, substrate: Part, product: Part) -> tuple[list[Part], list[Part]]:
        amount = min(substrate.amount, product.amount)
        return _less(self.substrates, substrate, amount), _less(self.products, product, amount)


def main_pairs(
    reaction: Reaction, species: Mapping[str, Species], ordinary: frozenset[str] = frozenset()
) -> Pairing:
    """Which substrate gives its skeleton to which product.

    The compounds in `ordinary` get a pair even where they act as currency.
    """
    substrates, products = _parts(reaction.substrates, species), _parts(reaction.products, species)
    equation = _Equation(substrates, products)
    _take_out_carried(equation)
    _take_out_couples(equation)
    rule, matches = _choose(equation)
    donors = [m for m in equation.couples if not m[0].species.is_currency and m not in matches]
    if ordinary:
        matches = matches + _ordinary_matches(equation, matches, substrates, products, ordinary)
    return Pairing(rule, _ids(matches), _ids(donors))


def _parts(side: Side, species: Mapping[str, Species]) -> list[Part]:
    return [Part(id_, amount, species[id_]) for id_, amount in side]


def _ids(matches: Iterable[Match]) -> tuple[Pair, ...]:
    return tuple(dict.fromkeys((s.id, p.id) for s, p in matches if s.id != p.id))


def _less(side: list[Part], part: Part, amount: float) -> list[Part]:
    rest = [replace(part, amount=part.amount - amount)] if part.amount > amount + 1e-9 else []
    return [other for other in side if other is not part] + rest


def _take_out_carried(equation: _Equation) -> None:
    """Take out what stands on both sides: it is transported, or a catalyst."""
    for s in equation.substrates:
        p = next((p for p in equation.products if p.species is s.species), None)
        if p is not None:
            equation.substrates, equation.products = equation.without(s, p)
            if s.id != p.id:
                equation.carried.append((s, p))


def _take_out_couples(equation: _Equation) -> None:
    """Take out couples such as ATP and ADP, unless that leaves one side's carbon no place."""
    while couple := _next_couple(equation):
        equation.couples.append(couple)
        equation.substrates, equation.products = _without_couple(equation, couple)


def _next_couple(equation: _Equation) -> Match | None:
    facing = [
        (s, p)
        for s in equation.substrates
        if s.species.known
        for p in equation.products
        if (s.species.known, p.species.known) in _RANKS
    ]
    for couple in sorted(facing, key=lambda m: _RANKS[m[0].species.known, m[1].species.known]):
        substrates, products = _without_couple(equation, couple)
        if _has_carbon(substrates) == _has_carbon(products):
            return couple
    return None


def _without_couple(equation: _Equation, couple: Match) -> tuple[list[Part], list[Part]]:
    s, p = couple
    if "gthox" in (s.species.known, p.species.known):  # two glutathiones make one disulfide
        return _less(equation.substrates, s, s.amount), _less(equation.products, p, p.amount)
    return equation.without(s, p)


def _has_carbon(side: list[Part]) -> bool:
    return any(part.species.has_carbon for part in side)


def _choose(equation: _Equation) -> tuple[Rule, list[Match]]:
    """The pairs of what the reaction is for; currency only if there is nothing else."""
    carried = [m for m in equation.carried if not m[0].species.is_currency]
    substrates = _skeletons(equation.substrates, equation.products)
    products = _skeletons(equation.products, equation.substrates)
    if substrates and products:
        rule, matches = _match(substrates, products)
        return rule, matches + carried
    inorganic = [
        m for m in product(equation.substrates, equation.products) if matching.share_an_element(*m)
    ]
    if inorganic:
        return Rule.FORMULAS, inorganic + carried
    # Couples that are real metabolites are the point of a reaction that has nothing else.
    donors = [m for m in equation.couples[-1:] if not m[0].species.is_currency]
    if donors and not carried:
        return Rule.ONLY_PAIR, donors
    for kept in (
        carried,
        [m for m in equation.carried if m[0].species.is_organic],
        [m for m in equation.carried if m[0].species.known not in ("h", "na1")],
    ):
        if kept:
            return Rule.TRANSPORT, kept
    if equation.couples:
        return Rule.CURRENCY, equation.couples[-1:]
    return (Rule.TRANSPORT, equation.carried) if equation.carried else (Rule.CURRENCY, [])


def _skeletons(side: list[Part], opposite: list[Part]) -> list[Part]:
    """The compounds of a side that give or take a skeleton."""
    organic = [part for part in side if part.species.is_organic]
    if not organic:
        return [part for part in side if part.species.has_carbon]
    return [part for part in organic if not _only_assists(part.species, opposite)] or organic


def _only_assists(species: Species, opposite: list[Part]) -> bool:
    """Whether a compound without its couple is a mere carrier here, as CoA is beside acetyl-CoA."""
    if not species.carries and not species.is_currency:
        return False
    others = [part.species for part in opposite if part.species.is_organic]
    if species.role == "carrier" or any(
        o.rides_on and o.rides_on == species.carries for o in others
    ):
        return True
    if not species.is_currency:
        return False
    # A nucleotide is a building block if all of it goes into, or comes out of, one compound.
    if len(others) > 1 or species.skeleton is None:
        return not any(_contains(o.skeleton, species.skeleton) for o in others) or (
            species.role == "nucleotide" and species.known[-2] != "t"
        )
    return not any(_contains(o.skeleton, species.skeleton) for o in others)


def _contains(whole: Atoms | None, part: Atoms | None) -> bool:
    if whole is None or part is None:
        return False
    return whole.carbon >= part.carbon and whole.nitrogen >= part.nitrogen


def _match(substrates: list[Part], products: list[Part]) -> tuple[Rule, list[Match]]:
    if len(substrates) == 1 or len(products) == 1:
        rule = Rule.ONLY_PAIR if len(substrates) == len(products) else Rule.HALVES
        return rule, list(product(substrates, products))
    if all(part.species.skeleton for part in substrates + products):
        return Rule.FORMULAS, matching.match_by_formula(substrates, products)
    if matches := matching.match_by_name(substrates, products):
        return Rule.NAMES, matches
    return Rule.NO_FORMULAS, list(product(substrates, products))


def _ordinary_matches(
    equation: _Equation,
    matches: list[Match],
    substrates: list[Part],
    products: list[Part],
    ordinary: frozenset[str],
) -> list[Match]:
    """A partner for each compound that the user does not want treated as currency."""
    added = [
        match
        for match in equation.carried + equation.couples
        if any(part.species.key in ordinary for part in match)
    ]
    paired = {part.id for match in matches + added for part in match}
    for end, (side, opposite) in enumerate([(substrates, products), (products, substrates)]):
        main = [match[1 - end] for match in matches] or opposite
        for part in side:
            if part.species.key in ordinary and part.id not in paired and main:
                loaded = [o for o in opposite if o.species.rides_on == part.species.carries != ""]
                partner = matching.closest(part, loaded or main)
                added.append((partner, part) if end else (part, partner))
    return added
