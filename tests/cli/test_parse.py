import gzip
import io
import subprocess
import sys
import unicodedata
from dataclasses import replace

import pytest
from udtools.validator import Validator

from tests.toy import conllu, written, zipped
from xproj import load_model
from xproj.formats.text import containers
from xproj.formats.treebanks.conllu import load_conllu
from xproj.trees.projectivity import completable
from xproj.trees.sentences import MAX_WORDS

TEXT = "Le chat voit l'ami\ndu garçon. Le chien suit le chat.\n\nLe voisin aime le chien.\n"
FIRST = conllu(
    "# newpar",
    "# sent_id = 1",
    "# text = Le chat voit l'ami du garçon.",
    "1 Le DET 2 det",
    "2 chat NOUN 3 nsubj",
    "3 voit VERB 0 root",
    "4 l' DET 5 det SpaceAfter=No",
    "5 ami NOUN 3 obj",
    "6-7 du _ _ _",
    "6 de ADP 8 case",
    "7 le DET 8 det",
    "8 garçon NOUN 5 nmod:poss SpaceAfter=No",
    "9 . PUNCT 3 punct",
)
TAGGED = conllu("# sent_id = a", "1 Le DET _ _", "2 chat NOUN _ _", "3 voit VERB _ _")


@pytest.fixture
def parse(xproj, toy_model, tmp_path):
    def run(content, *options):
        result = xproj("parse", written(tmp_path / "in", content), "--model", toy_model, *options)
        assert result.status == 0, result.err
        return result.out

    return run


def comments(output, name):
    return [line.split(" = ", 1)[1] for line in output.split("\n") if line.startswith(f"# {name} ")]


def column(output, place):
    return [line.split("\t")[place] for line in output.split("\n") if "\t" in line]


def assert_valid(path):
    report = io.StringIO()
    assert Validator(lang="ud", level=2, output=report).validate_files([str(path)]).passed(), (
        report.getvalue()
    )


def test_paragraphs(parse):
    output = parse(TEXT)
    assert output.startswith(FIRST)
    assert comments(output, "text")[1:] == ["Le chien suit le chat.", "Le voisin aime le chien."]
    assert output.count("# newpar") == 2


def test_a_sentence_a_line_is_numbered_by_its_line(parse):
    output = parse(TEXT, "--format", "lines")
    assert comments(output, "text") == [line for line in TEXT.split("\n") if line]
    assert comments(output, "sent_id") == ["1", "2", "4"]


def test_tokens_pass_untouched(parse):
    tokens = ["l'ami", "du", "10\u00a0000", "猫が好きです猫が好きです"]
    assert column(parse(" ".join(tokens), "--format", "tokens"), 1) == tokens


@pytest.mark.parametrize("text", [TEXT, TAGGED])
def test_awkward_files_give_the_same(parse, text):
    awkward = unicodedata.normalize("NFD", text).replace("\n", "\r\n").rstrip().encode("utf-16")
    assert parse(gzip.compress(awkward)) == parse(text)
    assert parse(text.encode("latin-1"), "--encoding", "latin-1") == parse(text)


@pytest.mark.parametrize("form", ["text", "lines", "tokens"])
def test_output_is_valid_whatever_the_text(parse, tmp_path, form):
    odd = "# 1\ta\u00a0b \u00a0 c\x85d\u2028e\x0c _ <script> =1+1 du\0x\n«du». Du\r!\n \u00a0\n_\n"
    parse(TEXT + odd, "--format", form, "--output", tmp_path / "out.conllu")
    assert_valid(tmp_path / "out.conllu")


def test_all_but_heads_labels_and_missing_tags_comes_back(parse):
    lines = [
        "# newdoc",
        "# note = anything\tat all",
        "1\tLe\tle\t{}\tD\tDefinite=Def\t{}\t2:det\tGloss=the",
        "2\tchat\tchat\tNOUN\tN\t_\t{}\t3:nsubj\t_",
        "2.1\test\têtre\tAUX\t_\t_\t_\t_\t3:aux\t_",
        "3\tvoit\tvoir\tVERB\tV\t_\t{}\t0:root\t_",
        "",
        "",
        "# sent_id = empty",
        "",
        "",
    ]
    template = "\n".join(lines)
    given = template.format("_", "9\twrong", "?\t_", "1\twrong")
    assert parse(given) == template.format("DET", "2\tdet", "3\tnsubj", "0\troot")


