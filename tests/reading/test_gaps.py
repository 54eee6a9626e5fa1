import pytest

import lifetimes_core as lc
from lifetimes_core.reading import examine_gaps
from tests.support import ROOT


@pytest.mark.parametrize(
    "text",
    [
        "30, 5, 12, 2",
        "failure,hours\n1,30\n2,5\n3,12\n4,2",
        "Cumulative hours\n30\n35\n47\n49",
        "Odometer\n0\n30\n35\n47\n49",
        "Total time;Time between failures\n30;30\n35;5\n47;12\n49;2",
        "date\n2024-01-01\n2024-01-31\n2024-02-05\n2024-02-17\n2024-02-19",
        "Datum;Teil\n01.01.2024;a\n31.01.2024;b\n05.02.2024;c\n17.02.2024;a\n19.02.2024;b",
        "age,event\n30,1\n35,1\n47,1\n49,1\n49,0",
        "age,part\n30,seal\n35,seal\n35,belt\n47,belt\n49,seal",
        "age\n49\n47\n35\n30",
        "date\n2024-02-19\n2024-02-17\n2024-02-05\n2024-01-31\n2024-01-01",
        "date,gap\n2024-02-19,2\n2024-02-17,12\n2024-02-05,5\n2024-01-31,30",
        "von,bis\n0,30\n30,35\n35,47\n47,49",
    ],
)
def test_every_form_gives_the_gaps_in_order(text):
    assert lc.read_gaps(text.encode()).time.tolist() == [30, 5, 12, 2]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("age,event\n30,1\n35,1\n47,1\n49,1\n60,0", {}),
        ("30, 5, 12, 2, 11+", {}),
        ("30, 5, 12, 2", {"until": 60}),
        ("age\n30\n35\n47\n49", {"until": "60"}),
        ("age,event\n30,1\n35,1\n47,1\n49,1\n55,0", {"until": 60}),
        ("Odometer,Event\n10,start\n40,repair\n45,repair\n57,repair\n59,repair\n70,end", {}),
        ("2024-01-01\n2024-01-31\n2024-02-05\n2024-02-17\n2024-02-19", {"until": "2024-03-01"}),
    ],
)
def test_the_time_since_the_last_failure_is_a_gap_still_running(text, options):
    gaps = lc.read_gaps(text.encode(), **options)
    assert (gaps.time.tolist(), gaps.event.tolist()) == ([30, 5, 12, 2, 11], [1, 1, 1, 1, 0])


@pytest.mark.parametrize(("until", "message"), [(48, "at 49, in line 5"), ("soon", "as an age")])
def test_a_watch_cannot_end_before_the_last_failure(until, message):
    with pytest.raises(lc.DataError, match=message):
        lc.read_gaps(b"age\n30\n35\n47\n49", until=until)


def test_a_bundled_history_keeps_its_order():
    gaps = lc.read_gaps(ROOT / "data" / "aircraft_7912.csv")
    assert gaps.time.tolist() == lc.load_dataset("aircraft_7912").sample.time.tolist()


@pytest.mark.parametrize("text", [b"time\n3\n8\n20\n21", b"3 8 20 17 25 31 40", b"9 8 6 5 3 1"])
def test_values_in_order_could_be_gaps_or_ages(text):
    assert examine_gaps(text).error.argument == "history"
    assert lc.read_gaps(text, history="gaps").time.tolist() == [
        float(word) for word in text.split() if word != b"time"
    ]


def test_dates_come_in_the_unit_asked_for():
    reading = examine_gaps(b"2024-01-01\n2024-01-08\n2024-01-29\n2024-02-12", unit="weeks")
    assert (reading.sample.time.tolist(), reading.unit) == ([1, 3, 2], "weeks")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gap\n30\n0\n12\n2", "line 3 .* gap of zero"),
        ("gap\n30\n-5\n12\n2", "line 3 .* negative"),
        ("cumulative\n30\n35\n33\n49", "line 4 .* goes backwards"),
        ("date\n2024-03-01\n2024-02-01\n2024-04-01\n2024-05-01", "line 3 .* goes backwards"),
        ("gap\n30\n5", r"2 gaps \(lines 2 and 3\).* at least 3"),
        ("gap\n30\nNA\n12\n2", "line 3 .* missing"),
        ("gap,status\n30,1\n5,0\n12,1\n2,1", "line 3 .* only the last row"),
        ("system,gap\nA,30\nA,5\nB,12\nB,2", "several systems"),
    ],
)
def test_a_fault_is_named_with_its_line(text, message):
    with pytest.raises(lc.DataError, match=message):
        lc.read_gaps(text.encode())
