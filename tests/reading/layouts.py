"""Writers of a known sample in each layout, with words drawn at random.

Each takes a random generator, and gives the file and the sample's units, failures and sum of
times. Many of the words are ones that the reader does not know.
"""

import datetime
import io
from itertools import zip_longest

import openpyxl

TIMES = ["Hours", "time", "Cycles", "km", "Days on study", "Laufzeit", "Service life (h)", "Weeks"]
CLOCKS = ["Hours", "Month", "Week", "Age", "Day", "Months in service", "t", "Zeit", "Period"]
IDS = ["Serial", "ID", "Specimen", "Patient", "Unit", "Asset no."]
# A column's name, then its values for failed and for still running.
STATUSES = [("Status", "1", "0"), ("State", "F", "S"), ("Event", "Failed", "Censored")]
HIDDEN = [
    ("Remarks", "", "run-out"),
    ("Comment", "", "did not fail"),
    ("Notes", "cracked at weld", "test stopped"),
    ("Why removed", "Breakdown", "Overhaul"),
    ("Disposition", "scrap", "returned to stock"),
    ("Tulos", "rikki", "ehjä"),
    ("Obs.", "", "no rompió"),
    ("Fate", "eaten", "released"),
    ("Flag", "", "RO"),
    ("Fracture location", "root", ""),
    ("End point", "Burnt out", "Still lit"),
]
PAIRS = [
    ("Failures", "Suspensions"),
    ("failed", "censored"),
    ("Deaths", "Survivors"),
    ("Broken", "Run-outs"),
    ("Failure times", "Censoring times"),
    ("Ausfälle", "Durchläufer"),
    ("Kaputt", "Heil"),
]
GROUPS = [("Drug", "Placebo"), ("Plant 1", "Plant 2"), ("Steel", "Brass"), ("A", "B")]
FAILURES = ["Failures", "Deaths", "Returns", "No. failed", "Claims", "Cracked", "Burnouts", "Dead"]


def text(rng, rows):
    mark = rng.choice([",", ",", ";", "\t"])
    return "\n".join(mark.join(map(str, row)) for row in rows).encode()


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def table(rng, rows):
    return workbook({"Data": rows}) if rng.random() < 0.15 else text(rng, rows)


def units(rng, least=6):
    """Times, and whether each failed: at least two of each."""
    size = rng.randint(least, 14)
    events = rng.sample([0, 0, 1, 1] + [int(rng.random() < 0.7) for _ in range(size - 4)], size)
    return [rng.randint(11, 4000) for _ in events], events


def figures(times, events, counts=None):
    counts = counts or [1] * len(times)
    rows = list(zip(times, events, counts, strict=True))
    return sum(counts), sum(c * e for _, e, c in rows), sum(c * t for t, _, c in rows)


def by_columns(rng, columns):
    names = rng.sample(list(columns), len(columns))
    return table(rng, [names, *zip(*(columns[name] for name in names), strict=True)])


def extras(rng, size):
    some = {
        rng.choice(IDS): [f"K{700 + 3 * row}" for row in range(size)],
        "Load (kN)": [rng.choice([20, 35, 50]) for _ in range(size)],
    }
    return {name: cells for name, cells in some.items() if rng.random() < 0.5}


def status_of(rng, events):
    name, failed, running = rng.choice(STATUSES)
    return name, [failed if event else running for event in events]


def hidden_status(rng):
    (times, events), (name, failed, running) = units(rng), rng.choice(HIDDEN)
    columns = {rng.choice(TIMES): times, name: [failed if e else running for e in events]}
    return by_columns(rng, columns | extras(rng, len(times))), figures(times, events)


def dated_status(rng):
    times, events = units(rng)
    name = rng.choice(["Failure date", "Date of death", "Returned on", "RMA opened", "Claim ref"])
    filled = "C-77{}" if name == "Claim ref" else "2023-03-{}"
    cells = [filled.format(10 + row) * event for row, event in enumerate(events)]
    columns = {rng.choice(TIMES): times, name: cells}
    return by_columns(rng, columns | extras(rng, len(times))), figures(times, events)


def rival_time(rng):
    times, events = units(rng)
    rival = rng.choice(
        ["Design life", "Warranty (months)", "Rated hours", "Repair time", "Life goal"]
    )
    columns = dict([status_of(rng, events), (rng.choice(["Age", "Usage", "Hours"]), times)])
    columns[rival] = [rng.choice([20, 25, 40]) for _ in times]
    return by_columns(rng, columns), figures(times, events)


def dates_and_a_duration(rng):
    times, _ = units(rng)
    first, last = rng.choice([("Installed", "Failed on"), ("In", "Out"), ("Fitted", "Replaced")])
    starts = [datetime.date(2005, 1, 1) + datetime.timedelta(rng.randint(0, 900)) for _ in times]
    other = rng.choice(
        ["Downtime (h)", "Hours to fix", "Outage days", "Reparaturdauer", "Lost time"]
    )
    rows = [
        (s, s + datetime.timedelta(t), rng.randint(3, 40))
        for s, t in zip(starts, times, strict=True)
    ]
    return table(rng, [(first, last, other), *rows]), figures(times, [1] * len(times))


