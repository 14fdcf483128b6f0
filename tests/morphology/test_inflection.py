from xproj.morphology.inflection import inflected_forms

VERBS, NOUNS = ("tomar", "kelar", "bisar"), ("sulo", "mapo", "dino")
HEADWORDS = dict.fromkeys(VERBS, ("VERB",)) | dict.fromkeys(NOUNS, ("NOUN",))


def test_patterns_that_recur_reach_their_forms():
    verbs, nouns = [f"ni{verb[:-2]}emos" for verb in VERBS], [f"{noun}s" for noun in NOUNS]
    found = inflected_forms(HEADWORDS, [*verbs, *nouns, "sulo", "mapolika", "other"])
    assert found == {verb: ["VERB"] for verb in verbs} | {noun: ["NOUN"] for noun in nouns}


def test_a_pattern_that_makes_headwords_of_another_tag_is_no_inflection():
    forms = [f"{verb}ista" for verb in VERBS]
    assert len(inflected_forms(HEADWORDS, forms)) == 3
    assert not inflected_forms(HEADWORDS | {forms[0]: ["NOUN"]}, forms)
