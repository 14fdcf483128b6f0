import pytest

from xproj.base.errors import InputError
from xproj.formats.lexicons.wals import matches, read_wals

FEATURES = {"37A": 5, "85A": 5, "87A": 4}


@pytest.fixture(scope="module")
def wals(data):
    return read_wals(data / "wals", FEATURES)


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("fr", "French"),
        ("fra", "French"),
        ("en_ewt", "English"),
        ("de", "German"),
        ("eu", "Basque"),
        ("ar", "Arabic (Modern Standard)"),
        ("arz", "Arabic (Egyptian)"),
        ("zh", "Mandarin"),
        ("nb", "Norwegian"),
    ],
)
def test_a_code_finds_its_best_described_row(wals, code, name):
    assert matches(wals, code)[0].name == name


def test_values_are_read_and_missing_ones_left_out(wals):
    assert wals["fre"].values == {"37A": 1, "85A": 2, "87A": 2}
    assert "37A" not in wals["mnd"].values
    assert matches(wals, "unheard") == []


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (None, "not a folder with WALS's values.csv"),
        ("Language_ID;Parameter_ID;Value\n", "line 1: there is no comma-separated column"),
        ("Language_ID,Parameter_ID,Value\nxx,87A,9\n", "line 2: 87A has no value '9'"),
    ],
)
def test_a_faulty_folder_is_explained(tmp_path, values, message):
    (tmp_path / "cldf").mkdir()
    (tmp_path / "cldf" / "languages.csv").write_text("ID,Name,ISO639P3code\nxx,X,xxx\n")
    if values:
        (tmp_path / "cldf" / "values.csv").write_text(values)
    with pytest.raises(InputError) as error:
        read_wals(tmp_path, FEATURES)
    assert message in str(error.value)