def _split(rng):
    times, events = units(rng)
    parts = [[t for t, e in zip(times, events, strict=True) if e == kind] for kind in (1, 0)]
    return dict(zip(rng.choice(PAIRS), parts, strict=True)), figures(times, events)


def lists_by_status(rng):
    lists, expected = _split(rng)
    form = rng.choice(["{}: {}", "{} = [{}]", "{} <- c({})", "{}\n{}", "{}:\n{}\n"])
    joint = "\n" if "\n" in form and rng.random() < 0.6 else ", "
    lines = [form.format(name, joint.join(map(str, times))) for name, times in lists.items()]
    return "\n".join(lines).encode(), expected


def sheets_by_status(rng):
    (lists, expected), name = _split(rng), rng.choice(TIMES)
    return workbook({k: [[name], *([t] for t in times)] for k, times in lists.items()}), expected


def columns_by_status(rng):
    lists, expected = _split(rng)
    return table(rng, [list(lists), *zip_longest(*lists.values(), fillvalue="")]), expected


def _groups(rng):
    parts = {name: units(rng, 5) for name in rng.choice(GROUPS)}
    (a, b), (c, d) = parts.values()
    return parts, figures(a + c, b + d)


def lists_by_group(rng):
    parts, expected = _groups(rng)
    lines = [
        f"{name}: " + ", ".join(f"{t}{'+' * (1 - e)}" for t, e in zip(*part, strict=True))
        for name, part in parts.items()
    ]
    return "\n".join(lines).encode(), expected


def tables_by_group(rng):
    (parts, expected), names = _groups(rng), [rng.choice(TIMES), "Status"]
    tables = {name: [names, *zip(*part, strict=True)] for name, part in parts.items()}
    if rng.random() < 0.4:
        return workbook(tables), expected
    rows = [row for name, own in tables.items() for row in [[name], *own, []]]
    return table(rng, rows), expected


def side_by_side(rng):
    parts, expected = _groups(rng)
    form = rng.choice(["{1} {0}", "{0}_{1}", "{1} ({0})", "{1}"])
    kinds = rng.choice(["Time", "Hours"]), rng.choice(["Status", "Event"])
    names = [form.format(name, kind) for name in parts for kind in kinds]
    columns = [column for part in parts.values() for column in part]
    return table(rng, [names, *zip_longest(*columns, fillvalue="")]), expected


def prism(rng):
    parts, expected = _groups(rng)
    first, second = (zip(*part, strict=True) for part in parts.values())
    rows = [*((t, e, "") for t, e in first), *((t, "", e) for t, e in second)]
    names = [rng.choice(["Days elapsed", "X", "Months"]), *parts]
    return table(rng, [names, *(sorted(rows, key=str) if rng.random() < 0.5 else rows)]), expected


def _tally(rng):
    step, size = rng.choice([1, 6, 250]), rng.randint(4, 8)
    return [step * (row + 1) for row in range(size)], [rng.randint(2, 19) for _ in range(size)]


def _tallied(times, failed, running):
    return figures(times * 2, [1] * len(times) + [0] * len(times), failed + running)


def frequencies(rng):
    times, failed = _tally(rng)
    rows = [
        [rng.choice(CLOCKS), rng.choice([*FAILURES, "Bulbs", "Qty"])],
        *zip(times, failed, strict=True),
    ]
    return table(rng, rows), figures(times, [1] * len(times), failed)


def running_totals(rng):
    times, failed = _tally(rng)
    so_far = [sum(failed[: row + 1]) for row in range(len(times))]
    name = rng.choice(
        ["Cumulative failures", "Total dead", "Failed so far", "Cum. returns", "Gone"]
    )
    rows = [[rng.choice(CLOCKS), name], *zip(times, so_far, strict=True)]
    return table(rng, rows), figures(times, [1] * len(times), failed)


def survivors(rng):
    (times, failed), left = _tally(rng), rng.choice([0, 7])
    alive = [sum(failed[row:]) + left for row in range(len(times) + 1)]
    name = rng.choice(["Survival", "Alive", "Number surviving", "Still working", "Flies", "N"])
    rows = [[rng.choice(CLOCKS), name], *zip([0, *times], alive, strict=True)]
    return table(rng, rows), _tallied(times, failed, [0] * (len(times) - 1) + [left])


def at_risk(rng):
    times, failed = _tally(rng)
    gone = [rng.choice([0, 0, 3]) for _ in times[1:]] + [rng.randint(5, 30)]
    risk = [sum(failed[row:]) + sum(gone[row:]) for row in range(len(times))]
    name = rng.choice(["At risk", "Sample size", "n", "Units on test", "Entering", "Fleet"])
    rows = [
        [rng.choice(CLOCKS), name, rng.choice(FAILURES)],
        *zip(times, risk, failed, strict=True),
    ]
    return table(rng, rows), _tallied(times, failed, gone)


