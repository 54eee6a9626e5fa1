"""Reading a million rows, and refusing what is past the limits: seconds and peak memory."""

import io
import subprocess
import sys
import zipfile
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openpyxl

from benchmarks._release import ROOT, released_tree

ROWS = 1_000_000
# Each reading has a process of its own, so that the peak is its own.
_MEASURE = """
import resource, sys, time
import pandas, lifetimes_core as lc
from lifetimes_core import read_sample
start, cpu = time.perf_counter(), time.process_time()
try:
    outcome = {call}
except lc.DataError as error:
    outcome = error
seconds, cpu = time.perf_counter() - start, time.process_time() - cpu
try:  # Linux would count the parent's peak in getrusage.
    peak = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024
except OSError:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
print(seconds, cpu, peak, str(outcome)[:60])
"""
_OURS = "lc.read_sample(sys.argv[1]).describe()"
_PANDAS = "len(pandas.read_csv(sys.argv[1]))"


def _lines(header: str, row: Callable[[int, float, int], str], size: int = ROWS) -> bytes:
    rng = np.random.default_rng(1)
    times, events = 1000 * rng.weibull(1.5, size) + 0.01, rng.integers(0, 2, size)
    rows = map(row, range(1, size + 1), times.tolist(), events.tolist())
    return "\n".join([header, *rows]).encode()


def _plain(size: int) -> bytes:
    return _lines("time,status", lambda _, time, event: f"{time:.4f},{event}", size)


def _dates(number: int, time: float, event: int) -> str:
    start = np.datetime64("2015-01-01T00:00") + number
    return f"{start},{start + int(1440 * time)},{event}"


def _workbook(size: int) -> bytes:
    """One sheet, written as XML: a workbook library would take a minute over it."""
    saved, book = io.BytesIO(), openpyxl.Workbook()
    book.save(empty := io.BytesIO())
    rows = _lines(
        "<worksheet><sheetData>",
        lambda n, time, event: (
            f'<row r="{n}"><c r="A{n}"><v>{time:.2f}</v></c><c r="B{n}"><v>{event}</v></c></row>'
        ),
        size,
    )
    with zipfile.ZipFile(empty) as parts, zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as file:
        for name in parts.namelist():
            is_sheet = name.endswith("sheet1.xml")
            file.writestr(
                name, rows + b"</sheetData></worksheet>" if is_sheet else parts.read(name)
            )
    return saved.getvalue()


READABLE: dict[str, Callable[[], bytes]] = {
    "plain CSV, 100,000 rows": lambda: _plain(ROWS // 10),
    "plain CSV": lambda: _plain(ROWS),
    "R's write.csv, 9 columns": lambda: _lines(
        '"","time","status","arm","age","sex","site","dose","score"',
        lambda n, time, event: f'"{n}",{time:.2f},{event},"{"AB"[n % 2]}",{n % 70},"F",3,20,NA',
    ),
    "semicolons, decimal commas": lambda: _lines(
        "Nr;Laufzeit;Zustand",
        lambda n, time, event: f"{n};{time:.2f};{['intakt', 'defekt'][event]}".replace(".", ","),
    ),
    "aligned with spaces": lambda: _lines(
        "     Days  Event", lambda _, time, event: f"{time:9.2f}  {'CF'[event]:>5}"
    ),
    "a list with marks": lambda: _lines("", lambda _, t, event: f"{t:.2f}{'+' * event},").replace(
        b"+,\n", b"+, "
    ),
    "dates with times": lambda: _lines("start,end,status", _dates),
    "a workbook, 550,000 rows": lambda: _workbook(550_000),
}
REFUSED: dict[str, Callable[[], bytes]] = {
    "1,100,000 rows": lambda: _plain(ROWS + ROWS // 10),
    "25 million rows": lambda: b"1\n" * 25_000_000,
    "16 million numbers on a line": lambda: b"12 " * 16_000_000,
    "200 MB": lambda: b"1234567\n" * 25_000_000,
    "a 40 MB image": lambda: b"\x89PNG\r\n\x1a\n" + np.random.default_rng(1).bytes(40_000_000),
}


def _measure(label: str, path: Path, call: str = _OURS, tree: Path = ROOT) -> tuple[float, float]:
    command = [sys.executable, "-c", _MEASURE.format(call=call), str(path)]
    output = subprocess.run(command, capture_output=True, text=True, check=True, cwd=tree).stdout
    seconds, cpu, peak, outcome = output.strip().split(maxsplit=3)
    size = path.stat().st_size / 2**20
    times = f"{float(seconds):6.2f} s {float(cpu):6.2f} s"
    print(f"  {label:30}{size:6.1f} MB {times} {float(peak):5.0f} MB  {outcome}")
    return float(seconds), float(peak)


def run() -> None:
    print("Reading 1,000,000 rows: file size, time, CPU time, the whole process's peak memory")
    with TemporaryDirectory() as folder, released_tree() as release:
        path = Path(folder) / "data"
        for label, make in READABLE.items():
            path.write_bytes(make())
            # The quickest of three turns, since one alone varies by more than the two differ.
            turns = [
                (_measure(label, path), _measure("  the release", path, tree=release))
                for _ in range(3)
            ]
            (seconds, peak), (before, peak_before) = map(min, zip(*turns, strict=True))
            print(f"    {seconds / before:.2f} of its time, {peak / peak_before:.2f} of its memory")
            if label == "plain CSV":
                peer, _ = _measure("  pandas.read_csv, unchecked", path, _PANDAS)
                print(f"    read_sample takes {seconds / peer:.1f} times as long as pandas")
        print("Refusals")
        for label, make in REFUSED.items():
            path.write_bytes(make())
            _measure(label, path)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/workbook.xml", bytes(200 * 2**20))
        _measure("a workbook of 200 MB unpacked", path)


if __name__ == "__main__":
    run()
