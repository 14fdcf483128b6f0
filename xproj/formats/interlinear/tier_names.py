"""What a Toolbox marker or an ELAN tier holds, by the names that linguists give them."""

import re
from functools import lru_cache
from typing import NamedTuple

# The first that a name has decides: FLEx's `word-gls` is a gloss, and its `phrase-gls` is not.
_KINDS = {
    "above": "interlinear paragraph title",
    "other": "nt note notes comment comments com cmt lit lt literal phonetic ph ipa gesture cf hn "
    "type variant",
    "reference": "ref rf segnum id reference",
    "category": "ps pos msa cat category rx p",
    "translation": "ft fte ftn fe fn fs fts ftf ftr fti ftp f l tl xe xn free translation "
    "translations transl traduction traducción traduccion tradução traducao übersetzung "
    "terjemahan перевод",
    "gloss": "ge gl gls gn g gloss glosses glosa glose glossen",
    "morph": "mb m mr mph morph morphs morpheme morphemes",
    "word": "wd w word words mot mots palabra palabras",
    "text": "tx t txt text xv trs transcription transcript transcripción transcripcion transcrição "
    "transkription texte texto teks utterance utterances utt sentence phrase orthography "
    "orthographic orth ort vernacular baseline",
}
_KIND_OF = {name: kind for kind, names in _KINDS.items() for name in names.split()}
# A tier's name may hold a speaker's initials, so only the usual languages of translation are
# looked for. The last letter of `\fte` is English's; that of `\fn` is any national language's.
_LANGUAGE_NAMES = {
    "en": "en eng english anglais inglés ingles inglês fte fe xe",
    "es": "es spa spanish español espanol castellano",
    "fr": "fr fra fre french français francais",
    "pt": "pt por portuguese português portugues",
    "ru": "ru rus russian",
    "de": "de deu ger german deutsch",
    "id": "ind indonesian indonesia",
    "zh": "zh zho cmn chinese mandarin",
    "ar": "ara arabic",
    "hi": "hin hindi",
    "sw": "swa swahili",
    "tpi": "tpi pisin",
}
_LANGUAGES = {name: code for code, names in _LANGUAGE_NAMES.items() for name in names.split()}


class TierName(NamedTuple):
    kind: str  # a key of `_KINDS`, or empty
    language: str


@lru_cache(maxsize=1000)
def tier_name(name: str) -> TierName:
    """Such as `ft@Ana`, `A_phrase-gls-en`, `Free Translation (Spanish)` or `ft_es`."""
    plain = re.sub(r"([a-z])([A-Z])", r"\1 \2", name.partition("@")[0][:100]).lower()
    if flex := re.search(r"(phrase|word|morph)-(txt|gls|pos|msa)(?:-(.+))?$", plain):
        kind = {"txt": flex[1], "gls": "gloss"}.get(flex[2], "category")
        kind = (
            {"txt": "text", "gls": "translation"}.get(flex[2], "") if flex[1] == "phrase" else kind
        )
        return TierName(kind, (flex[3] or "").replace(" ", ""))
    parts = re.findall(r"[^\W\d_]+", re.sub(r" de ", " ", plain))  # as in `notes de terrain`
    # Beside other words, a single letter is a speaker's.
    parts = [part for part in parts if len(part) > 1] or parts
    kinds = {_KIND_OF.get(part) for part in parts}
    language = next((_LANGUAGES[part] for part in parts if part in _LANGUAGES), "")
    kind = next((kind for kind in _KINDS if kind in kinds), "translation" if language else "")
    return TierName(kind, language if kind in ("translation", "gloss") else "")
