"""Links from glosses: a word goes with the word of its translation that its gloss names.

After Xia and Lewis (2007), who align interlinear text in this way.
"""

import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from xproj.trees.links import Link, Links

Glossary = Mapping[str, Sequence[str]]  # for each word, the words of its glosses; all in lower case

_SHORTEST_STEM, _LONGEST_ENDING = 3, 3
_MOST_WORDS = 3  # of a gloss


def gloss_words(gloss: str) -> list[str]:
    """Less the labels of grammar, which the Leipzig rules put in capitals: `go.PST` gives `go`."""
    parts = re.split(r"[-=.:;,_/<>~\\\s]+", re.sub(r"\(.*?\)", " ", gloss[:200]))
    words = [part.lower() for part in parts if _is_lexical(part)]
    # The short words of a phrase, as in `to be ill`, would match by chance.
    return [word for word in words if len(word) >= _SHORTEST_STEM][:_MOST_WORDS] or words[:1]


def with_gloss_links(
    links: Links,
    sources: Iterable[Sequence[str]],
    targets: Iterable[Sequence[str]],
    glossary: Glossary,
) -> Links:
    """A gloss's link is certain, and replaces the aligner's other links of both words."""
    rows, certainties = [], iter(links.certainties.tolist())
    for own, source, target in zip(links, sources, targets, strict=True):
        given = {link: next(certainties) for link in own}
        glossed = _gloss_links(source, target, glossary)
        theirs, ours = ({link[side] for link in glossed} for side in (0, 1))
        kept = {
            link: p for link, p in given.items() if link[0] not in theirs and link[1] not in ours
        }
        rows.append(dict(sorted((kept | dict.fromkeys(glossed, 1.0)).items())))
    merged = Links.of(rows)
    probabilities = np.array([p for row in rows for p in row.values()], np.float32)
    is_known = links.probabilities is not None
    return Links(merged.offsets, merged.source, merged.target, probabilities if is_known else None)


def _gloss_links(source: Sequence[str], target: Sequence[str], glossary: Glossary) -> list[Link]:
    """Each word once: the closest spellings first, then the nearest places in the sentence."""
    candidates = sorted(
        (difference, abs(i / len(source) - j / len(target)), i, j)
        for j, word in enumerate(target)
        for gloss in glossary.get(word, ())
        for i, other in enumerate(source)
        if other[:1] == gloss[:1] and (difference := _difference(gloss, other)) is not None
    )
    chosen: dict[int, int] = {}
    for *_, i, j in candidates:
        if i not in chosen and j not in chosen.values():
            chosen[i] = j
    return list(chosen.items())


def _difference(gloss: str, word: str) -> int | None:
    """In letters, if the word may be a form of the gloss."""
    shared = next(n for n in range(len(gloss), -1, -1) if word.startswith(gloss[:n]))
    lost, added = len(gloss) - shared, len(word) - shared
    is_form = (
        shared >= _SHORTEST_STEM
        and lost <= min(2, shared - _SHORTEST_STEM)
        and added <= _LONGEST_ENDING
    )
    return lost + added if is_form or gloss == word else None


def _is_lexical(part: str) -> bool:
    return part == "I" or (part.replace("'", "").isalpha() and not part.isupper())
