"""Any table can be read by pointing at it, and its structure raises doubts whatever its names."""

import datetime
import json
import random

import pandas as pd
import pytest

import lifetimes_core as lc
from lifetimes_core.reading import examine_sample
from lifetimes_core.reading.corrections import corrected
from lifetimes_core.reading.saved import SavedData
from tests.reading.answering import figures
from tests.reading.test_text import read, spelt
from tests.support import TESTS

EXPECTED = pd.read_csv(TESTS / "layouts" / "expected.csv", index_col=0)
# The answers to each file's questions, in the order that they are asked.
ANSWERS = {
    "age_beside_dates_codes_2_3.txt": {"failed": ("2",), "time": "TrueAge"},
    "churn_flags.csv": {"time": "time_at_company", "event": "left"},
    "dated_component_log.csv": {"repeats": "gaps", "failed": ("part1", "part2", "part3")},
    "entry_named_as_time_to.csv": {"time": "tt_os_mos"},
    "hours_beside_downtime.xlsx": {"time": "operating_hours"},
    "lifespan_repeated_per_visit.xlsx": {"repeats": "copies"},
    "patient_repeated_per_treatment.tsv": {"repeats": "copies"},
    "redcap_long.csv": {
        "repeats": "spread",
        "start": "date_of_randomization",
        "until": "visit_date",
    },
    "row_per_sample.tsv": {"repeats": "copies"},
    "runouts_at_limit_no_status.tsv": {"running_from": 5e6},
    "several_endpoints.txt": {"time": "OS_MONTHS"},
    "staff_dates_with_state.csv": {
        "time": "",
        "start": "DateofHire",
        "end": "DateofTermination",
        "until": "2023-06-30",
    },
    "survivors_by_group.csv": {"time": "day", "count": "(all)", "counts": "survivors"},
    "three_rows_per_day.xlsx": {
        "time": "Day",
        "blank_times": "below",
        "count": "(all)",
        "where": ("Column 1=Censored", "Column 1=Dead"),
    },
    "transposed.csv": {"transposed": True},
    "type_rows_under_header.tab": {"first_line": 4},
    "vial_census.txt": {"time": "days"},
    "workbook_row_dimension.xlsx": {},
}


@pytest.mark.parametrize("name", EXPECTED.index)
def test_each_layout_is_asked_about_until_it_is_right(name):
    saved = SavedData(content=(TESTS / "layouts" / name).read_bytes())
    for keyword, answer in ANSWERS[name].items():
        question = examine_sample(saved.content, **saved.options).error
        assert getattr(question, "argument", question) == keyword
        assert set(answer if isinstance(answer, tuple) else [answer]) <= set(question.choices)
        saved = corrected(saved, {keyword: answer})
    reopened = SavedData.from_json(json.loads(json.dumps(saved.to_json())))
    assert figures(reopened.read()[0]) == pytest.approx(tuple(EXPECTED.loc[name])[:3])


def word(rng):
    return "q" + "".join(rng.choices("bcdfgjkvxz", k=5))


def day(number):
    return datetime.date(2020, 1, 1) + datetime.timedelta(number)


def copies(rng, units, name):
    rows = [[f"u{n}", t, e] for n, (t, e) in enumerate(units) for _ in range(1 + n % 3)]
    return rows, {"id": name[0], "time": name[1], "event": name[2], "repeats": "copies"}


