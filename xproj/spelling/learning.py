"""Learning letter rules from the words of two texts, with no annotation.

Each round respells the text by the rules so far, and takes the edits that would find more of its
words in the corpus. Any edit finds some, so it must beat chance and be a habit of the text.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from xproj.spelling.candidates import candidates
from xproj.spelling.channel import Channel
from xproj.spelling.lexicon import EDGE, WordCounts
from xproj.spelling.rules import LetterRule, Reading, spelt
from xproj.spelling.scripts import first_guesses, sound_alike

_WORDS, _KNOWN_WORDS, _TRIAL_WORDS = 1500, 8000, 200  # the commonest
_ROUNDS, _CANDIDATES = 8, 80
_FIRST_SHARE, _USUAL, _GUESS_GAIN = 0.4, 0.5, 0.1
_CONTEXT_BONUS = 1.25  # a rule with a context is preferred if it finds nearly as much
_LEAST_WORDS, _LEAST_VOTES, _OVER_CHANCE, _HABIT = 3, 2.0, 4, 0.2
_LEAST_SHARE = 0.004  # of the distinct words, by one rule: a long text has more chance matches
_LEAST_GAIN = 0.02  # of the running words, by all the rules together


def learn_rules(text: WordCounts, corpus: WordCounts) -> dict[LetterRule, float]:
    """Each rule with how often it applies where it could. None if the spellings are the same."""
    words = [word for word in text.commonest(_WORDS) if _is_plain(word)]
    known = [word for word in corpus.commonest(_KNOWN_WORDS) if _is_plain(word)]
    if not (words and known):
        return {}
    guessed = _best_guess(first_guesses(text, corpus), words[:_TRIAL_WORDS], corpus)
    shares = _untried(guessed)
    for rounds_left in reversed(range(_ROUNDS)):
        found, unseen = _read(words, shares, corpus)
        shares = _shares(shares, found)
        new = [rule for rule in _new_rules(found, unseen, known, corpus) if rule not in shares]
        if not (new and rounds_left):
            break
        shares |= _untried(new)
    gained = sum(text.counts[word] for word in found if word not in corpus)
    if gained < _LEAST_GAIN * sum(text.counts[word] for word in words):
        return {}
    kept = set(_confirmed(shares, guessed, found, words, known, corpus))
    # A rare letter of another script keeps its guess, for want of a better.
    settled = {rule.written for rule in kept}
    kept |= {r for r in guessed if r.written not in settled and sound_alike(*r)}
    return {rule: share for rule, share in shares.items() if rule in kept}


def given_rules(rules: Collection[LetterRule]) -> dict[LetterRule, float]:
    """They always apply; between two for the same letters, the corpus's words decide."""
    rivals = Counter(rule.written for rule in rules)
    return {rule: 1 / rivals[rule.written] if rule.written else _FIRST_SHARE for rule in rules}


def _is_plain(word: str) -> bool:
    return not word[1].isdecimal() and word.count(EDGE) == 2


def _best_guess(
    guesses: list[list[LetterRule]], words: Sequence[str], corpus: WordCounts
) -> list[LetterRule]:
    def found(rules: list[LetterRule]) -> float:
        gain = len(_read(words, _untried(rules), corpus)[0]) / len(words)
        return gain - _GUESS_GAIN * bool(rules)

    return max([[], *guesses], key=found)


def _untried(rules: Iterable[LetterRule]) -> dict[LetterRule, float]:
    return dict.fromkeys(rules, _FIRST_SHARE)


def _read(
    words: Sequence[str], shares: Mapping[LetterRule, float], corpus: WordCounts
) -> tuple[dict[str, Reading], dict[str, Reading]]:
    """The words that the rules find in the corpus, and the others."""
    channel = Channel(shares, corpus)
    readings = {word: channel.read(word) for word in words}
    found = {word: reading for word, reading in readings.items() if spelt(reading) in corpus}
    return found, {word: reading for word, reading in readings.items() if word not in found}


def _shares(rules: Iterable[LetterRule], found: Mapping[str, Reading]) -> dict[LetterRule, float]:
    uses, text = Counter(piece for each in found.values() for piece in each), "".join(found)
    return {rule: (uses[rule] + 0.5) / (text.count(rule.written) + 1) for rule in rules}


def _new_rules(
    found: Mapping[str, Reading],
    unseen: Mapping[str, Reading],
    known: Sequence[str],
    corpus: WordCounts,
) -> Iterator[LetterRule]:
    offered, claimed = candidates(unseen, known), set[str]()
    least = max(_LEAST_WORDS, _LEAST_SHARE * (len(found) + len(unseen)))
    found_as = [spelt(reading) for reading in found.values()]

    def rank(rule: LetterRule) -> tuple[float, LetterRule]:
        bonus = _CONTEXT_BONUS if len(rule.written) == 2 else 1
        return -bonus * sum(offered[rule].matches.values()), rule

    for rule in sorted(offered, key=rank)[:_CANDIDATES]:
        matches = {w: vote for w, vote in offered[rule].matches.items() if w not in claimed}
        if len(matches) < least or (votes := sum(matches.values())) < _LEAST_VOTES:
            continue
        # A habit: the text seldom keeps these letters, or seldom has those that they become.
        exceptions = min(_having(rule.written, found), _having(rule.read, found_as))
        if votes < _HABIT * (votes + exceptions):
            continue
        chance = _minimal_pairs(offered[rule].replaces, rule.read, known, corpus)
        if len(matches) >= _OVER_CHANCE * chance * _having(rule.written, [*found, *unseen]):
            claimed |= matches.keys()
            yield rule


def _confirmed(
    shares: Mapping[LetterRule, float],
    guessed: Collection[LetterRule],
    found: Mapping[str, Reading],
    words: Sequence[str],
    known: Sequence[str],
    corpus: WordCounts,
) -> Iterator[LetterRule]:
    """A rule that seldom applies must beat chance on the words that the usual rules leave. An early
    round takes a few that do not, since it has few words to tell by."""
    uses = Counter(piece for reading in found.values() for piece in set(reading))
    usual = {rule: share for rule, share in shares.items() if share > _USUAL}
    left, becomes = _read(words, usual, corpus)[1], dict(iter(usual))
    others = ((shares.keys() & found[word]) - usual.keys() for word in left if word in found)
    alone = Counter(rule for rules in others if len(rules) == 1 for rule in rules)
    for rule in (rule for rule in shares if uses[rule] > 1):
        otherwise = becomes.get(rule.written, "".join(becomes.get(a, a) for a in rule.written))
        is_needed = rule in guessed and not all(map(corpus.alphabet.__contains__, otherwise))
        if rule in usual or is_needed or otherwise == rule.read:
            yield rule
            continue
        chance = _minimal_pairs(otherwise, rule.read, known, corpus)
        if alone[rule] > 1 + _OVER_CHANCE * chance * _having(rule.written, left):
            yield rule


def _having(letters: str, words: Collection[str]) -> int:
    return sum(letters in word for word in words)


def _minimal_pairs(old: str, new: str, known: Sequence[str], corpus: WordCounts) -> float:
    """How often the edit makes one of the corpus's words of another, as an inflection does."""
    having = [word for word in known if old in word]
    old, new = (old, new) if old else (new, old)  # a deletion has fewer places to try
    pairs = sum(
        any(
            word[:at] + new + word[at + len(old) :] in corpus
            for at in range(len(word))
            if word.startswith(old, at)
        )
        for word in known
        if old in word
    )
    return (pairs + 0.1) / (len(having) + 10)
