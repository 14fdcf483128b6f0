"""The invented language again, with a user who spells it another way."""

import pytest

import xproj
from tests.accuracy.invented import SOURCES, TARGET, Languages
from tests.runs import run_in_process
from tests.toy import written
from xproj.base.progress import collected_warnings
from xproj.config.loader import make_config
from xproj.formats.treebanks.conllu import format_conllu
from xproj.trees.sentences import Sentences

pytestmark = pytest.mark.slow

OURS = str.maketrans({"k": "q", "u": "o", "a": "á", "K": "Q"})
LANGUAGES = Languages(seed=1)
BITEXT = LANGUAGES.bitext(400)
TREEBANKS = {code: LANGUAGES.treebank(code, 150) for code in SOURCES}
PLAIN = LANGUAGES.treebank(TARGET, 240)
RESPELT = [each._replace(forms=[form.translate(OURS) for form in each.forms]) for each in PLAIN]
SAMPLE, GOLD = RESPELT[:40], RESPELT[40:]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spelling")

    def conllu(name, trees):
        return str(written(folder / name, format_conllu(Sentences.of(trees))))

    text = {c: str(written(folder / c, "\n".join(lines) + "\n")) for c, lines in BITEXT.items()}
    lines = "".join(" ".join(each.forms[:-1]) + ".\n" for each in GOLD)
    sections = {
        "monolingual": {"text": str(written(folder / "own.txt", lines))},
        "sample": {"train": conllu("sample.conllu", SAMPLE)},
        "wordlist": {"file": str(written(folder / "list.tsv", f"{GOLD[0].forms[0]}\tINTJ\n"))},
    }
    base = {
        "target": TARGET,
        "bitext": [text],
        "treebanks": {code: conllu(f"{code}.conllu", trees) for code, trees in TREEBANKS.items()},
        "evaluate": {"test": conllu("gold.conllu", GOLD), "dev": conllu("dev.conllu", PLAIN[40:])},
    }

    def run(*given, **keys):
        config = make_config(base | {name: sections[name] for name in given} | keys)
        metrics = run_in_process(config, folder / "out", folder / "cache")
        model = xproj.load_model(folder / "out/parser.model")
        return metrics, model, (folder / "out/report.html").read_text()

    return run


def parsed(model):
    with collected_warnings() as warnings:
        trees, _ = (model.parse_tokens([each.forms for each in GOLD]) for _ in range(2))
    return trees, [warning.text for warning in warnings]


def test_the_model_warns_once_and_its_cure_works(run):
    before, model, report = run()
    (warning,) = parsed(model)[1]
    assert "are unknown" in warning and "[monolingual]" in warning and warning in before["warnings"]
    assert "spelling" not in before and "<h2>Spelling" not in report

    after, model, report = run("monolingual")
    trees, warnings = parsed(model)
    assert [each.forms for each in trees] == [each.forms for each in GOLD]
    assert {"q > k", "o > u"} <= after["spelling"]["rules"].keys() and "q &gt; k" in report
    forms = [
        pair
        for a, b in zip(GOLD, PLAIN[40:], strict=True)
        for pair in zip(a.forms, b.forms, strict=True)
    ]
    restored = sum(model.speller.respell(ours) == plain for ours, plain in forms) / len(forms)
    assert restored > 0.95
    in_one_spelling = before["dev_las_predicted_tags"]
    assert after["las_predicted_tags"] > in_one_spelling - 4 > before["las_predicted_tags"] + 15
    assert warnings == [] and not any("are unknown" in each for each in after["warnings"])


def test_a_sample_teaches_the_spelling_too(run):
    metrics, _, _ = run("sample")
    assert {"q > k", "o > u"} <= metrics["spelling"]["rules"].keys()
    assert metrics["las_predicted_tags"] > 75


def test_a_word_list_is_in_the_users_spelling(run):
    _, model, _ = run("monolingual", "wordlist")
    assert model.speller.respell(GOLD[0].forms[0]) != GOLD[0].forms[0]
    assert parsed(model)[0][0].tags[0] == "INTJ"


def test_the_config_overrules_what_would_be_learnt(run):
    metrics, _, _ = run("monolingual", spelling={"rules": ["q > k"]})
    assert metrics["spelling"]["rules"] == {"q > k": 1}
    metrics, _, _ = run("monolingual", spelling={"rules": []})
    assert "spelling" not in metrics
    assert any("are unknown" in each and "[spelling]" in each for each in metrics["warnings"])
    with pytest.raises(xproj.InputError, match="'q k' is no rule"):
        run(spelling={"rules": ["q k"]})
