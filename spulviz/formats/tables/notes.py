"""Notes on rows, gathered by cause so that their length is bounded."""

from collections import Counter

_EXAMPLES = 8


class Notes:
    def __init__(self) -> None:
        self._examples: dict[str, list[str]] = {}
        self._counts: Counter[str] = Counter()

    def say(self, sentence: str) -> None:
        self._examples.setdefault(sentence, [])

    def add(self, cause: str, place: str, text: str = "") -> None:
        """Record one more case of `cause`, a phrase such as "Left out, for lack of an arrow"."""
        self._counts[cause] += 1
        examples = self._examples.setdefault(cause, [])
        if len(examples) < _EXAMPLES:
            examples.append(f"{place} ({shorten(text)})" if text else place)

    def sentences(self) -> tuple[str, ...]:
        sentences = []
        for cause, examples in self._examples.items():
            rest = self._counts[cause] - len(examples)
            more = f" and {rest:,} more" if rest else ""
            sentences.append(f"{cause}: {', '.join(examples)}{more}." if examples else cause)
        return tuple(sentences)


def shorten(text: str, length: int = 40) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