def copies_in_two_columns(rng, units, name):
    rows = [[n // 4, n % 4, *([t, ""] if e else ["", t])] for n, (t, e) in enumerate(units)] * 2
    return rows, {"id": name[:2], "time": name[2], "running_time": name[3], "repeats": "copies"}


def start_and_stop(rng, units, name):
    rows = [[f"u{n}", 0, t - 3, 0] for n, (t, _) in enumerate(units)]
    rows += [[f"u{n}", t - 3, t, e] for n, (t, e) in enumerate(units)]
    return rows, {"id": name[0], "entry": name[1], "time": name[2], "event": name[3]}


def spread(rng, units, name):
    rows = []
    for n, (t, e) in enumerate(units):
        rows += [[f"u{n}", day(n), "", ""], [f"u{n}", "", day(n + 2), ""]]
        rows.append([f"u{n}", "", *(["", day(n + t)] if e else [day(n + t), ""])])
    ends = {"start": name[1], "running_time": name[2], "end": name[3]}
    return rows, {"id": name[0], "repeats": "spread", **ends}


def several_ends(rng, units, name):
    rows = []
    for t, e in units:
        failures = [day(t), rng.choice(["", day(t + 9)])] if e else ["", ""]
        rows.append([day(0), *rng.sample(failures, 2), *rng.sample([day(t), day(1)], 2)])
    return rows, {"start": name[0], "end": name[1:3], "running_time": name[3:5]}


def endpoints(rng, units, name):
    rows = [[kind, t + extra, e] for t, e in units for kind, extra in (("aa", 0), ("bb", 7))]
    where = rng.choice([f"{name[0]}=aa", f"{name[0]}!=bb", {name[0]: "aa"}])
    return rows, {"time": name[1], "event": name[2], "where": where}


def stopped(rng, units, name):
    rows = [[rng.randint(5, 90), t] for t, _ in units]
    return rows, {"time": name[1], "running_from": 900}


WRITERS = [copies, copies_in_two_columns, start_and_stop, spread, several_ends, endpoints, stopped]


@pytest.mark.parametrize("write", WRITERS)
def test_a_mapping_reads_a_known_sample_under_names_that_mean_nothing(write):
    for seed in range(8):
        rng = random.Random(seed)
        times = rng.sample(range(10, 900), 9) + rng.sample(range(900, 1200), 4)
        units, name = [(t, int(t < 900)) for t in times], tuple(word(rng) for _ in range(5))
        rows, options = write(rng, units, name)
        rng.shuffle(rows)
        lines = [name[: len(rows[0])], *rows]
        if seed % 4 == 1:
            lines, options["transposed"] = zip(*lines, strict=True), True
        elif seed % 4 == 2:
            lines.insert(1, [word(rng) for _ in rows[0]])
            options |= {"header_line": 1, "first_line": 3}
        text = "\n".join(",".join(map(str, line)) for line in lines)
        sample = read(text, **options).first_failures()
        assert sorted(zip(sample.time, sample.event, strict=True)) == sorted(units), seed


def fixed(reading, **options):
    (fix,) = reading.fixes
    return options | dict(fix.changes)


def test_weak_evidence_gives_a_check_and_its_fix():
    path = TESTS / "journeys" / "failure_type_column.csv"
    assert len(lc.read_sample(path, **fixed(examine_sample(path))).modes) == 3
    path, time = TESTS / "layouts" / "entry_named_as_time_to.csv", {"time": "tt_os_mos"}
    sample = lc.read_sample(path, **fixed(examine_sample(path, **time), **time))
    assert sample.entry.sum() == pytest.approx(205.15)
    path = TESTS / "hard_cases" / "sampling_weights.csv"
    assert lc.read_sample(path, **fixed(examine_sample(path))).weighted


def test_a_column_that_is_large_only_for_survivors_is_asked_about():
    text = (TESTS / "journeys" / "named_count.csv").read_text().replace("Number of Devices", "Qz")
    with pytest.raises(lc.AmbiguousFileError, match="count='Qz'") as raised:
        read(text)
    assert "Temperature" in raised.value.choices
    assert figures(read(text, count="Qz"))[:2] == (130, 31)


def test_status_codes_may_be_different_causes():
    path = TESTS / "hard_cases" / "competing_risks_by_group.csv"
    for reading in (examine_sample(path).error, examine_sample(path, failed=1)):
        assert sorted(lc.read_sample(path, **fixed(reading)).modes) == ["1", "2"]


def test_start_and_stop_rows_are_one_unit_and_rows_without_a_watch_can_go():
    sample = lc.read_sample(TESTS / "hard_cases" / "recurrent_events.csv")
    assert (sample.n, len(sample.time)) == (60, 226)
    text = "entry,time,status\n5,5,1\n0,8,1\n2,9,0"
    with pytest.raises(lc.AmbiguousFileError, match="unwatched='drop'"):
        read(text)
    assert read(text, unwatched="drop").time.tolist() == [8, 9]


def test_a_row_for_each_endpoint_is_asked_about_but_two_eyes_are_not():
    def table(second):
        rows = (f"{n},1,{50 + n},1\n{n},2,{second(n)},{n % 2}" for n in range(20))
        return "id,kind,time,status\n" + "\n".join(rows)

    with pytest.raises(lc.AmbiguousFileError, match="where='kind=1' or where='kind=2'"):
        read(table(lambda n: 50 + n + 9 * (n % 3)))
    reading = examine_sample(eyes := table(lambda n: 90 - 3 * n).encode())
    assert (reading.sample.n, lc.read_sample(eyes, **fixed(reading)).n) == (40, 20)


def test_failures_counted_at_inspections_need_their_total():
    text = "days,fail\n186,5\n606,16\n902,12\n1077,18"
    with pytest.raises(lc.AmbiguousFileError, match="How many units"):
        read(text)
    sample = read(text, **fixed(examine_sample(text.encode(), total=60), total=60))
    assert spelt(sample) == "(0,186]x5 (186,606]x16 (606,902]x12 (902,1077]x18 1077+x9"


def test_many_labels_and_a_stray_double_id_raise_no_question():
    organs = ["Stomach", "Bronchus", "Colon", "Ovary", "Breast"]
    rows = [f"{min(n, 57)},{7 * n + 3},{organs[n % 5]}" for n in range(60)]
    assert read("id,Survival,Organ\n" + "\n".join(rows)).n == 60


def test_visits_and_units_numbered_within_cages_are_asked_about_under_any_name():
    units = [(f"q{chr(97 + n)}", 40 + 13 * n % 50, n % 2) for n in range(24)]
    visits = [f"{name},{t - 10 * k},{e * (not k)}" for name, t, e in units for k in (2, 1, 0)]
    with pytest.raises(lc.AmbiguousFileError, match="repeats='first'"):
        read("\n".join(["zork,days,dead", *visits]))
    cages = [f"c{n // 6},{n % 6},{t},{e}" for n, (_, t, e) in enumerate(units)] * 2
    with pytest.raises(lc.AmbiguousFileError, match=r"id=\('cage', 'fly'\)"):
        read("\n".join(["cage,fly,days,dead", *cages]))


def test_a_data_frame_with_text_is_read_either_way_up():
    path = TESTS / "layouts" / "transposed.csv"
    assert figures(lc.read_sample(pd.read_csv(path), transposed=True)) == (18, 11, 12132)
    frame = pd.DataFrame({"hours": [5, 8, 9], "state": ["failed", None, "running"]})
    assert spelt(lc.read_sample(frame)) == "5 9+"


def test_ordinary_tables_raise_no_question():
    for seed in range(40):
        rng = random.Random(seed)
        size, scale, share = rng.choice([8, 30, 150]), rng.choice([4, 30, 900]), rng.random()
        columns = {
            "time": lambda r, scale=scale: 1 + int(r.weibullvariate(scale, 1.5)),
            "status": lambda r, share=share: int(r.random() < 0.3 + share / 2),
            "age": lambda r: r.randint(30, 80),
            "site": lambda r: r.choice("ABCDEFG"),
            "nodes": lambda r: 1 + int(r.expovariate(0.7)),
            "dose": lambda r: round(r.uniform(0, 20), 1),
        }
        frame = pd.DataFrame({name: [f(rng) for _ in range(size)] for name, f in columns.items()})
        reading = examine_sample(frame)
        assert reading.sample_or_raise().n == size, seed


def test_chosen_columns_of_survivors_are_stacked_with_their_last_deaths():
    text = "day,tank,a,b\n0,7,10,10\n1,9,5,7\n2,8,0,3"
    sample = read(text, time="day", count=("a", "b"), counts="survivors")
    assert (figures(sample)[:2], list(sample.groups())) == ((20, 17), ["a", "b"])


def test_a_sample_in_memory_keeps_its_units_and_weights_when_saved():
    sample = lc.Sample([5, 9, 7], [0, 1, 1], [2, 2, 3], [0, 5, 0], id=list("aab"), weighted=True)
    assert SavedData.of_sample(sample, "Mine").read()[0].fingerprint() == sample.fingerprint()


def test_rows_that_differ_are_no_copies():
    with pytest.raises(lc.DataError, match=r"“a” in line 3 .* no copy"):
        read("id,time\na,5\na,6\nb,7", id="id", repeats="copies")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("85, 102 and 140", "85 102 140"),
        ("85, 102 140", "85 102 140"),
        ("12, 40, 85, 102 and 140", "12 40 85 102 140"),
        ("12, 40, 85, 102 140", "12 40 85 102 140"),
        ("850, 920, 1 200", "850 920 1200"),
        ("95 000; 102 140; 310 500", "95000 102140 310500"),
    ],
)
def test_a_space_in_a_list_parts_thousands_only_where_that_suits_the_rest(text, expected):
    assert spelt(read(text)) == expected


def test_a_number_with_a_unit_is_a_number_and_a_stage_is_not():
    table = examine_sample(TESTS / "journeys" / "temperatures_with_units.csv").covariates
    assert table["Temperature"].iloc[0] == 85
    table = examine_sample(b"time,status,stage\n5,1,2b\n8,0,3b").covariates
    assert table["stage"].tolist() == ["2b", "3b"]


def test_a_sas_file_that_is_cut_short_is_refused():
    with pytest.raises(lc.DataError, match="cut short"):
        lc.read_sample(TESTS / "awkward_files" / "cut_short.xpt")