def test_deps_never_contradict_a_new_head(parse):
    def tree(*arcs):
        words = zip(("Le", "chat", "voit"), arcs, strict=True)
        return "".join(f"{n}\t{w}\t_\t_\t_\t_\t{arc}\t_\n" for n, (w, arc) in enumerate(words, 1))

    right = tree("2\tdet\t2:det|3:dep", "3\tnsubj\t3:nsubj:x", "0\troot\t0:root")
    wrong = tree("3\tdet\t3:det", "3\tnsubj\t3:nsubj:x", "0\troot\t0:root")
    assert column(parse(f"{right}\n{wrong}"), 8) == [
        *("2:det|3:dep", "3:nsubj:x", "0:root"),
        *("2:det", "3:nsubj", "0:root"),
    ]


def test_tags_are_kept_unless_told_otherwise(parse):
    given = TAGGED.replace("NOUN", "PROPN")
    assert column(parse(given), 3) == ["DET", "PROPN", "VERB"]
    assert column(parse(given, "--retag"), 3) == ["DET", "NOUN", "VERB"]


def test_constrained_keeps_the_arcs_given(parse):
    given = TAGGED.replace("DET\t_\t_\t_\t_", "DET\t_\t_\t3\tvocative")
    assert column(parse(given), 6) == ["2", "3", "0"]
    output = parse(given, "--constrained")
    assert (column(output, 6)[0], column(output, 7)[0]) == ("3", "vocative")
    assert "_" not in column(output, 6)


def test_a_sentence_over_the_training_limit_is_parsed(parse, tmp_path):
    parse("le chat " * MAX_WORDS, "--output", tmp_path / "out.gz")
    parsed = load_conllu(tmp_path / "out.gz")
    assert parsed.lengths.tolist() == [2 * MAX_WORDS]
    assert parsed.heads.min() == 0 and completable(parsed.heads, parsed.offsets).all()


def test_empty_input_gives_empty_output(parse):
    assert parse("") == parse("\n \n") == ""
    assert parse("# a comment\n\n", "--format", "conllu") == "# a comment\n\n"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (TAGGED.replace("VERB", "PRT"), [], "line 4: 'PRT' is one of UDT's 12 tags"),
        (conllu("1 Le DT _ _", "2 chat NN _ _"), [], "line 1: 'DT' is not a universal tag"),
        (TAGGED.replace("\t", " "), [], "line 2: the columns are separated by spaces"),
        (TAGGED + conllu("1 a X 2 _", "2 b X 1 _"), ["--constrained"], "line 6: the given heads"),
        (
            "Le chat.\n我们今天下午一起去图书馆看书。\n",
            [],
            "line 2: this text is in a script without",
        ),
        (TEXT.encode("latin-1"), [], "line 2: byte 0xE7"),
    ],
)
def test_bad_input_leaves_earlier_output_alone(
    refused, toy_model, tmp_path, content, options, message
):
    source, output = written(tmp_path / "in", content), written(tmp_path / "out", "earlier")
    assert f"{source}, {message}" in refused(
        "parse", source, "-m", toy_model, "-o", output, *options
    )
    assert output.read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("content", [TEXT + "\n", FIRST], ids=["text", "conllu"])
def test_threads_change_nothing_in_a_file_of_many_blocks(parse, monkeypatch, content):
    monkeypatch.setattr(containers, "_CHUNK_BYTES", 500)
    assert parse(content * 40, "--threads", "3") == parse(content * 40)


def test_the_output_may_not_replace_an_input(refused, toy_model, tmp_path):
    source = written(tmp_path / "in", TAGGED)
    for output in (source, toy_model):
        assert "replace an input" in refused("parse", source, "-m", toy_model, "-o", output)


def test_a_model_without_a_tagger_needs_tags(refused, toy_model, tmp_path):
    model = tmp_path / "model"
    replace(load_model(toy_model), tagger=None).save(model)
    for content in (TEXT, conllu("1 Le _ _ _")):
        assert "no tagger" in refused("parse", written(tmp_path / "in", content), "-m", model)


