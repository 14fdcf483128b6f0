"""What is wrong with a run, each with its evidence and what to do about it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import PurePath

from xproj.projection.survey import COVERAGE_STEPS, Survey
from xproj.report.along import Along, Fault
from xproj.report.finding import Finding, Gravity, Metrics
from xproj.report.scores import low_scores

_FEW_LINKS, _MANY_CLASHES, _DISSENT = 0.25, 0.4, 0.7
_FEW_SENTENCES, _FEW_SHARED_WORDS = 500, 200
# Of listed words in the corpus. Right lists overruled 24-58% on the tail, and spoilt ones 64-100%.
_ODD_LIST, _WRONG_LIST, _FEW_LISTED = 0.6, 0.7, 10


def findings(metrics: Metrics, survey: Survey, along: Mapping[str, Along]) -> list[Finding]:
    """The gravest first. A shift explains poor links and tags, so they are not blamed as well."""
    faults = {name: fault for name, each in along.items() if (fault := each.fault())}
    shifts = {
        name: fault for name, fault in faults.items() if fault.out_of_step and not fault.is_local
    }
    found = [*_shifts(metrics, shifts, len(along)), *_odd_word_list(metrics)]
    unshifted = [name for name in along if name not in shifts]
    poor = [each for name in unshifted for each in _links(metrics, survey, name, along[name])]
    # A source is at fault only if no other does better: if all link poorly, or all tags clash.
    all_poor = len(poor) == len(unshifted)
    all_clash = all_poor and all(each.gravity == Gravity.FAULT for each in poor)
    for each in poor:
        stands = all_clash if each.gravity == Gravity.FAULT else all_poor
        found += [each] if stands else _outvoted(metrics, [each])
    others = {name: fault for name, fault in faults.items() if name not in shifts}
    found += _thin_stretches(metrics["config"]["target"], others)
    if not shifts:
        found += _outvoted(metrics, _dissenters(survey, list(along)))
    found += [*_unknown_language(metrics), *_little_data(metrics, survey), *low_scores(metrics)]
    return sorted(found, key=lambda finding: finding.gravity)


def other_warnings(metrics: Metrics) -> list[str]:
    return [warning for warning in metrics["warnings"] if warning not in metrics["shifts"]]


def _has_estimate(metrics: Metrics) -> bool:
    """Such a run has projected tags and the weighted vote."""
    return "estimated_las" in metrics or "estimate_signs" in metrics


def _outvoted(metrics: Metrics, of_sources: Iterable[Finding]) -> list[Finding]:
    """A distant source among better ones does the weighted vote no harm."""
    if not _has_estimate(metrics):
        return list(of_sources)
    cure = "That is usual for a distant source, and the vote allows for it."
    return [each._replace(gravity=Gravity.NOTE, cure=cure) for each in of_sources]


def _shifts(metrics: Metrics, shifts: Mapping[str, Fault], sources: int) -> Iterator[Finding]:
    target = metrics["config"]["target"]
    # Raw text was checked line by line as it was read, which also finds a short slip.
    lines = " ".join(metrics["shifts"][:2])
    if not shifts:
        if lines:
            yield Finding(Gravity.NOTE, "Part of the text looks shifted", lines, "")
        return
    names, fault = ", ".join(shifts), min(shifts.values())
    title = f"The {target} text is shifted against {names}"
    if len(shifts) < sources:
        title = f"The {names} text is shifted against {target}"
    links = f"{fault.density:.0%} of the {target} words have a usable link"
    if fault.density_elsewhere is None:
        place = "Throughout the corpus"
    else:
        title += f" from about sentence {fault.first_id:,}"
        place = "From there " + ("on" if fault.to_the_end else f"to about {fault.last_id:,}")
        links += f", against {fault.density_elsewhere:.0%} elsewhere"
    evidence = (
        f"{place}, paired sentences are not translations of each other: their lengths are "
        f"unrelated (correlation {fault.correlation:.2f}), and {links}."
    )
    if len(shifts) == sources > 1:
        evidence += f" Every source shows it, so suspect {_files(metrics, target)}."
    mend = "mend the file and its links" if metrics["config"]["annotated"] else "mend the file"
    cure = f"Look for a missing or extra sentence where the shift starts, {mend}, and run again."
    yield Finding(Gravity.FAULT, title, f"{evidence} {lines}".strip(), cure)


def _files(metrics: Metrics, language: str) -> str:
    files = metrics["config"]["annotated"].get(language, ())
    return PurePath(files[0]).name if len(files) == 1 else f"the {language} side"


def _links(metrics: Metrics, survey: Survey, source: str, along: Along) -> Iterator[Finding]:
    target, clashes = metrics["config"]["target"], survey.of("clashes", source)
    links = clashes.total() + survey.of("links", source)["usable"]
    if clashes.total() > _MANY_CLASHES * links:
        tags = ", ".join(tag for tag, _ in clashes.most_common(3))
        yield Finding(
            Gravity.FAULT,
            f"The tags of {target} and {source} do not match",
            f"{clashes.total() / links:.0%} of their one-to-one links join unlike tags, most "
            f"often where the {target} tag is {tags}. Either the tags or the links are wrong.",
            f"Add a source that is closer to {target}, or more parallel text."
            if _has_estimate(metrics)
            else "Compare the two sides' tags in the sentences below. If the links are right, tag "
            f"{target} again, or give raw text with no [tagger], so that tags are projected too.",
        )
    elif along.starts and along.mean_density < _FEW_LINKS:
        yield Finding(
            Gravity.DOUBT,
            f"Few {target} words are linked to {source}",
            f"Only {along.mean_density:.0%} of them have a usable link.",
            "Add parallel text, from which the aligner learns, and check how both sides are "
            "tokenised in the sentences below.",
        )


def _thin_stretches(target: str, faults: Mapping[str, Fault]) -> Iterator[Finding]:
    """One finding for all the sources that share the largest stretch."""
    if not faults:
        return
    worst = max(faults.values(), key=lambda fault: fault.share)
    names = ", ".join(
        name
        for name, fault in faults.items()
        if fault.first_id <= worst.last_id and worst.first_id <= fault.last_id
    )
    yield Finding(
        Gravity.NOTE if worst.is_local else Gravity.DOUBT,
        f"Links to {names} thin out around sentences {worst.first_id:,} to {worst.last_id:,}",
        f"There {worst.density:.0%} of the {target} words have a usable link, against "
        f"{worst.density_elsewhere:.0%} elsewhere.",
        "Check that stretch: its text or links may be shifted, or it may be loosely translated.",
    )


def _dissenters(survey: Survey, sources: Sequence[str]) -> Iterator[Finding]:
    both, same = ({s: survey.of(kind, s).total() for s in sources} for kind in ("both", "same"))
    for source in sources:
        # Each pair is counted from both of its sides.
        others_both = sum(both.values()) - 2 * both[source]
        if min(both[source], others_both) < _FEW_SHARED_WORDS:
            continue
        own = same[source] / both[source]
        others = (sum(same.values()) - 2 * same[source]) / others_both
        if own < _DISSENT * others:
            yield Finding(
                Gravity.DOUBT,
                f"The source {source} disagrees with the others",
                f"It agrees with them on {own:.0%} of heads; they agree among themselves on "
                f"{others:.0%}.",
                f"Check that its trees follow the same scheme, or take {source} out of `sources`.",
            )


def _odd_word_list(metrics: Metrics) -> Iterator[Finding]:
    facts = metrics.get("wordlist", {})
    found = facts.get("words", 0) - facts.get("absent", 0)
    if found >= _FEW_LISTED and (share := facts["overruled"] / found) > _ODD_LIST:
        yield Finding(
            Gravity.FAULT if share > _WRONG_LIST else Gravity.DOUBT,
            "The word list is at odds with the corpus",
            f"It rules out the usual tag of {facts['overruled']:,} of its {found:,} words that the "
            "corpus has. The list wins, and the estimate does not allow for that.",
            "Check its conflicts below, and that each tag is in its own word's row.",
        )


def _unknown_language(metrics: Metrics) -> Iterator[Finding]:
    encoder = metrics.get("encoder")
    if encoder and encoder["agreement"] is None and not encoder["knows_language"]:
        yield Finding(
            Gravity.FAULT,
            f"The encoder does not know {metrics['config']['target']}",
            "Its parser is unsure of nearly every arc, and there is no projection to fall back on.",
            "Add parallel text under [[bitext]]: a New Testament will do.",
        )


def _little_data(metrics: Metrics, survey: Survey) -> Iterator[Finding]:
    kept, sentences = metrics["kept"], metrics["sentences"]
    if not sentences or kept >= _FEW_SENTENCES:
        return
    cure = "Add parallel text, or more source languages."
    steps = survey.of("coverage", "all")
    half = sum(count for step, count in steps.items() if 2 * int(step) >= COVERAGE_STEPS)
    half = round(half * sentences / max(steps.total(), 1))
    if "over_budget" in metrics["dropped"]:
        cure = "Raise the budget under [selection]."
    elif metrics["config"]["filter"]["min_coverage"] > 0.5 and half > 1.5 * kept:
        cure = f"Set `min_coverage = 0.5` under [filter]: about {half:,} sentences reach that."
    evidence = f"Only {kept:,} of {sentences:,} sentences were kept."
    if _has_estimate(metrics) and "estimated_las" not in metrics:
        evidence += " That is too few to estimate its accuracy, which may be close to none."
    yield Finding(Gravity.DOUBT, "The parser had little to learn from", evidence, cure)
