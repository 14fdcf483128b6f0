"""The loop of suggesting, annotating and running again, on the demo's French."""

import csv
import json
import re
import shutil
from importlib.resources import files

import conllu
import pytest

from tests.toy import conllu as sentence
from tests.toy import french_treebank, written
from xproj import InputError, load_model, run

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("spark")]

DEMO = files("xproj") / "demo"
TEXT = DEMO / "bitext.fr.txt"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("loop")


@pytest.fixture(scope="module")
def make(folder):
    english = (DEMO / "treebank.en.conllu").read_text()
    english = re.sub(r"s\t_\tNOUN\t_\t_", "s\t_\tNOUN\t_\tGender=Neut|Number=Plur", english)
    keys = {
        "target": "fr",
        "bitext": [{"en": str(DEMO / "bitext.en.txt"), "fr": str(TEXT)}],
        "treebanks": {"en": written(folder / "en.conllu", english)},
        "parser": {"epochs": 3},
    }
    return lambda name, **more: run(keys | more, folder / name, cache=folder / "cache")


@pytest.fixture(scope="module")
def plain(make):
    return make("plain")


@pytest.fixture(scope="module")
def listed(plain, make, folder):
    words = "word,tag\nDerrière,adverb\nune,num\nle,det pron\nzèbre,noun\nla,\n<b>x</b>,X\n"
    return make("listed", wordlist={"file": written(folder / "words.csv", words)})


@pytest.fixture(scope="module")
def sampled(make, folder):
    """Its conventions: `du` is two words, and a subject is `subj`."""
    trees = french_treebank().replace("\tnsubj", "\tsubj").split("\n\n")[:96:7]
    trees = re.sub(r"\t(voit|suit|aime)\t_", r"\t\1\t\1er", "\n\n".join(trees) + "\n\n")
    partial = sentence("1 Le DET 2 det", "2 parapluie NOUN _ _", "3 est _ _ _", "4 lourd _ _ _")
    cycle = sentence("1 Il PRON 2 subj", "2 chante VERB 1 root")
    known = sentence("1 Un DET 2 det", "2 enfant NOUN 3 subj", "3 chante VERB 0 root")[:-1]
    known += sentence("4 maintenant ADV 3 advmod SpaceAfter=No", "5 . PUNCT 3 punct")
    file = written(folder / "mine.conllu", trees + partial + cycle + "# sent_id = s1\n" + known)
    return make("sampled", sample={"train": file})


def ran(result):
    return {stage["name"] for stage in result.metrics["stages"] if not stage["reused"]}


def tags_of(word, trees):
    return {t for s in trees for f, t in zip(s.forms, s.tags, strict=True) if f == word}


def test_agreed_features_are_projected_unless_they_are_the_sources_own(plain):
    (parsed,) = plain.model.parse("Les médecins cachent une lampe.")
    assert (parsed.features[1], parsed.features[4], parsed.lemmas) == ("Number=Plur", None, None)


def test_a_list_binds_the_model_and_the_projected_trees(plain, listed):
    assert tags_of("derrière", plain.treebank) == {"ADP"}
    assert tags_of("derrière", listed.treebank) == tags_of("derrière", listed.revised) == {"ADV"}
    assert listed.model.parse("DERRIÈRE une maison")[0].tags[:2] == ["ADV", "NUM"]
    assert (
        "refuted_by_list"
        in listed.treebank.to_arrow()["headless"].combine_chunks().flatten().to_pylist()
    )
    assert not {name for name in ran(listed) if re.match("align|project|reviser|token", name)}


def test_a_lists_conflicts_are_reported_as_text(listed, folder):
    facts = listed.metrics["wordlist"]
    found = [(each["word"], each["found"]) for each in facts["with_corpus"]]
    assert found == [("une", "DET"), ("derrière", "ADP")]
    assert (facts["words"], facts["absent"], facts["unanswered"]) == (5, 2, 1)
    page = (folder / "listed/report.html").read_text("utf-8")
    assert "<bdi>derrière</bdi>" in page and "<b>x" not in page and "&lt;b&gt;x" in page


def test_a_samples_conventions_reach_the_model_and_the_projected_trees(plain, sampled):
    (parsed,) = sampled.model.parse("Le fermier voit la lampe du médecin.")
    assert parsed.forms[5:7] == ["de", "le"] and parsed.lemmas[2] == "voiter"
    assert (parsed.labels[1], parsed.labels[7]) == ("subj", "nmod:poss")
    assert not {name for name in ran(sampled) if re.match("align|project|reviser|tokenise-", name)}
    for treebank in (sampled.treebank, sampled.revised):
        labels = [label for tree in treebank for label in tree.labels]
        assert labels.count("subj") > 5 * labels.count("nsubj")


