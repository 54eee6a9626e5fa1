"""Layouts other than a row per unit, and evidence against a first reading."""

import random

import pandas as pd
import pytest

import lifetimes_core as lc
from lifetimes_core.reading import examine_sample
from tests.reading.answering import questions_needed
from tests.reading.layouts import LAYOUTS
from tests.reading.test_text import read, spelt
from tests.support import TESTS, outside_file

AWKWARD = list(pd.read_csv(TESTS / "awkward_files" / "expected.csv").itertuples())

# In the tables below, "¶" ends a line.
READ = {
    "a list of one": ("Failed: 5, 8, 9¶Censored: 12", "5 8 9 12+"),
    "wrapped lists": ("Drug: 6, 7,¶9+, 11¶Placebo: 1, 2,¶5", "6 7 9+ 11 1 2 5"),
    "lists that are columns": ("time <- c(5, 8, 9)¶status <- c(1, 0, 1)", "5 8+ 9"),
    "rows that are lists": ("Failed,5,8,9,14,20¶Suspended,30,30", "5 8 9 14 20 30+ 30+"),
    "survivors below": ("Hours¶16¶38¶Suspensions¶60¶60", "16 38 60+ 60+"),
    "sections under one header": ("Hours,Status¶Lot 1¶5,1¶8,0¶Lot 2¶3,1¶9,1", "5 8+ 3 9"),
    "sections with counts": (
        "Failures¶Hours,Qty¶5,2¶8,3¶¶Suspensions¶Hours,Qty¶9,7",
        "5x2 8x3 9+x7",
    ),
    "four lists": (
        "A failed,A censored,B failed,B censored¶5,20,7,30¶8,,9,31",
        "5 8 20+ 7 9 30+ 31+",
    ),
    "ticks by outcome": ("Hours,Failed,Suspended¶5,x,¶8,,x¶9,x,", "5 9 8+"),
    "Prism with titles": ("Title,Days,Control,Treated¶a,5,1,¶b,8,0,¶c,9,,1", "5 8+ 9"),
    "Prism with a gap": ("Days,Low,Mid,High¶5,1,,¶8,,0,¶9,,,1¶12,,,0", "5 8+ 9 12+"),
    "open ranges": ("Hours,Count¶<100,2¶100-200,5¶200 or more,9", "(0,100]x2 (100,200]x5 200+x9"),
    "R's ranges": ('age,Freq¶"(0,10]",2¶"(10,20]",5', "(0,10]x2 (10,20]x5"),
    "whole ranges": ("Days,Deaths¶1-5,2¶6-10,5¶11-15,1", "(0,5]x2 (5,10]x5 (10,15]"),
    "ranges alone": ("Hours¶0-10¶10-20¶10-20", "(0,10] (10,20] (10,20]"),
    "ranges of a covariate": ("time,status,age¶5,1,20-29¶8,0,30-39", "5 8+"),
    "left after the failures": ("Day,Deaths,Survivors¶3,2,8¶6,3,5¶9,1,4", "3x2 6x3 9 9+x4"),
    "R's summary": (
        "time n.risk n.event survival¶5 10 1 0.9¶8 7 1 0.77¶9 6 2 0.51",
        "5 8 9x2 5+x2 9+x4",
    ),
    "at risk by group": (
        "arm,time,at risk,deaths¶A,5,9,2¶A,8,7,1¶B,4,6,1¶B,9,5,3",
        "5x2 8 4 9x3 8+x6 9+x2",
    ),
    "with a running total": (
        "Week,Failures,Cumulative failures¶1,4,4¶2,9,13¶3,2,15",
        "1x4 2x9 3x2",
    ),
    "two kinds of failure": (
        "Hours,Seal failures,Shaft failures,Censored¶5,2,1,0¶9,0,3,7",
        "5x2 5 9x3 9+x7",
    ),
    "a life table by age": ("Age,lx,dx¶1,100,20¶2,80,50¶3,30,30", "1x20 2x50 3x30"),
    "a life table from 100": (
        "Start,End,Failed,Censored¶100,200,4,1¶200,300,7,9",
        "(100,200]x4 (200,300]x7 200+ 300+x9",
    ),
    "a chart with totals": (
        "Warranty¶Month,Shipped,Feb,Mar,Total¶Jan,50,1,2,3¶Feb,60,,4,4¶Total,110,1,6,7",
        "1 2x2 2+x47 1x4 1+x56",
    ),
    "a chart by quarter": (
        "Sold,Units,2023Q4,2024Q1¶2023Q3,50,1,2¶2023Q4,60,,4",
        "1 2x2 2+x47 1x4 1+x56",
    ),
    "a chart by year": (
        "Year,Installed,2021,2022¶2020,50,1,2¶2021,60,0,4",
        "1 2x2 2+x47 1x4 1+x56",
    ),
    "returns as shipped": (
        "Month,Qty,2024-01,2024-02¶2024-01,50,1,2¶2024-02,60,,4",
        "1 2x2 2+x47 1x4 1+x56",
    ),
    "a chart of large sizes": ('Lot,Qty,P1,P2¶A,"1,200",1,2¶B,900,,4', "1 2x2 2+x1197 1x4 1+x896"),
    "months by name": ("start,end¶Jan 2020,03/2020¶2020/2,Apr-20", "60 60"),
    "minutes and seconds": ("time (mm:ss)¶1:30¶12:15+", "1.5 12.25+"),
    "Python's spans": ('duration¶"1 day, 2:30:00"¶5:00:00', "26.5 5"),
    "spelt spans": ("uptime¶2d 4h¶1h 30m¶45m¶PT6H", "52 1.5 0.75 6"),
    "pandas' whole days": ("duration,event¶14 days,1¶5 days,0", "14 5+"),
    "fractions of units": ("time,count¶5,1.5¶8,2", "5x1.5 8x2.0"),
    "a body weight": ("time,status,weight¶5,1,71¶8,0,64", "5 8+"),
    "a material": ("Hours,Material¶50,steel¶8,brass¶30,steel", "50 8 30"),
    "a load": ("Cycles,Stress¶50,300¶80,280¶300,250", "50 80 300"),
    "both eyes": ("id,time,status¶1,9,0¶1,4,1¶2,7,0¶2,7,0¶3,2,1¶3,5,1", "9+ 4 7+ 7+ 2 5"),
    "a duration since entry": ("entry,time,dead¶790,15,1¶820,40,0", "15 40+"),
    "a missing time is no heading": (
        "Test¶time,status¶5,failed¶6,ok¶,failed¶8,ok¶9,ok",
        "5 6+ 8+ 9+",
    ),
    "nor is a name alone": ("id,time¶A,¶B,5¶C,6¶D,¶E,7¶F,8", "5 6 7 8"),
    "no failures": ("hours,status,count¶800,0,3¶950,0,2", "800+x3 950+x2"),
    "none failed, in words": ("hours,state¶800,suspended¶950,suspended", "800+ 950+"),
    "none failed, in letters": ("hours,state¶800,S¶950,S", "800+ 950+"),
}

