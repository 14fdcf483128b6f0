"""The comment by which a model's tree is known again, so that it is never taken for gold."""

import json
from hashlib import sha256

import numpy as np

from xproj.base.arrays import Bools
from xproj.formats.treebanks.document import Document
from xproj.formats.treebanks.tokens import metadata_of
from xproj.trees.sentences import Sentence, Sentences

UNCHECKED = "xproj_unchecked"


def digest_of(tree: Sentence) -> str:
    """Any edit of a word, tag, head or label changes it."""
    return sha256(json.dumps(tree).encode()).hexdigest()[:8]


def unedited(document: Document, sentences: Sentences) -> Bools:
    """Which of its sentences are still as a model wrote them."""
    digests = (metadata_of(comments).get(UNCHECKED) for comments in document.comments())
    pairs = zip(digests, sentences, strict=True)
    return np.array([bool(each) and each == digest_of(tree) for each, tree in pairs], np.bool_)
