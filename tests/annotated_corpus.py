"""A small made-up annotated corpus: English and German into a verb-first language, `xx`."""

import json
import random
from dataclasses import replace

import pyarrow as pa
import pyarrow.parquet as pq

from xproj.formats.contracts.alignments import link_rows
from xproj.formats.links.reading import read_links
from xproj.formats.tables.table import SHARD_SENTENCES
from xproj.formats.treebanks.conllu import format_conllu, load_conllu
from xproj.trees.links import Links
from xproj.trees.sentences import Sentence, Sentences

# Each role's tag, head and label.
ROLES = {
    "the": ("DET", "subject", "det"),
    "size": ("ADJ", "subject", "amod"),
    "subject": ("NOUN", "verb", "nsubj"),
    "verb": ("VERB", None, "root"),
    "object": ("NOUN", "verb", "obj"),
    "stop": ("PUNCT", "verb", "punct"),
}
ORDERS = {
    "en": ["the", "size", "subject", "verb", "object", "stop"],
    "de": ["the", "size", "subject", "object", "verb", "stop"],
    "xx": ["verb", "subject", "size", "object", "stop"],
}


def gold(language, count):
    words = random.Random(1)
    order = ORDERS[language]
    tags, above, labels = zip(*(ROLES[role] for role in order), strict=True)
    heads = [order.index(role) + 1 if role else 0 for role in above]
    forms = [[f"{language}{role}{words.randrange(30)}" for role in order] for _ in range(count)]
    return Sentences.of([Sentence(each, tags, heads, labels) for each in forms])


def write_corpus(folder, count=40, sources=("en", "de"), **keys):
    """Write the files and `config.toml`. Every fourth sentence lacks its verb's links."""
    folder.mkdir(parents=True, exist_ok=True)
    for language in (*sources, "xx"):
        (folder / f"{language}.conllu").write_text(format_conllu(gold(language, count)))
    (folder / "test.conllu").write_text(format_conllu(gold("xx", 10)))
    for source in sources:
        links = [f"{ORDERS[source].index(role)}-{j}" for j, role in enumerate(ORDERS["xx"])]
        lines = [" ".join(links[1:] if number % 4 == 3 else links) for number in range(count)]
        (folder / f"{source}.links").write_text("".join(f"{line}\n" for line in lines))
    return write_config(
        folder,
        {
            "target": "xx",
            "recipe": "lacroix2016",
            "annotated": {language: f"{language}.conllu" for language in (*sources, "xx")},
            "alignment": [{"languages": [s, "xx"], "forward": f"{s}.links"} for s in sources],
            "parser": {"epochs": 2},
            "evaluate": {"test": "test.conllu"},
            **keys,
        },
    )


def write_parquet_corpus(folder, count, spread=SHARD_SENTENCES, **keys):
    """The same as a user's own tables, with ids so far apart that each sentence is a shard."""
    config = write_corpus(folder, count, **keys)
    ids = pa.array(range(0, count * spread, spread))
    for file in [*folder.glob("??.conllu"), *folder.glob("*.links")]:
        if file.suffix == ".links":
            rows = link_rows(ids, Links.concat(list(read_links(file))))
        else:
            rows = pa.table(replace(load_conllu(file), ids=ids.to_numpy()).to_arrow())
        pq.write_table(rows.replace_schema_metadata(), f"{file}.parquet")
        config.write_text(config.read_text().replace(file.name, f"{file.name}.parquet"))
    return config


def write_config(folder, keys):
    def toml(value):
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {toml(each)}" for key, each in value.items()) + "}"
        return f"[{', '.join(map(toml, value))}]" if isinstance(value, list) else json.dumps(value)

    path = folder / "config.toml"
    path.write_text("".join(f"{key} = {toml(value)}\n" for key, value in keys.items()))
    return path


def edit(path, change):
    path.write_text(change(path.read_text()))


def contents(folder, pattern="**/*"):
    files = (file for file in folder.glob(pattern) if file.is_file())
    return {str(file.relative_to(folder)): file.read_bytes() for file in files}