# The file, the answers in the order that they are asked for, and the result.
ASKED = {
    "a status for each time": (
        "rtime,recur,dtime,death¶5,1,9,0¶8,0,8,1",
        {"time": "rtime"},
        "5 8+",
    ),
    "the other one": ("rtime,recur,dtime,death¶5,1,9,0¶8,0,8,1", {"time": "dtime"}, "9+ 8"),
    "numbered pairs": ("t1,t2,d1,d2¶5,3,1,0¶8,7,0,1", {"time": "t2"}, "3+ 7"),
    "endpoints": (
        "os_months,os_event,pfs_months,pfs_event¶9,0,5,1¶8,1,7,0",
        {"time": "pfs_months"},
        "5 7+",
    ),
    "names above the names": (
        "Drug,,Placebo,¶Time,Censored,Time,Censored¶5,0,7,1¶8,1,,",
        {"time": "(all)"},
        "5 8+ 7+",
    ),
    "plain columns": ("Placebo,Treatment¶5,17¶8,9¶3,", {"time": "(all)"}, "5 8 3 17 9"),
    "counts by group": (
        "Week,Plant 1,Plant 2¶1,4,0¶2,3,7¶3,9,5",
        {"count": "(all)"},
        "1x4 2x3 3x9 2x7 3x5",
    ),
    "passed and failed": (
        "Hours,Failed,Passed¶5,1,9¶10,4,6",
        {"counts": "separate"},
        "(0,5] (0,10]x4 5+x9 10+x6",
    ),
    "the same units again": (
        "Hours,Tested,Failed¶5,20,1¶10,20,4",
        {"counts": "cumulative"},
        "(0,5] (5,10]x3 10+x16",
    ),
    "percent surviving": ("Days,% surviving¶0,100¶5,75¶9,25", {"total": 8}, "(0,5]x2 (5,9]x4 9+x2"),
    "a size in the title": ("Units on test: 10¶Hours¶5¶8¶9", {"total": 10}, "5 8 9 9+x7"),
    "a cumulative chart": (
        "Month,Qty,1,2,3,4¶Jan,50,1,2,4,5¶Feb,60,2,3,6,¶Mar,40,1,2,,",
        {"counts": "cumulative"},
        "1 2 3x2 4 4+x45 1x2 2 3x3 3+x54 1 2 2+x38",
    ),
    "visits": ("Patient,Month,Dead¶a,3,0¶a,6,0¶a,9,1¶b,3,0¶b,6,0", {"repeats": "first"}, "9 6+"),
    "a log of dates": (
        "Pump,Date,Event¶P1,2024-01-01,running¶P1,2024-01-11,failed¶P1,2024-01-31,running¶P2,2024-02-01,running¶P2,2024-02-06,failed",
        {"repeats": "gaps"},
        "10 20+ 5",
    ),
    "merged cells as text": (
        "Hours,Status¶14,Failed¶36,¶42,¶60,Suspended¶65,",
        {"blanks": "above"},
        "14 36 42 60+ 65+",
    ),
    "units in cells": ("life¶120 h¶3 days+", {"unit": "hours"}, "120 72+"),
    "short units": ("time,unit¶2,wk¶10,d", {"unit": "days"}, "14 10"),
    "two parts": ("time¶1:30¶2:45", {"clock": "m:ss"}, "1.5 2.75"),
    "the latest date": (
        "start,end¶2024-01-01,2024-01-09¶2024-01-05,",
        {"until": "2024-01-09"},
        "8 4+",
    ),
    "R's two times": (
        "time1,time2,status¶0,5,0¶5,9,1",
        {"time": "time2", "entry": "time1"},
        "5+ 5>9",
    ),
    "right truncation": ("time,right truncation¶2,4¶3,12", {"cutoff": "right truncation"}, "2 3"),
}


