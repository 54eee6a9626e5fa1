import contextlib
import io
import json
import re

import numpy as np
import pytest

from lifetimes_core import DataError
from lifetimes_core.analyses.record import Record, checked_data, read_record, record_json
from lifetimes_core.analyses.repairs import ANALYSIS, RepairOptions
from lifetimes_core.cli import main
from lifetimes_core.document.text import as_text
from lifetimes_core.reading.saved import SavedData
from tests.support import ROOT, TESTS

# The JSON of release 3bfaa29 by dotted path, without its sentences or the middles of its lists.
RECORDED = json.loads((TESTS / "reference" / "repairs_3bfaa29.json").read_text())
AGES = b"age\n120\n410\n650\n800\n905\n980\n1040\n1090"
PUMPS = b"pump,age,event\n" + b"".join(b"{A'},%d,1\n" % age for age in (30, 52, 61, 75, 79, 84))
PUMPS += b"B,44,1\nB,70,0\n"
BUSES = (TESTS / "journeys" / "fleet_used_odometers.csv").read_bytes()
NUMBER = re.compile(r"(?<![\w.])\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?")


@pytest.mark.parametrize("command", RECORDED)
def test_the_command_gives_the_released_values(command, capsys):
    file, *flags = command.split()
    assert main(["repairs", str(ROOT / file), *flags, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    for path, recorded in RECORDED[command].items():
        value = found
        for step in path.split("."):
            value = value[int(step) if isinstance(value, list) else step]
        # One system's forecast and the KS test's p-value are simulated.
        tolerance = 0.03 if re.search("forecast.failures|ks_pvalue", path) else 1e-4
        exact = not isinstance(recorded, float)
        assert value == (recorded if exact else pytest.approx(recorded, rel=tolerance)), path


@pytest.mark.parametrize(
    ("saved", "options"),
    [
        (SavedData("aircraft_7912"), RepairOptions("gamma", 0.9, failures_ahead=3)),
        (SavedData(content=AGES, options={"until": "1400"}), RepairOptions("lognormal", 0.8, "ls")),
        (SavedData("valve_seats"), RepairOptions(horizon=70, system="394")),
        (SavedData(content=BUSES, options={"since": "first"}), RepairOptions(system="Bus 2")),
        (
            SavedData(content=PUMPS, options={"until": "90"}),
            RepairOptions(level=0.9, system="{A'}"),
        ),
    ],
)
def test_the_script_prints_every_number_that_is_shown(saved, options):
    record, page = read_record(record_json(Record(saved, {"repairable": options}), "repairable"))
    result = ANALYSIS.run(checked_data(record, page), record.options_of(ANALYSIS), None)
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(ANALYSIS.script(result), {})
    printed = np.array([float(n.replace(",", "")) for n in NUMBER.findall(output.getvalue())])
    text = " ".join(map(as_text, ANALYSIS.sections(result, "text")))
    # The confidence and the fixed words of the footnotes are no results.
    fixed = r"below [\d.]+|100%|199 simulated|< 0.001|adding 0.69"
    text = re.sub(rf"{100 * options.level:g}%|{fixed}", "", text)
    shown = {n.replace(",", "") for n in NUMBER.findall(text)}
    assert len(shown) > 40
    missing = [
        n for n in shown if abs(printed - float(n)).min() > 0.51 / 10 ** len(n.partition(".")[2])
    ]
    assert missing == []


def test_a_version_1_file_opens():
    content = (TESTS / "saved_analyses" / "version_1_repairable.json").read_bytes()
    record, page = read_record(content)
    assert record.options_of(ANALYSIS) == RepairOptions("gamma", failures_ahead=3)
    assert checked_data(record, page).unit == "days"


def test_a_saved_system_that_the_fleet_lacks_is_refused():
    record = Record(SavedData("valve_seats"), {"repairable": RepairOptions(system="nobody")})
    with pytest.raises(DataError, match="no system called 'nobody'"):
        checked_data(record, "repairable")


def test_a_time_and_a_system_stay_with_their_file():
    chosen = RepairOptions("gamma", 0.9, horizon=70, system="394")
    assert chosen.carried() == RepairOptions("gamma", 0.9)


def test_the_lowest_aic_is_named_even_without_an_optimum(capsys):
    log = TESTS / "journeys" / "machine_used_odometer.csv"
    assert main(["repairs", str(log), "--since", "first", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["comparison"]
    assert min(found["processes"], key=lambda name: found["processes"][name]["aic"]) == "renewal"
    assert "processes: Renewal, though with no finite optimum" in found["text"]
