import csv
import io
import math
import re
import shutil
import subprocess

import numpy as np
import openpyxl
import pandas as pd
import pytest

import lifetimes_core as lc
from lifetimes_core.explain.wording import PAPER_COLUMNS, paper_table, ranking_table
from lifetimes_core.export.latex_text import latex_text
from lifetimes_core.export.tables import to_csv, to_excel, to_latex
from tests.export.hostile import FORMULAS, LATEX

NUMBERS = pd.DataFrame({"λ": [-1 / 3, 9.4757e13, np.nan, math.inf], "n": [-2, 1200, 3, 4]})


def everywhere(text):
    return pd.DataFrame({text: [text]}, index=pd.Index([text], name=text))


def test_csv_keeps_numbers_exactly():
    read = pd.read_csv(io.BytesIO(to_csv(NUMBERS)), dtype=str).astype(NUMBERS.dtypes)
    pd.testing.assert_frame_equal(read, NUMBERS, check_exact=True)
    assert to_csv(pd.DataFrame({"group": ["-5", "-1.5e3"]})).split()[1:] == [b"-5", b"-1.5e3"]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("text", FORMULAS)
def test_csv_holds_no_formula_whatever_the_list_separator(text, delimiter):
    content = to_csv(everywhere(text)).decode("utf-8-sig")
    rows = csv.reader(io.StringIO(content, newline=""), delimiter=delimiter)
    assert not [cell for row in rows for cell in row if cell.strip().startswith(tuple("=+-@"))]
    assert content.replace("'", "").count(text) == 4


@pytest.mark.parametrize("text", [*FORMULAS[:-1], "#N/A", "Größe 寿命"])
def test_excel_keeps_text_as_text(text):
    sheet = openpyxl.load_workbook(io.BytesIO(to_excel(everywhere(text), text))).active
    assert [(cell.value, cell.data_type) for row in sheet for cell in row] == [(text, "s")] * 4


def test_excel_keeps_numbers_and_survives_control_characters():
    sheet = openpyxl.load_workbook(io.BytesIO(to_excel(NUMBERS.assign(note="a\x00b")))).active
    assert [cell.value for cell in sheet["A"]] == ["λ", -1 / 3, 9.4757e13, None, "∞"]
    assert (sheet["B2"].value, sheet["C2"].value) == (-2, "a\ufffdb")


def test_an_index_is_kept_unless_it_is_row_numbers():
    def first_line(table):
        return to_csv(table).decode("utf-8-sig").splitlines()[0]

    assert first_line(NUMBERS.iloc[[2, 0]]) == "λ,n"
    assert first_line(NUMBERS.set_index("n")) == "n,λ"
    assert first_line(NUMBERS.groupby("n").agg(["min", "max"])) == "n,λ min,λ max"


def test_latex_rounds_numbers_and_keeps_differences_in_aic():
    latex = to_latex(NUMBERS.assign(AIC=12345.678))
    assert r"\begin{tabular}{@{}rrr@{}}" in latex
    assert r"${-}$0.3333 & ${-}$2 & 12,345.68 \\" in latex
    assert r"9.476${\times}$10${}^{13}$ & 1,200" in latex


def test_latex_text_is_ascii_without_the_users_commands():
    assert latex_text(r"\input{x}") == r"\textbackslash{}input\{x\}"
    assert latex_text("Cramér α̂ 中") == r"Cram\'{e}r $\hat{{\alpha}}$ {[}U+4E2D{]}"
    assert latex_text("".join(map(chr, range(0x3000)))).isascii()


@pytest.mark.skipif(
    not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex"
)
def test_latex_compiles_and_prints_what_was_written(tmp_path):
    characters = "".join(map(chr, [*range(0x530), *range(0x1E00, 0x2300), 0x1F600, 0xFF04]))
    ranking = ranking_table(lc.compare(lc.load_dataset("flood_levels").sample, ["gkme", "weibull"]))
    tables = [
        pd.DataFrame({"name": [*LATEX, "a--b <c> |d|"], "value": 1.5}),
        pd.DataFrame({"all": re.findall("(?s).{1,12}", characters)}),
        ranking,
        pd.concat([ranking] * 40),
        NUMBERS,
        NUMBERS.iloc[:0],
    ]
    body = "\n\n".join(map(to_latex, tables))
    packages = ",".join(re.findall(r"% Needs \\usepackage\{(.*)\}", body))
    (tmp_path / "t.tex").write_text(
        f"\\documentclass{{article}}\\usepackage{{{packages}}}\n"
        f"\\begin{{document}}\n{body}\\end{{document}}\n",
        encoding="ascii",
    )
    options = {"cwd": tmp_path, "capture_output": True, "text": True, "timeout": 120}
    run = subprocess.run(["pdflatex", "-halt-on-error", "-no-shell-escape", "t.tex"], **options)
    assert run.returncode == 0, run.stdout[-1500:]
    printed = subprocess.run(["pdftotext", "-layout", "t.pdf", "-"], **options).stdout
    for text in (r"\input{absent}", "50% &", "[3pt] first", "* star", "a--b <c> |d|", "λ"):
        assert text in printed


@pytest.mark.parametrize("name", ["bladder_cancer", "flood_levels"])
def test_a_papers_eight_models_are_one_table(name):
    dataset = lc.load_dataset(name)
    table = paper_table(lc.compare(dataset.sample, [fit.model for fit in dataset.published.fits]))
    assert to_latex(table, "Fits", PAPER_COLUMNS).count(r"\begin{tabular}") == 1


def test_a_level_in_a_heading_wraps_like_any_word():
    wide = pd.DataFrame({f"Lower {level}%": [1.5] for level in range(90, 99)})
    assert r"\shortstack[r]{Lower\\95\%}" in to_latex(wide)