@pytest.mark.parametrize("row", AWKWARD, ids=lambda row: row.file)
def test_awkward_files(row):
    expected = row.units, row.failures, row.sum_of_times
    most = 0 if row.acceptable == "read" else 3
    assert questions_needed(TESTS / "awkward_files" / row.file, expected, most) is not None


@pytest.mark.parametrize("write", LAYOUTS)
def test_a_known_sample_in_random_words_is_read_or_asked_about(write):
    for seed in range(6):
        content, expected = write(random.Random(seed))
        assert questions_needed(content, expected) is not None, seed


@pytest.mark.parametrize("case", READ)
def test_read_without_a_question(case):
    text, expected = READ[case]
    assert spelt(read(text.replace("¶", "\n"))) == expected


@pytest.mark.parametrize("case", ASKED)
def test_the_choices_lead_to_the_reading(case):
    text, answers, expected = ASKED[case]
    text, given = text.replace("¶", "\n"), {}
    for argument, answer in answers.items():
        with pytest.raises(lc.AmbiguousFileError) as raised:
            read(text, **given)
        assert raised.value.argument == argument
        assert answer in raised.value.choices or not raised.value.choices
        given[argument] = answer
    assert spelt(read(text, **given)) == expected


def test_a_time_with_no_status_of_its_own_is_not_given_anothers():
    with pytest.raises(lc.AmbiguousFileError, match="goes with “txtime”"):
        read("futime,death,txtime\n90,1,30\n80,0,20", time="txtime")


def test_labels_become_groups_and_modes():
    assert list(read("Drug: 6, 7, 9+\nPlacebo: 1, 2").groups()) == ["Drug", "Placebo"]
    assert list(read(READ["four lists"][0].replace("¶", "\n")).groups()) == ["A", "B"]
    assert read(READ["two kinds of failure"][0].replace("¶", "\n")).modes == ("Seal", "Shaft")


