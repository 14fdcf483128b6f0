"""Feature templates as data, and their hashing to places in a weight table.

An atom is one number that describes a decision, such as the tag of the word on the stack.
A template such as "s0.tag n0.tag" joins up to four atoms into a feature.
"""

from collections.abc import Iterable, Sequence
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from xproj.base.arrays import Ints
from xproj.base.kernels import inline, kernel

ROW_WIDTH = 4  # weights from one row's start to the next; wider rows overlap

_MAX_ATOMS = 4
_LOW_BITS = np.uint64(0xFFFFFFFF)


class Templates(NamedTuple):
    """Multiply-shift hashing (Dietzfelbinger et al. 1997), each atom with its own constants."""

    places: Ints  # of each template's atoms, _MAX_ATOMS apiece
    salts: Ints
    multipliers: Ints  # a last one of zero makes the atom that pads short templates


class ByLength(NamedTuple):
    """Templates with no padding: those of one atom, then of two, and so on."""

    places: Ints
    counts: tuple[int, int, int, int]


def listed(text: str) -> tuple[str, ...]:
    """Templates written with commas or line breaks between them."""
    return tuple(filter(None, map(str.strip, text.replace("\n", ",").split(","))))


def without(templates: Iterable[str], *attributes: str) -> tuple[str, ...]:
    """The templates that use none of these attributes of any word."""
    return tuple(t for t in templates if not any(f".{name}" in t for name in attributes))


def compile_templates(templates: Sequence[str], atoms: Sequence[str]) -> Templates:
    """The constants come from the atoms' names, so weights keep their meaning in any other set
    of templates or atoms. Stored models depend on them."""
    places = np.full((len(templates), _MAX_ATOMS), len(atoms), np.uint8)
    for row, names in zip(places, map(str.split, templates), strict=True):
        row[: len(names)] = [atoms.index(name) for name in names]
    digests = b"".join(blake2b(name.encode(), digest_size=8).digest() for name in atoms)
    numbers = np.frombuffer(digests, "<u4")
    salts, multipliers = (
        np.append(part, np.uint32(0)) for part in (numbers[::2], numbers[1::2] | 1)
    )
    return Templates(places.ravel(), salts, multipliers)


def by_length(templates: Sequence[str], atoms: Sequence[str]) -> ByLength:
    ordered = sorted(map(str.split, templates), key=len)
    places = np.array([atoms.index(name) for names in ordered for name in names], np.uint8)
    one, two, three, four = (sum(len(names) == n + 1 for names in ordered) for n in range(4))
    return ByLength(places, (one, two, three, four))


@kernel
def new_rows(templates: Templates) -> Ints:
    return np.zeros(len(templates.places) // _MAX_ATOMS, np.uint32)


@inline
def hash_features(templates: Templates, shift: np.uint64, atoms: Ints, rows: Ints) -> None:
    """Fill `rows` with where each feature's weights start. This scrambles `atoms`."""
    places = templates.places
    scramble(templates, atoms)
    for t in range(len(rows)):
        at = t * _MAX_ATOMS
        code = atoms[places[at]] + atoms[places[at + 1]]
        code += atoms[places[at + 2]] + atoms[places[at + 3]]
        rows[t] = row_of(code, shift)


@inline
def scramble(templates: Templates, atoms: Ints) -> None:
    _, salts, multipliers = templates
    for a in range(len(atoms)):
        mixed = np.uint32(np.uint32(atoms[a] + salts[a]) * multipliers[a])
        atoms[a] = np.uint32(mixed ^ mixed >> 15) * multipliers[a]


@inline
def row_of(code: np.uint64, shift: np.uint64) -> int:
    """Where the weights start of a feature whose scrambled atoms sum to `code`."""
    return ((code & _LOW_BITS) >> shift) * np.uint64(ROW_WIDTH)  # type: ignore[return-value]
