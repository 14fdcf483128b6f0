"""A lemmatiser: a dictionary for the forms of its training text, and ranked edits for others."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Bools, Ints, Stored
from xproj.morphology.dictionary import case_keys, commonest, first_found, form_keys, has_capital
from xproj.morphology.edits import (
    ATOMS,
    COLUMNS,
    NO_EDITS,
    TEMPLATES,
    Edit,
    Edits,
    Lemmas,
    Texts,
    choose_edits,
    count_lemmas,
    edits_between,
    lemma_keys,
)
from xproj.perceptron.templates import compile_templates
from xproj.perceptron.updates import Learner, learner_of
from xproj.perceptron.weights import Scorer, averaged, scorer_of, zero_weights
from xproj.perceptron.words import Vocabulary, WordTable, hashes
from xproj.trees.sentences import Sentences
from xproj.trees.tags import TAGS

_UNCHANGED: Edit = ("", "")
_ROWS_A_FORM, _MAX_BITS, _EPOCHS = 60, 19, 5
_FEWEST_FRONT_USES, _MOST_EDITS = 2, 2000


@dataclass(frozen=True, eq=False)
class Lemmatiser:
    lemmas: tuple[str, ...]
    dictionary: WordTable  # from `form_keys` to a place in `lemmas`, plus 1
    keeps_case: WordTable  # from `case_keys` to 1 for no, and 2 for yes
    fronts: tuple[Edit, ...]
    backs: tuple[Edit, ...]
    together: Bools  # [front, back]: whether a form has had both
    known: Lemmas
    templates: tuple[str, ...]
    weights: Ints

    def lemmatise(self, tagged: Sentences, features: pa.StringArray) -> pa.StringArray:
        lower = pc.utf8_lower(tagged.forms)
        casing = first_found(self.keeps_case, case_keys(tagged))
        keeps_case = np.where(casing == 0, tagged.tag_codes == TAGS.index("PROPN"), casing == 2)
        as_lemma = pc.if_else(keeps_case, tagged.forms, lower)
        keys = form_keys(tagged.forms, tagged, features)
        places = first_found(self.dictionary, [*keys[:2], *form_keys(as_lemma, tagged, features)])
        unseen = np.flatnonzero(places == 0)
        _, first, of_word = np.unique(
            keys[0][unseen].astype(np.int64) * 2 + keeps_case[unseen],
            return_index=True,
            return_inverse=True,
        )
        words = unseen[first]
        made = self._edited(as_lemma.take(words), _columns(tagged, features, words))
        places[unseen] = len(self.lemmas) + 1 + of_word
        return pa.concat_arrays([self._lemmas, made]).take(places - 1)

    def to_stored(self) -> Stored:
        names = ("lemmas", "fronts", "backs", "templates")
        arrays = self.dictionary.to_arrays("dictionary") | self.keeps_case.to_arrays("case")
        arrays |= {"weights": self.weights, "together": self.together, **self.known._asdict()}
        return Stored({name: getattr(self, name) for name in names}, arrays)

    @classmethod
    def from_stored(cls, stored: Stored) -> "Lemmatiser":
        values, arrays = stored
        dictionary, case = (WordTable.from_arrays(name, arrays) for name in ("dictionary", "case"))
        fronts, backs = (tuple((a, b) for a, b in values[name]) for name in ("fronts", "backs"))
        known = Lemmas(*(arrays[name] for name in Lemmas._fields))
        weights = tuple(values["templates"]), arrays["weights"]
        return cls(
            tuple(values["lemmas"]),
            dictionary,
            case,
            fronts,
            backs,
            arrays["together"],
            known,
            *weights,
        )

    @cached_property
    def _lemmas(self) -> pa.StringArray:
        return pa.array(self.lemmas, pa.string())

    @cached_property
    def _edits(self) -> tuple[Edits, Edits]:
        return Edits.of(self.fronts), Edits.of(self.backs)

    @cached_property
    def _scorer(self) -> Scorer:
        return scorer_of(self.weights, compile_templates(self.templates, ATOMS))

    def _choose(
        self, learner: Learner, forms: Texts, columns: Ints, right: Ints, order: Ints, time: int
    ) -> Ints:
        return choose_edits(
            self._scorer,
            learner,
            *self._edits,
            self.together,
            self.known,
            forms,
            columns,
            right,
            order,
            time,
        )

    def _edited(self, forms: pa.StringArray, columns: Ints) -> pa.StringArray:
        idle, no_answers = learner_of(np.empty(0, np.int16)), np.empty((0, 2), np.int64)
        lower = Texts.of(pc.utf8_lower(forms).to_pylist())
        chosen = self._choose(idle, lower, columns, no_answers, np.arange(len(forms)), 0)
        front, back = np.divmod(chosen.clip(0), len(self.backs))
        cuts = [
            np.diff(edits.old.starts)[n]
            for edits, n in zip(self._edits, (front, back), strict=True)
        ]
        texts = zip(forms.to_pylist(), cuts[0].tolist(), cuts[1].tolist(), strict=True)
        stems = pa.array([form[first : -last or None] for form, first, last in texts], pa.string())
        starts, ends = (pa.array([new for _, new in each]) for each in (self.fronts, self.backs))
        lemmas = pc.binary_join_element_wise(starts.take(front), stems, ends.take(back), "")
        is_capital = (front > 0) & has_capital(pc.utf8_slice_codeunits(forms, 0, 1))
        return pc.if_else(is_capital, pc.utf8_capitalize(lemmas), lemmas)


def train_lemmatiser(
    tagged: Sentences, features: pa.StringArray, lemmas: pa.StringArray
) -> Lemmatiser:
    """From the words whose lemma is not null."""
    given = np.flatnonzero(np.asarray(lemmas.is_valid()))
    names = lemmas.take(given).dictionary_encode()
    keys = [each[given] for each in form_keys(tagged.forms, tagged, features)]
    dictionary = commonest(keys, np.asarray(names.indices) + 1)
    capital = given[has_capital(tagged.forms.take(given))]
    kept = has_capital(lemmas.take(capital))
    keeps_case = commonest([each[capital] for each in case_keys(tagged)], kept + 1)

    forms, answers = (pc.utf8_lower(each.take(given)) for each in (tagged.forms, lemmas))
    pairs = hashes(forms).astype(np.uint64) << 32 | hashes(answers) + tagged.tag_codes[given]
    distinct = np.unique(pairs, return_index=True)[1]
    strings = [each.take(distinct).to_pylist() for each in (forms, answers)]
    edits = list(map(edits_between, *strings))
    fronts, backs = _inventory(edits, 0, _FEWEST_FRONT_USES), _inventory(edits, 1, 1)
    columns, targets = _columns(tagged, features, given[distinct]), Texts.of(strings[1])
    known = Lemmas(*np.zeros((2, 1 << (3 * len(distinct)).bit_length()), np.int64))
    count_lemmas(targets, columns[:, 0].astype(np.int64), known)

    chosen = np.array(
        [
            fronts[each[0]] * len(backs) + backs[each[1]]
            if each and each[0] in fronts and each[1] in backs
            else NO_EDITS
            for each in edits
        ]
    )
    together = np.isin(np.arange(len(fronts) * len(backs)), chosen).reshape(len(fronts), -1)

    learner = learner_of(zero_weights(len(distinct) * _ROWS_A_FORM, _MAX_BITS))
    ranker = tuple(fronts), tuple(backs), together, known, TEMPLATES, learner.weights
    lemmatiser = Lemmatiser(tuple(names.dictionary.to_pylist()), dictionary, keeps_case, *ranker)
    right, random = np.column_stack([chosen, lemma_keys(targets)]), np.random.default_rng(1)
    for epoch in range(_EPOCHS):
        order = random.permutation(len(right))
        lemmatiser._choose(learner, Texts.of(strings[0]), columns, right, order, epoch * len(order))
    weights, _ = averaged(learner.weights, learner.totals, _EPOCHS * len(right))
    return replace(lemmatiser, weights=weights)


def _inventory(edits: list[tuple[Edit, Edit] | None], side: int, fewest: int) -> dict[Edit, int]:
    uses = Counter(each[side] for each in edits if each).most_common(_MOST_EDITS)
    common = dict.fromkeys([_UNCHANGED, *(edit for edit, count in uses if count >= fewest)])
    return {edit: place for place, edit in enumerate(common)}


def _columns(tagged: Sentences, features: pa.StringArray, words: Ints) -> Ints:
    vocabulary = Vocabulary.of(tagged.forms.take(words))
    of_form = {
        "shape": vocabulary.cases(),
        **{f"prefix{letters}": vocabulary.prefixes(letters) for letters in range(1, 4)},
        **{f"suffix{letters}": vocabulary.suffixes(letters) for letters in range(1, 7)},
    }
    by_name = {name: column[vocabulary.of_word] for name, column in of_form.items()}
    by_name |= {"tag": tagged.tag_codes[words], "features": hashes(features.take(words))}
    return np.column_stack([by_name[name].astype(np.uint32) for name in COLUMNS])
