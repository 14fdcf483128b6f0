"""Fit what each kind of evidence is worth: `WORTH` in xproj/tokeniser/splitting/training.py.

    python -m benchmarks.fits.splitter_weights [LANGUAGE_TO_LEAVE_OUT...]

Splitters are counted from a few samples of each treebank in the atlas's `trees/`. A conditional
logit model then learns which of their cuts are right on the treebank's other tokens.
"""

import sys
from collections import Counter, defaultdict
from itertools import islice

import numpy as np

from benchmarks.accuracy.splitting import ATLAS, FOR_FITTING, GLUED, LANGUAGES, raw_text
from xproj.formats.treebanks.tokens import read_tokens
from xproj.tokeniser.gold_tokens import GoldTokens
from xproj.tokeniser.learning import learn_tokeniser, token_uses
from xproj.tokeniser.splitting.rules import gold_cuts
from xproj.tokeniser.splitting.training import counted

HELD_OUT, FULL_SIZE, PENALTY, STEPS = 260, 2000, 2, 10


def choices(sample, others, uses):
    """For each unseen form with a choice: its weight, each cut's features, and which are right."""
    gold, held_out = GoldTokens.of(sample), GoldTokens.of(others)
    readings = gold.readings
    splitter, evidence = counted(readings, uses + gold.seen.lower)
    scale = FULL_SIZE / max(held_out.seen.lower.total(), FULL_SIZE)
    for token, words in held_out.readings.items():
        for form, cut_ends, right in gold_cuts(token, words):
            if form in readings or splitter.is_word(form) or not (cuts := splitter.cuts(form)):
                break
            rows = [defaultdict(float, splitter.measures(cut, form)) for cut in cuts]
            for cut, row in zip(cuts, rows, strict=True):
                for context in splitter.contexts(cut, form, cut_ends):
                    row.update(evidence.get(context, {}))
            are_right = [any(cut.words == each.words for each in right) for cut in cuts]
            yield scale * held_out.seen.lower[token] ** 0.5, rows, are_right
            if not any(are_right):
                break


def choices_in(code):
    trees = list(islice(read_tokens(ATLAS / f"trees/{code}.conllu.gz"), FOR_FITTING))
    text, size = raw_text(code), len(trees)
    cutter = learn_tokeniser(code, text=text[::4]).cutter
    uses = token_uses(cutter, Counter(" ".join(text).split()))
    for start, end, known in (
        (0, 40, uses),
        (size - 40, size, uses),
        (size // 2, size // 2 + 20, uses),
        (0, min(250, 2 * size // 3), Counter()),
    ):
        yield from choices(trees[start:end], (trees[:start] + trees[end:])[:HELD_OUT], known)


def fit(examples):
    """By Newton's method. To leave a form whole scores 0, and is right if no cut is."""
    weights, groups, rights = zip(*examples, strict=True)
    names = sorted({name for rows in groups for row in rows for name in row})
    features = np.array([[row[name] for name in names] for rows in groups for row in rows], float)
    weights, right, sizes = np.array(weights), np.concatenate(rights), list(map(len, groups))
    group, starts = np.repeat(np.arange(len(sizes)), sizes), np.cumsum([0, *sizes[:-1]])
    worth = np.zeros(len(names))
    for _ in range(STEPS):
        odds = np.exp((features @ worth).clip(-30, 30))
        expected = odds / (1 + np.bincount(group, odds))[group]
        wanted = odds * right / np.bincount(group, odds * right).clip(1e-300)[group]
        means = np.add.reduceat(features * expected[:, None], starts)
        curvature = (features.T * expected * weights[group]) @ features - means.T * weights @ means
        slope = features.T @ ((wanted - expected) * weights[group]) - PENALTY * worth
        worth += np.linalg.solve(curvature + PENALTY * np.eye(len(names)), slope)
    return dict(zip(names, worth.round(2).tolist(), strict=True))


if __name__ == "__main__":
    codes = [code for code in (*LANGUAGES, *GLUED) if code not in sys.argv]
    print(fit(each for code in codes for each in choices_in(code)))
