"""Parts of a run in this process, as an executor has them."""

from xproj.config.sections.bitext import Bitext
from xproj.pipeline.corpus.target_corpus import TargetCorpus
from xproj.pipeline.corpus.text import read_text
from xproj.pipeline.methods import method_named
from xproj.pipeline.output.folder import RunFolder
from xproj.pipeline.run import open_run, prepare, run_target
from xproj.pipeline.store import Store
from xproj.pipeline.target.assembly import parallel_corpus
from xproj.shards.workers import IN_PROCESS


def run_in_process(config, out, cache=None):
    with open_run(config, out, cache, IN_PROCESS) as store:
        return run_target(*prepare(config, store), store, RunFolder(str(out), str(out)))


def outcome_of(config, out, cache=None):
    with open_run(config, out, cache, IN_PROCESS) as store:
        return method_named(config.method)(*prepare(config, store), store)


def parallel_of(config, out, cache=None):
    with open_run(config, out, cache, IN_PROCESS) as store:
        return parallel_corpus(*prepare(config, store), store), store


def corpus_of(folder, target, *sections, sources=None):
    """Each section is the keys of a [[bitext]]. Left out, the sources are all other languages."""
    store, bitexts = Store(str(folder / "stages")), [Bitext(**keys) for keys in sections]
    languages = sources or {code for bitext in bitexts for code in bitext.files} - {target}
    with store.listening():
        texts = {
            code: {n: read_text(store, b, code) for n, b in enumerate(bitexts) if code in b.files}
            for code in sorted(languages)
        }
        return TargetCorpus.of(store, bitexts, target, texts)


def translations(corpus, source):
    """For each reference of the target, the texts that it is paired with."""
    found, pairs = {}, corpus.pairs_with(source)
    for row in corpus.rows_of(source).itertuples():
        reference = corpus.text.rows_of([row.id])["reference"][0].as_py()
        text = pairs[row.corpus].theirs.table.rows_of([row.other])["text"][0].as_py()
        found.setdefault(reference, []).append(text)
    return found
