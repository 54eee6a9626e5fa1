"""From a table of covariates to the matrix that a regression works on, with every check."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifetimes_core.arrays import Array
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import counted, format_number, listed
from lifetimes_core.notes import Note, as_note
from lifetimes_core.regression.outcome import refuse_outcome
from lifetimes_core.regression.terms import (
    SCALES,
    Category,
    Coding,
    Number,
    Term,
    check_scale,
    coded,
    find_level,
    holds_numbers,
    quoted,
)
from lifetimes_core.samples.sample import Sample

MOST_LEVELS = 100
_FAILURES_PER_TERM = 10
# Shares of a column's variance that the columns before it leave unexplained.
_COLLINEAR, _NEARLY_COLLINEAR = 1e-9, 0.01
CLUSTERED = Note(
    lambda t: (
        f"A {t.unit} can {t.fail} more than once, so hazard ratios and tests use all "
        f"{t.failures}, with errors clustered by {t.unit}."
    ),
    "clustered",
)
NO_SINGLE_LIFE = Note(
    lambda t: (
        f"The effects are on the rate of repeated {t.failures}, from which no {t.lifetime} "
        f"follows. For predictions, keep each {t.unit}'s rows up to its first {t.failure}."
    ),
    "no_predictions",
)


@dataclass(frozen=True, eq=False)
class Design:
    """The rows that have every covariate. `matrix` is (coefficient, row), as `coding` makes it."""

    sample: Sample
    coding: Coding
    matrix: Array
    # Which rows of the data these are.
    kept: Array
    notes: tuple[str, ...]
    # Each row's place among the levels of the strata.
    stratum: Array | None = None
    # The one failure mode that counts as failing.
    cause: str | None = None

    @property
    def is_nearly_collinear(self) -> bool:
        return any(as_note(note).kind == "collinear" for note in self.notes)

    def refuse_predictions(self) -> None:
        if self.sample.recurs:
            raise DataError(NO_SINGLE_LIFE)

    def plain(self, term: Term) -> Array:
        """A term's rows of the matrix, with the centring and scaling undone."""
        coding, at = self.coding, self.coding.places([term.column])
        return self.matrix[at] * coding.spread[at, None] + coding.centre[at, None]


def columns_of(covariates: Any, sample: Sample) -> dict[str, pd.Series]:
    if not isinstance(covariates, pd.DataFrame):
        try:
            covariates = pd.DataFrame(covariates)
        except (TypeError, ValueError):
            raise DataError("Give the covariates as a DataFrame, with a column for each.") from None
    if len(covariates) == sample.n_given > len(sample.count):
        # The table still has the rows that the sample left out.
        covariates = covariates.iloc[sample.given_rows]
    columns = {str(name): column for name, column in covariates.items()}
    if len(columns) < covariates.shape[1]:
        names = [str(name) for name in covariates]
        raise DataError(f"Two columns are called {quoted(n for n in names if names.count(n) > 1)}.")
    if columns and len(covariates) != len(sample.count):
        raise DataError(
            f"The sample has {counted(len(sample.count), 'row')} but the covariates have "
            f"{len(covariates):,}. They must match row for row. For a sample read from a table, "
            "examine_sample(...).covariates does."
        )
    return columns


def build_design(
    sample: Sample,
    covariates: Any,
    categories: Collection[str] = (),
    reference: Mapping[str, Any] | None = None,
    transforms: Mapping[str, str] | None = None,
    strata: str | None = None,
    cause: str | None = None,
) -> Design:
    columns = columns_of(covariates, sample)
    reference, transforms = reference or {}, transforms or {}
    for name in [*categories, *reference, *transforms, *filter(None, [strata])]:
        if name not in columns:
            raise unknown_name("column", name, columns)
    if not columns.keys() - {strata}:
        raise DataError("Choose at least one covariate.")

    read: dict[str, tuple[Array, tuple[str, ...] | None]] = {}
    for name, column in columns.items():
        as_category = name in categories or name in reference or name == strata
        read[name] = _read(name, column, as_category, transforms.get(name))
        refuse_outcome(sample, name, column, read[name][0])
    gaps = {name: np.isnan(v) if levels is None else v < 0 for name, (v, levels) in read.items()}
    kept, notes = complete_rows(sample, gaps)
    if not kept.all():
        sample = sample.subset(kept)
        read = {name: (values[kept], levels) for name, (values, levels) in read.items()}
    if cause is not None:
        sample = sample.for_cause(cause := str(cause))
        notes.append(cause_note(cause))
    notes += [CLUSTERED] * sample.is_clustered

    terms: list[Term] = []
    rows, layers, stratum = [], None, None
    for name, (values, levels) in read.items():
        if levels is None:
            number = _number(name, values, transforms.get(name, "linear"), kept)
            terms.append(number)
            rows.append(number.scale.apply(values))
            continue
        category, codes = as_levels(
            sample, name, values, levels, reference.get(name), name == strata
        )
        if name == strata:
            layers, stratum = category, codes
        else:
            terms.append(category)
            rows += [codes == category.levels.index(level) for level in category.others]
            notes += _mostly_numbers(category, columns[name])
    owners = [term.column for term in terms for _ in term.names]
    notes += check_failures(sample, owners)
    matrix, centre, spread = _standardised(np.array(rows, dtype=float), sample.count)
    notes += _check_independence(matrix, sample.count, owners, strata, stratum)
    coding = Coding(tuple(terms), centre, spread, layers)
    if (paired := sample.unit_rows) and not sample.recurs:
        notes += [_changes(name) for name, (values, _) in read.items() if paired.changes(values)]
    return Design(sample, coding, matrix, kept, tuple(notes), stratum, cause)


