"""Dependency trees as the nested XML that Moses's tree-to-string models read (Tiedemann 2015)."""

import re

from xproj.trees.sentences import ROOT, Sentence

_ESCAPES = str.maketrans(
    {
        "&": "&amp;",
        "<": "&lt;",
        ">": "&gt;",
        "'": "&apos;",
        '"': "&quot;",
        "|": "&#124;",
        "[": "&#91;",
        "]": "&#93;",
    }
)
_SPACE = re.compile(r"\s")


def format_words(sentence: Sentence) -> str:
    """One line of tokens."""
    return " ".join(map(_token, sentence.forms)) + "\n"


def format_tree(tree: Sentence) -> str:
    """A word's yield is a node named for its label, and the word one named for its tag.

    The tree must be complete and projective.
    """
    assert tree.tags is not None and tree.heads is not None and tree.labels is not None
    parts = [_opening("TOP")]
    open_nodes: list[int] = []
    for word, (form, tag) in enumerate(zip(tree.forms, tree.tags, strict=True), 1):
        path = [word]
        while (head := tree.heads[path[0] - 1]) not in (ROOT, None):
            path.insert(0, head)
        while open_nodes != path[: len(open_nodes)]:
            parts.append("</tree>")
            open_nodes.pop()
        parts += [_opening(tree.labels[node - 1]) for node in path[len(open_nodes) :]]
        parts += [_opening(tag), _token(form), "</tree>"]
        open_nodes = path
    return " ".join(parts + ["</tree>"] * (len(open_nodes) + 1)) + "\n"


def _opening(label: str | None) -> str:
    return f'<tree label="{_token(label)}">'


def _token(text: str | None) -> str:
    # A word with a space stays one token, so that the links that come back still fit.
    return _SPACE.sub("\u00a0", text or "_").translate(_ESCAPES)
