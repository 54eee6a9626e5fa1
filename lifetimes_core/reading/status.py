"""Which values of a status column mean that the unit failed."""

import re
from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError
from lifetimes_core.formatting import counted, listed
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import RUNNING_MARKS, as_code, is_missing
from lifetimes_core.reading.findings import Findings, name_lines, quoted
from lifetimes_core.reading.options import AmbiguousFileError
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.vocabulary import Name, words_of

BLANK = "(blank)"
_MOST_VALUES = 50
_LEGEND = re.compile(r"(?<![\w.])(\w+) ?[=:] *([^\W\d][^=:,;/()\n]*?)(?= \w+ ?[=:]|[,;/()\n]|$)")


@dataclass(frozen=True)
class Status:
    """For each row, whether it failed, and whether the status is missing."""

    failed: Array
    missing: Array
    # Failed at some point before the time given, or within an interval.
    before: Array
    between: Array


def means_failed(value: str) -> bool | None:
    """What a word or phrase says by itself, if anything."""
    said = set(words_of(value)) - words.GLUE if len(value) > 1 else set(words_of(value))
    if len(said) > 1:
        said = {word for word in said if len(word) > 1}
    if said & {"left", "interval"} and said <= {"left", "interval"} | words.CENSORING:
        return True
    if {"run", "out"} <= said or {"event", "free"} <= said or value in tuple(RUNNING_MARKS):
        return False
    failed, running = bool(said & words.FAILED_VALUES), bool(said & words.RUNNING_VALUES)
    return None if failed == running else failed != bool(said & words.NEGATION)


def is_yes_or_no(codes: set[str]) -> bool:
    plain = {"".join(words_of(code)) for code in codes}
    # Alone or together, F and S are failed and suspended; beside T or N they are false and sí.
    return bool(plain - {"f", "s"}) and plain <= words.YES | words.NO and not {"f", "n"} <= plain


def speaks_for_itself(codes: set[str]) -> bool:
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


def read_status(column: Column, times: Array, preamble: str, found: Findings) -> Status:
    coded = column.cells.dictionary_encode()
    if len(coded.dictionary) > 4 * _MOST_VALUES or len(column.codes) > _MOST_VALUES:
        raise DataError(
            f"Column {column} has more than {_MOST_VALUES} different values, so it cannot be the "
            "status. Choose another column, or none."
        )
    cells = coded.dictionary.to_pylist()
    blank = [is_missing(c) and not (c == "*" and not column.codes) for c in cells]
    spelt: dict[str, str] = {}
    for cell, is_blank in zip(cells, blank, strict=True):
        code = BLANK if is_blank else as_code(cell)
        spelt.setdefault(code, cell if code == cell.casefold() else code)
    codes = sorted(spelt)
    places = [codes.index(BLANK if b else as_code(c)) for c, b in zip(cells, blank, strict=True)]
    row_codes = np.array(places)[coded.indices]
    rows = {code: row_codes == place for place, code in enumerate(codes)}
    if BLANK in rows and not (rows[BLANK] & ~np.isnan(times)).any():
        codes.remove(BLANK)

    # Where only failures, or only survivors, are marked, a blank is an answer and not a gap.
    marked = [code for code in codes if code != BLANK]
    blank_counts = len(marked) <= 1 or (
        column.name.has(words.MODE) and not any(_is_running(code) for code in marked)
    )
    given = found.options.failed
    chosen = None if given is None else {as_code(value) for value in given}
    if not blank_counts and BLANK not in (chosen or ()):
        codes = marked
    found.status_values = tuple(spelt[code] for code in codes)
    guess = _Guess(column, {code: rows[code] for code in codes}, spelt, times, preamble, found)
    if chosen is None:
        chosen = guess.failed()
    elif absent := chosen - set(codes):
        raise guess.question(f"No row has the status {listed(map(quoted, sorted(absent)))}.")

    names = tuple(spelt[code] for code in codes if code in chosen)
    found.settled["failed"] = names
    label = column.title if column.name.words else "status"
    found.sense = f"{label} {listed(names, 4)} = failed" if names else f"no {label} value = failed"

    def any_of(wanted: set[str]) -> Array:
        return np.isin(row_codes, [place for place, code in enumerate(rows) if code in wanted])

    technical = any(re.match("right|interval|exact|left.?cens|[ri]$", code) for code in codes)
    before = {code for code in chosen if technical and re.match("left|l$", code)}
    between = {code for code in chosen if re.match("interval", code)}
    return Status(any_of(chosen), ~any_of(set(codes)), any_of(before), any_of(between))


def _is_running(code: str) -> bool:
    return code == "0" or (len(code) > 1 and means_failed(code) is False)