def test_a_sample_is_cross_validated(sampled, folder):
    facts = sampled.metrics["sample"]
    assert (facts["sentences"], facts["trees"]) == (17, 16)
    scores = facts["cross_validation"]
    assert scores["on_gold_words"]["las"] >= scores["after"]["las"] > 90 > scores["before"]["las"]
    untagged, faulty, own_scheme = sampled.metrics["warnings"]
    assert "2 words have no tag" in untagged
    assert "only the tags of 1 of 17" in faulty and "not UD's (subj)" in own_scheme
    page = (folder / "sampled/report.html").read_text("utf-8")
    assert "cross-validated LAS" in page and "estimated LAS" not in page


@pytest.mark.slow
def test_a_word_that_only_its_own_sentence_splits_costs_the_score_from_raw_text(make, folder):
    def tree(noun, verb):
        words = "1 Le DET 2 det", f"2 {noun} NOUN 3 nsubj", f"3-4 x{verb[::-1]} _ _ _"
        return sentence(*words, f"3 {verb} VERB 0 root", f"4 {noun} NOUN 3 obj")

    trees = "".join(map(tree, ("chat", "chien", "ami", "roi"), ("voit", "suit", "aime", "vend")))
    file = written(folder / "fused.conllu", trees)
    once, twice = (make("fused", sample={"train": [file] * n}).metrics for n in (1, 2))
    scores = once["sample"]["cross_validation"]
    assert scores["after"]["las"] < 50 < scores["on_gold_words"]["las"]
    assert twice["sample"] == once["sample"] and "count once" in twice["warnings"][0]


def test_unedited_suggestions_are_no_sample(xproj, plain, make, folder):
    out = xproj("suggest", "trees", plain.folder, "--words", 40, "--from", TEXT).out
    metrics = make("unedited", sample={"train": written(folder / "a.conllu", out)}).metrics
    assert "sample" not in metrics and "unedited" in metrics["warnings"][0]
    edited = written(folder / "b.conllu", out.replace("\tpunct", "\tdep", 1))
    assert make("edited", sample={"train": edited}).metrics["sample"]["sentences"] == 1


def test_a_sample_of_tags_alone_overrules_the_list(plain, make, folder):
    tags = written(
        folder / "tags.txt",
        "".join(map("{}\tPRON\nchante\tVERB\nici\tPART\n\n".format, ("Il", "On", "Qui"))),
    )
    words = written(folder / "ici.tsv", "ici\tADV\n")
    result = make("tags", sample={"train": tags}, wordlist={"file": words})
    assert result.model.parse("Elle chante ici.")[0].tags[2] == "PART"
    assert result.metrics["sample"]["cross_validation"]["after"]["las"] is None
    assert "ici is PART" in result.metrics["warnings"][0]


@pytest.mark.parametrize(
    ("key", "content", "message"),
    [
        ("wordlist", "le\tDET\nla\tDTE\n", "line 2"),
        ("sample", sentence("1 et CONJ 0 ROOT", "2 ! . 1 p"), "UDT's 12 tags"),
        ("sample", sentence("1 et _ _ _"), "no tag"),
    ],
)
def test_faulty_annotation_is_refused_before_any_training(
    make, folder, capsys, key, content, message
):
    name = "file" if key == "wordlist" else "train"
    with pytest.raises(InputError, match=message):
        make("faulty", **{key: {name: written(folder / "faulty.txt", content)}})
    assert not re.search("(tagger|parser?|align)-", capsys.readouterr().err)


def test_suggested_words_have_a_guess_and_examples_and_can_be_handed_back(
    xproj, plain, make, tmp_path
):
    sheet = tmp_path / "words.tsv"
    assert xproj("suggest", "words", plain.folder, "--count", 30, "--output", sheet).status == 0
    header, *rows = csv.reader(sheet.read_text("utf-8").splitlines(), delimiter="\t")
    assert header[:2] == ["word", "tag"] and len({row[0].lower() for row in rows}) == 30
    row = next(row for row in rows if row[0] == "derrière")
    assert row[1:4] == ["ADP", "87", "behind"] and "derrière" in row[4] and "behind" in row[5]
    assert make("again", wordlist={"file": sheet}).metrics["wordlist"]["words"] == 30


def test_words_are_counted_in_the_text_and_not_asked_twice(xproj, listed, tmp_path):
    text = written(tmp_path / "text", "La girafe, la girafe, une girafe.\n=A1 derrière -elle 12.\n")
    out = xproj("suggest", "words", listed.folder, "--from", text).out
    rows = [line.split("\t") for line in out.splitlines()[1:]]
    assert rows[0][0::2][:3] == ["girafe", "3", "La girafe , la girafe , une girafe ."]
    assert not {"la", "La", "une", "derrière", "12"} & {row[0] for row in rows}
    assert not any(cell[:1] in tuple("=+-@") for row in rows for cell in row)


