from scripts.generate import ROOT, generated


def test_the_schemas_and_the_reference_are_current():
    files = generated()
    stale = [p.name for p, text in files.items() if not p.exists() or p.read_text("utf-8") != text]
    assert not stale, "run `make generated`"
    assert set((ROOT / "schemas").glob("*.json")) <= set(files)


def test_every_config_key_is_explained():
    assert "`: \n" not in generated()[ROOT / "docs/reference/config.md"]
