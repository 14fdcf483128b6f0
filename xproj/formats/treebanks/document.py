"""A stretch of a CoNLL-U or CoNLL-X file, split into columns by Arrow and kept line for line."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Floats, Ints, offsets_of, run_totals
from xproj.base.errors import InputError
from xproj.formats.storage.files import Location
from xproj.trees.morphology import Morphology
from xproj.trees.sentence import CONFIDENCE
from xproj.trees.sentences import ROOT, UNKNOWN, Sentences

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
COLUMNS = 10
BLANK = "_"

_RANGE = r"^[1-9]\d{0,8}-[1-9]\d{0,8}$"
_EMPTY_NODE = r"^\d+\.\d+$"
_SENTENCE_COMMENT = r"^#\s*(sent_id|text)\s*="


@dataclass(frozen=True, eq=False)
class Document:
    """Whole sentences with their comments, multiword tokens and empty nodes."""

    path: Location
    first_line: int
    lines: pa.StringArray
    word_lines: Ints  # which of `lines` are words
    range_lines: Ints  # and which are multiword tokens
    cells: pa.StringArray  # ten a word
    offsets: Ints  # as in `Sentences`

    @classmethod
    def of(cls, text: str, path: Location, first_line: int = 1) -> "Document":
        """Split and check lines that each end in a line feed."""
        lines = pc.split_pattern(pa.array([text[:-1]], pa.string()), "\n").values
        lines = pc.ascii_rtrim(lines, " \t")
        blank = _mask(pc.equal(pc.binary_length(lines), 0))
        comment = _mask(pc.starts_with(lines, "#"))
        nodes = np.flatnonzero(~blank & ~comment)
        rows = pc.split_pattern(lines.take(nodes), "\t")
        widths = np.diff(rows.offsets.to_numpy())
        for node in np.flatnonzero(widths != COLUMNS)[:1]:
            cause, cure = _wrong_width(lines[nodes[node]].as_py())
            raise InputError(cause, cure, path, first_line + int(nodes[node]))

        ids = pc.list_element(rows, ID)
        word = _is_number(ids)
        others, other_ids = nodes[~word], ids.filter(~word)
        is_range = _mask(pc.match_substring_regex(other_ids, _RANGE))
        is_empty_node = _mask(pc.match_substring_regex(other_ids, _EMPTY_NODE))
        for other in np.flatnonzero(~is_range & ~is_empty_node)[:1]:
            cause = f"{other_ids[other].as_py()[:20]!r} is not a word ID"
            cure = "An ID is a number (1), a range (1-2) or an empty node (1.1)."
            raise InputError(cause, cure, path, first_line + int(others[other]))

        # A sentence that has a name but no words keeps its place, so later ones do not shift.
        block = np.cumsum(blank)
        lengths = np.bincount(block[nodes[word]], minlength=block[-1] + 1)
        named = _mask(pc.match_substring_regex(lines.filter(comment), _SENTENCE_COMMENT))
        is_sentence = lengths > 0
        is_sentence[block[comment][named]] = True
        cells = rows.values if word.all() else rows.filter(word).flatten()
        offsets = offsets_of(lengths[is_sentence])
        document = cls(path, first_line, lines, nodes[word], others[is_range], cells, offsets)
        document._check_words()
        return document

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def column(self, place: int) -> pa.StringArray:
        return self.cells.take(np.arange(place, len(self.cells), COLUMNS))

    def sentences(self, *, trees: bool = True) -> Sentences:
        """The words. Without `trees`, HEAD and DEPREL are not even looked at."""
        columns = {"forms": self.column(FORM), "tags": self._optional(UPOS)}
        if trees:
            columns |= {"heads": self._heads(), "labels": self._optional(DEPREL)}
        sentences = Sentences.of_columns(np.arange(len(self)), self.offsets, **columns)
        return _without_placeholders(sentences) if trees else sentences

    def comments(self) -> list[list[str]]:
        """The lines just before each sentence's first word."""
        lines, found = self.lines.to_pylist(), []
        for start, end in pairwise(self.offsets.tolist()):
            first = last = int(self.word_lines[start]) if end > start else 0
            while first and lines[first - 1]:
                first -= 1
            found.append([line for line in lines[first:last] if line.startswith("#")])
        return found

    def morphology(self) -> Morphology:
        return Morphology(self._optional(LEMMA), self._optional(FEATS))

    def multiword_tokens(self) -> dict[int, tuple[int, str, str]]:
        """Each one's number of words, FORM and MISC, by the place of its first word."""
        tokens = {}
        firsts = np.searchsorted(self.word_lines, self.range_lines).tolist()
        for first, line in zip(firsts, self.lines.take(self.range_lines).to_pylist(), strict=True):
            cells = line.split("\t")
            start, end = cells[ID].split("-")
            tokens[first] = int(end) - int(start) + 1, cells[FORM], cells[MISC]
        return tokens

    def with_annotation(
        self,
        parsed: Sentences,
        morphology: Morphology | None = None,
        confidences: Floats | None = None,
    ) -> str:
        """The text again, with what was predicted. All else is as it was, if it still holds."""
        columns = [self.column(place) for place in range(COLUMNS)]
        tags, heads, labels = annotation_columns(parsed)
        columns[DEPS] = _enhanced(columns, heads, labels, self.offsets)
        columns[UPOS], columns[HEAD], columns[DEPREL] = tags, heads, labels
        for place, values in zip((LEMMA, FEATS), morphology or (), strict=False):
            columns[place] = pc.coalesce(values, columns[place])
        columns[MISC] = with_confidences(columns[MISC], confidences)
        is_word = np.zeros(len(self.lines), np.bool_)
        is_word[self.word_lines] = True
        words = pc.binary_join_element_wise(*columns, "\t")
        text = as_one_text(pc.replace_with_mask(self.lines, pa.array(is_word), words), "\n") + "\n"
        return text + "\n" if self.lines[-1].as_py() else text

    def fault(self, word: int, cause: str, cure: str) -> InputError:
        return InputError(cause, cure, self.path, self.line_of(word))

    def line_of(self, word: int) -> int:
        return self.first_line + int(self.word_lines[word])

    def _check_words(self) -> None:
        ids = self.column(ID).cast(pa.int64()).to_numpy()
        expected = word_numbers(self.offsets)
        for word in np.flatnonzero(ids != expected)[:1]:
            cause = f"word {ids[word]} stands where word {expected[word]} should"
            cure = "Number the words of a sentence from 1, and end it with an empty line."
            raise self.fault(word, cause, cure)
        for word in np.flatnonzero(pc.binary_length(self.column(FORM)).to_numpy() == 0)[:1]:
            raise self.fault(word, "the FORM column is empty", "Write the word there, or _.")

    def _optional(self, place: int) -> pa.StringArray:
        values = pc.utf8_trim_whitespace(self.column(place))
        return pc.if_else(pc.is_in(values, pa.array([BLANK, ""])), None, values)

    def _heads(self) -> Ints:
        heads = self._optional(HEAD).fill_null(str(UNKNOWN))  # which some parsers write for _
        for word in np.flatnonzero(~_is_number(heads) & _mask(pc.not_equal(heads, "-1")))[:1]:
            cause = f"HEAD is {heads[word].as_py()[:20]!r}"
            raise self.fault(word, cause, "Write a word's ID, 0 for the root, or _ if unknown.")
        return np.array(heads.cast(pa.int32()), np.int32)