def inspections(rng):
    times, failed = _tally(rng)
    sound = [rng.randint(1, 40) for _ in times]
    seen = [a + b for a, b in zip(failed, sound, strict=True)]
    name = rng.choice(["Inspected", "Tested", "Number examined", "Total", "Opened"])
    rows = [
        [rng.choice(CLOCKS), name, rng.choice(FAILURES)],
        *zip(times, seen, failed, strict=True),
    ]
    return table(rng, rows), _tallied(times, failed, sound)


def life_table(rng):
    times, failed = _tally(rng)
    names = rng.sample(["Censored", "Lost", "Withdrawn", "Moved away", "Sold"], rng.randint(1, 2))
    others = [[rng.randint(0, 9) for _ in times[1:]] + [25] for _ in names]
    ends = rng.choice([("Start", "End"), ("From", "To"), ("Interval",), (rng.choice(CLOCKS),)])
    spans = list(zip([0, *times], times, strict=False))
    if len(ends) == 1:
        form = rng.choice(["{}-{}", "{} to {}", "{} – {}"]) if ends == ("Interval",) else "{1}"
        spans = [(form.format(*span),) for span in spans]
    rows = [(*span, *counts) for span, *counts in zip(spans, failed, *others, strict=True)]
    expected = _tallied(times, failed, [sum(row) for row in zip(*others, strict=True)])
    return table(rng, [(*ends, rng.choice(FAILURES), *names), *rows]), expected


def two_times(rng):
    times, events = units(rng)
    death, seen = rng.choice(
        [
            ("days_to_death", "days_to_last_follow_up"),
            ("Hours at failure", "Current hours"),
            ("Failure km", "Last odometer"),
            ("Time to relapse", "Time observed"),
        ]
    )
    early = rng.random() < 0.5 and seen != "Time observed"
    pairs = list(zip(times, events, strict=True))
    columns = {death: [t if e else "" for t, e in pairs]}
    columns[seen] = [(t - 5 if early else "") if e else t for t, e in pairs]
    columns |= dict([status_of(rng, events)] * (rng.random() < 0.5))
    return by_columns(rng, columns | extras(rng, len(times))), figures(times, events)


def log(rng):
    rows, gaps, events = [], [], []
    for system in range(rng.randint(2, 5)):
        age = 0
        for event in [1] * rng.randint(1, 3) + [0]:
            gaps.append(rng.randint(50, 900))
            events.append(event)
            rows.append((f"M-{system + 1}", age := age + gaps[-1], event))
    rows = sorted(rows, key=lambda row: row[1]) if rng.random() < 0.3 else rows
    name, *values = rng.choice([*STATUSES, ("Type", "Repair", "End of record")])
    names = [
        rng.choice(["Truck", "System", "Crane", "ID"]),
        rng.choice(["Odometer", "Hours"]),
        name,
    ]
    return table(rng, [names, *((s, t, values[1 - e]) for s, t, e in rows)]), figures(gaps, events)


def nevada(rng):
    size, start = rng.randint(3, 6), rng.randint(0, 11)
    form = rng.choice(["%Y-%m", "%b-%y", "%B %Y", "%Y-%m-%d", "%m/%d/%Y", "%d.%m.%Y", "%b"])
    months = [datetime.date(2023 + m // 12, m % 12 + 1, 1) for m in range(start, start + size + 1)]
    labels, by_age = [month.strftime(form) for month in months], rng.random() < 0.3
    blank, rows, times, events, counts = rng.choice(["", "", "-", 0]), [], [], [], []
    for cohort in range(size):
        shipped, back = rng.randint(150, 900), [rng.randint(0, 9) for _ in range(size - cohort)]
        cells = back + [""] * cohort if by_age else [blank] * cohort + back
        rows.append([labels[cohort], shipped, *cells])
        times += [*range(1, len(back) + 1), len(back)]
        events += [1] * len(back) + [0]
        counts += [*back, shipped - sum(back)]
    periods = [rng.choice(["{}", "MIS {}"])] * size if by_age else labels[1:]
    names = [rng.choice(["Ship month", "Built", ""]), rng.choice(["Qty", "Sales", "Volume"])]
    rows.insert(0, names + [period.format(age + 1) for age, period in enumerate(periods)])
    if rng.random() < 0.3:
        rows = [[row[1], row[0], *row[2:]] for row in rows]
    return table(rng, rows), figures(times, events, counts)


LAYOUTS = [
    *(hidden_status, dated_status, rival_time, dates_and_a_duration, two_times, log, nevada),
    *(lists_by_status, sheets_by_status, columns_by_status),
    *(lists_by_group, tables_by_group, side_by_side, prism),
    *(frequencies, running_totals, survivors, at_risk, inspections, life_table),
]
