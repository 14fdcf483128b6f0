"""UDPipe 1 as the peer of the benchmarks."""

from tempfile import NamedTemporaryFile

from ufal import udpipe

# Its defaults take minutes for each model, however few the trees.
QUICK_TOKENISER = "epochs=2;dimension=16;segment_size=20"


def trained(
    conllu: str, tokeniser: str = "none", tagger: str = "", parser: str = ""
) -> udpipe.Model:
    """Each part has UDPipe's options: "" for its defaults, and "none" to leave it out."""
    reader, sentences = udpipe.InputFormat.newConlluInputFormat(), udpipe.Sentences()
    reader.setText(conllu)
    while reader.nextSentence(sentence := udpipe.Sentence()):
        sentences.append(sentence)
    return trained_on(sentences, tokeniser, tagger, parser)


def trained_on(sentences: udpipe.Sentences, *options: str) -> udpipe.Model:
    error, held_out = udpipe.ProcessingError(), udpipe.Sentences()
    model = udpipe.Trainer.train("morphodita_parsito", sentences, held_out, *options, error)
    if error.occurred():
        raise RuntimeError(error.message)
    with NamedTemporaryFile(buffering=0) as file:
        file.write(bytes(model))
        return udpipe.Model.load(file.name)
