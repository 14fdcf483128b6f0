"""Parallel text as spreadsheets, records and translators' files."""

import csv
import io
import json
from xml.sax.saxutils import escape

import openpyxl
import polib
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.toy import written, zipped
from xproj import InputError
from xproj.formats.bitext import Reading, read_bitext, read_corpus

PAIRS = [
    ("Rain fell, hard.", "Regnet föll; hårt."),
    ('She said "go".', "Hon sa =gå."),
    ("Two boats.", "Två båtar."),
]


def delimited(rows, **dialect):
    csv.writer(text := io.StringIO(), **dialect).writerows(rows)
    return text.getvalue()


def workbook(rows):
    book = openpyxl.Workbook()
    book.active.append(["Notes on this file"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
        for cell in sheet[sheet.max_row]:
            cell.data_type = "s"
    book.save(content := io.BytesIO())
    return content.getvalue()


def parquet(records):
    pq.write_table(pa.Table.from_pylist(records), content := io.BytesIO())
    return content.getvalue()


def ods(rows):
    cell = "<t:table-cell><o:annotation><x:p>Hm</x:p></o:annotation><x:p>{}</x:p></t:table-cell>"
    rest = '<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'
    body = "".join(
        f"<t:table-row>{''.join(cell.format(escape(c)) for c in row)}{rest}" for row in rows
    )
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped(
        {"mimetype": mimetype, "content.xml": f"<o:doc><t:table>{body}</t:table></o:doc>"}
    )


def po(pairs):
    catalogue = polib.POFile()
    catalogue.metadata = {"Language": "sv_SE", "Content-Type": "text/plain; charset=UTF-8"}
    catalogue.extend(polib.POEntry(msgid=en, msgstr=sv) for en, sv in pairs)
    catalogue.append(polib.POEntry(msgid="Gone", msgstr="Borta", obsolete=True))
    return str(catalogue)


def xliff(pairs, opening, unit, closing):
    return opening + "".join(unit.format(escape(en), escape(sv)) for en, sv in pairs) + closing


def swapped(pairs, *header):
    return [header, *((sv, en) for en, sv in pairs)]


def nested(pairs):
    return [{"id": str(n), "translation": {"sv": sv, "en": en}} for n, (en, sv) in enumerate(pairs)]


WRITERS = {
    "csv": lambda pairs: delimited(swapped(pairs, "sv", "en")),
    "semicolons": lambda pairs: delimited(
        [["My list", ""], [], *swapped(pairs, "Swedish", "English")], delimiter=";"
    ),
    "tabs": lambda pairs: delimited(
        [["Title", ""], *swapped(pairs, "swe_Latn", "text_eng")], delimiter="\t"
    ),
    "xlsx": lambda pairs: workbook([["Title"], *swapped(pairs, "SV", "EN")]),
    "ods": lambda pairs: ods(swapped(pairs, "sv", "en")),
    "json lines": lambda pairs: "".join(json.dumps(record) + "\n" for record in nested(pairs)),
    "json": lambda pairs: json.dumps([{"en": en, "sv": sv} for en, sv in pairs], indent=1),
    "parquet": lambda pairs: parquet(nested(pairs)),
    "po": po,
    "xliff 1.2": lambda pairs: xliff(
        pairs,
        '<xliff version="1.2"><file source-language="en-US" target-language="sv"><body>',
        "<trans-unit><source><g>{}</g><ph>%s</ph></source><target>{}</target><note>No</note>"
        "<alt-trans><target>Nej</target></alt-trans></trans-unit>",
        "</body></file></xliff>",
    ),
    "xliff 2": lambda pairs: xliff(
        pairs,
        '<xliff version="2.0" srcLang="en" trgLang="sv"><file><unit>',
        "<segment><source>{}</source><target><pc>{}</pc></target></segment>"
        "<ignorable><source>-</source></ignorable>",
        "</unit></file></xliff>",
    ),
}


def one_file(path, **reading):
    return [row.texts for row in read_corpus({"en": [path], "sv": [path]}, Reading(**reading))]


def two_files(folder, english, swedish, **options):
    files = {"en": written(folder / "en", english), "sv": written(folder / "sv", swedish)}
    return [row.texts for row in read_bitext(files, **options)]


@pytest.mark.parametrize("form", WRITERS)
def test_each_form_is_told_by_its_content(tmp_path, form):
    assert one_file(written(tmp_path / "corpus", WRITERS[form](PAIRS))) == PAIRS


TEXT = st.text(st.sampled_from("ab ,;\"'\\<>=öж𞤥"), max_size=12).map(lambda text: f"x{text}1")


@pytest.mark.parametrize("form", WRITERS)
@settings(max_examples=20, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(TEXT, TEXT), min_size=2, max_size=4))
def test_what_is_written_is_read(tmp_path, form, pairs):
    assert one_file(written(tmp_path / "corpus", WRITERS[form](pairs))) == pairs


@pytest.mark.parametrize("form", WRITERS)
@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 10**6), st.binary(max_size=3))
def test_damage_is_read_or_named_but_never_crashes(tmp_path, form, place, noise):
    content = WRITERS[form](PAIRS)
    content = content if isinstance(content, bytes) else content.encode()
    place %= len(content)
    try:
        rows = one_file(
            written(tmp_path / "corpus", content[:place] + noise + content[place + 2 :])
        )
    except InputError as error:
        assert error.cure
    else:
        assert all(len(row) == 2 for row in rows)


