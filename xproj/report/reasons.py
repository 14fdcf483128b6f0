"""The tables' reasons, in words."""

KEPT = "kept"

DROPS = {
    "no_source": "no source has the sentence",
    "bad_source_tree": "the source's tree has a cycle or a head out of range",
    "link_out_of_range": "a link points past the end of a sentence",
    "empty": "it has no words",
    "empty_side": "one side of the pair is empty",
    "too_long": "it is too long to train on",
    "low_coverage": "too few of its words got a head",
    "non_projective": "no projective tree holds its arcs",
    "dummy_node": "its tree needs a dummy node",
    "dummy_label": "its tree has a dummy label",
    "over_budget": "it is beyond the budget under [selection]",
}

# A few letters to stand under a word, and the meaning in full.
HEADLESS = {
    "no_source": ("no source", "no source has a usable sentence"),
    "unaligned": ("no link", "the word has no link"),
    "multiple_links": ("many links", "its link is not one-to-one"),
    "tag_mismatch": ("tag clash", "it is linked to a word with another kind of tag"),
    "source_headless": ("source gap", "the source word has no head either"),
    "head_unaligned": ("↑ no link", "the source word's head has no link"),
    "head_multiple_links": ("↑ many links", "the link of the source word's head is not one-to-one"),
    "head_tag_mismatch": ("↑ tag clash", "the link of the source word's head joins unlike tags"),
    "too_few_votes": ("few votes", "its best arc has too few votes"),
    "breaks_projectivity": ("crossing", "its arc fits no projective tree with the better arcs"),
    "refuted_by_list": ("word list", "its links or its head's gave a tag that the list rules out"),
}


def why_dropped(reason: str) -> str:
    return DROPS.get(reason, reason.replace("_", " "))


def why_headless(reason: str) -> tuple[str, str]:
    return HEADLESS.get(reason, (reason.replace("_", " "),) * 2)