@pytest.mark.slow
@pytest.mark.parametrize("threads", ["1", "2"])
def test_standard_input_is_answered_as_it_comes_with_no_heavy_import(toy_model, tmp_path, threads):
    command = [sys.executable, "-X", "importtime", "-m", "xproj.cli", "parse", "-m", toy_model]
    command += ["--threads", threads]
    with (
        open(tmp_path / "log", "wb") as log,
        subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log
        ) as child,
    ):
        child.stdin.write("Le chat voit l'ami du garçon.\n\n".encode())
        child.stdin.flush()
        assert child.stdout.read(len(FIRST.encode())).decode() == FIRST
        child.stdout.close()  # as `head` does
        child.stdin.write(TEXT.encode())
    assert child.returncode == 141
    imports = (tmp_path / "log").read_text()
    assert " numba" in imports
    for unwanted in ("pyspark", "pandas.", "matplotlib", "Traceback", "Broken"):
        assert f" {unwanted}" not in f" {imports}".replace("\n", " ")


def test_real_text_gives_valid_output(data, xproj, tmp_path):
    model, output = tmp_path / "model", tmp_path / "out.conllu"
    treebank = data / "ud" / "it_isdt-ud-dev.conllu.gz"
    assert xproj("train", treebank, "--model", model, "--epochs", 1, "--beam", 2).status == 0
    lines = (data / "europarl" / "europarl.it-en.it").read_text().split("\n")[:400]
    xproj("parse", written(tmp_path / "in", "\n".join(lines)), "-m", model, "-o", output)
    assert_valid(output)
    assert "".join(comments(output.read_text(), "text")).replace(" ", "") == "".join(
        "".join(lines).split()
    )


ONE, TWO = "Le chat voit le chien.", "Le chien suit le chat."


@pytest.mark.parametrize(
    "content",
    [
        f"MRK 1:1\t{ONE}\nMRK 1:2-3\t{TWO} {ONE}\n",
        f"\\id MRK\n\\c 1\n\\s Titre\n\\p\n\\v 1 {ONE}\n\\v 2-3 {TWO}\n\\q {ONE}\n",
        f"book,chapter,verse,en,fr\nMark,1,1,No.,{ONE}\nMark,1,2-3,No.,{TWO} {ONE}\n",
        zipped({"a/MRK.usfm": f"\\id MRK\n\\c 1\n\\v 1 {ONE}\n\\v 2-3 {TWO} {ONE}"}),
    ],
)
def test_scripture_keeps_its_references(parse, content):
    output = parse(content)
    assert comments(output, "text") == [ONE, TWO, ONE]
    assert comments(output, "reference") == ["MRK 1:1", "MRK 1:2-3", "MRK 1:2-3"]
    assert comments(output, "sent_id") == ["MRK_1:1", "MRK_1:2-3", "MRK_1:2-3#2"]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (f"\\ref a\n\\tx {ONE}\n\\ft No.\n", []),
        (f"en\tfr\nNo.\t{ONE}\n", []),
        (f"No.\t{ONE}\n", ["--column", "2"]),
        (f"src,tgt\nNo.,{ONE}\n", ["--column", "tgt", "--format", "csv"]),
        (f'{{"translation": {{"en": "No.", "fr": "{ONE}"}}}}\n', []),
        (f'<tmx><tu><tuv xml:lang="fr-FR"><seg>{ONE}</seg></tuv></tu></tmx>', []),
        (f"<CHAPTER ID=1>\n{ONE}\n<P>\n", []),
        (zipped({"news.en": "No.\n", "news.fr": f"{ONE}\n"}), []),
    ],
)
def test_the_models_language_is_taken_from_a_file_of_several(parse, content, options):
    assert comments(parse(content, *options), "text") == [ONE]


def test_tagged_text_in_padded_columns(parse):
    output = parse("Le       DET\nchat     PROPN\nvoit     VERB\n\nLe       DET\n")
    words = [line.split("\t") for line in output.split("\n") if "\t" in line]
    assert [(cells[0], cells[1], cells[3]) for cells in words] == [
        ("1", "Le", "DET"),
        ("2", "chat", "PROPN"),
        ("3", "voit", "VERB"),
        ("1", "Le", "DET"),
    ]
