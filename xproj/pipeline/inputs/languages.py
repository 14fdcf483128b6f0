"""What the config gives a language to learn from."""

from xproj.config.root import Config


def training_files(config: Config, language: str) -> tuple[str, ...]:
    """Of the target only [tagger] is read, even if [treebanks] or [models] lists it."""
    return config.tagger.train if language == config.target else config.treebanks.get(language, ())


def saved_model(config: Config, language: str) -> str | None:
    return None if language == config.target else config.models.get(language)
