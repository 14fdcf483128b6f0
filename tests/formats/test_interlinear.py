import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.formats.fieldwork import STORY, WRITERS, eaf, flextext, form_of, text_of, toolbox
from tests.formats.sides import side
from tests.toy import written
from xproj import InputError
from xproj.formats.bitext import Reading, read_corpus
from xproj.formats.bitext.readers import READERS, format_of
from xproj.formats.text.opened import Opened

PAIRS = [("kélaŋ nitomá sú.", "The goats eat grass."), ("ba lu.", "It is not raining.")]
ANY_FIXTURE = [HealthCheck.function_scoped_fixture]


def pairs(folder, content, languages=("xx", "en"), **reading):
    files = dict.fromkeys(languages, (written(folder / "tale.txt", content),))
    return [row.texts for row in read_corpus(files, Reading(**reading))]


def words(folder, content):
    file = Opened(written(folder / "tale.txt", content))
    phrases = READERS[format_of(file, {"xx": None})].phrases(file, {})
    return [(w.form, *w.glosses.values(), w.category) for each in phrases for w in each.words]


@pytest.mark.parametrize("name", WRITERS)
def test_a_text_is_parallel_text_with_references(tmp_path, name):
    assert pairs(tmp_path, WRITERS[name](STORY)) == PAIRS
    assert pairs(tmp_path, WRITERS[name](STORY), ("en", "xx")) == [pair[::-1] for pair in PAIRS]
    assert side(tmp_path / "tale.txt") == ({"tale 1": PAIRS[0][0], "tale 2": PAIRS[1][0]}, "")


LETTERS = st.text("abéŋɨж'&<", max_size=5).map("k{}".format)
STEM = st.tuples(LETTERS, LETTERS, st.sampled_from(["n", "v"]))
AFFIXES = st.lists(STEM, max_size=2)
WORD = st.tuples(AFFIXES, STEM, AFFIXES).map(
    lambda parts: (
        [
            *(tuple(f"{cell}-" for cell in each) for each in parts[0]),
            parts[1],
            *(tuple(f"-{cell}" for cell in each) for each in parts[2]),
        ]
    )
)
TEXT = st.lists(st.tuples(st.lists(WORD, min_size=1, max_size=4), LETTERS), min_size=1, max_size=3)


@settings(max_examples=60, suppress_health_check=ANY_FIXTURE)
@given(st.sampled_from(list(WRITERS)), TEXT)
def test_what_is_written_is_read_and_a_word_has_its_stems_gloss(tmp_path, name, text):
    content = WRITERS[name](text)
    assert pairs(tmp_path, content) == [(text_of(own), translation) for own, translation in text]
    assert [(form.rstrip("."), *rest) for form, *rest in words(tmp_path, content)] == [
        (form_of(word), gloss, category)
        for own, _ in text
        for word in own
        for form, gloss, category in word
        if "-" not in form
    ]


@settings(max_examples=150, suppress_health_check=ANY_FIXTURE)
@given(st.sampled_from(list(WRITERS)), st.integers(0, 9999), st.text('\\<>"a1 -\n', max_size=3))
def test_damage_is_read_or_named_but_never_crashes(tmp_path, name, place, noise):
    content = WRITERS[name](STORY)
    place %= len(content)
    try:
        assert pairs(tmp_path, content[:place] + noise + content[place + 2 :])
    except InputError as error:
        assert error.cure


@pytest.mark.parametrize("width", [len, lambda row: len(row.encode())])
def test_toolbox_words_without_hyphens_are_found_by_their_columns(tmp_path, width):
    found = words(tmp_path, toolbox(STORY, width, hyphens=False))
    assert [gloss for _, gloss, _ in found] == ["goat PL", "3 eat", "grass", "not", "rain"]


