"""Which sentence goes to which file, and the README that says what they are."""

import pickle
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from itertools import compress
from tempfile import TemporaryFile
from typing import Any

from xproj.base.errors import InputError
from xproj.commands.comments import Names, comment_lines, source_comments
from xproj.commands.finished_run import FinishedRun
from xproj.commands.release.corrected_trees import corrected_trees, word_lines
from xproj.commands.release.model_trees import model_trees
from xproj.commands.release.tree import BY_MODEL, CORRECTED, PARTLY, ReleasedTree
from xproj.formats.storage.files import atomic_write, exists, is_folder, join, open_binary
from xproj.formats.treebanks.conllu import read_documents
from xproj.formats.treebanks.unchecked import unedited
from xproj.model.model import load_model
from xproj.model.provenance import credits
from xproj.pipeline.output.folder import MODEL
from xproj.version import __version__

PARTS, README = ("train", "dev", "test"), "README.md"

_HELD_OUT_SHARE, _HELD_OUT_WORDS = 0.1, 10_000  # for each of dev and test; UD asks for the second
_TITLE = "# A treebank made with xproj"

Counts = Counter[tuple[str, str]]  # sentences, by part and annotation


def release_files(run: FinishedRun, folder: str) -> dict[str, str]:
    code = run.metrics["config"]["target"]
    return {part: join(folder, f"{code}_xproj-ud-{part}.conllu") for part in PARTS}


def write_release(run: FinishedRun, folder: str, min_confidence: float = 0) -> Counts:
    run.treebank()
    model, files = load_model(join(run.folder, MODEL)), release_files(run, folder)
    if model.parser.tag_set != "ud":
        cure = "Use sources in UD's scheme, or `xproj export --complete`."
        raise InputError("this run's trees are not in UD's scheme", cure, run.folder)
    names, counts = Names(), Counts()
    corrected = corrected_trees(run, model)
    _require_room(folder, files.values(), corrected)
    trees = _unreplaced(model_trees(run, model, names, min_confidence > 0), corrected)
    with TemporaryFile() as spool, ExitStack() as stack:  # the split needs the number of words
        sizes = []
        for tree in (each for each in trees if each.confidence >= min_confidence):
            pickle.dump(tree, spool)
            sizes.append(tree.words)
        if not sizes:
            cure = "Lower --min-confidence, or leave it out."
            raise InputError("none of the model's trees is left to release", cure, run.folder)
        spool.seek(0)
        streams = {part: stack.enter_context(atomic_write(file)) for part, file in files.items()}
        headers = {part: source_comments(model.info) for part in PARTS}
        named = [_named(each, names) for each in corrected.values()]
        for part, tree in _split(named, (pickle.load(spool) for _ in sizes), sum(sizes)):
            comments = comment_lines(headers.pop(part, {}) | tree.comments)
            streams[part].write(f"{comments}{tree.lines}\n\n".encode())
            counts[part, str(tree.comments["annotation"])] += 1
        readme = _readme(model.info, counts, min_confidence)
        stack.enter_context(atomic_write(join(folder, README))).write(readme.encode())
    return counts


def _unreplaced(
    trees: Iterable[ReleasedTree], corrected: dict[str, ReleasedTree]
) -> Iterator[ReleasedTree]:
    """A corrected tree takes the name and translation of the one that it replaces. Within a verse,
    the annotator may have split or joined sentences."""
    of_verse = defaultdict(list)
    for each in corrected.values():
        of_verse[each.comments.get("reference")].append(each.letters)
    for tree in trees:
        if own := corrected.get(tree.letters):
            if not own.is_named:
                kept = {
                    k: v for k, v in tree.comments.items() if k.startswith(("text_", "reference"))
                }
                comments = {"sent_id": None} | kept | own.comments
                comments["sent_id"] = tree.comments["sent_id"]
                corrected[tree.letters] = own._replace(comments=comments, is_named=True)
        elif not any(
            each in tree.letters or tree.letters in each
            for each in of_verse.get(tree.comments["reference"] or "", ())
        ):
            yield tree


def _named(tree: ReleasedTree, names: Names) -> ReleasedTree:
    if tree.is_named:
        return tree
    name = names.unique(tree.comments.get("sent_id") or "sample")
    return tree._replace(comments={"sent_id": None} | tree.comments | {"sent_id": name})


def _split(
    corrected: list[ReleasedTree], by_model: Iterable[ReleasedTree], words: int
) -> Iterator[tuple[str, ReleasedTree]]:
    """Corrected trees fill test and then dev, and a test file that has any has no others. The
    model's last verses make up the rest. No verse, and no text, is in two files."""
    held = Counter[str]()
    for tree in corrected:
        free = (part for part in ("test", "dev") if held[part] < _HELD_OUT_WORDS)
        part = next(free, "train") if tree.comments["annotation"] == CORRECTED else "train"
        held[part] += tree.words
        yield part, tree
    share = min(_HELD_OUT_SHARE * words, _HELD_OUT_WORDS)
    test = 0 if held["test"] else share
    dev, verse, part_of = test + max(share - held["dev"], 0), None, dict[int, str]()
    for tree in by_model:
        if verse is None or verse != tree.comments["reference"]:
            part = "train" if words > dev else "dev" if words > test else "test"
        verse, words = tree.comments["reference"], words - tree.words
        yield part_of.setdefault(hash(tree.letters), part), tree


def _require_room(folder: str, files: Iterable[str], corrected: Mapping[str, ReleasedTree]) -> None:
    """An earlier release is replaced, unless that would lose corrections."""
    if exists(folder) and not is_folder(folder):
        raise InputError("this is a file, not a folder", "Choose another --output.", folder)
    if exists(readme := join(folder, README)):
        with open_binary(readme) as stream:
            if stream.read(len(_TITLE)) != _TITLE.encode():
                raise InputError("xproj did not write this", "Choose another --output.", readme)
    kept = {tree.lines for tree in corrected.values()}
    for file in filter(exists, files):
        for document in read_documents(file):
            sentences = document.sentences()
            is_edited = ~unedited(document, sentences)[sentences.lengths > 0]
            if not kept >= set(
                compress(word_lines(document.with_annotation(sentences)), is_edited)
            ):
                cure = "Choose another --output, or move it and name it under [sample]."
                raise InputError("this has corrected trees that would be lost", cure, file)


def _readme(info: Mapping[str, Any], counts: Counts, min_confidence: float) -> str:
    kinds = CORRECTED, PARTLY, BY_MODEL
    rows = (f"| {p} | {' | '.join(f'{counts[p, kind]:,}' for kind in kinds)} |" for p in PARTS)
    lines = [
        f"{_TITLE} {__version__}: {info.get('language')}",
        "",
        "Each sentence's `annotation` says who made its tree. `model` is a parser's output that",
        "nobody has checked: it is not gold, and a score on it is only agreement with that parser.",
        "The parser may have learnt from the corrected trees. A translation is of the whole verse.",
        *[f"Only model trees with a mean confidence of {min_confidence} or more were kept."]
        * (min_confidence > 0),
        "",
        f"| sentences | {' | '.join(kinds)} |",
        "|---|--:|--:|--:|",
        *rows,
        "",
        "## Sources",
        "",
        "The text and its translation keep their own licences. Check them before you publish.",
        "",
        *(f"    {key}: {files}" for key, files in credits(info).items()),
    ]
    return "\n".join(lines) + "\n"
