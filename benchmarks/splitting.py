"""What raw text costs beside gold words, with 40 trees as a sample. See docs/tokeniser.md.

    python -m benchmarks.splitting [--dev] [--udpipe EPOCHS] [LANGUAGE...]

One tagger and parser, trained on the same 40 trees, parse the words of every tokeniser.
"""

import argparse
import gzip
from dataclasses import replace
from itertools import islice
from pathlib import Path
from statistics import mean
from tempfile import NamedTemporaryFile

from benchmarks.prepared import DATA
from xproj.evaluation.attachment import UNMATCHED, f1, score
from xproj.evaluation.word_matching import match_words
from xproj.formats.treebanks.conllu import load_conllu
from xproj.formats.treebanks.tokens import read_tokens, text_of
from xproj.model.model import Model
from xproj.parser.settings import ParserSettings
from xproj.parser.training import train_parser
from xproj.tagger.training import train_tagger
from xproj.tokeniser.batch import TokenBatch
from xproj.tokeniser.learning import learn_tokeniser
from xproj.tokeniser.splitting.splitter import Splitter
from xproj.tokeniser.tokens import Token
from xproj.trees.corpus import in_memory
from xproj.trees.sentences import Sentences

ATLAS = DATA / "atlas"
# All that have a multiword token.
LANGUAGES = (
    "apu az br cs cy de el en es fa fi fr gd gu gv he id it jv kab la mr myu nhi pa pl pt ta tr "
    "wbp wo"
).split()
GLUED = ["aii", "ar"]  # these write them as tokens with no space between
SAMPLE, SCORED, FOR_FITTING = 40, 300, 440


def raw_text(code):
    """The Testament, and for the tail the user's own text."""
    files = ATLAS / f"text/nt.{code}.txt.gz", ATLAS / f"raw/{code}.txt.gz"
    texts = [gzip.decompress(file.read_bytes()).decode() for file in files if file.exists()]
    lines = (line.rpartition("\t")[2].strip() for text in texts for line in text.split("\n"))
    return list(filter(None, lines))


def read(file, most):
    tokens = list(islice(read_tokens(file), most))
    return tokens, list(islice(load_conllu(file), most))


def sample_and_gold(code, dev):
    """With no test file, the trees that no weight was fitted on, if there are enough."""
    tokens, trees = read(ATLAS / f"trees/{code}.conllu.gz", FOR_FITTING + SCORED)
    sample, test = (tokens[:SAMPLE], trees[:SAMPLE]), ATLAS / f"test/{code}.conllu.gz"
    if test.exists() and not dev:
        return sample, read(test, SCORED)
    first = SAMPLE if dev or len(trees) <= FOR_FITTING else FOR_FITTING
    return sample, (tokens[first : first + SCORED], trees[first : first + SCORED])


def udpipe_tokens(sample, lines, epochs):
    from ufal import udpipe

    sentences = udpipe.Sentences()
    for tokens in sample:
        sentence = udpipe.Sentence()
        for token in tokens:
            first = len(sentence.words)
            for form in token.words:
                sentence.addWord(form)
            if len(token.words) > 1:
                last = len(sentence.words) - 1
                sentence.multiwordTokens.append(udpipe.MultiwordToken(first, last, token.text))
            holder = sentence.multiwordTokens if len(token.words) > 1 else sentence.words
            holder[len(holder) - 1].setSpaceAfter(token.space_after)
        sentences.append(sentence)
    options = f"epochs={epochs};dimension=16;segment_size=20"
    trained = udpipe.Trainer.train(
        "morphodita_parsito", sentences, udpipe.Sentences(), options, "none", "none"
    )
    with NamedTemporaryFile() as file:
        Path(file.name).write_bytes(bytes(trained))
        model = udpipe.Model.load(file.name)
    tokenizer, found = model.newTokenizer("presegmented"), udpipe.Sentence()
    for line in lines:
        tokenizer.setText(line)
        tokenizer.nextSentence(found)
        forms = [word.form for word in found.words][1:]
        tokens = [Token(form, (form,)) for form in forms]
        for each in reversed(list(found.multiwordTokens)):
            words = slice(each.idFirst - 1, each.idLast)
            tokens[words] = [Token(each.form, tuple(forms[words]))]
        yield tokens


def word_f1(gold, found):
    words = sum(len(token.words) for tokens in (*gold, *found) for token in tokens)
    return f1(int((match_words(gold, found) != UNMATCHED).sum()), words)


def tokenisers(code, sample):
    full = learn_tokeniser(code, sample, raw_text(code))
    listed = replace(full, multiwords=replace(full.multiwords, splitter=Splitter()))
    return {"seen tokens only": listed, "xproj": full}


def measure(code, dev, udpipe_epochs):
    (sample, sample_trees), (gold, trees) = sample_and_gold(code, dev)
    corpus, trees = in_memory(Sentences.of(sample_trees)), Sentences.of(trees)
    model = Model(train_parser(corpus, ParserSettings(beam=2, epochs=8)), train_tagger(corpus))

    def las(tokens):
        parsed = model.annotate(TokenBatch.of(tokens).sentences())
        return score(trees, parsed, matches=match_words(gold, tokens)).las

    lines, row = [text_of(tokens) for tokens in gold], {"LAS, gold words": las(gold)}
    for name, tokeniser in tokenisers(code, sample).items():
        found = list(tokeniser.cut("\n".join(lines)))
        row[f"loss, {name}"] = row["LAS, gold words"] - las(found)
        row[f"word F1, {name}"] = word_f1(gold, found)
    if udpipe_epochs:
        row["word F1, UDPipe 1"] = word_f1(gold, list(udpipe_tokens(sample, lines, udpipe_epochs)))
    return dict(sorted(row.items()))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("languages", nargs="*", default=LANGUAGES)
    parser.add_argument("--dev", action="store_true")
    parser.add_argument("--udpipe", type=int, default=0, metavar="EPOCHS")
    options, rows = parser.parse_args(), []
    for code in options.languages:
        rows.append(row := measure(code, options.dev, options.udpipe))
        if len(rows) == 1:
            print("| |", " | ".join(row), "|\n|---|" + "--:|" * len(row))
        print(f"| {code} |", " | ".join(f"{x:.1f}" for x in row.values()), "|", flush=True)
    print("| mean |", " | ".join(f"{mean(row[key] for row in rows):.2f}" for key in rows[0]), "|")


if __name__ == "__main__":
    main()
