"""A known sample, written in random dialects, must be read back or asked about."""

import random

import numpy as np
import pytest

import lifetimes_core as lc
from lifetimes_core.reading import examine_gaps, examine_sample

TIME_NAMES = ["time", "TIME", "Hours", "Lebensdauer", "durée", "tempo", "time_to_failure", "Días"]
# The column's name, then the values for failed and for still running.
STATUSES = [
    ("status", "1", "0"),
    ("Event", "TRUE", "FALSE"),
    ("status", "2", "1"),
    ("Censored", "0", "1"),
    ("CNSR", "0", "1"),
    ("censored", "no", "yes"),
    ("State", "F", "S"),
    ("Censor", "F", "C"),
    ("Outcome", "Dead", "alive"),
    ("Ausfall", "ja", "nein"),
    ("remark", "failed", "suspended"),
]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]


def write_number(value, decimal, thousands, scientific):
    if scientific:
        return f"{value:.8E}".replace(".", decimal)
    text = f"{value:,.2f}".rstrip("0").rstrip(".")
    return text.translate({ord(","): thousands, ord("."): decimal})


def random_table(rng):
    size = rng.randint(8, 40)
    times = [round(rng.lognormvariate(rng.choice([2, 7]), 1) + 0.01, 2) for _ in range(size)]
    events = rng.sample([0, 1] + [int(rng.random() < 0.7) for _ in range(size - 2)], size)
    counts = [rng.randint(1, 9) for _ in range(size)] if rng.random() < 0.3 else None
    separator, decimal = rng.choice([",", ";", "\t", " ", "   ", "|"]), rng.choice(".,")
    spaced = not separator.strip(" ")
    thousands = rng.choice(["", "", "\xa0", "'", "," if decimal == "." else "."])
    scientific = rng.random() < 0.15

    name, failed, running = rng.choice(STATUSES)
    time_name = rng.choice(TIME_NAMES)
    columns = {
        time_name: [write_number(t, decimal, thousands, scientific) for t in times],
        name: [failed if event else running for event in events],
    }
    extras = {
        "ID": [str(100 + row) for row in range(size)],
        "Serial": [f"A{rng.randint(1000, 9999)}" for _ in times],
        "sex": [rng.choice("12") for _ in times],
        "voltage": [rng.choice(["110", "230", "NA"]) for _ in times],
    }
    columns |= {key: cells for key, cells in extras.items() if rng.random() < 0.3}
    if counts:
        columns[rng.choice(["count", "Freq", "Anzahl"])] = [str(count) for count in counts]
    names = rng.sample(list(columns), len(columns))
    rows = [names, *([columns[key][row] for key in names] for row in range(size))]
    if rng.random() < 0.3:
        absent = rng.choice(["NA", "n/a", "#N/A", ".", "-"] + ([] if spaced else [""]))
        extra = [absent if key == time_name else columns[key][0] for key in names]
        rows.insert(rng.randint(1, size), extra)
    if rng.random() < 0.2 and not spaced:
        rows.append(
            ["Total", *(["9999"] if rng.random() < 0.5 else [""]), *[""] * (len(names) - 2)]
        )

    quote_all, pad = rng.random() < 0.2, "" if spaced else rng.choice(["", "", " ", "\xa0"])
    margin = "" if spaced else rng.choice(["", "", separator])

    def written(cell):
        return f'"{cell}"' if quote_all or separator in cell else f"{pad}{cell}{pad}"

    lines = [margin + separator.join(map(written, row)) + margin for row in rows]
    for insert in ("", "# checked, 2 units moved"):
        if rng.random() < 0.3:
            lines.insert(rng.randint(1, size), insert)
    if rng.random() < 0.4:
        lines[:0] = ["Endurance test of pump 7, March 2024", *[""] * rng.randint(0, 1)]
    text = rng.choice(["\n", "\r\n", "\r"]).join(lines + [""] * rng.randint(0, 2))
    return text.encode(rng.choice(ENCODINGS)), decimal, lc.Sample(times, events, counts)


def random_list(rng):
    size, decimal = rng.randint(12, 60), rng.choice("..,")
    times = [round(rng.lognormvariate(2, 1) + 0.01, 2) for _ in range(size)]
    mark = rng.choice(["", "+", "*"])
    events = [int(not mark or rng.random() < 0.7) for _ in times]
    items = [
        write_number(t, decimal, "", False) + mark * (1 - e)
        for t, e in zip(times, events, strict=True)
    ]
    separator = rng.choice([" ", ", ", "; ", "\t", "  "] + [","] * (decimal == "."))
    lines = []
    while items:
        width = rng.randint(5, 11)
        lines.append(separator.join(items[:width]))
        items = items[width:]
    text = rng.choice(["\n", f"{separator.strip()}\n"]).join(lines) + rng.choice(["", "\n", "."])
    title = rng.choice(["", "Table 1: Remission times of the patients\n"])
    return (title + text).encode(), decimal, lc.Sample(times, events)


@pytest.mark.parametrize("write", [random_table, random_list])
def test_a_sample_is_read_back_from_any_dialect(write):
    asked = 0
    for seed in range(200):
        content, decimal, written = write(random.Random(seed))
        try:
            sample = lc.read_sample(content)
        except lc.AmbiguousFileError as question:
            asked += 1
            assert question.argument in ("decimal", "layout"), seed
            answers = {"layout": "list"} if write is random_list else {}
            sample = lc.read_sample(content, decimal=decimal, **answers)
        for column in ("lower", "upper", "count"):
            np.testing.assert_array_equal(
                getattr(sample, column), getattr(written, column), str(seed)
            )
    assert asked <= 4


def damaged(rng):
    content = bytearray(rng.choice([random_table, random_list])(rng)[0])
    for _ in range(rng.randint(1, 6)):
        at = rng.randrange(len(content) + 1)
        junk = rng.choice([b"", b'"', b"\n", b",", b"-", b"#", b"2024-01-05", b"1:30:00", b"\xff"])
        content[at : at + rng.choice([0, 1, 5, 400])] = junk
    return bytes(content)


@pytest.mark.parametrize("examine", [examine_sample, examine_gaps])
def test_a_damaged_file_gives_a_sample_or_a_message(examine):
    for seed in range(150):
        reading = examine(damaged(random.Random(seed)))
        assert (reading.sample is None) == isinstance(reading.error, lc.DataError), seed
