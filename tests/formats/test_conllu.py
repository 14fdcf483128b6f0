import gzip

import conllu as reference
import pytest

from tests.toy import conllu, french_treebank, written
from xproj import InputError
from xproj.formats.treebanks.conllu import format_conllu, load_conllu, read_conllu, read_documents
from xproj.formats.treebanks.tokens import format_tokens, read_tokens, text_of
from xproj.tokeniser.batch import TokenBatch
from xproj.trees.morphology import Analysis
from xproj.trees.sentences import Sentence

FIRST = conllu("# sent_id = a", "1 Dogs NOUN 2 nsubj", "2 bark VERB 0 root")
RICH = conllu(
    "# text = du 10 000 #",
    "1-2 du _ _ _",
    "1 de ADP 3 case",
    "2 le _ _ _",
    "2.1 est AUX _ _",
    "3 10~000 NUM 0 root:odd",
    "4 # SYM 0 root",
).replace("~", " ")
WORDS = [
    Sentence(["Dogs", "bark"], ["NOUN", "VERB"], [2, 0], ["nsubj", "root"]),
    Sentence(
        ["de", "le", "10 000", "#"],
        ["ADP", None, "NUM", "SYM"],
        [3, None, 0, 0],
        ["case", None, "root:odd", "root"],
    ),
]


@pytest.mark.parametrize(
    "text",
    [
        FIRST + RICH,
        (FIRST + RICH).rstrip("\n"),
        f"\n\n# newdoc\n\n{FIRST}\n\n{RICH}\n# the end\n",
        (FIRST + RICH).replace("\n", " \t\r\n"),
        (FIRST + RICH).replace("le\t_\t_\t_\t_\t_", "le\t_\t_\t_\t_\t-1"),
    ],
)
def test_words_are_read_and_all_else_is_passed_over(tmp_path, text):
    assert list(load_conllu(written(tmp_path / "t", text))) == WORDS


def test_a_named_sentence_without_words_keeps_its_place(tmp_path):
    sentences = load_conllu(written(tmp_path / "t", f"{FIRST}# sent_id = b\n\n{RICH}"))
    assert sentences.lengths.tolist() == [2, 0, 4]
    again = load_conllu(written(tmp_path / "again", format_conllu(sentences)))
    assert list(again) == list(sentences)


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("2\tbark\t_\tVERB\t_\t_\t0\troot\t_\t_", "2 bark _ VERB _ _ 0 root _ _", "by spaces"),
        ("bark\t_\t", "bark\t", "9 columns"),
        ("bark\t", "ba\trk\t", "11 columns"),
        ("2\tbark", "o2\tbark", "'o2' is not a word ID"),
        ("2\tbark", "1\tbark", "word 1 stands where word 2 should"),
        ("2\tbark", f"{'9' * 30}\tbark", "not a word ID"),
        ("bark", "", "FORM column is empty"),
        ("0\troot", "x\troot", "HEAD is 'x'"),
        ("0\troot", f"{'9' * 12}\troot", "HEAD is '9"),
    ],
)
def test_a_fault_is_named_with_its_line_even_far_into_a_file(tmp_path, right, wrong, message):
    path = written(tmp_path / "t", FIRST * 15_000 + FIRST.replace(right, wrong) + RICH)
    with pytest.raises(InputError, match=f"line 60003: .*{message}"):
        list(read_conllu(path))


def test_without_trees_the_head_column_is_not_looked_at(tmp_path):
    path = written(tmp_path / "t", FIRST.replace("0\troot", "?\t?"))
    assert list(load_conllu(path, False)) == [
        WORDS[0]._replace(heads=[None] * 2, labels=[None] * 2)
    ]


@pytest.mark.parametrize("text", ["", "\n\n", "# only a comment\n"])
def test_an_empty_treebank(tmp_path, text):
    with pytest.raises(InputError, match="no sentences"):
        load_conllu(written(tmp_path / "t", text))


def test_batches_are_exact_and_ids_run_on(tmp_path):
    batches = list(read_conllu(written(tmp_path / "t", (FIRST + RICH) * 8000), batch=7001))
    assert [(len(b), b.ids[0]) for b in batches] == [(7001, 0), (7001, 7001), (1998, 14002)]
    assert [next(iter(batch)) for batch in batches] == [*WORDS, WORDS[0]]


def test_tokens_are_written_as_they_were_read(tmp_path):
    path = written(tmp_path / "t", french_treebank())
    tokens = list(read_tokens(path))
    assert text_of(tokens[1]) == "Le chat voit l'ami du chat."
    lines = format_tokens(Analysis.of(load_conllu(path)), TokenBatch.of(tokens)).split("\n")
    assert "\n".join(line for line in lines if not line.startswith("#")) == french_treebank()


def test_the_published_stray_letter(data):
    with pytest.raises(InputError, match=r"it-stray-letter\.conll, line 1: 'o1' is not"):
        load_conllu(data / "awkward" / "it-stray-letter.conll")


@pytest.mark.parametrize("name", ["fr_pud-ud-test", "en_ewt-ud-dev"])
def test_a_real_treebank_equals_the_conllu_library_s_reading_and_comes_back_whole(data, name):
    path = data / "ud" / f"{name}.conllu.gz"
    text = gzip.decompress(path.read_bytes()).decode()
    expected = [
        tuple(
            [w[key] for w in tree if isinstance(w["id"], int)]
            for key in ("form", "upos", "head", "deprel")
        )
        for tree in reference.parse(text)
    ]
    assert list(load_conllu(path)) == expected
    assert "".join(part.with_annotation(part.sentences()) for part in read_documents(path)) == text


def test_only_space_after_itself_takes_a_space_away(tmp_path):
    content = conllu("1 half _ _ _ CorrectSpaceAfter=No", "2 - _ _ _ A=b|SpaceAfter=No")
    (tokens,) = read_tokens(written(tmp_path / "a", content))
    assert [token.space_after for token in tokens] == [True, False]
