import random
import textwrap

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.toy import written
from xproj.formats.bitext import read_bitext


def sentences(count):
    """All of much the same length, so that only their words can pair them."""
    chance = random.Random(1)
    numbers = [
        [chance.randrange(100, 250) for _ in range(chance.randrange(5, 9))] for _ in range(count)
    ]
    spell = [str.maketrans("0123456789", letters) for letters in ("abcdefghij", "klmnopqrsu")]
    return [
        tuple(" ".join(f"{n}o" for n in each).translate(s).capitalize() + "." for s in spell)
        for each in numbers
    ]


def aligned(folder, english, swedish):
    files = {"en": written(folder / "en", english), "sv": written(folder / "sv", swedish)}
    return [row.texts for row in read_bitext(files, format="documents")]


def test_sentences_are_split_paired_and_set_aside(tmp_path):
    pairs = sentences(400)
    english = textwrap.fill(" ".join(en for en, _ in pairs), 70)
    swedish = [sv for n, (_, sv) in enumerate(pairs) if n % 20 != 7]
    swedish[0:2] = [f"{swedish[0][:-1]} {swedish[1].lower()}"]
    rows = aligned(tmp_path, english, " ".join(swedish))
    assert rows[0] == (f"{pairs[0][0]} {pairs[1][0]}", swedish[0])
    assert len(set(rows) & set(pairs)) >= 370
    assert sum((en, "") in rows for en, _ in pairs[7::20]) >= 18


SENTENCES = st.lists(
    st.text("ab ", max_size=30).map(lambda text: f"Xa{text}xa."), min_size=1, max_size=40
)


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(SENTENCES, SENTENCES)
def test_no_text_is_lost_or_doubled(tmp_path, english, swedish):
    rows = aligned(tmp_path, " ".join(english), "\n".join(swedish))
    for side, given_ in enumerate((english, swedish)):
        assert sorted(" ".join(row[side] for row in rows).split()) == sorted(
            " ".join(given_).split()
        )