def test_a_shape_can_be_turned_down():
    text = "Days,Control,Treated\n5,1,\n8,0,\n9,,1"
    assert (
        spelt(read(text, event="Control")) == spelt(read(text, arranged="rows", event=2)) == "5 8+"
    )


def test_what_is_only_assumed_is_marked_for_checking():
    assert examine_sample(b"Hours,Load\n50,3\n8,7").unsure == {"event"}
    assert examine_sample(b"Month,Returns\n1,6\n2,13\n3,4").unsure == {"total"}
    assert examine_sample(b"Hours,Status\n5,0\n8,0").unsure == {"failed"}
    assert not examine_sample(b"Hours,Status,Load\n50,1,3\n8,0,7").unsure


def test_a_runout_is_found_among_many_remarks():
    rows = [f"{100 + n},crack at {n} mm" for n in range(300)] + ["900,runout at the limit"]
    text = "\n".join(["Cycles,Remarks", *rows])
    assert questions_needed(text.encode(), (301, 300, sum(range(100, 400)) + 900)) == 2


def test_a_mode_column_is_recognised_and_refused_as_the_group():
    path = outside_file("user_files/ShockAbsorber.txt")
    sample = lc.read_sample(path)
    assert [(sample.mode == mode).sum() for mode in sample.modes] == [7, 4]
    with pytest.raises(lc.AmbiguousFileError, match="cannot make groups") as raised:
        lc.read_sample(path, group="Mode")
    answered = lc.read_sample(path, group="Mode", mode=next(iter(raised.value.choices)))
    assert (answered.group, answered.modes) == (None, ("Mode1", "Mode2"))
    with pytest.raises(lc.AmbiguousFileError, match="group=''"):
        lc.read_sample(path, group="Event")


def test_modes_are_the_status_where_there_is_no_other():
    text = "km,Part\n5,seal\n8,\n9,shaft\n12,"
    assert (spelt(sample := read(text, mode="Part")), sample.modes) == (
        "5 8+ 9 12+",
        ("seal", "shaft"),
    )
    with pytest.raises(lc.AmbiguousFileError, match="mode='Mode'"):
        read(text.replace("Part", "Mode"), group="Mode")


def test_a_group_in_which_none_failed_is_still_a_group():
    sample = read("time,status,arm\n5,1,placebo\n6,1,placebo\n9,0,active\n9,0,active")
    assert list(sample.groups()) == ["placebo", "active"]


def test_covariates_follow_the_rows_that_are_kept():
    text = b"time,status,dose,site\n5,1,1.5,a\nNA,1,2,b\n0,1,3,c\n9,0,,None"
    table = examine_sample(text, zeros="drop").covariates
    assert table.fillna(-1).to_dict("list") == {"dose": [1.5, -1], "site": ["a", "None"]}


@pytest.mark.parametrize(
    ("name", "options", "shape", "scale"),
    [
        ("weights", {"count": "weight"}, 1.7211, 22.165),
        ("right_truncated", {"cutoff": "rtrunc"}, 2.8209, 7.2783),
        ("rounded", {"rounded": "up"}, 1.0285, 2.9525),
    ],
)
def test_hard_cases(name, options, shape, scale):
    sample = lc.read_sample(TESTS / "hard_cases" / f"{name}.csv", **options)
    expected = {"shape": shape, "scale": scale}
    assert dict(lc.fit(sample, "weibull").params) == pytest.approx(expected, rel=1e-4)


def test_a_weight_is_a_count_only_when_chosen():
    with pytest.raises(lc.AmbiguousFileError, match="count='weight' or count=''"):
        lc.read_sample(TESTS / "hard_cases" / "weights.csv")


def test_subtraction_keeps_ties():
    sample = lc.read_sample(TESTS / "hard_cases" / "subtracted_ties.csv", span="duration")
    assert sample.time.tolist() == [0.3, 0.3, 3.3, 3.3, 5.6, 5.6, 7, 8]


@pytest.mark.parametrize(
    "options", [{"time": 1.5}, {"sheet": ("a",)}, {"rounding_step": "x"}, {"encoding": 5}]
)
def test_an_option_of_the_wrong_kind_is_refused(options):
    with pytest.raises(lc.DataError):
        read("time\n5\n8", **options)