def test_suggested_trees_fit_the_budget_and_the_editors(xproj, sampled):
    out = xproj("suggest", "trees", sampled.folder, "--words", 5000, "--from", TEXT).out
    everything = [each.metadata["text"] for each in conllu.parse(out)]
    lines = set(TEXT.read_text("utf-8").splitlines())
    assert len(set(everything)) == len(everything) and set(everything) <= lines
    assert "Un enfant chante maintenant." in lines - set(everything)
    assert len({each.metadata["sent_id"] for each in conllu.parse(out)}) == len(everything)
    assert re.search(r"(?m)^\d+-\d+\tdu(\t_){8}$", out)
    marked = 0
    for tree in conllu.parse(out):
        words = tree.filter(id=lambda number: isinstance(number, int), upos=lambda t: t != "PUNCT")
        doubtful = [str(w["id"]) for w in words if float(w["misc"]["Confidence"]) < 0.5]
        assert tree.metadata.get("highlight tokens", "").split() == doubtful
        marked += len(doubtful)
    assert marked
    out = xproj("suggest", "trees", sampled.folder, "--words", 60, "--from", TEXT).out
    assert 55 < len(re.findall(r"(?m)^\d+\t", out)) <= 60


def test_conllu_keeps_its_words_and_any_name_that_is_free(xproj, sampled, tmp_path):
    rows = "1-2 Au _ 3 dep", "1 À X 0 root", "2 le X 1 dep", "3 porte-clé X 1 dep"
    first = sentence(
        "# sent_id = own", "# text_en = To the key ring", "# highlight tokens = 9", *rows
    )
    file = written(tmp_path / "in", first + sentence("# sent_id = s1", "1 du X 0 root"))
    out = xproj("suggest", "trees", sampled.folder, "--from", file).out
    trees = {tree.metadata["text"]: tree for tree in conllu.parse(out)}
    assert [word["form"] for word in trees["Au porte-clé"]] == ["Au", "À", "le", "porte-clé"]
    assert "# sent_id = own\n" in out and "key ring" in out and "tokens = 9" not in out
    assert trees["du"].metadata["sent_id"].startswith("fr-") and len(trees["du"]) == 1
    assert "1-2\tAu" + "\t_" * 8 in out and "\tX\t" not in out


def test_what_suggest_refuses(refused, sampled, folder, tmp_path):
    trees = "suggest", "trees", sampled.folder, "--from"
    assert "Raise --words" in refused(*trees, TEXT, "--words", 1)
    assert "annotated already" in refused(*trees, written(tmp_path / "a", "Le parapluie est lourd"))
    assert "no text" in refused(*trees, written(tmp_path / "empty", ""))
    assert "replace an input" in refused(*trees, TEXT, "--output", folder / "mine.conllu")
    assert "no finished run" in refused("suggest", "words", tmp_path)


def test_a_run_that_has_lost_its_stages_and_inputs_still_suggests(xproj, listed, tmp_path):
    copy = shutil.copytree(listed.folder, tmp_path / "copy")
    metrics = json.loads((copy / "metrics.json").read_text("utf-8"))
    metrics["source_tables"]["en"]["links"] = metrics["config"]["wordlist"]["file"][0] = "/gone"
    written(copy / "metrics.json", json.dumps(metrics))
    status, out, err = xproj("suggest", "words", copy, "--count", 200)
    assert (status, err.count("warning"), "\nderrière\t" in out) == (0, 2, False)


def test_confidence_is_added_to_misc_and_depends_on_the_sentence_alone(xproj, plain, tmp_path):
    path, text = f"{plain.folder}/parser.model", "Le boulanger vend la voiture."
    file = written(tmp_path / "text", f"Zut zut alors bof.\n\n{text}\n")
    once = written(tmp_path / "once.conllu", xproj("parse", file, "-m", path, "--confidence").out)
    assert xproj("parse", once, "-m", path, "--confidence").out.count("Confidence=") == 11
    assert once.read_text("utf-8").count("SpaceAfter=No|Confidence=") == 2
    (alone,) = load_model(path).parse(text, confidence=True)
    odd, usual = (
        [float(word["misc"]["Confidence"]) for word in tree]
        for tree in conllu.parse(once.read_text("utf-8"))
    )
    assert alone.confidences == usual and sum(usual) / 6 > sum(odd) / 5
    assert load_model(path).parse(text)[0].confidences is None
    (given,) = load_model(path).parse_tokens([alone], constrained=True, confidence=True)
    assert given.confidences == [1] * 6
