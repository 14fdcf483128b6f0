"""Treebanks in progress, and in CoNLL-U's dialects."""

import conllu
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import xproj
from tests.toy import conllu as tree
from tests.toy import written
from xproj import InputError, Sentence
from xproj.commands.parse import parse_file
from xproj.config.loader import make_config
from xproj.formats.treebanks.conllu import load_conllu

DONE = tree("1 Owls NOUN 2 nsubj", "2 hunt VERB 0 root", "3 . PUNCT 2 punct") * 3
WORDS = Sentence(
    ["Owls", "hunt", "."], ["NOUN", "VERB", "PUNCT"], [2, 0, 2], ["nsubj", "root", "punct"]
)


def loaded(folder, text):
    return list(load_conllu(written(folder / "trees", text)))


@pytest.mark.parametrize(
    ("lines", "heads"),
    [
        (["1 a X 0 _", "2 b X 0 _"], [None, None]),
        (["1 a X 0 _", "2 b X 0 root", "3 c X 2 obj"], [None, 0, 2]),
        (["1 a X 0 _", "2 b X _ _", "3 c X 2 obj"], [None, None, 2]),
        (["1 a X 2 _", "2 b X 0 _"], [2, 0]),
        (["1 a X 0 root", "2 b X 0 root"], [0, 0]),
    ],
)
def test_head_zero_with_no_label_is_a_placeholder(tmp_path, lines, heads):
    assert loaded(tmp_path, tree(*lines))[0].heads == heads


def test_unannotated_sentences_are_set_aside_and_counted(tmp_path, capsys):
    text = (
        DONE
        + tree("1 Mice _ _ _", "2 hide _ _ _") * 6
        + tree("1 Owls _ 2 nsubj", "2 hunt VERB 0 root")
    )
    model = xproj.train(written(tmp_path / "trees", text), epochs=3)
    assert model.parse("Owls hunt.") == [WORDS]
    messages = capsys.readouterr().err
    assert "6 of 10 sentences have no annotation" in messages and "1 words have no tag" in messages


def test_withheld_forms_are_an_error_unless_no_form_is_needed(tmp_path):
    file = written(tmp_path / "trees", tree("1 _ NOUN 2 nsubj", "2 _ VERB 0 root"))
    with pytest.raises(InputError, match=r"no word forms.*Put the text back"):
        xproj.train(file)
    assert xproj.train(file, tagger=False, lexical=False).parser.labels == ("nsubj",)


@pytest.mark.parametrize("stray", ["NN", "PRT"])
def test_a_stray_tag_is_named_and_never_learnt(tmp_path, capsys, stray):
    model = xproj.train(written(tmp_path / "trees", DONE + DONE.replace("NOUN", stray, 1)))
    assert f"trees, line 13: '{stray}'" in capsys.readouterr().err
    assert set(model.tagger.tags) == {"NOUN", "VERB", "PUNCT"}


def test_case_is_mended_in_uds_tags_and_labels_only(tmp_path):
    assert (
        loaded(
            tmp_path,
            DONE.replace("nsubj", "NSUBJ", 2).replace("root", "ROOT").replace("VERB", "verb"),
        )
        == [WORDS] * 3
    )
    udt = DONE.replace("PUNCT", ".").replace("root", "ROOT")
    assert loaded(tmp_path, udt)[0].labels[1] == "ROOT"


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.permutations(["ID", "FORM", "UPOS", "HEAD", "DEPREL", "PARSEME:MWE"]))
def test_conllu_plus_in_any_order(tmp_path, names):
    columns = dict(zip(["FORM", "UPOS", "HEAD", "DEPREL"], WORDS, strict=True)) | {
        "ID": "123",
        "PARSEME:MWE": "***",
    }
    lines = ["\t".join(str(columns[name][word]) for name in names) for word in range(3)]
    assert loaded(tmp_path, "\n".join([f"# global.columns = {' '.join(names)}", *lines, ""])) == [
        WORDS
    ]


FORMS = st.lists(
    st.lists(st.text("a#_.é1", min_size=1, max_size=4), min_size=1), min_size=1, max_size=3
)


@settings(max_examples=50, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(FORMS, st.sampled_from(["\t", " ", "  "]))
def test_two_columns_are_tagged_text(tmp_path, sentences, gap):
    sentences = [["Owls", *forms] for forms in sentences]
    text = "".join("".join(f"{form}{gap}NOUN\n" for form in forms) + "\n" for forms in sentences)
    assert [(each.forms, set(each.tags)) for each in loaded(tmp_path, text)] == [
        (f, {"NOUN"}) for f in sentences
    ]


def test_parse_keeps_given_tags_and_refuses_what_is_no_prose(tmp_path):
    model = xproj.train(written(tmp_path / "trees", DONE))
    parsed = "".join(parse_file(model, written(tmp_path / "tagged", "Owls PROPN\nhunt VERB\n")))
    assert [(word["form"], word["upos"]) for word in conllu.parse(parsed)[0]] == [
        ("Owls", "PROPN"),
        ("hunt", "VERB"),
    ]
    for text, seems in {
        "<p>Owls hunt.</p>\n": "XML",
        '["Owls", "hunt"]\n': "JSON",
        "a\tb c\td\n" * 3: "a table",
    }.items():
        with pytest.raises(InputError, match=f"seems to be {seems}"):
            parse_file(model, written(tmp_path / "odd", text))


def test_any_file_of_a_config_can_name_its_encoding(tmp_path):
    for encoding in ("latin-1", "cp850"):
        written(tmp_path / encoding, DONE.replace("Owls", "Öwls").encode(encoding))
    files = {"dev": "latin-1", "test": {"file": "cp850", "encoding": "cp850"}}
    config = make_config({"target": "xx", "encoding": "latin-1", "evaluate": files}, tmp_path)
    assert [load_conllu(files).forms[0].as_py() for _, files in config.evaluate] == ["Öwls"] * 2


def test_token_lists_go_in_and_come_out():
    model = xproj.train(conllu.parse(DONE), epochs=3)
    (parsed,) = model.parse_tokens(conllu.parse(tree("1 Owls _ _ _", "2 hunt _ _ _", "3 . _ _ _")))
    assert parsed == WORDS and parsed.to_token_list().serialize() * 3 == DONE


@pytest.mark.parametrize("line", ['"{}"\t"{}"\n', "{}\t{}\t\n", "{}\t{}\tlemma\n"])
def test_tagged_text_from_a_spreadsheet(tmp_path, line):
    (sentence,) = loaded(tmp_path, "".join(map(line.format, WORDS.forms, WORDS.tags)))
    assert sentence[:2] == WORDS[:2]