def annotation_columns(sentences: Sentences) -> list[pa.StringArray]:
    """UPOS, HEAD and DEPREL as they are written."""
    heads = pa.array(sentences.heads, mask=sentences.heads == UNKNOWN).cast(pa.string())
    return [column.fill_null(BLANK) for column in (sentences.tags, heads, sentences.labels)]


def with_confidences(misc: pa.StringArray, confidences: Floats | None) -> pa.StringArray:
    """MISC with each word's confidence, in place of any earlier one."""
    if confidences is None:
        return misc
    others = pc.replace_substring_regex(misc, rf"(^|\|){CONFIDENCE}=[^|]*|^_$", "")
    notes = pa.array([f"{CONFIDENCE}={each / 100:.2f}" for each in range(101)])
    own = notes.take(np.rint(100 * confidences).astype(np.int64))
    return pc.utf8_ltrim(pc.binary_join_element_wise(others, own, "|"), "|")


def word_numbers(offsets: Ints) -> Ints:
    """Each word's ID."""
    return np.arange(1, offsets[-1] + 1) - np.repeat(offsets[:-1], np.diff(offsets))


def as_one_text(strings: pa.StringArray, separator: str) -> str:
    whole = pa.ListArray.from_arrays([0, len(strings)], strings)
    return str(pc.binary_join(whole, separator)[0].as_py())