@dataclass(frozen=True)
class _Guess:
    column: Column
    rows: dict[str, Array]
    spelt: dict[str, str]
    times: Array
    preamble: str
    found: Findings

    def question(self, cause: str) -> AmbiguousFileError:
        return AmbiguousFileError(
            f"{cause} Which values of {self.column} mean that the unit failed?",
            "failed",
            {
                self.spelt[c]: f"{self.spelt[c]} ({counted(int(r.sum()), 'row')})"
                for c, r in self.rows.items()
            },
        )

    def _unknown(self, codes: set[str]) -> AmbiguousFileError:
        rarest = min(sorted(codes, reverse=True), key=lambda code: self.rows[code].sum())
        lines = self.column.grid.lines[self.rows[rarest]]
        where = name_lines(lines) if len(lines) <= 3 else f"line {lines[0]} and others"
        return self.question(f"The status {quoted(self.spelt[rarest])} in {where} is not known.")

    def failed(self) -> set[str]:
        codes = set(self.rows)
        if (stated := self._from_legend(codes)) is not None:
            return stated
        if BLANK in codes:
            return self._with_blanks(codes - {BLANK})
        if is_yes_or_no(codes):
            return self._by_name({c for c in codes if "".join(words_of(c)) in words.YES})
        if all(re.fullmatch(r"-?\d+", code) for code in codes):
            return self._from_numbers(codes)
        return self._from_words(codes)

    def _from_legend(self, codes: set[str]) -> set[str] | None:
        """A key such as "1 = failed, 2 = censored", in the name or above the table."""
        for text in (self.column.name.text, self.preamble):
            key: dict[str, set[bool]] = {}
            for value, meaning in _LEGEND.findall(text[:20_000]):
                sense = means_failed(meaning)
                if sense is not None and len(meaning) > 1:
                    key.setdefault(as_code(value), set()).add(sense)
            senses = {code: min(key[code]) for code in codes if len(key.get(code, ())) == 1}
            if len(senses) == 1 and len(codes) == 2 and len(key) == 1:
                senses[min(codes - set(senses))] = not any(senses.values())
            if senses and set(senses) == codes:
                self.found.note(f"The values of {self.column} were read by the file's own key.")
                return {code for code in codes if senses[code]}
        return None

    def _with_blanks(self, marked: set[str]) -> set[str]:
        if marked and marked <= set(RUNNING_MARKS) and not self.column.name.has(words.FAILURE):
            self.found.note("Rows with a mark were taken as still running, the rest as failed.")
            return {BLANK}
        if marked and self.column.name.has(words.MODE):
            self.found.note("Every failure mode was counted, and a blank as still running.")
            return marked
        lines = name_lines(self.column.grid.lines[self.rows[BLANK]][:3])
        raise self.question(f"The status is blank in some rows, such as {lines}.")

    def _from_numbers(self, codes: set[str]) -> set[str]:
        name = self.column.name
        if "cnsr" in name.words and not any(code.startswith("-") for code in codes):
            return self._by_name(codes - {"0"})  # Each reason for censoring may have its own code.
        if name.has(words.MODE) and "0" in codes:
            self.found.note("Every failure mode was counted, and 0 as still running.")
            return codes - {"0"}
        if codes <= {"0", "1"}:
            return self._by_name(codes & {"1"})
        if codes != {"1", "2"} or name.has(words.MODE):
            raise self._unknown(codes - {"0", "1"} or codes)
        if name.has(words.FAILURE | words.CENSORING) and not name.is_only(
            words.STATUS | words.CENSORING | {"event"}
        ):
            raise self.question("With 1 and 2 for yes and no, either could be yes.")
        if (survivors := self._stopped_together()) and not name.has(words.CENSORING):
            self.found.note(
                f"Status {survivors} was taken as still running, because all such rows share the "
                "longest time. Check this: files use 1 and 2 both ways."
            )
            return codes - {survivors}
        if not name.has(words.CENSORING):
            self.found.note(
                "Status 2 was taken as failed and 1 as still running, as R does. Check this: "
                "files use 1 and 2 both ways."
            )
        return self._by_name({"2"})

    def _by_name(self, affirmed: set[str]) -> set[str]:
        """`affirmed` are the values that say yes to the column's name."""
        sense = named_sense(self.column.name)
        if self.column.name.is_placeholder and Name.of(self.preamble[-200:]).has(words.CENSORING):
            raise self.question("The text above the data speaks of censoring.")
        if sense is None:
            raise self.question("People use a column of this name both ways round.")
        failed = affirmed if sense else set(self.rows) - affirmed
        if (survivors := self._stopped_together()) in failed:
            raise self.question(
                f"By the column's name, {self.spelt[survivors]} would mean failed, yet all such "
                "rows share the longest time, as the survivors of a test do."
            )
        if not sense and affirmed:
            self.found.note(
                f"Column {self.column} is named for censoring or survival, so "
                f"{listed(self.spelt[code] for code in sorted(affirmed))} was taken as still "
                "running. Check this: some files use such a name the other way round."
            )
        return failed

    def _stopped_together(self) -> str:
        """The value, if any, whose rows all end at the longest time while the others fall short."""
        timed = ~np.isnan(self.times)
        if len(self.rows) == 2 and timed.any():
            longest = self.times[timed].max()
            for code, rows in self.rows.items():
                own, others = self.times[rows & timed], self.times[~rows & timed]
                if len(own) >= 3 and own.min() == longest and len(np.unique(others)) >= 3:
                    return code
        return ""

    def _from_words(self, codes: set[str]) -> set[str]:
        senses = {code: means_failed(code) for code in codes}
        if self.column.name.has(words.MODE):
            # Here a letter is the name of a mode, and any cause that is named is a failure.
            if codes - {"f", "s", "c"} and (running := set(filter(_is_running, codes))):
                self.found.note("Every failure mode was counted as a failure.")
                return codes - running
            if codes - {"f", "s", "c"}:
                raise self.question("The column lists failure modes.")
        letters = {code for code in codes if len(code) == 1}
        if letters <= set("fslric") and letters & set("li") and letters == codes:
            senses |= dict.fromkeys(letters & set("li"), True)
        elif len(letters) > 2 or letters in ({"a"}, {"d"}, {"e"}, {"r"}):
            raise self._unknown(letters - {"f", "s", "c"} or letters)
        unknown = {code for code, sense in senses.items() if sense is None}
        others = codes - unknown
        opposed = len(unknown) == len(others) == 1 and min(others).startswith(("cens", "zens"))
        if opposed and not min(unknown).isdigit():
            self.found.note(f"{quoted(self.spelt[min(unknown)])} was taken as failed.")
            return unknown
        if unknown or (len(letters) > 1 and len(set(senses.values())) == 1):
            raise self._unknown(unknown or letters)
        return {code for code in codes if senses[code]}
