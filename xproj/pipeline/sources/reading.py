"""Read the sources' treebanks and texts, and check them before any long work."""

from dataclasses import replace

import pyarrow as pa

from xproj.base.errors import InputError
from xproj.base.progress import warn
from xproj.config.root import Config
from xproj.formats.contracts.annotated import ANNOTATED
from xproj.formats.contracts.rejects import REJECTS
from xproj.formats.tables.table import write_table
from xproj.formats.treebanks.conllu import load_conllu
from xproj.model.model import load_model, read_model
from xproj.pipeline.corpus.checks import check_not_swapped
from xproj.pipeline.corpus.text import Text, read_text
from xproj.pipeline.inputs.checks import checked_tag_set, tag_counts
from xproj.pipeline.inputs.treebanks import shared_tag_set, usable_trees
from xproj.pipeline.models.files import ModelFile, learnt_part
from xproj.pipeline.models.tokeniser import learnt_tokeniser
from xproj.pipeline.sources.prepared import PreparedSource, Sources
from xproj.pipeline.sources.profiles import profiled
from xproj.pipeline.store import Store
from xproj.trees.sentences import Sentence
from xproj.trees.tags import TagSet


def read_sources(store: Store, config: Config) -> Sources:
    """A candidate that cannot be read is left out, with a warning."""

    def read(code: str) -> PreparedSource | None:
        try:
            return _read(store, config, code)
        except InputError as error:
            if not config.has_candidates:
                raise
            warn(f"{code} is no source: {error}")
            return None

    sources = {c: each for c, each in store.each(read, config.sources, store.cores).items() if each}
    if config.bitext and len(sources) > (0 if config.has_candidates else 1):
        sources = dict(profiled(store, sources, config.has_candidates))
    shared_tag_set((source.file, source.tag_set) for source in sources.values() if source.texts)
    for source in sources.values():
        for number, text in source.texts.items():
            # Candidates may be so close that one passes for another, and a pattern swaps no files.
            others = [each.texts[number] for each in sources.values() if number in each.texts]
            if not config.has_candidates:
                check_not_swapped(text, source.tokenisers[number], others)
    return sources


def require_text(config: Config, language: str) -> None:
    given = dict.fromkeys(code for bitext in config.bitext for code in bitext.files)
    if language not in given:
        cause = f"no [[bitext]] has {language}; they have {', '.join(given)}"
        raise InputError(cause, "Add its text, or correct `target` and `sources`.")


def _read(store: Store, config: Config, code: str) -> PreparedSource | None:
    files, saved = config.treebanks.get(code), config.models.get(code)
    has_text = any(code in bitext.files for bitext in config.bitext)
    if code in config.annotated or not config.bitext or (config.has_candidates and not has_text):
        return _from_treebank(store, code, files) if files else None
    require_text(config, code)
    if bool(files) == bool(saved):
        cause = f"{code} is a source, so needs one of a treebank and a saved model"
        raise InputError(cause, f'Put {code} = "FILE" under either [treebanks] or [models].')
    source = _from_model(saved) if saved else _from_treebank(store, code, files or ())
    texts = {
        n: read_text(store, b, code, is_source=True)
        for n, b in enumerate(config.bitext)
        if code in b.files
    }
    tokenisers = {number: _tokeniser(store, config, text) for number, text in texts.items()}
    return replace(source, texts=texts, tokenisers=tokenisers)


def _from_model(saved: str) -> PreparedSource:
    if (tagger := load_model(saved).tagger) is None:
        cure = "Give a model from `xproj train`, or the treebank under [treebanks]."
        raise InputError("the model has no tagger, so cannot read raw text", cure, saved)
    return PreparedSource(saved, tagger.tag_set)


def _from_treebank(store: Store, code: str, files: tuple[str, ...]) -> PreparedSource:
    def reject(tree: Sentence) -> dict[str, str]:
        return {"language": code, "reason": "bad_source_tree", "text": " ".join(tree.forms)}

    def build(folder: str) -> list[TagSet | None]:
        usable = usable_trees(trees := load_conllu(files), files[0])
        write_table(folder, ANNOTATED, [trees.take(usable).to_arrow()])
        rejects = pa.Table.from_pylist(list(map(reject, trees.take(~usable))), REJECTS.schema)
        write_table(folder, REJECTS, [rejects])
        return [checked_tag_set(tag_counts(trees), files[0], gaps=True)]

    stage = store.stage_with(list[TagSet | None], f"treebank-{code}", build, treebank=files)
    return PreparedSource(files[0], stage.facts[0], stage.table(ANNOTATED), (stage.table(REJECTS),))


def _tokeniser(store: Store, config: Config, text: Text) -> ModelFile:
    code = text.language
    if saved := config.models.get(code):
        return learnt_part(
            store,
            "tokeniser",
            code,
            lambda: read_model(saved).tokeniser_or_default().to_stored(),
            model=saved,
        )
    orthography = config.tokeniser.get(code)
    return learnt_tokeniser(store, code, orthography, config.treebanks[code], text.table)
