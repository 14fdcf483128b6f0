"""UDPipe 1 as the peer of the speed benchmarks: train it, keep its models, time it."""

import sys
from pathlib import Path

from ufal import udpipe

from xproj.formats.treebanks.conllu import load_conllu
from xproj.trees.sentences import Sentence, Sentences

MODELS = Path.home() / ".cache" / "xproj" / "benchmarks"


def read(path: Path, limit: int | None = None) -> udpipe.Sentences:
    """Forms, tags and trees only: xproj sees no lemmas or morphology either."""
    sentences = udpipe.Sentences()
    for block in path.read_text(encoding="utf-8").strip().split("\n\n")[:limit]:
        rows = [line.split("\t") for line in block.split("\n")]
        sentence = udpipe.Sentence()
        for row in rows:
            sentence.addWord(row[1]).upostag = row[3]
        for row in rows:
            sentence.setHead(int(row[0]), int(row[6]), "root" if row[6] == "0" else row[7])
        sentences.append(sentence)
    return sentences


def unannotated(path: Path, tags: bool) -> list[udpipe.Sentence]:
    """A Python list, since UDPipe's own hands out copies, and what is done to those is lost."""
    sentences = []
    for gold in load_conllu(path):
        sentences.append(udpipe.Sentence())
        for form, tag in zip(gold.forms, gold.tags, strict=True):
            sentences[-1].addWord(form).upostag = tag if tags else ""
    return sentences


def whole(conllu: str) -> udpipe.Sentences:
    """With every column."""
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(conllu)
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    return sentences


def train(
    sentences: udpipe.Sentences, tagger: str = "none", parser: str = "none", tokeniser: str = "none"
) -> bytes:
    error = udpipe.ProcessingError()
    model = udpipe.Trainer.train(
        "morphodita_parsito", sentences, udpipe.Sentences(), tokeniser, tagger, parser, error
    )
    if error.occurred():
        raise RuntimeError(error.message)
    return bytes(model)


def kept_model(part: str, treebank: Path) -> udpipe.Model:
    """The default "parser" or "tagger", trained once: the parser takes 20 minutes or more."""
    path = MODELS / f"{treebank.stem}-{part}.udpipe"
    if not path.exists():
        print(f"training UDPipe's {part} once, into {path}", file=sys.stderr)
        options = {"parser": "single_root=0", "tagger": "use_lemma=0;provide_lemma=0"}
        model = train(read(treebank), **{part: options[part]})
        MODELS.mkdir(parents=True, exist_ok=True)
        path.write_bytes(model)
    return udpipe.Model.load(str(path))


def batch(sentences: list[udpipe.Sentence]) -> Sentences:
    rows = ([(w.form, w.upostag, w.head, w.deprel) for w in s.words][1:] for s in sentences)
    return Sentences.of([Sentence(*zip(*words, strict=True)) for words in rows])
