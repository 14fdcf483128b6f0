import numpy as np
import pytest

from tests.report.corpus import aligned, chain, chains, shifted, surveyed
from xproj.pipeline.batch.summary import row_of
from xproj.report.along import Along
from xproj.report.findings import findings
from xproj.report.verdict import verdict

TEXT = chains(2000)


def judged(target, sources, **more):
    survey, kept = surveyed(target, sources)
    config = {
        "target": "xx",
        "sources": list(sources),
        "annotated": {"xx": ["/corpus/xx.conllu"]},
        "filter": {"min_coverage": 0.8},
    }
    metrics = {"sentences": len(target), "kept": kept, "dropped": {}, "warnings": [], "shifts": []}
    metrics |= {"config": config, **more}
    along = {name: Along.of(survey, name) for name in sources}
    return verdict(metrics, findings(metrics, survey, along))


def test_a_clean_run_is_sound_and_one_source_is_told_to_add_more():
    result = judged(TEXT, {"en": aligned(TEXT, TEXT)})
    assert (result.kind, result.also) == ("sound", [])
    assert "Add source languages" in result.next_step


def test_a_shift_that_every_source_shows_is_the_targets():
    target = shifted(TEXT, 1000)
    result = judged(target, dict.fromkeys(["en", "de"], aligned(TEXT, target)))
    assert result.kind == "fault"
    assert result.title == "The xx text is shifted against en, de from about sentence 1,000"
    assert "From there on" in result.evidence
    assert "suspect xx.conllu" in result.evidence


def test_a_shift_that_one_source_shows_is_its_own():
    sources = {"en": aligned(TEXT, TEXT), "de": aligned(shifted(TEXT, 400, 800), TEXT)}
    result = judged(TEXT, sources)
    assert result.title == "The de text is shifted against xx from about sentence 400"
    assert "to about 799" in result.evidence


def test_a_shift_from_the_first_line():
    target = shifted(TEXT, 0)
    result = judged(target, {"en": aligned(TEXT, target)})
    assert result.title == "The xx text is shifted against en"
    assert result.evidence.startswith("Throughout")


def test_a_short_bad_stretch_is_one_note_under_a_sound_verdict():
    target = shifted(TEXT, 1000, 1060)
    result = judged(target, dict.fromkeys(["en", "de"], aligned(TEXT, target)))
    assert result.kind == "sound"
    assert [note.title for note in result.also] == [
        "Links to en, de thin out around sentences 1,000 to 1,059"
    ]


def test_poor_links_between_true_translations_are_not_called_a_shift():
    result = judged(TEXT, {"en": aligned(TEXT, TEXT, weak=range(1500, 2000))})
    assert result.kind == "doubt"
    assert result.title == "Links to en thin out around sentences 1,500 to 1,999"
    result = judged(TEXT, {"en": aligned(TEXT, TEXT, weak=range(2000))})
    assert result.title == "Few xx words are linked to en"


def test_sentences_of_one_length_are_no_evidence_of_a_shift():
    text = [chain(["w"] * 5)] * 600
    assert judged(text, {"en": aligned(text, text)}).kind == "sound"


@pytest.mark.parametrize(("overruled", "kind"), [(40, "sound"), (52, "doubt"), (70, "fault")])
def test_the_verdict_follows_a_word_lists_conflicts(overruled, kind):
    facts = {"words": 100, "absent": 20, "overruled": overruled}
    assert judged(TEXT, {"en": aligned(TEXT, TEXT)}, wordlist=facts).kind == kind


@pytest.mark.parametrize(("in_stretch", "is_shifted"), [(0.35, False), (0.05, True)])
def test_a_loose_stretch_of_a_free_translation_is_no_shift(in_stretch, is_shifted):
    def sums(correlation, links):  # of ten pairs, whose lengths have mean 20 and variance 100
        return [10, 200, links, 200, 200, 5000, 5000, 4000 + 1000 * correlation]

    stretches = [sums(0.65, 80)] * 45 + [sums(in_stretch, 65)] * 10 + [sums(0.65, 80)] * 45
    fault = Along(list(range(0, 1000, 10)), 10, np.array(stretches, float).T).fault()
    assert bool(fault and fault.out_of_step) == is_shifted


