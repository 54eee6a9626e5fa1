"""Small workbooks that would unpack to a great deal, and sound ones that look like them."""

import io
import zipfile

import pytest

import lifetimes_core as lc
from lifetimes_core.reading.files import workbooks
from tests.support import ROOT

FILES = ROOT / "tests" / "bad_files"
LONG = "x" * 30_000


def rewritten(name, changes):
    with (
        zipfile.ZipFile(FILES / name) as old,
        zipfile.ZipFile(saved := io.BytesIO(), "w") as new,
    ):
        for part, content in ({n: old.read(n) for n in old.namelist()} | changes).items():
            new.writestr(part, content)
    return saved.getvalue()


def excel(rows, after="", sheets=1):
    """Its shared strings are "hours" and a long one."""
    names = "".join(f'<sheet name="S{n}" r:id="a"/>' for n in range(sheets))
    parts = {
        "xl/workbook.xml": f"<workbook><sheets>{names}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="a" Type="a/worksheet" '
        'Target="worksheets/sheet1.xml"/></Relationships>',
        "xl/sharedStrings.xml": f"<sst><si><t>hours</t></si><si><t>{LONG}</t></si></sst>",
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>",
    }
    return rewritten("one_long_string.xlsx", parts)


def opendocument(*tables):
    sheets = (f'<table:table table:name="S{n}">{t}</table:table>' for n, t in enumerate(tables))
    return rewritten("repeated_text.ods", {"content.xml": f"<a>{''.join(sheets)}</a>"})


def row(text, down=1, across=1, more='office:value-type="string"'):
    return (
        f'<table:table-row table:number-rows-repeated="{down}"><table:table-cell {more} '
        f'table:number-columns-repeated="{across}"><text:p>{text}</text:p></table:table-cell>'
        "</table:table-row>"
    )


ONE = "<c><v>1</v></c>"
SWOLLEN = {
    "rows": (lambda: opendocument(row(LONG, down=5000)), "text"),
    "columns": (lambda: opendocument(row(LONG, across=5000)), "text"),
    "spaces": (lambda: opendocument(row('<text:s text:c="200000000"/>')), "text"),
    "repeated spaces": (lambda: opendocument(row('<text:s text:c="30000"/>', 5000)), "text"),
    "formula": (lambda: opendocument(row("", 5000, 1, f'table:formula="1>{LONG}"')), "text"),
    "sheets": (lambda: opendocument(*[row("1", 4000, 1000)] * 3), "stray"),
    "unplaced": (lambda: excel(f'<row r="20000">{"<c/>" * 999}{ONE}</row>'), "stray"),
    "prefixed": (lambda: excel("<x:c t = 's'><x:v>1</x:v></x:c>" * 5000), "text"),
    "one part": (lambda: excel('<row><c r="ALL4000"><v>1</v></c></row>', sheets=3), "stray"),
}  # fmt: skip
for file in ("repeated_text.ods", "one_long_string.xlsx", "one_long_string.xls"):
    SWOLLEN[file] = (FILES / file).read_bytes, "text"
for file in ("stray_cells.xlsx", "stray_cells.xls"):
    SWOLLEN[file] = (FILES / file).read_bytes, "stray"


@pytest.mark.parametrize(("make", "cause"), SWOLLEN.values(), ids=SWOLLEN)
def test_it_is_refused_before_it_is_loaded(make, cause, monkeypatch):
    monkeypatch.delattr(workbooks, "CalamineWorkbook")
    with pytest.raises(lc.DataError, match=f"more than .*{cause}"):
        lc.read_sample(make())


def test_a_merged_cell_counts_in_each_of_its_rows():
    rows = f'<row><c t="s"><v>1</v></c></row><row r="5000">{ONE}</row>'
    with pytest.raises(lc.DataError, match="MB of text"):
        lc.read_sample(excel(rows, '<mergeCells><mergeCell ref="A1:A4999"/></mergeCells>'))


def test_one_long_remark_and_a_sheet_formatted_to_its_end_do_no_harm():
    hours = '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>'
    blank = '<row r="1000000"><c r="XFD1000000" s="0"/></row>'
    assert lc.read_sample(excel(hours + f"<row>{ONE}</row>" * 5000 + blank), time=1).n == 5000
    table = row("hours") + row("7", 5000) + row("", 1_000_000, 1024, 'table:style-name="value"')
    assert lc.read_sample(opendocument(table)).n == 5000
    assert lc.read_sample(FILES / "sound.xls", event="").time.tolist() == [5, 8.5, 13]
