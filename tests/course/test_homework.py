import io
import re
import zipfile

import pandas as pd
import pytest
from scipy import stats
from streamlit.testing.v1 import AppTest

import lifetimes_core as lc
from lifetimes_core.cli import main
from lifetimes_core.course.homework import HomeworkOptions, homework_files, zipped
from tests.export.hostile import HTML


def made(names, seed=3, **more):
    return homework_files(HomeworkOptions(seed, names="\n".join(names), **more))


def test_a_late_addition_changes_nobody_else_and_a_seed_repeats():
    first, later = made(["Ana", "Bo"]), made(["Ana", "  Anä ", "", "Bo"])
    assert zipped(first) == zipped(made(["Ana", "Bo"]))
    del first["answer_key.html"]
    assert first.items() <= later.items() and len(set(later.values())) == 7
    assert not set(first.values()) & set(made(["Ana", "Bo"], seed=4).values())
    few, more = (homework_files(HomeworkOptions(1, ("ttt",), n)) for n in (9, 10))
    assert [path for path in few if few[path] != more[path]] == ["answer_key.html"]


def test_the_key_agrees_with_scipy_and_no_sheet_holds_its_answers():
    files = made([f"S{number}" for number in range(8)], seed=918273)
    tables = files["answer_key.html"].decode().split("<h2>")[1:]
    for path, table in zip([p for p in files if p.endswith(".csv")], tables, strict=True):
        frame, sheet = pd.read_csv(io.BytesIO(files[path])), files[path[:-3] + "html"].decode()
        data = stats.CensoredData.right_censored(frame["hours"], frame["status"] == "running")
        assert lc.read_sample(files[path]).n_events == len(data) - data.num_censored()
        shape, _, scale = stats.weibull_min.fit(data, floc=0)
        told = re.search(r"Shape ([\d.]+), scale ([\d,.]+) hours", table).groups()
        assert [float(n.replace(",", "")) for n in told] == pytest.approx([shape, scale], rel=2e-3)
        time, chance = re.search(r"beyond (\d+) hours", sheet)[1], re.findall(r">([\d.]+)%<", table)
        assert float(chance[-1]) == pytest.approx(
            100 * stats.ecdf(data).sf.evaluate(float(time)), abs=0.01
        )
        answers = re.findall(r"<td>([^<]*\.[^<]*)</td><td>", table)
        assert len(answers) > 10 and "comes from a" in table
        secrets = *answers, "918273", "comes from", "true"
        assert [each for each in secrets if f" {each} " in sheet] == []


def test_names_stay_text_and_inside_the_folder():
    files = made([HTML, "../../x", "李雷", "CON"], topics=("hazard",))
    assert all(re.fullmatch(r"(students/[a-z0-9-]+|answer_key)\.(html|csv)", p) for p in files)
    assert len(files) == 9 and not any(HTML.encode() in content for content in files.values())
    assert zipfile.ZipFile(io.BytesIO(zipped(files))).namelist() == list(files)
    with pytest.raises(lc.DataError, match="more than once"):
        made(["Bo Li", "bo  li"])


def test_the_command_adds_to_a_folder_but_spoils_none(tmp_path, capsys):
    names, folder = tmp_path / "class.txt", tmp_path / "work"
    words = ["homework", str(folder), "--names", str(names), "--topic", "ttt", "--seed"]
    for roll, encoding in (("Zoë", "cp1252"), ("Zoë\r\nAl", "utf-16")):
        names.write_bytes(roll.encode(encoding))
        assert main([*words, "5"]) == 0
    before = {path: path.read_bytes() for path in folder.rglob("*.*")}
    assert len(before) == 5 and "Zoë".encode() in before[folder / "answer_key.html"]
    assert main([*words, "6"]) == 1 and "other homework" in capsys.readouterr().err
    assert before == {path: path.read_bytes() for path in folder.rglob("*.*")}


def test_the_page_offers_one_archive():
    script = "from pages.widgets.learn.homework import show_homework\nshow_homework()"
    app = AppTest.from_string(script, default_timeout=120).run()
    app.text_area[0].set_value("Ana\nBo").run().button[0].click().run()
    assert app.get("download_button")[0].proto.label == "Download 2 sheets and the answer key"
    app.text_area[0].set_value("Ana\nana").run().button[0].click().run()
    assert "more than once" in app.error[0].value and not app.exception