def test_a_tag_mismatch_is_named():
    result = judged(chains(2000, "VERB"), {"en": aligned(TEXT, TEXT)})
    assert (result.kind, result.title) == ("fault", "The tags of xx and en do not match")
    assert "the xx tag is VERB" in result.evidence


def test_a_source_in_another_scheme_is_named():
    flat = [each._replace(heads=[0] + [1] * (len(each.forms) - 1)) for each in TEXT]
    sources = {"en": aligned(TEXT, TEXT), "de": aligned(flat, TEXT), "fr": aligned(TEXT, TEXT)}
    result = judged(TEXT, sources)
    assert (result.title, result.also) == ("The source de disagrees with the others", [])


def test_a_strict_filter_is_told_what_a_looser_one_keeps():
    text = [chain(["w"] * 10)] * 300
    gaps = [text[0]] * 20 + [text[0]._replace(heads=[0, 1, 2, 3, 4, 5] + [None] * 4)] * 280
    result = judged(text, {"en": aligned(gaps, text)})
    assert result.evidence == "Only 20 of 300 sentences were kept."
    assert "`min_coverage = 0.5`" in result.next_step
    assert "about 300 sentences" in result.next_step


@pytest.mark.parametrize("score", ["uas", "dev_uas"])
def test_a_low_score_on_gold_trees_outweighs_clean_links(score):
    assert judged(TEXT, {"en": aligned(TEXT, TEXT)}, **{score: 31.0}).kind == "doubt"


@pytest.mark.parametrize(
    ("figures", "kind", "shown"),
    [
        ({"estimated_las": [28, 44]}, "doubt", "28 to 44"),
        ({"estimated_las": [50, 66]}, "sound", "50 to 66"),
        (
            {"estimated_las": [50, 66], "las_predicted_tags": 34, "las": 60, "uas": 70},
            "doubt",
            "34.0",
        ),
    ],
)
def test_the_verdict_follows_the_score_on_the_models_own_tags_or_its_estimate(figures, kind, shown):
    result = judged(TEXT, {"en": aligned(TEXT, TEXT)}, **figures)
    assert result.kind == kind and shown in result.evidence


def test_one_distant_source_in_a_weighted_vote_leaves_the_verdict_to_the_estimate():
    flat = [each._replace(heads=[0] + [1] * (len(each.forms) - 1)) for each in TEXT]
    close = dict.fromkeys(["en", "fr"], aligned(TEXT, TEXT))
    for distant in (aligned(chains(2000, "VERB"), TEXT), aligned(flat, TEXT)):
        result = judged(TEXT, close | {"ko": distant}, estimated_las=[28, 44])
        assert "28 to 44" in result.evidence
        assert ["ko" in note.title for note in result.also] == [True]
        metrics = {"config": {"target": "xx", "sources": []}, "sentences": 0} | result.as_metrics()
        assert [each["gravity"] for each in metrics["findings"]] == ["doubt", "note"]
        assert row_of(metrics)["findings"] == [result.title]  # or every row would name the source
    alone = judged(TEXT, {"ko": aligned(chains(2000, "VERB"), TEXT)}, estimated_las=[28, 44])
    assert alone.kind == "fault" and "closer to xx" in alone.next_step


def test_a_distant_sources_tags_are_no_fault_where_the_rest_only_link_thinly():
    thin, clashing = aligned(TEXT, TEXT, weak=range(2000)), aligned(chains(2000, "VERB"), TEXT)
    result = judged(TEXT, {"en": thin, "ko": clashing}, estimated_las=[28, 44])
    assert (result.kind, result.title) == ("doubt", "Few xx words are linked to en")


def test_a_corpus_that_is_too_small_for_an_estimate_says_so():
    result = judged(TEXT[:20], {"en": aligned(TEXT[:20], TEXT[:20])}, estimate_signs={})
    assert result.kind == "doubt" and "too few to estimate" in result.evidence
