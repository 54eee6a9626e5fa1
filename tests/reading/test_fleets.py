import numpy as np
import pandas as pd
import pytest

import lifetimes_core as lc
from lifetimes_core.reading.fleets import examine_history, read_fleet
from tests.support import ROOT, TESTS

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


@pytest.mark.parametrize("renamed", [False, True])
@pytest.mark.parametrize(
    ("name", "asked", "answer", "summary"),
    [
        ("fleet_of_cranes", "group", 0, "12 systems: 66 repairs"),
        ("fleet_with_age_column", "time", 2, "12 systems: 83 repairs"),
        ("fleet_retirement_flag", "event", 2, "12 systems: 83 repairs"),
        ("fleet_used_odometers", "since", "first", "10 systems, 10 watched from a later age: 81"),
        ("machine_used_odometer", "since", "first", "7 gaps from age 152,000"),
    ],
)
def test_a_doubt_comes_from_the_structure(name, asked, answer, summary, renamed):
    table = pd.read_csv(TESTS / "journeys" / f"{name}.csv")
    if renamed and isinstance(answer, int):
        table = table.rename(columns={table.columns[answer]: "Zork"})
    answer = table.columns[answer] if isinstance(answer, int) else answer
    question = examine_history(table).error
    assert (question.argument, next(iter(question.choices))) == (asked, answer)
    assert examine_history(table, **{asked: answer}).summary.startswith(summary)


def test_a_flag_means_what_its_place_shows():
    table = pd.read_csv(TESTS / "journeys" / "fleet_retirement_flag.csv")
    assert read_fleet(table.assign(Retirement=1 - table["Retirement"]), event=3).n_events == 83


def test_the_newest_row_may_come_first():
    table = pd.read_csv(TESTS / "journeys" / "fleet_newest_first.csv")
    given, turned = read_fleet(table), read_fleet(table[::-1])
    assert sorted(given.ages) == sorted(turned.ages) and given.notes[0].kind == "rows_sorted"


@pytest.mark.parametrize(
    ("options", "running", "repairs"),
    [({}, 4, 21), ({"scrapped": "none"}, 12, 56), ({"scrapped": "Scrapped, Running"}, 0, 0)],
)
def test_a_scrapped_system_needs_no_more_repairs(options, running, repairs):
    fleet = read_fleet(TESTS / "journeys" / "fleet_some_scrapped.csv", **options)
    assert fleet.in_service.sum() == running
    assert round(lc.fit_fleet(fleet).repairs_within(2000).estimate) == repairs


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("bus,start,km,event\nA,100,110,1\nA,,125,1\nA,,140,0\nB,50,80,0", {}),
        ("bus,x,km,event\nA,100,110,1\nA,100,125,1\nA,100,140,0\nB,50,80,0", {"entry": "x"}),
        ("bus,p,q,event\nA,100,110,1\nA,110,120,0\nA,120,125,1\nA,125,140,0\nB,50,80,0", {}),
        (
            "bus,km,event\nA,100,start\nA,110,repair\nA,125,repair\nA,140,end\nB,50,start\nB,80,end",
            {},
        ),
        ("bus,entry,gap,event\nA,100,10,1\nA,100,15,1\nA,100,15,0\nB,50,30,0", {}),
        (
            "bus,installed,date,event\nA,2024-01-01,2024-04-20,1\nA,2024-01-01,2024-05-05,1\n"
            "A,2024-01-01,2024-05-20,0\nB,2024-02-20,2024-05-10,0",
            {"since": "2024-04-10"},
        ),
    ],
)
def test_every_form_gives_the_same_late_watch(text, options):
    fleet = read_fleet(text.encode(), **options)
    assert (fleet.watched_from.tolist(), fleet.watched_to.tolist()) == ([100, 50], [140, 80])
    assert fleet.ages.tolist() == [110, 125]


def test_two_parts_at_one_instant_are_one_stoppage():
    text = b"pump,age,part\nA,10,seal\nA,10,belt\nA,25,seal\nB,30,belt"
    assert read_fleet(text).ages.tolist() == [10, 25, 30]
    assert read_fleet(text, same_time="each").n_events == 4
