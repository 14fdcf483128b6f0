"""Interlinear texts as FLEx, ELAN and Toolbox write them.

A text is a list of (words, translation). A word is a list of morphs, each (form, gloss, category).
"""

from itertools import count
from xml.sax.saxutils import escape

STORY = [
    (
        [
            [("kéla", "goat", "n"), ("-ŋ", "-PL", "-sfx")],
            [("ni-", "3-", "pfx-"), ("tomá", "eat", "vt")],
            [("sú", "grass", "n")],
        ],
        "The goats eat grass.",
    ),
    ([[("ba", "not", "neg")], [("lu", "rain", "v")]], "It is not raining."),
]


def form_of(word):
    return "".join(form.strip("-") for form, _, _ in word)


def text_of(words):
    return " ".join(map(form_of, words)) + "."


def flextext(text, vernacular="qaa-x-own", analysis="en"):
    def item(kind, value, language=analysis):
        return f'<item type="{kind}" lang="{language}">{escape(value)}</item>'

    def word(morphs):
        inner = "".join(
            f"<morph>{item('txt', form, vernacular)}{item('gls', gloss)}{item('msa', kind)}</morph>"
            for form, gloss, kind in morphs
        )
        return (
            f"<word>{item('txt', form_of(morphs), vernacular)}<morphemes>{inner}</morphemes></word>"
        )

    phrases = "".join(
        f"<paragraph><phrases><phrase>{item('segnum', str(number))}<words>"
        f"{''.join(map(word, words))}<word>{item('punct', '.', vernacular)}</word></words>"
        f"{item('gls', translation)}{item('note', 'A note.')}</phrase></phrases></paragraph>\n"
        for number, (words, translation) in enumerate(text, 1)
    )
    return (
        f'<?xml version="1.0" encoding="utf-8"?>\n<document version="2"><interlinear-text>'
        f"{item('title', 'tale')}<paragraphs>\n{phrases}</paragraphs></interlinear-text></document>"
    )


def toolbox(text, width=len, hyphens=True):
    """Wrapped after two words."""
    out = ["\\_sh v3.0  400  Text", "\\id tale"]
    for number, (words, translation) in enumerate(text, 1):
        out += ["", f"\\ref {number}"]
        for start in range(0, len(words), 2):
            rows = ["", "", "", ""]
            for place, morphs in enumerate(words[start : start + 2], start + 1):
                rows[0] += form_of(morphs) + "." * (place == len(words))
                for morph in morphs:
                    cells = morph if hyphens else [cell.strip("-") for cell in morph]
                    rows[1:] = _padded([r + c for r, c in zip(rows[1:], cells, strict=True)], width)
                rows = _padded(rows, width)
            out += [f"\\{m} {r}" for m, r in zip(("tx", "mb", "ge", "ps"), rows, strict=True)] + [
                ""
            ]
        out += ["\\ft " + translation.replace(" ", "\n", 1), "\\nt A note."]
    return "\n".join(out) + "\n"


def _padded(rows, width):
    return [row + " " * (1 + max(map(width, rows)) - width(row)) for row in rows]


def eaf(tiers):
    """From {name: (parent, type, annotations)}. An annotation is (id, place, text), and its place
    is a pair of times or its parent's id."""
    times, body = {}, ""
    for name, (parent, kind, annotations) in tiers.items():
        body += f'<TIER TIER_ID="{name}" LINGUISTIC_TYPE_REF="{kind}"'
        body += f' PARENT_REF="{parent}">\n' if parent else ">\n"
        for own, place, value in annotations:
            if isinstance(place, tuple):
                times |= dict.fromkeys(place)
                tag, link = "ALIGNABLE", 'TIME_SLOT_REF1="t{}" TIME_SLOT_REF2="t{}"'.format(*place)
            else:
                tag, link = "REF", f'ANNOTATION_REF="{place}"'
            body += f'<ANNOTATION><{tag}_ANNOTATION ANNOTATION_ID="{own}" {link}><ANNOTATION_VALUE>'
            body += f"{escape(value)}</ANNOTATION_VALUE></{tag}_ANNOTATION></ANNOTATION>\n"
        body += "</TIER>\n"
    slots = "".join(f'<TIME_SLOT TIME_SLOT_ID="t{t}" TIME_VALUE="{t}"/>' for t in sorted(times))
    kinds = {"one": "Symbolic_Association", "many": "Symbolic_Subdivision", "in": "Included_In"}
    body += "".join(
        f'<LINGUISTIC_TYPE LINGUISTIC_TYPE_ID="{k}" CONSTRAINTS="{c}"/>' for k, c in kinds.items()
    )
    return f"<ANNOTATION_DOCUMENT><TIME_ORDER>{slots}</TIME_ORDER>\n{body}</ANNOTATION_DOCUMENT>"


def elan(text, names="ref@{} tx@{} ft@{} wd@{} mb@{} ge@{} ps@{}"):
    """Two speakers take turns."""
    tiers, ids = {}, count()
    for number, (words, translation) in enumerate(text, 1):
        ref, tx, ft, wd, mb, ge, ps = (name.format("AB"[number % 2]) for name in names.split())

        def add(name, parent, kind, place, value):
            annotations = tiers.setdefault(name, (parent, kind, []))[2]
            annotations.append((f"a{next(ids)}", place, value))
            return annotations[-1][0]

        top = add(ref, None, "top", (10 * number, 10 * number + 5), str(number))
        sentence = add(tx, ref, "one", top, text_of(words))
        add(ft, ref, "one", top, translation)
        for morphs in words:
            word = add(wd, tx, "many", sentence, form_of(morphs))
            for form, gloss, category in morphs:
                morph = add(mb, wd, "many", word, form)
                add(ge, mb, "one", morph, gloss)
                add(ps, mb, "one", morph, category)
    return eaf(tiers)


def elan_from_flex(text):
    kinds = "phrase-segnum-en phrase-txt-qaa phrase-gls-en word-txt-qaa morph-txt-qaa morph-gls-en"
    return elan(text, " ".join("{}_" + kind for kind in [*kinds.split(), "morph-msa-en"]))


def toolbox_in_bytes(text):
    return toolbox(text, lambda row: len(row.encode()))


WRITERS = {
    each.__name__: each for each in (flextext, toolbox, toolbox_in_bytes, elan, elan_from_flex)
}