@pytest.mark.parametrize(
    "record",
    [
        "\\id tale\n\\ref a\n\\tx {}\n\\ft {}\n",
        "\\t {}\n\\m x\n\\g y\n\\l {}\n\n",
        "\\TX {}\n\\fte {}\n\\ftn Otra lengua.\n",
        "\\tx {}\n\\fn Bahasa lain.\n\\ft {}\n",
        "\\ref 1\n\\tx |fv{{{}}}\n\\ft {}\n",
        "\\ref 1\n\\ft {1}\n\\tx {0}\n",
        "\\lx word\n\\ps n\n\\xv {}\n\\xe {}\n",
    ],
)
def test_other_markers(tmp_path, record):
    assert pairs(tmp_path, "".join(record.format(*pair) for pair in PAIRS)) == PAIRS


def test_a_lost_line_break_loses_no_field(tmp_path):
    content = "\\tx a \\ft A\n\\tx b \\x c\n\\ft B\n"
    assert pairs(tmp_path, content) == [("a", "A"), ("b \\x c", "B")]


def test_a_sentence_with_no_translation_shifts_nothing(tmp_path):
    content = "\\tx a\n\n\\tx b c\n\\ft B\n\n\\ref 3\n\\tx d\n\n\\ref 4\n\\tx e\n\\ft E\n"
    assert pairs(tmp_path, content) == [("a", ""), ("b c", "B"), ("d", ""), ("e", "E")]


def timed(*texts, late=0):
    return [
        (f"{text}", (10 * n + late, 10 * n + 8 + late), text) for n, text in enumerate(texts, 1)
    ]


SPOKEN, ENGLISH = zip(*PAIRS, strict=True)
HANGING = [(english, spoken, english) for spoken, english in PAIRS]


@pytest.mark.parametrize(
    "tiers",
    [
        {"Ana": (None, "top", timed(*SPOKEN)), "Ana 2": ("Ana", "one", HANGING)},
        {
            "Gestures": (None, "top", timed("Nod")),
            "Transcription": (None, "top", timed(*SPOKEN)),
            "Free Translation": (None, "top", timed(*ENGLISH, late=1)),
        },
        {
            "Ana": (None, "top", timed(*SPOKEN)),
            "Spanish": ("Ana", "one", [("s", SPOKEN[0], "Otra lengua.")]),
            "English": ("Ana", "in", timed(*ENGLISH)),
        },
        {
            "Ana": (None, "default-lt", timed(*SPOKEN)[:1]),
            "Ana-translation": ("Ana", "one", HANGING[:1]),
            "Bo": (None, "default-lt", timed(*SPOKEN)[1:]),
            "Bo-translation": ("Bo", "one", HANGING[1:]),
        },
        {
            "A_paragraph": (None, "top", [("p", (1, 99), "")]),
            "A_phrase-txt-qaa": ("A_paragraph", "in", timed(*SPOKEN)),
            "A_phrase-gls-en": ("A_phrase-txt-qaa", "one", HANGING),
        },
    ],
)
def test_other_tiers(tmp_path, tiers):
    assert pairs(tmp_path, eaf(tiers)) == PAIRS


def test_tiers_that_cannot_be_told_are_listed_and_can_be_named(tmp_path):
    content = eaf({"one": (None, "top", timed(*SPOKEN)), "two": (None, "top", timed(*ENGLISH))})
    with pytest.raises(InputError, match="which tier is in en cannot be told; it has one, two"):
        pairs(tmp_path, content)
    assert pairs(tmp_path, content, columns={"xx": "one", "en": "two"}) == PAIRS


def test_a_translation_is_not_taken_for_another_language(tmp_path):
    assert pairs(tmp_path, flextext(STORY, analysis="spa"), ("xx", "es")) == PAIRS
    with pytest.raises(InputError, match="which tier is in en"):
        pairs(tmp_path, flextext(STORY, analysis="es"))


def test_flex_punctuation_gets_its_spaces_back(tmp_path):
    items = (
        f'<word><item type="{"txt" if form.isalpha() else "punct"}" lang="xx">{form}</item></word>'
        for form in 'ka , " ¿ lu ? " 12 ( ba ) .'.split()
    )
    phrase = f"<phrase><words>{''.join(items)}</words></phrase>"
    content = f"<document><interlinear-text>{phrase}</interlinear-text></document>"
    assert side(tmp_path / "a", content)[0] == {"a 1": 'ka, "¿lu?" 12 (ba).'}
