"""Linguists' own names for parts of speech, such as `vt`, `Inalienable noun` or `sust.`."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping

from xproj.base.progress import warn
from xproj.formats.lexicons.tag_names import tags_named
from xproj.formats.storage.files import Location

# English, French, Spanish, Portuguese and Indonesian, without accents. The first line that has a
# word of the name decides, so `auxiliary verb` is no verb, and `noun class marker` no noun.
_WORDS = {
    "AUX PART": "tam tense aspect modal preverb",
    "": "marker prefix suffix affix root stem phrase idiom expression clitic enclitic proclitic",
    "PROPN": "proper propre propio proprio nprop propn npr prop name toponym",
    "AUX": "auxiliary auxiliaire auxiliar aux copula copule copular cop",
    "PRON": "pronoun pronom pronombre pronome pronomina pron pro proform",
    "CCONJ": "coordinating coordinator coordconn coordination coordinante coord cconj",
    "SCONJ": "subordinating subordinator subordconn subordination subordinante subord sconj "
    "complementizer complementiser comp adverbializer advlizer relativizer relativiser",
    "VERB": "verb verbe verbo verba kerja v vb vt vi vtr vitr vintr vd vdt vst vai vii vta vti vr",
    "NOUN": "noun nom nombre nome sustantivo substantivo substantif nomina benda sust subst n s nm "
    "nf sm sf na ni",
    "NUM": "numeral numero numeralia bilangan num cardinal cardnum",
    "ADJ NUM": "ordinal ordnum",
    "ADJ": "adjective adjectif adjetivo adjektiva sifat adj",
    "ADV": "adverb adverbe adverbio adverbia keterangan adv",
    "ADP": "adposition preposition postposition preposicion posposicion preposicao posposicao "
    "preposisi depan adp prep postp post posp",
    "DET": "determiner determinant determinante article articulo artigo det art",
    "DET PRON": "demonstrative demonstratif demostrativo demonstrativo dem possessive poss",
    "DET PRON ADJ ADV NUM": "quantifier quantificateur cuantificador quant",
    "PRON DET ADV": "interrogative interrogatif interrogativo interrog wh",
    "CCONJ SCONJ": "conjunction conjonction conjuncion conjuncao konjungsi connective connector "
    "conj conn",
    "INTJ": "interjection interjeccion interjeicao interjeksi seru exclamation interj intj excl",
    "ADV INTJ": "ideophone ideofono ideofone onomatopoeia ideo ideoph idph",
    "PART ADV AUX": "negation negator negative neg",
    "PART": "particle particule particula partikel part prt ptcl ptc",
    "NOUN PART": "classifier classificateur clasificador clf",
}
_MOST_SHOWN = 10


class Categories:
    """Gives the tags of each name, and counts those that it does not know."""

    def __init__(self, own: Mapping[str, str] | None = None) -> None:
        """`own` has the user's tags for some names."""
        self._tags = {name.lower(): tags_named(tags)[0] for name, tags in (own or {}).items()}
        self._given, self._unknown = set(self._tags), Counter[str]()

    def tags(self, name: str) -> list[str]:
        """Of UD; several where UD divides the class, and none where that cannot be told."""
        if (key := name.strip().lower()) not in self._tags:
            found = [_tags_of(each) for each in re.split(r"[/,;]| or ", key[:200]) if each.strip()]
            self._tags[key] = (
                list(dict.fromkeys(tag for each in found for tag in each)) if all(found) else []
            )
        if key and not self._tags[key] and key not in self._given:
            self._unknown[name.strip()[:40]] += 1
        return self._tags[key]

    def warn_of_unknown(self, path: Location) -> None:
        if self._unknown:
            some = self._unknown.most_common(_MOST_SHOWN)
            names = ", ".join(f"`{name}` ({count:,})" for name, count in some)
            cure = f'Give their tags under [wordlist]: categories = {{ "{some[0][0]}" = "ADV" }}'
            warn(f"{path}: these parts of speech are not known, and are not used: {names}. {cure}")
            self._unknown.clear()


def _tags_of(name: str) -> list[str]:
    tags, unknown = tags_named(name)
    plain = "".join(c for c in unicodedata.normalize("NFD", name) if not unicodedata.combining(c))
    words = re.findall(r"[a-z]+", plain.replace("pro-form", "proform"))
    if tags and not unknown and len(words) == 1:
        return tags
    # After the first word, two letters more likely say what kind it is, as in `v.s` or `pro n`.
    words = [word for place, word in enumerate(words) if not place or len(word) > 2] or words
    words += [word.removesuffix("s") for word in words if len(word) > 4]
    found = (tags for tags, names in _WORDS.items() if not set(words).isdisjoint(names.split()))
    return next(found, "").split() or (tags if not unknown else [])
