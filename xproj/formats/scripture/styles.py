"""USFM's markers, which USX and USFX call styles, by what they mean for a verse's text."""

import re

# Paragraphs that are no verse text: identification, introductions, titles, headings and remarks.
HEADING = re.compile(
    r"(id|ide|h|toca?|rem|sts|restore|usfm|periph|imte?|is|ip[iqrc]?|im[iq]?|iq|ib|ili|iot?|iex|ie"
    r"|mte?|ms|mr|s(?!5)|sr|r|d|sp|sd|cl|cp|cd|qa|qd|lit)\d*"
)
# Those that are. unfoldingWord's \s5 only marks where a chunk begins; \vt is Toolbox's.
PARAGRAPH = re.compile(
    r"(p[orcihb]?|pm[ocr]?|mi?|nb|cls|b|q[rcm]?|l[hif]|lim|tr|t[hc][rc]?|ps|psi|phi|vt)\d*(-\d)?|s5"
)
NOTES = frozenset(("f", "fe", "ef", "x", "ex", "fig", "esb"))
# Spans that are no verse text either: references, other numberings and pronunciations.
ASIDES = frozenset(("rq", "va", "vp", "ca", "fm", "xt", "cat", "ndx", "pro"))
SPAN = re.compile(
    r"add|addpn|bk|dc|k|nd|ord|pn|png|qs|qac|qt|sig|sls|tl|ta|wj|em|bd|it|bdit|no|sc|sup|rb|w[ghal]?"
    r"|jmp|ref|lik|liv\d?|litl|ior|iqt"
)
SPANS_OF_WHOLE_WORDS = frozenset(("wj", "qt", "qs", "sig"))
