import datetime
import io
import zipfile

import openpyxl
import pytest

import lifetimes_core as lc
from lifetimes_core.reading import examine_sample

TABLE = [["Hours", "Failed"], [1.234, True], [8.125, False], [9.5, True]]


def workbook(sheets, corner=(1, 1)):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row, cells in enumerate(rows, corner[0]):
            for column, value in enumerate(cells, corner[1]):
                sheet.cell(row, column, value)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def test_the_table_may_start_anywhere_and_lines_are_the_sheets_rows():
    rows = [["Pump test"], [], *TABLE, ["#N/A", True], ["Total", 2]]
    reading = examine_sample(workbook({"Data": rows}, corner=(5, 3)))
    assert reading.sample.time.tolist() == [1.234, 8.125, 9.5]
    assert reading.sample.event.tolist() == [1, 0, 1]
    assert reading.unit == "hours"
    assert "Left out because the time is missing: line 11." in reading.notes


def test_a_cover_sheet_is_passed_over_and_any_sheet_can_be_chosen():
    sheets = {"Empty": [], "Cover": [["Report", 2024]], "A": TABLE, "B": [["time"], [4], [7]]}
    content = workbook(sheets)
    reading = examine_sample(content)
    assert (reading.settings["sheet"], reading.sheets) == ("A", tuple(sheets))
    assert "“B”" in reading.notes[0]
    for sheet in ("b", 4):
        assert lc.read_sample(content, sheet=sheet).time.tolist() == [4, 7]
    with pytest.raises(lc.DataError, match="no sheet called 'Z'"):
        lc.read_sample(content, sheet="Z")
    with pytest.raises(lc.DataError, match="empty"):
        lc.read_sample(content, sheet="Empty")


def test_numbers_typed_as_text_mix_with_true_numbers():
    content = workbook({"Data": [["time"], [1.234], ["2,5"], [" 7 "], ["9+"]]})
    assert lc.read_sample(content).time.tolist() == [1.234, 2.5, 7, 9]
    with pytest.raises(lc.AmbiguousFileError, match="decimal="):
        lc.read_sample(workbook({"Data": [["time"], [1.5], ["2,500"]]}))


def test_dates_and_durations():
    dates = [["In", "Out"], [datetime.date(2024, 2, 1), datetime.datetime(2024, 3, 1, 12)]]
    assert lc.read_sample(workbook({"Data": dates})).time.tolist() == [29.5]
    spans = [["duration"], [datetime.timedelta(hours=26, minutes=15)], [datetime.time(1, 30)]]
    assert lc.read_sample(workbook({"Data": spans})).time.tolist() == [26.25, 1.5]


def test_a_csv_that_was_opened_into_one_column():
    content = workbook({"Data": [["time;status"], ["5,5;1"], ["8;0"]]})
    assert lc.read_sample(content).time.tolist() == [5.5, 8]


def test_a_block_of_numbers_is_one_list():
    content = workbook({"Data": [[12, 5.125, 33, 8, 2.5], [41, 7, 19]]})
    assert lc.read_sample(content).time.tolist() == [12, 5.125, 33, 8, 2.5, 41, 7, 19]


def test_a_formula_that_was_never_worked_out_is_not_passed_over_in_silence():
    content = workbook({"Data": [["time"], [5], ["=A2*2"], [7]]})
    assert any("line 3" in note for note in lc.read_sample(content).notes)


def archive(name, content):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        file.writestr(name, content)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: archive("xl/workbook.xml", bytes(51 * 2**20)), "unpacked.*50 MB"),
        (lambda: archive("word/document.xml", "text"), "Save the table as CSV"),
        (lambda: workbook({"Data": TABLE})[:900], "damaged"),
        (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(2000), "damaged"),
        (lambda: workbook({"Data": TABLE}, corner=(900_000, 16_000)), "stray"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(lc.DataError, match=message):
        lc.read_sample(make())
