"""A model's trees, tags and features, held to UD's universal rules."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from xproj.base.arrays import Array, Bools, Floats, Ints
from xproj.base.progress import warn
from xproj.parser.parser import Parser
from xproj.perceptron.threads import map_pieces
from xproj.trees.protocols import AnyParser, AnyTagger
from xproj.trees.sentences import ROOT, Sentences
from xproj.trees.tags import NO_TAG, TAG_CODES, TAGS
from xproj.validity import rules
from xproj.validity.decoding import Arcs, faulty, mend

RULES = "universal_rules"  # the key in a model's `info`

_RETAGGING_COST = 10  # in updates of one of the labeller's weights
# Scores for a parser that gives none: its own label, then those of the word's tag, then `dep`.
_OWN, _USUAL, _LAST_RESORT, _OTHER = 100, 30, 0, -100
_USUAL_LABELS = {
    **dict.fromkeys(("NOUN", "PRON", "PROPN"), ("obl", "nmod")),
    **{tag: (label,) for label, tag in rules.USUAL_TAG.items() if label != "cop"},
}


def rules_for(parser: AnyParser) -> dict[str, bool]:
    """What a new model's `info` says. One that does not say it decodes freely."""
    if parser.tag_set != "ud" or parser.leaves_gaps:
        return {}
    strays = {each for each in _plain_labels(parser) if rules.relation_of(each) == rules.STRAY}
    if strays:
        some = ", ".join(sorted(strays)[:5])
        warn(f"the model has labels that are not UD's ({some}), so it will not keep UD's rules")
    return {} if strays else {RULES: True}


def valid_trees(
    parsed: Sentences,
    given: Sentences,
    features: pa.StringArray | None,
    parser: AnyParser,
    tagger: AnyTagger | None,
    threads: int,
) -> Sentences:
    """What is `given` is kept, valid or not, and so are the tags of a word list."""
    keeps_head = given.heads == parsed.heads
    keeps_label = keeps_head & np.asarray(given.labels.is_valid())
    labels = pc.if_else((parsed.heads == ROOT) & ~keeps_label, "root", parsed.labels)
    labels = labels.fill_null("dep")
    names = [*_plain_labels(parser), "dep", "punct"]
    names += sorted(set(pc.unique(labels).to_pylist()) - set(names))
    codes = np.array(pc.index_in(labels, pa.array(names)), np.int64)
    relations = np.array([rules.relation_of(name) for name in names])
    tags = parsed.tag_codes.astype(np.int64)
    stated = _external_tags(features, parsed.words)
    roles = np.where(stated == NO_TAG, tags, stated)

    # The head of a fixed expression stands for the whole. Another word may have the wrong tag.
    is_fixed = np.zeros(parsed.words, np.bool_)
    is_fixed[parsed.head_places[(relations[codes] == rules.FIXED) & (parsed.heads > ROOT)]] = True
    is_guess = np.asarray(given.tags.is_null())
    if listed := getattr(tagger, "listed", None):
        is_guess &= listed.places(parsed.forms) < 0
    costs = np.select([is_fixed, is_guess], [0, _RETAGGING_COST], np.inf)
    costs[(stated != NO_TAG) | (tags == TAG_CODES["PUNCT"])] = np.inf

    columns: tuple[Array, ...] = tags, roles, costs, keeps_head, keeps_label
    heads = parsed.head_places.astype(np.int64)
    to_mend = faulty(Arcs(parsed.offsets, heads, codes, relations, *columns))
    if not to_mend.any():
        return replace(parsed, labels=labels)
    some, words = parsed.take(to_mend), np.repeat(to_mend, parsed.lengths)
    heads = some.head_places.astype(np.int64)
    arcs = Arcs(some.offsets, heads, codes[words], relations, *(each[words] for each in columns))
    mend(arcs, _scores(parser, some, names, arcs.labels, threads))

    new_heads, starts = parsed.heads.copy(), np.repeat(some.offsets[:-1], some.lengths)
    new_heads[words] = np.where(heads < 0, ROOT, heads - starts + 1)
    codes[words] = arcs.labels
    retagged = (costs == _RETAGGING_COST) & _stands_in(relations[codes], tags)
    new_tags = pc.if_else(retagged, _usual_tags(relations[codes]), parsed.tags)
    return replace(parsed, tags=new_tags, heads=new_heads, labels=pa.array(names).take(codes))


def with_external_tags(
    trees: Sentences, features: pa.StringArray, given: pa.StringArray
) -> pa.StringArray:
    """ExtPos where a word's relation asks for another tag, and no predicted one that is at odds
    with the tree."""
    labels = trees.labels.dictionary_encode()
    relations = np.array([rules.relation_of(each) for each in labels.dictionary.to_pylist()], int)
    relations, stated = relations[np.asarray(labels.indices)], _external_tags(features, trees.words)
    is_sound = (rules.TAGS_OF[relations] >> stated & 1 == 1) & (stated != TAG_CODES["PROPN"])
    is_needed = _stands_in(relations, trees.tag_codes)
    changed = np.where(stated == NO_TAG, is_needed, ~is_sound)
    if not changed.any():
        return features
    changed &= _external_tags(given, trees.words) == NO_TAG
    bundles = []
    for word in np.flatnonzero(changed):
        values = (features[word].as_py() or "").split("|")
        values = [each for each in values if each and not each.startswith("ExtPos=")]
        if is_needed[word]:
            values.append(f"ExtPos={rules.USUAL_TAG[rules.RELATIONS[relations[word]]]}")
        bundles.append("|".join(sorted(values, key=str.lower)) or None)
    return pc.replace_with_mask(features, pa.array(changed), pa.array(bundles, pa.string()))


def _plain_labels(parser: AnyParser) -> list[str]:
    """Without the mark of a lifted arc."""
    return [label.partition("\t")[0] for label in parser.labels]


def _external_tags(features: pa.StringArray | None, words: int) -> Ints:
    if features is None or features.null_count == words:
        return np.full(words, NO_TAG)
    bundles = features.fill_null("").dictionary_encode()
    values = (each.partition("ExtPos=")[2].split("|")[0] for each in bundles.dictionary.to_pylist())
    return np.take([TAG_CODES.get(each, NO_TAG) for each in values], np.asarray(bundles.indices))


def _stands_in(relations: Ints, tags: Ints) -> Bools:
    return np.asarray(rules.MAY_STAND_IN >> relations & ~rules.TAGS_OF[relations] >> tags & 1 == 1)


def _usual_tags(relations: Ints) -> pa.StringArray:
    return pa.array(list(map(rules.USUAL_TAG.get, rules.RELATIONS))).take(relations)


def _scores(
    parser: AnyParser, trees: Sentences, names: list[str], labels: Ints, threads: int
) -> Floats:
    """[word, place in `names`]."""
    if isinstance(parser, Parser) and parser.labels:
        unlabelled = replace(trees, labels=pa.nulls(trees.words, pa.string()))
        own = np.concatenate(map_pieces(parser.label_scores, unlabelled, threads))
        scores = np.repeat(own.min(axis=1, keepdims=True) - 1, len(names), axis=1)
        scores[:, : len(parser.labels)] = own
        return scores
    by_tag = np.full((len(TAGS), len(names)), _OTHER, np.float32)
    by_tag[:, names.index("dep")] = _LAST_RESORT
    for tag, usual in _USUAL_LABELS.items():
        for rank, label in enumerate(each for each in usual if each in names):
            by_tag[TAG_CODES[tag], names.index(label)] = _USUAL - rank
    scores = by_tag[trees.tag_codes]
    scores[np.arange(trees.words), labels] = _OWN
    return scores
