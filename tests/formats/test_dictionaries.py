from xml.sax.saxutils import escape

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.toy import written
from xproj import InputError
from xproj.formats.lexicons.categories import Categories
from xproj.formats.lexicons.tag_list import read_tag_list


def lift(entries):
    return "<?xml version='1.0'?>\n<lift version='0.13'>{}</lift>".format(
        "".join(
            f"<entry><lexical-unit><form><text>{escape(word)}</text></form></lexical-unit>"
            + "".join(
                f"<sense><grammatical-info value='{name}'/><example><form><text>no</text></form>"
                "</example></sense>"
                for name in names
            )
            + "</entry>\n"
            for word, names in entries
        )
    )


def mdf(entries):
    return "".join(
        f"\\lx {word}\n" + "".join(f"\\ps {name}\n\\ge a\ngloss\n" for name in names) + "\n"
        for word, names in entries
    )


TAGS = {"Noun": "NOUN", "vt": "VERB", "Postposition": "ADP"}
WORD = st.text("abéŋ'&<", min_size=1, max_size=5)
ENTRY = st.tuples(WORD, st.lists(st.sampled_from(list(TAGS)), min_size=1, unique=True))


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from([lift, mdf]), st.lists(ENTRY, min_size=1))
def test_what_is_written_is_read(tmp_path, writer, entries):
    expected = [(word, [TAGS[name] for name in names]) for word, names in entries]
    assert read_tag_list(written(tmp_path / "words", writer(entries))) == expected


@pytest.mark.parametrize("writer", [lift, mdf])
def test_affixes_phrases_and_unknown_classes_are_left_out(tmp_path, writer, capsys):
    entries = [("-ŋ", ["n"]), ("-tali", ["suffix"]), ("ba lu", ["v"]), ("-toma", ["v"])]
    entries += [("su_2", ["n"]), ("ko", []), ("zim", ["n", "Expressive"])]
    file = written(tmp_path / "words", writer(entries))
    assert read_tag_list(file) == [("toma", ["VERB"]), ("su", ["NOUN"])]
    assert "not known, and are not used: `Expressive` (1)" in capsys.readouterr().err
    assert read_tag_list(file, {"expressive": "ADV"})[-1] == ("zim", ["NOUN", "ADV"])


def test_variants_and_subentries(tmp_path):
    content = "\\_sh v3.0\n\\lx su\n\\va so; sou\n\\ps n\n\\se suta\n\\ps v\n"
    found = read_tag_list(written(tmp_path / "words", content))
    assert found == [*((word, ["NOUN"]) for word in ("su", "so", "sou")), ("suta", ["VERB"])]
    content = lift([("su", ["Noun"]), ("tali", ["Verb"]), ("old", ["Noun"])]).split("<entry>")
    content[1] = "<variant><form><text>so</text></form></variant>" + content[1]
    content[2] = "<trait name='morph-type' value='suffix'/>" + content[2]
    content = "<entry>".join(content[:3]) + "<entry dateDeleted='2020'>" + content[3]
    assert read_tag_list(written(tmp_path / "words", content)) == [found[0], found[1]]


@pytest.mark.parametrize(
    ("names", "tags"),
    [
        ("Transitive verb|v.i.|vtr|Verbo intransitivo|v:Any|Stative Verbs|kata kerja", "VERB"),
        ("Inalienable noun|n.m.|Nom|sust.|n (class 3)|N1", "NOUN"),
        ("Proper Noun|nprop|nom propre|n.prop", "PROPN"),
        ("Auxiliary verb|Copula", "AUX"),
        ("Personal pronoun|Pro-form|Demonstrative pronoun", "PRON"),
        ("Demonstrative|dem", "DET PRON"),
        ("Coordinating connective", "CCONJ"),
        ("n/v|noun, verb", "NOUN VERB"),
        ("Noun class marker|Verb phrase|?|Existential thing", ""),
    ],
)
def test_names_for_parts_of_speech(names, tags):
    assert {name: Categories().tags(name) for name in names.split("|")} == dict.fromkeys(
        names.split("|"), tags.split()
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lift([("su", [])]), "no word of the dictionary has a known part of speech"),
        ("\\_sh v3.0\n\\ref 1\n\\tx su\n", "no headwords"),
        ("<words>\n<w>su</w>\n</words>\n", "seems to be XML"),
    ],
)
def test_what_is_no_word_list_is_named(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_tag_list(written(tmp_path / "words", content))


def test_every_sheet_is_read_or_named(tmp_path, capsys):
    book = openpyxl.Workbook()
    book.active.append(["Ask Ana about these"])
    for name, row in {"nouns": ["su", "noun"], "verbs": ["lu", "verb"]}.items():
        book.create_sheet(name).append(["word", "tag"])
        book[name].append(row)
    book.save(tmp_path / "words.xlsx")
    assert read_tag_list(tmp_path / "words.xlsx") == [("su", ["NOUN"]), ("lu", ["VERB"])]
    assert "the sheet `Sheet` has no word with a tag" in capsys.readouterr().err
