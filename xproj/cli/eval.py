"""xproj eval"""

import json
from typing import Annotated

from typer import Argument, Option

from xproj.cli._options import Encoding, Json


def command(
    gold: Annotated[str, Argument(metavar="GOLD", help="The gold trees, in CoNLL-U or CoNLL-X.")],
    system: Annotated[
        str, Argument(metavar="SYSTEM", help="The parsed trees; - is standard input.")
    ],
    punctuation: Annotated[
        bool, Option("--punctuation", help="Count punctuation too, as the official UD scorer does.")
    ] = False,
    as_json: Json = False,
    encoding: Encoding = None,
) -> None:
    """Score parsed sentences against gold ones: UAS and LAS, in percent.

    Words whose gold tag is . or PUNCT are left out, and label subtypes are ignored. If the two
    files cut the text into different words or sentences, the scores are F1.

    \b
    Example:
      xproj eval test.conllu parsed.conllu
    """
    from xproj.commands.eval import score_files

    scores = score_files(gold, system, punctuation, encoding)
    if as_json:
        print(json.dumps(scores, indent=2))
        return
    shown = {"UAS": "uas", "LAS": "las", "Tags": "tags"}
    if min(scores["word_f1"], scores["sentence_f1"]) < 100:
        shown |= {"Words": "word_f1", "Sentences": "sentence_f1"}
    for title, key in shown.items():
        print(f"{title:<10}{scores[key]:6.2f}")
    counted = "with" if punctuation else "without"
    print(f"{scores['words']:,} words in {scores['sentences']:,} sentences, {counted} punctuation")
