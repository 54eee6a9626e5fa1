"""A class's homework: for each student a sheet and a data file, and one key for the lecturer."""

import hashlib
import io
import math
import re
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field

from lifetimes_core.arrays import Progress
from lifetimes_core.course.exercises import TOLERANCE, TOPICS, Draws, answer_text, draw_exercise
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.distributions.distribution import Distribution
from lifetimes_core.document.blocks import Aside, Section, Table
from lifetimes_core.document.html import as_html
from lifetimes_core.errors import DataError
from lifetimes_core.fitting.fit import fit
from lifetimes_core.formatting import format_level, format_number, format_percent
from lifetimes_core.inference.steps import kaplan_meier
from lifetimes_core.samples.sample import Sample
from lifetimes_core.schema import Flag, Options, one_of

MOST_STUDENTS, _LONGEST_NAME = 2_000, 100


@dataclass(frozen=True)
class HomeworkOptions(Options):
    seed: Annotated[
        int,
        Field(ge=0, lt=10**15),
        Flag(
            "The same seed gives the same files. Keep it from the class. Default: a new one.", "N"
        ),
    ] = 0
    topics: Annotated[
        tuple[Annotated[str, one_of(TOPICS)], ...],
        Flag(f"Repeat it for several. Default: all of {', '.join(TOPICS)}.", "NAME", "--topic"),
    ] = ()
    students: Annotated[
        int, Field(ge=1, le=MOST_STUDENTS), Flag("How many, without names. Default: 30.", "N")
    ] = 30
    # One to a line. They take the place of a number of students.
    names: Annotated[str, Field(max_length=MOST_STUDENTS * _LONGEST_NAME)] = ""

    @property
    def roll(self) -> list[str]:
        lines = unicodedata.normalize("NFC", self.names).splitlines()
        names = [name for line in lines if (name := " ".join(line.split()))]
        if len(names) > MOST_STUDENTS:
            raise DataError(f"The list has {len(names):,} names; {MOST_STUDENTS:,} is the most.")
        for name, times in Counter(name.casefold() for name in names).items():
            if len(name) > _LONGEST_NAME:
                raise DataError(f"“{name[:40]}…” is too long for a name. Put one on each line.")
            if times > 1:
                raise DataError(f"“{name}” is listed more than once. Add an initial or a number.")
        return names or [f"Student {number + 1}" for number in range(self.students)]


def homework_files(options: HomeworkOptions, progress: Progress | None = None) -> dict[str, bytes]:
    """By path. A student's numbers follow from the seed and their name, and from nothing else."""
    topics = [topic for topic in TOPICS if topic in (options.topics or TOPICS)]
    files, key, roll = {}, [], options.roll
    for done, name in enumerate(roll):
        if progress:
            progress(done, len(roll))
        who, stem = (options.seed, name.casefold()), _file_stem(name)
        truth, sample = _draw_sample(Draws(*who))
        exercises = [draw_exercise(topic, Draws(*who, topic)) for topic in topics]
        by_hand = [(e.question, answer_text(e), " ".join(e.working)) for e in exercises]
        on_data = list(_data_questions(truth, sample, topics))
        asked = [f"{n}. {row[0]}" for n, row in enumerate(by_hand + on_data, 1)]
        about = (
            f"{stem}.csv has the hours that each of {sample.n} units ran, and whether it then "
            "failed or was still running."
        )
        sheet = [
            Section("By hand", [Aside("Give three significant digits."), *asked[: len(topics)]]),
            Section("Your data", [about, *asked[len(topics) :]]),
        ]
        files[f"students/{stem}.html"] = as_html("Homework", name, sheet, dated=False).encode()
        files[f"students/{stem}.csv"] = _csv(sample)
        answers = pd.DataFrame(
            [row[1:] for row in by_hand + on_data], columns=["Answer", "Working"]
        )
        answers.insert(0, "Question", answers.index + 1)
        key.append(Section(name, [f"{stem}.csv comes from {_described(truth)}", Table(answers)]))
    about = f"Seed {options.seed}. An answer within {format_level(TOLERANCE)} of these is right."
    return files | {"answer_key.html": as_html("Answer key", about, key, dated=False).encode()}


