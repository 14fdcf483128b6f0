import gzip

import pytest

from tests.toy import piped, tarred, written, zipped
from xproj import InputError
from xproj.formats.bitext import Reading, read_bitext, read_corpus

PAIRS = [("Tom & Ann's <b>", "Tom & Anns <b>"), ("Good.", ""), ("Two islands.", "Två öar.")]
EN, SV = ("".join(f"{pair[side]}\n" for pair in PAIRS).encode() for side in (0, 1))
TMX = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE tmx SYSTEM "tmx14.dtd">
<tmx version="1.4"><header/><body>
<tu><note>Not text.</note><tuv xml:lang="sv-SE"><seg>Tom &amp; Anns &lt;b&gt;</seg></tuv>
<tuv xml:lang="EN-GB"><seg>Tom &amp; <hi>Ann's</hi> <![CDATA[<b>]]></seg></tuv></tu>
<tu><tuv lang="en"><seg><bpt i="1">{\\b </bpt>Good.<ept i="1">}</ept></seg></tuv>
<tuv lang="de"><seg>Gut.</seg></tuv></tu>
<tu><tuv xml:lang="en"><seg>Two
islands.</seg></tuv><tuv xml:lang="sv"><seg>Tva\u030a öar.</seg></tuv></tu>
</body></tmx>
"""


def joined(separator):
    return "".join(f"{separator.join(pair)}\n" for pair in PAIRS)


ONE_FILE = {
    "bars": joined(" ||| "),
    "bars without spaces": joined("|||"),
    "tabs": joined("\t"),
    "tabs with a header": "id\tSV\tEN\n" + "".join(f"7\t{sv}\t{en}\n" for en, sv in PAIRS),
    "tabs, all quoted": "".join(f'"{en}"\t"{sv}"\n' for en, sv in [("en", "sv"), *PAIRS]),
    "tmx": TMX,
    "tmx in utf-16": TMX.replace("UTF-8", "UTF-16").encode("utf-16"),
    "tmx in gzip": gzip.compress(TMX.encode()),
    "tmx in zip": zipped({"memory.tmx": TMX}),
    "opus": zipped({"README": "?", "C.en-sv.sv": SV, "C.en-sv.en": EN, "C.en-sv.xml": "<x/>"}),
    "europarl": tarred({"europarl-v7.sv-en.en": EN, "europarl-v7.sv-en.sv": SV}),
}


@pytest.fixture
def two_files(tmp_path):
    def read(english, swedish):
        files = {"en": written(tmp_path / "en", english), "sv": written(tmp_path / "sv", swedish)}
        return [(row.lines[0], row.texts) for row in read_bitext(files)]

    return read


def one_file(path):
    return [row.texts for row in read_bitext({"en": path, "sv": path})]


def test_line_aligned_files_keep_their_empty_lines(two_files):
    assert two_files(EN, SV) == list(enumerate(PAIRS, 1))


@pytest.mark.parametrize("form", ONE_FILE)
def test_one_file_for_both_languages(tmp_path, form):
    assert one_file(written(tmp_path / "corpus", ONE_FILE[form])) == PAIRS


def test_pipes(tmp_path):
    files = {"en": piped(tmp_path / "en", EN), "sv": piped(tmp_path / "sv", gzip.compress(SV))}
    assert [row.texts for row in read_bitext(files)] == PAIRS
    assert one_file(piped(tmp_path / "both", TMX)) == PAIRS


@pytest.mark.parametrize("character", [*"\x85\u2028\x0c\r\t\0", "\x1b[32m"])
def test_odd_characters_do_not_shift_later_pairs(two_files, character):
    assert two_files(f"a{character}b\nc\n", "x\ny\n") == [(1, ("a b", "x")), (2, ("c", "y"))]


def test_markup_is_skipped_and_escapes_are_undone_once(two_files):
    english = '<CHAPTER ID="1">\n<SPEAKER ID=2 NAME="A">\nit &apos;s &amp;lt; a @-@ b\n<P>\n<P>\n'
    swedish = "<CHAPTER ID=1>\n<SPEAKER ID=2>\n<s snum=1> &#91; 1\u00a00 </s>\n<P>\n<p>Ja.</p>\n"
    expected = [(3, ("it 's &lt; a - b", "[ 1\u00a00")), (5, ("", "<p>Ja.</p>"))]
    assert two_files(english, swedish) == expected


def test_unequal_sides_give_both_counts(two_files):
    with pytest.raises(InputError, match=r"\(en\) has 6 lines, .*\(sv\) has 3 lines"):
        two_files(EN * 2, SV)
    assert len(two_files(EN + b"\n \n", SV)) == 3


def test_the_same_file_twice(tmp_path):
    with pytest.raises(InputError, match="the same file is given for en and sv"):
        one_file(written(tmp_path / "en", EN))


def test_a_line_that_cannot_be_split_is_kept_whole_with_an_empty_side(tmp_path, capsys):
    path = written(tmp_path / "corpus", "a\tb\tc\n" + joined("\t"))
    assert one_file(path) == [("a b c", ""), *PAIRS]
    assert "the first is line 1" in capsys.readouterr().err


def test_a_spreadsheet_s_quotes_are_undone_and_a_speaker_s_are_kept(tmp_path):
    path = written(tmp_path / "corpus", '"Say ""yes""."\tSäg ja.\n"Yes."\t"Ja."\n')
    assert one_file(path) == [('Say "yes".', "Säg ja."), ('"Yes."', '"Ja."')]


BOMB = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1\ta\tb\n2\tc\td\n", "3 columns, for 2 languages"),
        (zipped({"c.en": EN, "c.de": SV}), r"no file that ends in \.sv"),
        (TMX.replace('"sv', '"da'), "no TMX segment is in sv; its languages are EN-GB, da"),
        (TMX[:-20], "line 9: the XML is not well formed"),
        (TMX.replace('SYSTEM "tmx14.dtd"', f'[<!ENTITY e0 "x">{BOMB}]'), "line 2: .* an entity"),
        (TMX.replace('SYSTEM "tmx14.dtd"', '[<!ENTITY e SYSTEM "other.txt">]'), "an entity"),
        (TMX.replace("Good.", "Good&nbsp;day."), "line 6: .*nbsp"),
        (
            gzip.compress(b"<tmx><tu a='") + gzip.compress(b"x" * 2**20) * 1024,
            "no <tu> ends within",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "packed",
)
def test_faults(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        one_file(written(tmp_path / "corpus", content))


def test_a_real_tmx_loses_no_unit(data):
    path = data / "awkward" / "opus-en-es.tmx.gz"
    rows = list(read_bitext({"es": path, "en": path}))
    assert len(rows) == gzip.decompress(path.read_bytes()).count(b"<tu>")
    assert (rows[0].lines[0], rows[0].texts[0][:13]) == (12, "Este artículo")


def test_a_real_europarl_source_file_loses_only_its_markup(data, two_files):
    text = (data / "awkward" / "ep-11-06-22-011.en.txt").read_text()
    spoken = [line.strip() for line in text.splitlines() if not line.startswith("<")]
    assert [texts[0] for _, texts in two_files(text, text)] == spoken


def test_files_that_are_read_in_step_must_be_as_many(tmp_path):
    files = {"en": [written(tmp_path / "en", EN)], "sv": [written(tmp_path / "sv", SV)] * 2}
    with pytest.raises(InputError, match="en 1, sv 2"):
        list(read_corpus(files, Reading()))


@pytest.mark.parametrize(
    ("before", "wrapped", "after"),
    [
        ("", "<s snum=1> {} </s>", ""),
        ('<srcset setid="a">\n<doc docid="b">\n', '<seg id="1">{}</seg>', "</doc>\n</srcset>\n"),
    ],
)
def test_a_file_whose_every_sentence_is_wrapped_in_a_known_tag_is_read(
    tmp_path, before, wrapped, after
):
    sides = {"en": ["One.", "Two.", "Three."], "sv": ["Ett.", "Två.", "Tre."]}
    for code, lines in sides.items():
        body = "".join(wrapped.format(line) + "\n" for line in lines)
        (tmp_path / code).write_text(before + body + after, "utf-8")
    rows = read_bitext({code: tmp_path / code for code in sides})
    assert [row.texts for row in rows] == list(zip(*sides.values(), strict=True))