def cause_note(cause: str) -> Note:
    return Note(
        lambda t: (
            f"Ratios and tests are cause-specific: they compare the rate of {t.mode} “{cause}” "
            f"among {t.units} that no {t.mode} has yet taken. The share that it takes in the end "
            f"depends on the other {t.modes} too."
        ),
        "cause_specific",
    )


def _changes(name: str) -> Note:
    return Note(
        lambda t: (
            f"“{name}” changes over time. Its effect is that of its value at each moment, and "
            f"predictions are for a {t.unit} whose value never changes."
        ),
        "changing_covariate",
    )


def _read(
    name: str, column: pd.Series, as_category: bool, transform: str | None
) -> tuple[Array, tuple[str, ...] | None]:
    is_number = holds_numbers(column) and not as_category
    if transform is not None:
        check_scale(name, transform)
        if not is_number:
            raise DataError(f"“{name}” is a category, and only numbers can be transformed.")
    if not is_number:
        return coded(column)
    plain = column.dtype == float
    return column.to_numpy() if plain else column.to_numpy(dtype=float, na_value=np.nan), None


def _rows(mask: Array) -> str:
    numbers = np.flatnonzero(mask) + 1
    return f"row{'s' * (len(numbers) > 1)} {listed(numbers)}"


def complete_rows(sample: Sample, gaps: Mapping[str, Array]) -> tuple[Array, list[str]]:
    """The rows with no gap, and a note that counts and names the others."""
    lost = np.logical_or.reduce(list(gaps.values()))
    if not lost.any():
        return ~lost, []
    gaps = {name: gap for name, gap in gaps.items() if gap.any()}
    if lost.all():
        empty = [name for name, gap in gaps.items() if gap.all()]
        raise DataError(f"No row has a value for {quoted(empty or gaps)}.")
    where = "; ".join(f"“{name}” in {_rows(gap)}" for name, gap in gaps.items())
    rows = counted(int(lost.sum()), "row")
    return ~lost, [
        Note(
            f"Left out for a missing value: {rows} of {len(sample.count):,} ({where}).",
            "rows_left_out",
            "changed",
        )
    ]


def _constant(name: str, value: str) -> DataError:
    return DataError(
        f"“{name}” is constant: it is {value} in every row used, so it can explain nothing."
    )


def _number(name: str, values: Array, transform: str, kept: Array) -> Number:
    middle = (len(values) - 1) // 2
    low, typical, high = values.min(), np.partition(values, middle)[middle], values.max()
    scale = SCALES[transform]
    if not (low > scale.floor and high < np.inf):
        bad = np.zeros(len(kept), dtype=bool)
        bad[kept] = (values <= scale.floor) | np.isinf(values)
        if np.isinf([low, high]).any():
            raise DataError(f"“{name}” is infinite in {_rows(bad)}.")
        floor = f"absolute zero in {scale.unit}" if scale.unit else "0 to have a logarithm"
        raise DataError(f"“{name}” must be above {floor}, and is not in {_rows(bad)}.")
    if high - low <= 1e-14 * abs(high):
        raise _constant(name, format_number(low))
    two_valued = typical in (low, high) and bool(((values == low) | (values == high)).all())
    return Number(name, transform, float(low), float(typical), float(high), two_valued)