def _enhanced(
    old: list[pa.StringArray], heads: pa.StringArray, labels: pa.StringArray, offsets: Ints
) -> pa.StringArray:
    """A sentence keeps its DEPS if they have each new arc. Else they become a copy of its tree,
    since UD wants DEPS in all of a file's sentences or in none."""
    has_deps = _mask(pc.not_equal(old[DEPS], BLANK))
    if not has_deps.any():
        return old[DEPS]
    arcs = pc.binary_join_element_wise(heads, labels, ":")
    changed = _mask(pc.not_equal(arcs, pc.binary_join_element_wise(old[HEAD], old[DEPREL], ":")))
    lacks = [
        f"|{arc}:" not in f"|{deps}|".replace("|", ":|")
        for arc, deps in zip(arcs.to_pylist(), old[DEPS].to_pylist(), strict=True)
    ]
    stale = (run_totals(changed & lacks, offsets) > 0) & (run_totals(has_deps, offsets) > 0)
    copies = pc.replace_substring_regex(arcs, ":orphan.*", ":dep")  # no enhanced relation
    copies = pc.if_else(pc.equal(heads, BLANK), BLANK, copies)
    return pc.if_else(np.repeat(stale, np.diff(offsets)), copies, old[DEPS])


def _without_placeholders(sentences: Sentences) -> Sentences:
    """Editors write HEAD 0 with no label for a word that is not yet attached. It is a real root
    only if it is the one root of a tree that is whole, or that has no labels at all."""
    labelled, is_root = _mask(sentences.labels.is_valid()), sentences.heads == ROOT
    if not (is_root & ~labelled).any():
        return sentences
    roots, labels, gaps = (
        run_totals(words, sentences.offsets)
        for words in (is_root, labelled, sentences.heads == UNKNOWN)
    )
    doubtful = np.repeat((roots > 1) | ((labels > 0) & (gaps > 0)), sentences.lengths)
    return sentences.only_arcs(~(is_root & ~labelled & doubtful))


def _mask(values: pa.BooleanArray) -> Bools:
    return np.asarray(values.to_numpy(zero_copy_only=False))


def _is_number(values: pa.StringArray) -> Bools:
    return _mask(pc.and_(pc.ascii_is_decimal(values), pc.less(pc.binary_length(values), 10)))


def _wrong_width(line: str) -> tuple[str, str]:
    columns = line.count("\t") + 1
    if columns < COLUMNS <= len(line.split()) and line.lstrip()[:1].isdigit() and "_" in line:
        return "the columns are separated by spaces", "Separate the 10 columns by single tabs."
    if columns == 1:
        return f"{line[:40]!r} is not a line of CoNLL-U", "A word has 10 columns between tabs."
    cure = "CoNLL-U and CoNLL-X have 10, between tabs; write _ in an empty one."
    return f"the line has {columns} columns", cure
