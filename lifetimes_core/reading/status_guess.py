"""Which values of a status column mean that the unit failed, where nobody has said."""

import re
from dataclasses import dataclass

import numpy as np

from lifetimes_core.arrays import Array
from lifetimes_core.formatting import counted, listed
from lifetimes_core.notes import Sentence
from lifetimes_core.reading import vocabulary as words
from lifetimes_core.reading.cells import RUNNING_MARKS, as_code
from lifetimes_core.reading.findings import Findings, name_lines, quoted
from lifetimes_core.reading.meanings import (
    is_no_failure,
    is_yes_or_no,
    means_failed,
    named_sense,
)
from lifetimes_core.reading.options import AmbiguousFileError, Fix, GapOptions
from lifetimes_core.reading.table import Column
from lifetimes_core.reading.vocabulary import Name, words_of

BLANK, FILLED = "(blank)", "(filled in)"
_LEGEND = re.compile(r"(?<![\w.])(\w+) ?[=:] *([^\W\d][^=:,;/()\n]*?)(?= \w+ ?[=:]|[,;/()\n]|$)")


def is_running(code: str) -> bool:
    return code == "0" or (len(code) > 1 and means_failed(code) is False)


@dataclass(frozen=True)
class StatusGuess:
    column: Column
    rows: dict[str, Array]
    spelt: dict[str, str]
    times: Array
    preamble: str
    found: Findings

    def question(self, cause: str) -> AmbiguousFileError:
        error = AmbiguousFileError(
            f"{cause} Which values of {self.column} mean that the unit failed?",
            "failed",
            {
                self.spelt[c]: f"{self.spelt[c]} ({counted(int(r.sum()), 'row')})"
                for c, r in self.rows.items()
            },
            self._likely(),
        )
        options = self.found.options
        if len(self.rows) > 2 and not options.mode and not isinstance(options, GapOptions):
            causes = dict.fromkeys(("event", "mode"), self.column.title)
            error.fixes = (Fix("these are different causes", causes),)
        return error

    def _likely(self) -> tuple[str, ...]:
        """The values to have ticked at first, where their words give a lead."""
        codes = [code for code in self.rows if not code.isdecimal()]
        named = [c for c in codes if len(c) > 1 and means_failed(c) and not is_no_failure(c)]
        spared = [c for c in codes if is_running(c) or is_no_failure(c)]
        if self.column.name.has(words.MODE) or named:
            spared.append(BLANK)
        likely = [c for c in codes if c not in spared] if set(spared) - {BLANK} else named
        return tuple(self.spelt[code] for code in likely)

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
                self.found.note(
                    f"The values of {self.column} were read by the file's own key.", "status_codes"
                )
                return {code for code in codes if senses[code]}
        return None

    def _with_blanks(self, marked: set[str]) -> set[str]:
        if marked and marked <= set(RUNNING_MARKS) and not self.column.name.has(words.FAILURE):
            self.found.note(
                lambda t: (
                    f"Rows with a mark were taken as {t.running}, the rest as "
                    f"{t.either('failed', 'events')}."
                ),
                "status_codes",
            )
            return {BLANK}
        name, senses = self.column.name, {means_failed(code) for code in marked}
        if marked == {FILLED} and name.has(words.FAILURE | words.FAILURE_DATE):
            self._check(f"Units with no entry in {self.column} count as still running.")
            return marked
        if senses == {False} and min(map(len, marked)) > 2 and not marked & {"good", "pass"}:
            self._check(f"Units with nothing in {self.column} count as failed.")
            return {BLANK}
        if marked and name.has(words.MODE):
            return self._modes(marked, "a blank")
        lines = name_lines(self.column.grid.lines[self.rows[BLANK]][:3])
        raise self.question(f"The status is blank in some rows, such as {lines}.")

    def _modes(self, causes: set[str], running: str) -> set[str]:
        if doubtful := sorted(filter(is_no_failure, causes)):
            raise self.question(f"{quoted(self.spelt[doubtful[0]])} may not be a failure.")
        self._check(
            lambda t: f"Every value of {self.column} counts as {t.a_failure}, other than {running}."
        )
        return causes

    def _check(self, text: Sentence, why: str = "") -> None:
        self.found.check(text, "failed", why)

    def _from_numbers(self, codes: set[str]) -> set[str]:
        name = self.column.name
        if "cnsr" in name.words and not any(code.startswith("-") for code in codes):
            return self._by_name(codes - {"0"})  # Each reason for censoring may have its own code.
        if name.has(words.MODE) and "0" in codes:
            self.found.note(
                lambda t: f"Every {t.mode} was counted, and 0 as {t.running}.", "status_codes"
            )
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
            self._check(
                lambda t: (
                    f"Status {survivors} was taken as {t.running}, because all such rows share "
                    "the longest time."
                ),
                "files use 1 and 2 both ways.",
            )
            return codes - {survivors}
        if not name.has(words.CENSORING):
            self._check(
                lambda t: (
                    f"Status 2 was taken as {t.either('failed', 'the event')} and 1 as "
                    f"{t.running}, as R does."
                ),
                "files use 1 and 2 both ways.",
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
            self._check(
                lambda t: (
                    f"Column {self.column} is named for censoring or survival, so "
                    f"{listed(self.spelt[code] for code in sorted(affirmed))} was taken as "
                    f"{t.running}."
                ),
                "some files use such a name the other way round.",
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
            if codes - {"f", "s", "c"} and (running := set(filter(is_running, codes))):
                return self._modes(codes - running, listed(self.spelt[c] for c in sorted(running)))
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
            self._check(f"{quoted(self.spelt[min(unknown)])} was taken as failed.")
            return unknown
        if unknown or (len(letters) > 1 and len(set(senses.values())) == 1):
            raise self._unknown(unknown or letters)
        return {code for code in codes if senses[code]}
