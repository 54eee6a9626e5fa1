import io
import tempfile

import pandas as pd
from streamlit.testing.v1 import AppTest

from lifetimes_core.export.tables import to_excel
from pages.widgets.shared import downloads


def buttons():
    import lifetimes_core as lc
    from pages.widgets.shared.downloads import table_downloads

    comparison = lc.compare([3, 8, 12, 14, 21], ["exponential"])
    table_downloads(comparison.table, "../one")
    table_downloads(comparison.table, "two")


def test_no_file_is_built_before_a_click(monkeypatch):
    built = []
    for name in ("to_csv", "to_excel", "to_latex"):
        monkeypatch.setattr(downloads, name, lambda *arguments: built.append(arguments))
    app = AppTest.from_function(buttons, default_timeout=60).run()
    assert not app.exception
    assert len(app.get("download_button")) == 6
    assert built == []


def test_an_excel_export_touches_no_temporary_file(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    table = pd.DataFrame({"group": ["=a", "b"], "time": [1.5, 20.0]})
    pd.testing.assert_frame_equal(
        pd.read_excel(io.BytesIO(to_excel(table)), engine="calamine"), table
    )
