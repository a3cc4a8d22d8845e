"""From what a user types to the id of a metabolite or reaction."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from spulviz.chemistry import merged_ids
from spulviz.errors import UnknownName
from spulviz.network import Network

Kind = Literal["metabolite", "reaction"]

_SBML_PREFIX = {"metabolite": "m_", "reaction": "r_"}
_CANDIDATES = 8
_SHORTLIST = 200
_LONGEST_TEXT = 100


class Knockout(NamedTuple):
    kind: Kind
    id: str

    def __str__(self) -> str:
        """The form that selects exactly this, whatever else has the same id."""
        return f"{self.kind}:{self.id}"


def find_metabolite(network: Network, text: str) -> str:
    """The id of the metabolite with this id, else this id, name or title in any letter case.

    With compartments merged, the id that a metabolite had before gives its compound.
    """
    return _find(network, str(text), ("metabolite",)).id


def find_knockout(network: Network, text: str | Knockout) -> Knockout:
    """The reaction or metabolite that `text` names.

    `reaction:ID` and `metabolite:ID` choose the kind. Without that, the closer match wins (exact
    id, id in another case, name), and a text that fits both kinds equally is refused as ambiguous.
    """
    text = str(text)
    prefix, colon, rest = text.partition(":")
    for kind in ("reaction", "metabolite"):
        if colon and prefix.strip().casefold() == kind:
            return _find(network, rest, (kind,))
    return _find(network, text, ("reaction", "metabolite"))


class _NoSuchName(UnknownName):
    """Looks for near names only if it is shown: that is slow, and callers often try elsewhere."""

    def __init__(self, message: str, hint: Callable[[], str]) -> None:
        super().__init__(message)
        self._hint = hint

    def __str__(self) -> str:
        return super().__str__() + self._hint()

    def __reduce__(self) -> tuple[type[UnknownName], tuple[str]]:
        return UnknownName, (str(self),)


class _Index(NamedTuple):
    """Ids by folded text."""

    by_id: dict[str, list[str]]
    by_name: dict[str, list[str]]
    by_words: dict[str, list[str]]
    """Names without their punctuation, which people and files put differently."""
    by_alias: dict[str, list[str]]


_indexes: WeakKeyDictionary[Network, dict[Kind, _Index]] = WeakKeyDictionary()


def _fold(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _words(folded: str) -> str:
    return re.sub(r"(?:[^\w+]|_)+", " ", folded).strip()


def _index(network: Network, kind: Kind) -> _Index:
    known = _indexes.setdefault(network, {})
    if kind not in known:
        model, index = network.model, _Index({}, {}, {}, {})
        items = model.metabolites.values() if kind == "metabolite" else model.reactions.values()
        for item in items:
            index.by_id.setdefault(_fold(item.id), []).append(item.id)
            names = {item.name, item.written_name, _title(network, Knockout(kind, item.id))}
            if compartment := getattr(item, "compartment", ""):
                places = compartment, model.place(compartment)
                names |= {f"{item.title} [{place}]" for place in places}
            for name in {_fold(name) for name in names} - {""}:
                index.by_name.setdefault(name, []).append(item.id)
            if words := _words(_fold(item.name)):
                index.by_words.setdefault(words, []).append(item.id)
            for alias in {_fold(alias) for alias in getattr(item, "aliases", ())}:
                index.by_alias.setdefault(alias, []).append(item.id)
        for former, merged in _former_ids(network, kind).items():
            if merged not in (ids := index.by_id.setdefault(_fold(former), [])):
                ids.append(merged)
        known[kind] = index
    return known[kind]


def _former_ids(network: Network, kind: Kind) -> Mapping[str, str]:
    is_merged = kind == "metabolite" and network.options.merge_compartments
    return merged_ids(network.model) if is_merged else {}


def _title(network: Network, item: Knockout) -> str:
    if item.kind == "metabolite":
        return network.title(item.id)
    return network.model.reactions[item.id].title


def _matches(network: Network, text: str, kinds: tuple[Kind, ...]) -> Iterable[list[Knockout]]:
    """The matches of each sort, from the closest sort to the loosest."""
    ids = {"metabolite": network.model.metabolites, "reaction": network.model.reactions}
    for exact in (text, text.strip()):
        yield [Knockout(kind, exact) for kind in kinds if exact in ids[kind]]
    former = {kind: _former_ids(network, kind) for kind in kinds}
    yield [Knockout(k, former[k][text.strip()]) for k in kinds if text.strip() in former[k]]
    folded = _fold(text)
    indexes = {kind: _index(network, kind) for kind in kinds}
    yield [Knockout(k, i) for k in kinds for i in indexes[k].by_id.get(folded, ())]
    yield [Knockout(k, i) for k in kinds for i in indexes[k].by_name.get(folded, ())]
    for kind in kinds:
        if folded.startswith(_SBML_PREFIX[kind]):
            bare = re.sub(r"__(\d{1,3})__", lambda code: chr(int(code[1])), text.strip()[2:])
            yield [Knockout(kind, bare)] if bare in ids[kind] else []
            yield [Knockout(kind, i) for i in indexes[kind].by_id.get(_fold(bare), ())]
    yield [Knockout(k, i) for k in kinds for i in indexes[k].by_words.get(_words(folded), ())]
    yield [Knockout(k, i) for k in kinds for i in indexes[k].by_alias.get(folded, ())]


def _find(network: Network, text: str, kinds: tuple[Kind, ...]) -> Knockout:
    found = next(filter(None, _matches(network, text, kinds)), [])
    if len(found) == 1:
        return found[0]
    shown = repr(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…")
    what = " or ".join(kinds)
    if found:
        raise UnknownName(
            f"{shown} fits more than one {what}. Choose one of: {_listing(network, found)}."
        )

    def hint() -> str:
        nearest = _nearest(network, _fold(text[:_LONGEST_TEXT]), kinds)
        return f" Nearest: {_listing(network, nearest)}." if nearest else ""

    raise _NoSuchName(f"{network.model.name} has no {what} {shown}.", hint)


def _listing(network: Network, items: list[Knockout]) -> str:
    mixed = len({item.kind for item in items}) > 1
    entries = []
    for item in items[:_CANDIDATES]:
        title = _title(network, item)
        entries.append((str(item) if mixed else item.id) + (f" ({title})" * (title != item.id)))
    more = len(items) - _CANDIDATES
    return ", ".join(entries) + (f" and {more} more" if more > 0 else "")


def _nearest(network: Network, text: str, kinds: tuple[Kind, ...]) -> list[Knockout]:
    if not text:
        return []
    items: dict[str, list[Knockout]] = {}
    for kind in kinds:
        for table in _index(network, kind)[:2]:
            for key, ids in table.items():
                items.setdefault(key, []).extend(Knockout(kind, i) for i in ids)
    # difflib is slow, so it ranks only the keys that share the most pairs of letters.
    pairs = {text[at : at + 2] for at in range(max(1, len(text) - 1))}
    shortlist = sorted(
        items, key=lambda key: -sum(pair in key for pair in pairs) / (len(key) + len(text))
    )[:_SHORTLIST]

    def likeness(key: str) -> float:
        ratio = difflib.SequenceMatcher(None, text, key[: 2 * _LONGEST_TEXT]).ratio()
        return ratio + 0.3 * (text in key)

    scores = {key: likeness(key) for key in shortlist}
    ranked = sorted((key for key in scores if scores[key] >= 0.5), key=lambda key: -scores[key])
    return list(dict.fromkeys(item for key in ranked for item in items[key]))[:_CANDIDATES]
