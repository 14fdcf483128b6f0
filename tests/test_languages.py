import csv
import gzip

import pytest

from xproj.base.languages import closest_name, individual_code, same_language


@pytest.mark.parametrize(
    "names",
    ["fr FR fra fre fra_Latn fr-CA", "fa fas pes", "prs fa_AF", "ar arb", "lv lvs", "no nb nob"],
)
def test_codes_for_one_language(names):
    first, *others = names.split()
    assert all(same_language(first, other) for other in others)


@pytest.mark.parametrize(
    "names", ["pes prs", "quz quy qub", "swh swc", "sr cnr hbs", "twi fat", "emk mnk", "nb nn"]
)
def test_distinct_languages_stay_distinct(names):
    assert len(set(map(individual_code, names.split()))) == len(names.split())


def test_ebible_s_languages_stay_distinct(data):
    catalogue = data / "catalogues/ebible-translations-2022.csv.gz"
    with gzip.open(catalogue, "rt", encoding="utf-8-sig") as file:
        codes = {row["languageCode"] for row in csv.DictReader(file)}
    codes.remove("daf")  # a retired code for dnj
    assert len(set(map(individual_code, codes))) == len(codes) > 1000


def test_a_file_s_own_language_comes_before_its_macrolanguage():
    assert closest_name("fa", ["pes", "prs"]) == "pes"
    assert closest_name("prs", ["en", "fa"]) == "fa"