def _file_stem(name: str) -> str:
    """Safe on every system. The digest parts names that differ only in what is left out."""
    plain = unicodedata.normalize("NFKD", name.casefold()).encode("ascii", "ignore").decode()
    digest = hashlib.sha256(name.casefold().encode(errors="replace")).hexdigest()[:6]
    return "-".join([*re.findall(r"[a-z0-9]+", plain[:40]), digest])


def _draw_sample(draw: Draws) -> tuple[Distribution, Sample]:
    """The truth, and units that entered service at different times before the watch ended."""
    scale, steep = 10 * draw.whole(40, 400), draw.whole(18, 35) / 10
    truth = (
        MODELS["weibull"](shape=steep, scale=scale),
        MODELS["weibull"](shape=draw.whole(55, 75) / 100, scale=scale),
        MODELS["weibull"](shape=1, scale=scale),
        MODELS["gamma"](shape=steep, scale=scale / 2),
        MODELS["lognormal"](mu=round(math.log(scale), 1), sigma=draw.whole(7, 12) / 10),
    )[draw.whole(0, 4)]
    shares = np.array([(draw.uniform(), draw.uniform()) for _ in range(draw.whole(40, 60))])
    lives, watches = truth.ppf(shares[:, 0]), truth.ppf(0.45 + 0.53 * shares[:, 1])
    return truth, Sample(np.ceil(10 * np.minimum(lives, watches)) / 10, lives <= watches)


def _data_questions(
    truth: Distribution, sample: Sample, topics: list[str]
) -> Iterator[tuple[str, str, str]]:
    """Each with its answer from the sample, and the true value."""
    weibull, true_b10 = fit(sample, "weibull"), format_number(truth.ppf(0.1))
    shape, scale, b10 = map(
        format_number, (*weibull.params.values(), weibull.distribution.ppf(0.1))
    )
    yield (
        "Fit a Weibull by maximum likelihood. Give its shape, its scale and the age by which 10% "
        "fail. What do the data say about how the hazard changes with age?",
        f"Shape {shape}, scale {scale} hours, B10 {b10} hours",
        f"The true B10 is {true_b10} hours. So small a sample need not show the true shape.",
    )
    if "censoring" in topics:
        yield (
            "Estimate the mean life as if the hazard were constant.",
            f"{format_number(1 / fit(sample, 'exponential').params['lam'])} hours",
            f"{format_number(sample.time.sum(), 6)} hours / {sample.n_events} failures. The true "
            f"mean is {format_number(truth.mean())} hours.",
        )
    if "kaplan_meier" in topics:
        time = float(f"{np.quantile(sample.time, 0.4):.1g}")
        yield (
            f"Give the Kaplan-Meier estimate of the chance of lasting beyond {time:g} hours.",
            format_percent(kaplan_meier(sample).survival(time).estimate, 4),
            f"The true chance is {format_percent(truth.sf(time))}.",
        )
    if "likelihood" in topics or "best-fit" in topics:
        yield (
            "Fit a lognormal too. Give both log-likelihoods, and say which model the AIC prefers.",
            f"Weibull {weibull.loglik:.2f}, lognormal {fit(sample, 'lognormal').loglik:.2f}",
            "Both have two parameters, so the AIC prefers the higher. Mark these to within 0.1.",
        )


def _described(truth: Distribution) -> str:
    values = ", ".join(f"{name} {value:g}" for name, value in truth.params.items())
    return f"a {truth.model.label} ({values}). Its hazard: {truth.hazard_shape().name}."


def _csv(sample: Sample) -> bytes:
    pairs = zip(sample.time, sample.event, strict=True)
    rows = (f"{time:.1f},{'failed' if failed else 'running'}\n" for time, failed in pairs)
    return f"hours,status\n{''.join(rows)}".encode()


def zipped(files: Mapping[str, bytes]) -> bytes:
    """With no dates, so that the same files give the same bytes."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
