"""What raw text costs beside gold words, with 40 trees as a sample.

    python -m benchmarks.accuracy.splitting [--dev] [LANGUAGE...]

One tagger and parser, trained on the same 40 trees, parse the words of every tokeniser.
"""

import argparse
import gzip
from dataclasses import replace
from itertools import islice

from ufal import udpipe

from benchmarks import udpipe_peer
from benchmarks.corpora import DATA
from benchmarks.tables import means, print_table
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


def udpipe_tokens(sample, lines):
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
    model = udpipe_peer.trained_on(sentences, udpipe_peer.QUICK_TOKENISER, "none", "none")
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


def measure(code, dev):
    (sample, sample_trees), (gold, trees) = sample_and_gold(code, dev)
    corpus, trees = in_memory(Sentences.of(sample_trees)), Sentences.of(trees)
    model = Model(train_parser(corpus, ParserSettings(beam=2, epochs=8)), train_tagger(corpus))

    def las(tokens):
        parsed = model.annotate(TokenBatch.of(tokens).sentences())
        return score(trees, parsed, matches=match_words(gold, tokens)).las

    lines = [text_of(tokens) for tokens in gold]
    cuts = {name: each.cut("\n".join(lines)) for name, each in tokenisers(code, sample).items()}
    cuts = {name: list(each) for name, each in cuts.items()} | {"gold": gold}
    cuts["UDPipe 1"] = list(udpipe_tokens(sample, lines))
    return {name: word_f1(gold, each) for name, each in cuts.items()}, {
        name: las(each) for name, each in cuts.items()
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("languages", nargs="*", default=LANGUAGES)
    parser.add_argument("--dev", action="store_true")
    options = parser.parse_args()
    found = [measure(code, options.dev) for code in options.languages]
    f1s, las = (means(dict(enumerate(each))) for each in zip(*found, strict=True))
    print_table(
        [f"{len(found)} languages", *las], [["word F1", *f1s.values()], ["LAS", *las.values()]]
    )


if __name__ == "__main__":
    main()
