"""A class at once, and one visitor's slider while others work, beside the release."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count
from pathlib import Path
from statistics import median
from threading import Barrier, BrokenBarrierError, Event

import psutil

import lifetimes_core as lc
from benchmarks._release import ROOT, against, released_tree
from benchmarks._visitor import Sent, Visitor, visiting
from tests.live_app import Server, running_server

CLASS_SIZE, CLASSES, CROWD, OTHERS, RELEASES = 20, 2, 60, 4, 15
TRUTH = lc.MODELS["weibull"](shape=1.5, scale=100)


def _paste(visitor: Visitor, fit: Sent, n: int, seed: int) -> Sent:
    box = visitor.choose(fit.first("button_group", "Paste"), "Paste numbers").first("text_area")
    sent = visitor.enter(box, " ".join(map(str, TRUTH.rvs(n, rng=seed))))
    assert set(re.findall(r"(\d+) units", sent.text())) == {str(n)}, "Another visitor's data."
    return sent


def _rank(visitor: Visitor, own: Sent) -> Sent:
    sent = visitor.enter(own.first("tabs"), "Which model is best?")
    assert sent.first("dataframe")
    return sent


def _attend(server: Server, lesson: int, step: Barrier, seat: int) -> dict[str, float]:
    """The class takes each step together. A sample's size is its seat's alone."""
    try:
        with visiting(server) as visitor:
            step.wait()
            explore = visitor.open("explore")
            step.wait()
            fit = visitor.open("fit")
            step.wait()
            own = _paste(visitor, fit, 40 + seat, seed=CROWD * lesson + seat)
            step.wait()
            ranked = own.seconds + _rank(visitor, own).seconds
    except Exception:
        step.abort()
        raise
    return {
        "Explore": explore.seconds,
        "Fit": fit.seconds,
        "own answer": own.first("html", "B10 life").seconds,
        "own whole page": own.seconds,
        "own page and ranking": ranked,
    }


def _processes(server: Server) -> list[psutil.Process]:
    first = psutil.Process(server.pid)
    return [first, *first.children(recursive=True)]


def _class(server: Server, lesson: int, size: int) -> dict[str, list[float]]:
    before, peak = [sum(p.cpu_times()[:2]) for p in _processes(server)], 0
    with ThreadPoolExecutor(size) as seats:
        attend = partial(_attend, server, lesson, Barrier(size))
        visits = [seats.submit(attend, seat) for seat in range(size)]
        while not all(visit.done() for visit in visits):
            peak = max(peak, sum(p.memory_info().rss for p in _processes(server)))
            time.sleep(0.25)
    visits.sort(key=lambda visit: isinstance(visit.exception(), BrokenBarrierError))
    waits = {job: [visit.result()[job] for visit in visits] for job in visits[0].result()}
    spent = [sum(p.cpu_times()[:2]) - b for p, b in zip(_processes(server), before, strict=True)]
    shown = ", ".join(f"{job} {median(each):.2f} ({max(each):.2f})" for job, each in waits.items())
    print(
        f"  {size:2} at once: {shown}; processor seconds a visitor {spent[0] / size:.2f} in the "
        f"server and {sum(spent[1:]) / size:.2f} in workers; peak {peak / 2**20:.0f} MB",
        flush=True,
    )
    return waits


def _rank_and_bootstrap(server: Server, enough: Event, seat: int) -> int:
    for rounds in count(1):
        with visiting(server) as visitor:
            own = _paste(visitor, visitor.open("fit"), 150, seed=1000 * rounds + seat)
            tests = visitor.enter(_rank(visitor, own).first("tabs"), "Does it fit?")
            visitor.choose(tests.first("button_group", "Bootstrap samples"), "999")
        if enough.is_set():
            break
    return rounds


def _slide(server: Server, first_shape: float) -> list[float]:
    """From each release of the slider, at a value that nobody has had, to its numbers."""
    waits = []
    with visiting(server) as visitor:
        sent = visitor.open("explore", "model=weibull")
        for number in range(1, RELEASES + 1):
            time.sleep(0.4)
            values = {"shape": first_shape + number / 50, "scale": 1.0}
            request = {"number": number, "model": "weibull", "action": "slide", "values": values}
            explorer = sent.first("bidi_component", "answered")
            sent = visitor.trigger(explorer, "requests", {"all": [request]})
            waits.append(sent.first("bidi_component", rf"answered\W+{number}\b").seconds)
    return waits


def _slider(server: Server) -> None:
    idle, enough = _slide(server, 1.501), Event()
    with ThreadPoolExecutor(OTHERS) as seats:
        others = seats.map(partial(_rank_and_bootstrap, server, enough), range(OTHERS))
        try:
            time.sleep(1)
            busy = _slide(server, 1.502)
        finally:
            enough.set()
        rounds = sum(others)
    print(
        f"  slider: idle {median(idle):.3f} ({max(idle):.3f}), while {OTHERS} others ranked and "
        f"bootstrapped {rounds} samples {median(busy):.3f} ({max(busy):.3f})",
        flush=True,
    )
    ratio = median(busy) / median(idle)
    print(f"  that is {ratio:.2f} times its idle wait; {'meets' if ratio <= 2 else 'MISSES'} 2")


def _measure(folder: Path) -> dict[str, list[float]]:
    with running_server(folder=folder) as server:
        # The lecturer has been there first, and the workers have had time to start.
        with visiting(server) as lecturer:
            lecturer.open("explore")
            _rank(lecturer, _paste(lecturer, lecturer.open("fit"), 30, seed=0))
        time.sleep(3)
        _class(server, 1, 1)
        classes = [_class(server, 2 + lesson, CLASS_SIZE) for lesson in range(CLASSES)]
        if folder == ROOT:
            _slider(server)
            _class(server, 2 + CLASSES, CROWD)
    return {job: [wait for each in classes for wait in each[job]] for job in classes[0]}


def run() -> None:
    print("Seconds until the server has sent it, as median (longest). This tree:")
    with released_tree() as folder:
        ours = _measure(ROOT)
        print("The release:")
        released = _measure(folder)
    for job in ours:
        print(against(f"{CLASS_SIZE} at once, {job}", median(ours[job]), median(released[job]), 1))


if __name__ == "__main__":
    run()
