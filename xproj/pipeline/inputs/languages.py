"""What the config gives a language to learn from."""

from xproj.config.root import Config
from xproj.formats.tables.foreign import is_parquet


def raw_sources(config: Config) -> list[str]:
    """The sources that xproj tags, parses and aligns itself."""
    return [code for code in config.sources if code not in config.annotated]


def training_files(config: Config, language: str) -> tuple[str, ...]:
    """Of the target only tagged text is read, even if [treebanks] or [models] lists it."""
    if language != config.target:
        return config.treebanks.get(language, ())
    annotated = config.annotated.get(language, ()) if config.bitext else ()
    return config.tagger.train or tuple(file for file in annotated if not is_parquet(file))


def saved_model(config: Config, language: str) -> str | None:
    return None if language == config.target else config.models.get(language)
