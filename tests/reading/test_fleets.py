import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.reading.fleets import examine_history, read_fleet
from tests.support import ROOT

DATED = "A,2024-01-01,start\nA,2024-01-11,repair\nB,2024-02-01,start\nA,2024-01-26,repair\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("system,age,event\nA,10,1\nA,25,1\nA,40,0\nB,30,0", {}),
        ("Pump;Hours;Status\nA;10;failed\nB;30;running\nA;25;failed\nA;40;running", {}),
        ("Engine no,Days,Event\nA,10,Replacement\nA,25,Replacement\nA,40,End\nB,30,End", {}),
        ("machine,hours\nA,10\nA,25\nA,40+\nB,30+", {}),
        ("unit,gap,event\nA,10,1\nA,15,1\nA,15,0\nB,30,0", {}),
        ("system,age,event\nA,10,1\nA,25,1\nB,30,0", {"until": 40}),
        ("what,age,event\nA,10,1\nA,25,1\nA,40,0\nB,30,0", {"group": "what"}),
        (f"truck,date,event\n{DATED}A,2024-02-10,end\nB,2024-03-02,end", {}),
        (f"truck,date,event\n{DATED}A,2024-02-10,end", {"until": "2024-03-02"}),
        (
            "asset,installed,failure date,removed\nA,2024-01-01,2024-01-11,2024-02-10\n"
            "A,2024-01-01,2024-01-26,2024-02-10\nB,2024-02-01,,",
            {"until": "2024-03-02"},
        ),
    ],
)
def test_every_form_gives_the_same_fleet(text, options):
    reading = examine_history(text.encode(), **options)
    assert reading.error is None and reading.summary.startswith("2 systems: 2 repairs; read as")
    fleet = reading.fleet
    assert fleet.systems.tolist() == ["A", "B"] and fleet.watched_to.tolist() == [40, 30]
    assert fleet.ages.tolist() == [10, 25] and not fleet.ends_at_repair.any()


def test_the_bundled_log_reads_as_it_is():
    assert read_fleet(ROOT / "data" / "valve_seats.csv").describe() == "41 systems: 48 repairs"


def test_one_system_stays_a_history():
    reading = examine_history(b"system,age\nA,3\nA,8\nA,20\nA,21")
    assert reading.fleet is None and reading.sample.time.tolist() == [3, 5, 12, 1]


def test_what_is_assumed_about_the_watch_is_said():
    text = b"bus,date\nA,2024-01-01\nA,2024-01-11\nB,2024-02-01\nB,2024-02-21\nB,2024-03-02"
    fleet = read_fleet(text)
    assert fleet.ages.tolist() == [10, 20, 30]
    assert "no start is given for 2" in fleet.notes[0] and "no end of the watch" in fleet.notes[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("system,age,event\nA,10,1\nB,5,1\nA,8,1\nA,40,0", "line 4, system “A” goes backwards"),
        ("system,time,event\nA,10,1\nB,5,1\nA,8,1\nA,40,0", "line 4, system “A” goes backwards"),
        (
            "system,age,event\nA,9,0\nB,5,0\nB,8,1",
            "line 4, system “B” has a repair .* after the end",
        ),
        (
            "system,age,event\nA,9,0\nB,8,1\nB,5,0",
            "line 3, system “B” has a repair .* after the end",
        ),
        ("system,age,event\nA,9,1\nB,5,0\nB,8,0", "line 4, system “B” has a second end"),
        (f"truck,date,event\n{DATED}B,2024-01-20,repair", "line 6, system “B” goes backwards"),
        ("system,age,event\nA,9,1\nA,,1\nB,8,0", "line 3 .* missing"),
        ("system,age,event\nA,9,1\nA,12,0\n,8,0\nB,4,0", "line 4 .* does not name a system"),
    ],
)
def test_a_fault_names_the_system_and_the_line(text, message):
    with pytest.raises(lc.DataError, match=message):
        read_fleet(text.encode())


def test_ten_thousand_systems_are_told_apart():
    ages = np.sort(np.random.default_rng(0).integers(1, 900, (10_000, 2)), axis=1)
    rows = (f"S{i},{a},1\nS{i},{b},0\n" for i, (a, b) in enumerate(ages))
    fleet = examine_history(f"system,age,event\n{''.join(rows)}".encode()).fleet
    assert fleet.watched_to.tolist() == ages[:, 1].tolist()
