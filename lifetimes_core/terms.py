"""Engineering and clinical wording: the words that sentences are written with.

Wording changes what is said, never what is computed.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from lifetimes_core.errors import unknown_name


@dataclass(frozen=True, repr=False)
class Terms:
    """Each field is named after its engineering wording: f"No {t.unit} has {t.failed}"."""

    name: str = "engineering"
    unit: str = "unit"
    units: str = "units"
    failure: str = "failure"
    a_failure: str = "a failure"
    failures: str = "failures"
    fail: str = "fail"
    fails: str = "fails"
    # The verb: "10% have failed".
    failed: str = "failed"
    # After a noun or a count: "the share failed", "165 failed".
    with_failure: str = "failed"
    # "The risk of failing".
    failing: str = "failing"
    running: str = "still running"
    running_units: str = "units still running"
    life: str = "life"
    lives: str = "lives"
    lifetime: str = "lifetime"
    lifetimes: str = "lifetimes"
    age: str = "age"
    mode: str = "failure mode"
    modes: str = "failure modes"

    def either(self, engineering: str, clinical: str) -> str:
        """For a turn of phrase that no single term covers."""
        return clinical if self.name == "clinical" else engineering

    def life_name(self, share: float) -> str:
        """'median', and 'B10 life' or '10th percentile'."""
        if share == 0.5:
            return "median"
        percent = f"{100 * share:.6g}"
        is_regular = "." in percent or percent[-2:-1] == "1"
        ending = "th" if is_regular else {"1": "st", "2": "nd", "3": "rd"}.get(percent[-1], "th")
        return self.either(f"B{percent} life", f"{percent}{ending} percentile")

    def __repr__(self) -> str:
        return f"<{self.name} terms>"


ENGINEERING = Terms()
CLINICAL = Terms(
    name="clinical",
    unit="patient",
    units="patients",
    failure="event",
    a_failure="an event",
    failures="events",
    fail="have the event",
    fails="has the event",
    failed="had the event",
    with_failure="with the event",
    failing="the event",
    running="censored",
    running_units="censored patients",
    life="survival time",
    lives="survival times",
    lifetime="survival time",
    lifetimes="survival times",
    age="time",
    mode="cause",
    modes="causes",
)
TERMS = {terms.name: terms for terms in (ENGINEERING, CLINICAL)}

# Each pattern is one piece of evidence, however often its words occur.
_OF_PEOPLE = (
    *("patients?", "sex|gender|male|female", "placebo", "ecog|karno(fsky)?", "relapsed?"),
    *(
        "remission",
        "tumou?rs?|cancer|metasta[a-z]+",
        "chemo[a-z]*|(radio)?therapy",
        "deceased",
        "vital.?status",
        "overall.?survival",
    ),
)
_OF_MACHINES_TOO = (
    *("deaths?|dead|died|alive", "diagnos[a-z]+", "recur[a-z]*", "treatment|trt|arm"),
    *("follow.?up", "surviv[a-z]+", "drug|dose"),
)


def get_terms(name: str) -> Terms:
    if name not in TERMS:
        raise unknown_name("wording", name, TERMS)
    return TERMS[name]


def guess_terms(texts: Iterable[str]) -> Terms:
    """Clinical on two signs in a table's headings and cells, one never used of a machine."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", "\n".join(texts)).lower()

    def signs(patterns: Iterable[str]) -> int:
        return sum(bool(re.search(f"(?<![a-z])({each})(?![a-z])", text)) for each in patterns)

    clear = signs(_OF_PEOPLE)
    return CLINICAL if clear and clear + signs(_OF_MACHINES_TOO) >= 2 else ENGINEERING
