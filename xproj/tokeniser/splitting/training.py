"""Learn a splitter by counting. A few trees are too few to fit weights on, so what a count is worth
was fitted once for all languages: `python -m benchmarks.fits.splitter_weights`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from math import log1p

from xproj.tokeniser.roles import is_sign
from xproj.tokeniser.splitting.rules import BREAK, EDGE, END, START, Rule, Split, gold_cuts
from xproj.tokeniser.splitting.splitter import Splitter

# Each is for one of `Splitter.measures`, a property of a rule, or the log of a count of cuts.
WORTH: dict[str, float] = {
    "any cut": -4.45,
    "host in text": 0.87,
    "host in treebank": 0.69,
    "host's clitics": 0.84,
    "host's length": 1.16,
    "place, 3 letters: right": 0.52,
    "place, 3 letters: wrong": -0.78,
    "place, clitic: right": 0.66,
    "place, clitic: wrong": -0.08,
    "place, far end: right": 0.22,
    "place, far end: wrong": -0.32,
    "place, host: right": 0.34,
    "place, host: wrong": 0.0,
    "rule has a sign": 1.17,
    "rule never wrong": 0.87,
    "rule seen once": -0.78,
    "rule's forms in text": 0.21,
    "rule, 1 letter: right": 0.48,
    "rule, 1 letter: wrong": -0.61,
    "rule, 2 letters: right": 0.55,
    "rule, 2 letters: wrong": -0.21,
    "rule, depth: right": 0.93,
    "rule, depth: wrong": -0.31,
    "rule, far end: right": 0.36,
    "rule, far end: wrong": -0.44,
    "rule, host: right": 0.08,
    "rule, host: wrong": -0.52,
    "rule, length: right": 0.38,
    "rule, length: wrong": -0.25,
    "rule: right": -1.23,
    "rule: wrong": 0.36,
    "token in text": -0.45,
    "token's clitics": -1.43,
}
_COMMON_CLITICS, _MOST_FORMS, _LEAST_PRECISION = 8, 50_000, 0.02


def learn_splitter(readings: Mapping[str, Sequence[str]], uses: Counter[str]) -> Splitter:
    """`readings` are the words of each of a treebank's tokens; `uses` count raw text's too."""
    splitter, evidence = counted(readings, uses)
    if not splitter.rules:
        return Splitter()
    weights = {
        context: round(sum(WORTH[name] * value for name, value in values.items()), 2)
        for context, values in evidence.items()
    }
    return replace(splitter, weights={**weights, **WORTH})


def counted(
    readings: Mapping[str, Sequence[str]], uses: Counter[str]
) -> tuple[Splitter, dict[str, dict[str, float]]]:
    """A splitter with no weights yet, and the treebank's evidence on each context."""
    examples: dict[str, list[Split]] = {f: [] for f, words in readings.items() if len(words) == 1}
    cut_ends: dict[str, int] = {}
    for token in sorted(readings.keys() - examples.keys()):
        for form, ends, cuts in gold_cuts(token, readings[token]):
            if form == token or form not in readings:
                examples[form], cut_ends[form] = cuts, ends
    support = Counter(cut.rule for cuts in examples.values() for cut in cuts)
    forms = EDGE + (EDGE * 2).join(examples) + EDGE
    rules = [r for r, n in support.most_common() if n >= _LEAST_PRECISION * forms.count(r.written)]
    splitter = Splitter(
        rules=[list(rule) for rule in rules],
        uses=dict(sorted(uses.items(), key=lambda each: (-each[1], each[0]))[:_MOST_FORMS]),
        words=sorted({word for words in readings.values() for word in words}),
        proclitics=_commonest(rule for rule in rules if rule.place == START and support[rule] > 1),
        enclitics=_commonest(rule for rule in rules if rule.place == END and support[rule] > 1),
    )
    counts: defaultdict[str, list[int]] = defaultdict(lambda: [0, 0])
    for form, gold in examples.items():
        for cut in splitter.cuts(form):
            is_wrong = all(cut.words != each.words for each in gold)
            for context in splitter.contexts(cut, form, cut_ends.get(form, 0)):
                counts[context][is_wrong] += 1
    evidence = {}
    for context, (right, wrong) in sorted(counts.items()):
        kind = context.partition(BREAK)[0]
        evidence[context] = {f"{kind}: right": log1p(right), f"{kind}: wrong": log1p(wrong)}
    lexicon = EDGE + (EDGE * 2).join(splitter.uses) + EDGE
    for rule in rules:
        right, wrong = counts[context := f"rule{BREAK}{rule.name}"]
        evidence.setdefault(context, {}).update(
            {
                "any cut": 1,
                "rule seen once": right == 1,
                "rule never wrong": wrong == 0,
                "rule has a sign": any(map(is_sign, rule.written)),
                "rule's forms in text": log1p(lexicon.count(rule.written)),
            }
        )
    return splitter, evidence


def _commonest(rules: Iterable[Rule]) -> list[str]:
    return list(dict.fromkeys(rule.written.strip(EDGE) for rule in rules))[:_COMMON_CLITICS]