@pytest.mark.parametrize("delimiter", ",\t")
def test_a_line_break_or_tab_in_a_quoted_cell_is_a_space(tmp_path, delimiter):
    rows = [
        ("en", "sv"),
        ("Rain\nfell.", "Regnet\nföll."),
        ("A\tboat.", "En båt."),
        ("Go.", "Gå\nnu."),
    ]
    expected = [("Rain fell.", "Regnet föll."), ("A boat.", "En båt."), ("Go.", "Gå nu.")]
    assert one_file(written(tmp_path / "corpus", delimited(rows, delimiter=delimiter))) == expected


def test_speech_that_runs_over_two_lines_stays_two_pairs(tmp_path):
    pairs = [('"Come.', '"Kom.'), ('Now."', 'Nu."'), ("Go.", '"Gå.'), ("Stop.", 'Stanna."')]
    assert one_file(written(tmp_path / "corpus", "".join(f"{a}\t{b}\n" for a, b in pairs))) == pairs


def test_the_layout_is_found_after_any_number_of_empty_lines(tmp_path):
    text = "\n" * 30_000 + "".join(f"{en} ||| {sv}\n" for en, sv in PAIRS)
    assert [pair for pair in one_file(written(tmp_path / "corpus", text)) if any(pair)] == PAIRS


def test_keys_name_the_columns_and_the_format(tmp_path):
    records = "".join(json.dumps({"src": en, "tgt": sv}) + "\n" for en, sv in PAIRS)
    with pytest.raises(InputError, match=r"fields \(src, tgt\) do not name en and sv"):
        one_file(written(tmp_path / "records", records))
    assert one_file(tmp_path / "records", columns={"en": "src", "sv": "tgt"}) == PAIRS
    assert one_file(written(tmp_path / "bare", delimited(PAIRS)), format="csv") == PAIRS
    with pytest.raises(InputError, match="no format `cvs`"):
        one_file(tmp_path / "bare", format="cvs")


def test_a_file_of_records_for_each_language_joins_by_id(tmp_path):
    sides = [[{"id": n, "text": pair[side]} for n, pair in enumerate(PAIRS)] for side in (0, 1)]
    english, swedish = (
        "".join(json.dumps(r) + "\n" for r in each) for each in (sides[0], sides[1][::-1])
    )
    assert two_files(tmp_path, english, swedish) == PAIRS


@pytest.mark.parametrize(
    ("content", "seems"),
    [
        ("<!DOCTYPE html>\n<p>Rain fell.</p>\n", "HTML"),
        ("<?xml version='1.0'?>\n<TEI>\n<l>Rain fell.</l>\n</TEI>\n", "XML"),
        ("1\n00:00:01,000 --> 00:00:02,000\nRain fell.\n\n", "subtitles"),
        ("\\aa Rain fell.\n\\bb Regnet föll.\n", "Toolbox"),
        ("{\\rtf1 Rain fell.}", "RTF"),
        (b"%PDF-1.4\n\xe2\xe3", "PDF"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Word"),
        ("1\tRain\t_\tNOUN\t_\t_\t0\troot\t_\t_\n", "CoNLL-U"),
    ],
)
def test_markup_that_no_reader_knows_is_named(tmp_path, content, seems):
    with pytest.raises(InputError, match=f"seems to be .*{seems}"):
        two_files(tmp_path, content, "Regnet föll.\n")