def as_levels(
    sample: Sample,
    name: str,
    codes: Array,
    levels: tuple[str, ...],
    reference: Any = None,
    as_strata: bool = False,
) -> tuple[Category, Array]:
    """The category of the levels that occur, and each row's place among them."""
    occurs = np.bincount(codes, minlength=len(levels)) > 0
    levels = tuple(level for level, found in zip(levels, occurs, strict=True) if found)
    if len(levels) == 1:
        raise _constant(name, f"“{levels[0]}”")
    # Strata cost no coefficients, and may be as small as matched pairs.
    size = len(codes) if sample.weighted else sample.count.sum()
    most = size / 2 if as_strata else min(MOST_LEVELS, max(4, size / 3))
    if len(levels) > most:
        raise DataError(
            f"“{name}” has {len(levels):,} different values among {counted(sample.n, 'unit')}, too "
            "many for a category. If it is an ID, leave it out; if it is a measurement, use it as "
            f"a number.{_stray_text(levels)}"
        )
    codes = (np.cumsum(occurs) - 1)[codes]
    usual = usual_reference(sample, codes, levels)
    return Category(
        name, levels, usual if reference is None else find_level(name, levels, reference)
    ), codes


def usual_reference(sample: Sample, codes: Array, levels: tuple[str, ...]) -> str:
    """The first level with a failure: against any other, no ratio would be finite."""
    failing = codes[(codes >= 0) & ~sample.is_right_censored]
    return levels[failing.min() if len(failing) else 0]


def _stray_text(levels: tuple[str, ...]) -> str:
    """A few words among numbers, such as 'unknown', are what made the column a category."""
    words = np.array(levels)[pd.to_numeric(pd.Series(levels), errors="coerce").isna()]
    if not 0 < len(words) < len(levels) / 4:
        return ""
    return f" It would be a number but for {quoted(words)}."


def _mostly_numbers(category: Category, column: pd.Series) -> list[str]:
    if len(category.levels) < 5 or not (stray := _stray_text(category.levels)):
        return []
    return [
        Note(f"“{category.column}” is taken as a category.{stray}", "taken_as_category", "check")
    ] * (column.dtype != "category")


def check_failures(sample: Sample, owners: list[str], others: int = 0) -> list[str]:
    """Refuse too few failures for these coefficients and `others`, and remark on few."""
    failures = int(sample.event.sum()) if sample.weighted else sample.n_events
    terms = counted(len(owners), "coefficient")
    if not failures:
        raise DataError(f"There are no failures among the rows that have {quoted(owners)}.")
    if failures <= len(owners) + others:
        besides = f" and {others} more for the baseline" * (others > 0)
        raise DataError(
            f"Too few failures: {counted(failures, 'failure')} cannot support {terms} for "
            f"{quoted(owners)}{besides}. Use fewer covariates or levels."
        )
    if failures >= _FAILURES_PER_TERM * len(owners):
        return []
    return [
        Note(
            lambda t: (
                f"Only {counted(failures, t.failure)} for {terms} ({quoted(owners)}). With fewer "
                f"than {_FAILURES_PER_TERM} for each, effects tend to be overstated and intervals "
                "are rough."
            ),
            "few_failures",
            "warning",
        )
    ]


def _standardised(matrix: Array, count: Array) -> tuple[Array, Array, Array]:
    share = count / count.sum()
    centre = matrix @ share
    matrix -= centre[:, None]
    reach = np.maximum(matrix.max(axis=1), -matrix.min(axis=1))
    matrix /= reach[:, None]
    # Scaled by its deviation alone, a rare level would let one step of the solver go too far.
    deviation = np.maximum(np.sqrt(np.einsum("ij,ij,j->i", matrix, matrix, share)), 0.25)
    matrix /= deviation[:, None]
    return matrix, centre, reach * deviation


def _check_independence(
    matrix: Array, count: Array, owners: list[str], strata: str | None, stratum: Array | None
) -> list[str]:
    """Refuse a column that those before it determine, and remark on one that they nearly do."""
    gram = (matrix * count) @ matrix.T
    size = np.sqrt(gram.diagonal())
    if stratum is not None:
        sums = np.array([np.bincount(stratum, row * count) for row in matrix])
        gram = gram - (sums / np.bincount(stratum, count)) @ sums.T
    gram = gram / size / size[:, None]
    left, notes = gram.copy(), []
    for index, name in enumerate(owners):
        if (own := left[index, index]) < _NEARLY_COLLINEAR:
            pull = np.abs(np.linalg.solve(gram[:index, :index], gram[:index, index]))
            by = [owners[i] for i in np.flatnonzero(pull > 0.01) if owners[i] != name]
            by += [strata] if strata and (not by or gram[index, index] < 0.99) else []
            if own < _COLLINEAR:
                raise DataError(
                    f"“{name}” is collinear with {quoted(by or [name])}: its values follow from "
                    "the rest, so their effects cannot be told apart. Leave one of them out."
                )
            if by:
                notes.append(
                    Note(
                        f"“{name}” is nearly collinear with {quoted(by)}, so their separate "
                        "effects are poorly known. Predictions are not harmed.",
                        "collinear",
                        "warning",
                    )
                )
        left -= np.outer(left[index], left[index] / own)
    return list(dict.fromkeys(notes))
