"""What a word, or a set of values, says about failure, whatever column it stands in."""

import re
from collections.abc import Set

from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import RUNNING_MARKS, are_small_codes
from lifetimes_core.reading.vocabulary import Name, words_of


def means_failed(value: str) -> bool | None:
    """What a word or phrase says by itself, if anything."""
    said = set(words_of(value)) - words.GLUE if len(value) > 1 else set(words_of(value))
    if len(said) > 1:
        said = {word for word in said if len(word) > 1}
    if said & {"left", "interval"} and said <= {"left", "interval"} | words.CENSORING:
        return True
    if (
        ("run" in said and said & {"out", "outs"})
        or {"event", "free"} <= said
        or value in tuple(RUNNING_MARKS)
    ):
        return False
    failed, running = bool(said & words.FAILED_VALUES), bool(said & words.RUNNING_VALUES)
    return None if failed == running else failed != bool(said & words.NEGATION)


def is_yes_or_no(codes: Set[str]) -> bool:
    plain = {"".join(words_of(code)) for code in codes}
    # Alone or together, F and S are failed and suspended; beside T or N they are false and sí.
    return bool(plain - {"f", "s"}) and plain <= words.YES | words.NO and not {"f", "n"} <= plain


def speaks_for_itself(codes: Set[str]) -> bool:
    """Whether the values could only be a status, whatever their column is called."""
    senses = {code: means_failed(code) for code in codes}
    if all(len(code) == 1 for code in codes):
        return codes in ({"f", "s"}, {"f", "c"}, {"f", "r"}, {"f", "p"}, {"+"})
    if codes <= {"left", "right", "both"}:
        return False  # More likely the side of a body or a machine.
    known = [sense for sense in senses.values() if sense is not None]
    one_sided = len(set(known)) < 2 and not any(code.startswith("cens") for code in codes)
    return len(codes) <= 12 and 2 * len(known) > len(codes) and not one_sided


def named_sense(name: Name) -> bool | None:
    """True if 1 or yes means failed, False if it means censored, None if it could be either."""
    if name.words in (("cens",), ("c",)):
        return None  # Many of R's data sets use "cens" for 1 = failed; other authors do not.
    if name.has(words.CENSORING):
        if name.has(words.FAILURE - {"event", "events"}) or "or" in name.words:
            return None
        return None if re.search(r"/|\bvs\b", name.text.split("(")[0]) else name.has(words.NEGATION)
    if name.has({"survival", "ok", "pass", "passed", "success", "free", "runout"}):
        return True if name.has(words.STATUS | {"event"}) and "free" not in name.words else None
    return not (name.has(words.FAILURE) and name.words[0] in words.NEGATION)


def is_coded(codes: Set[str]) -> bool:
    return are_small_codes(codes) or is_yes_or_no(codes)


def label_sense(label: str) -> bool | None:
    """As `means_failed`, for the name of a column, a sheet or a list. A letter is just a label."""
    said = {word for word in words_of(label) if len(word) > 1}
    in_use = {"service", "operating", "running", "working", "active", "betrieb"}
    if said <= {"left", "right"} or (said & in_use and said & (words.TIME | words.UNIT)):
        return None  # A side, or the name of a time: "Months in service".
    if said & words.FAILURE_TALLY and not said & (words.RUNNING_VALUES | words.NEGATION):
        return True
    # "No. failed" is a number, and "No failure" a denial.
    return means_failed(re.sub(r"(?i)^no(?:\.|_| of | (?=failed|dead|censored|susp))", "", label))


def is_no_failure(value: str) -> bool:
    """Whether a reason for removal is one that need not be a failure, such as an overhaul."""
    said = set(words_of(value))
    negated = bool(said & {"unscheduled", "unplanned", "corrective"})
    return not negated and bool(said & words.NOT_FAILURE or {"no", "fault"} <= said)
