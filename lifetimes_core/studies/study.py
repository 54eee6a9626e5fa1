"""A study's results: the table, the ranks and the conclusion."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetimes_core.caching import cached_property
from lifetimes_core.errors import DataError, unknown_name
from lifetimes_core.formatting import counted, format_number, format_percent, listed
from lifetimes_core.notes import Note
from lifetimes_core.results import Result
from lifetimes_core.studies.accuracy import CellResult
from lifetimes_core.studies.chunks import STATUSES, chunks_of
from lifetimes_core.studies.design import Design
from lifetimes_core.studies.ranking import Basis, Ranking, measure_ranks, rank_study

# Once a method leaves more than this share of a cell out of its means, they flatter it.
_TOLERATED_SHARE = 0.02
_FEW_REPLICATIONS = 100
_COUNTS = {"failures": "failed", "boundary": "boundary", "limit": "limit"}
_BRIEF = ["n", "method", "parameter", "true", "mean", "mse", "median", "median_squared_error"]
_PROPER_NAMES = ("Cramér", "Anderson", "L-")


@dataclass(frozen=True, eq=False, repr=False)
class Study(Result):
    design: Design
    # The first cells of the design: all of them, unless the study was stopped.
    results: tuple[CellResult, ...]

    def __post_init__(self) -> None:
        if not self.results:
            raise DataError("The study was stopped before any part of it was finished.")

    @property
    def is_complete(self) -> bool:
        return len(self.results) == len(self.design.cells)

    @cached_property
    def table(self) -> pd.DataFrame:
        """One row per setting, n, method and parameter."""
        return pd.concat(map(self._rows, self.results), ignore_index=True)

    def _rows(self, result: CellResult) -> pd.DataFrame:
        design = self.design
        mse = Ranking.of(measure_ranks(result, "mse"))
        columns = {
            "method": np.array(design.methods)[:, None],
            "parameter": [parameter.name for parameter in design.parameters],
            "true": result.cell.setting,
            **result.measures,
            "replications": design.replications,
            **{name: result.count(status)[:, None] for name, status in _COUNTS.items()},
            "mae_rank": measure_ranks(result, "mae")[0].T,
            "mse_rank": mse.rank.T,
            "mse_within_noise": mse.within_noise.T,
        }
        flat = {k: np.broadcast_to(v, mse.rank.T.shape).ravel() for k, v in columns.items()}
        return pd.DataFrame({**self._naming(result), **flat})

    def _naming(self, result: CellResult) -> dict[str, object]:
        return {"setting": self.design.setting_label(result.cell.setting), "n": result.cell.n}

    def estimates(self, cell: int = 0) -> pd.DataFrame:
        """Every fit in one of `design.cells`, with its method, replication and status."""
        result, design = self.results[cell], self.design
        fits = pd.MultiIndex.from_product(
            [design.methods, range(design.replications)], names=["method", "replication"]
        )
        names = [parameter.name for parameter in design.parameters]
        table = pd.DataFrame(result.estimates.reshape(len(fits), -1), fits, names)
        return table.assign(status=np.array(STATUSES)[result.status.ravel()])

    def samples(self, cell: int = 0) -> tuple[np.ndarray, np.ndarray]:
        """That cell's times and statuses (1 failed, 0 still running), one row per replication."""
        draws = [chunk.draw() for chunk in chunks_of(self.design, self.results[cell].cell)]
        events = [np.ones(d.time.shape) if d.event is None else d.event for d in draws]
        return np.vstack([d.time for d in draws]), np.vstack(events).astype(int)

    @cached_property
    def basis(self) -> Basis:
        """What ranks go by: means as in the papers, unless those leave out too many fits."""
        left_out = max((~result.has_optimum).mean(axis=1).max() for result in self.results)
        return "median" if left_out > _TOLERATED_SHARE else "mean"

    @cached_property
    def _rankings(self) -> dict[Basis, tuple[Ranking, Ranking]]:
        return {}

    def _ranking(self, by: Basis | None) -> tuple[Ranking, Ranking]:
        by = by or self.basis
        if by not in ("mean", "median"):
            raise unknown_name("basis for ranks", by, ["mean", "median"])
        if by not in self._rankings:
            self._rankings[by] = rank_study(self.results, by)
        return self._rankings[by]

    def ranks(self, by: Basis | None = None) -> pd.DataFrame:
        """Partial ranks, one row per setting, n and method.

        `within_noise` marks the leader and each method that chance alone could put level with it.
        """
        cells = [
            {**self._naming(r), "method": m} for r in self.results for m in self.design.methods
        ]
        partial = self._ranking(by)[0]._asdict()
        return pd.DataFrame(cells).assign(**{name: v.ravel() for name, v in partial.items()})

    def overall_ranks(self, by: Basis | None = None) -> pd.DataFrame:
        """The sum of each method's partial ranks, best first."""
        methods = pd.Index(self.design.methods, name="method")
        return pd.DataFrame(self._ranking(by)[1]._asdict(), methods).sort_values(
            "rank", kind="stable"
        )

    def conclusion(self, by: Basis | None = None) -> str:
        """The result in one sentence."""
        design, sizes = self.design, sorted({result.cell.n for result in self.results})
        scope = (
            f"At n = {sizes[0]:,}" if len(sizes) == 1 else f"From n = {sizes[0]:,} to {sizes[-1]:,}"
        )
        best_share = np.mean([r.has_optimum.mean(axis=1) for r in self.results], axis=0).max()
        if best_share < 0.5:
            return (
                f"{scope}, most fits by {'every' if len(design.methods) > 1 else 'this'} method "
                "find no finite optimum: such samples cannot pin the parameters down."
            )
        if len(design.methods) == 1:
            return self._accuracy_in_words()
        overall = self.overall_ranks(by)
        first = overall["rank"] == overall["rank"].min()
        leaders, close = (
            [self._in_sentence(method) for method in overall.index[chosen]]
            for chosen in (first, overall["within_noise"] & ~first)
        )
        measure = "typical (median) error" if (by or self.basis) == "median" else "mean error"
        place = "ranks first" if len(leaders) == 1 else "tie for first"
        finding = f"{scope}, {listed(leaders, 3)} {place} by {measure}"
        if close:
            verb = "is" if len(close) == 1 else "are"
            return f"{finding}, but {listed(close, 3)} {verb} within Monte Carlo noise."
        return f"{finding}, by more than Monte Carlo noise." if len(leaders) == 1 else f"{finding}."

    def _in_sentence(self, method: str) -> str:
        title = self.design.method_title(method)
        title = title if title.startswith(_PROPER_NAMES) else title[0].lower() + title[1:]
        return f"the {title[:-1]} method" if title.endswith(("moments", "percentiles")) else title

    def _accuracy_in_words(self) -> str:
        design, last = self.design, self.results[-1]
        typical = np.sqrt(last.measures["median_squared_error"][0])
        misses = listed(
            f"{p.symbol} by {format_number(error, 2)}"
            for p, error in zip(design.parameters, typical, strict=True)
        )
        return (
            f"At n = {last.cell.n:,} with {design.setting_label(last.cell.setting)}, "
            f"{self._in_sentence(design.methods[0])} typically misses {misses}."
        )

    @property
    def description(self) -> str:
        """'Weibull with shape = 2, scale = 1; 200 samples of each size.'"""
        design, settings = self.design, self.design.settings
        truth = f"{len(settings):,} sets of true values"
        if len(settings) == 1:
            truth = design.setting_label(settings[0])
        kind = "repair histories" if design.is_geometric else "samples"
        sizes = " of each size" if len(design.sizes) > 1 else ""
        censored = (
            f", about {format_percent(design.censoring)} censored" if design.censoring else ""
        )
        return (
            f"{design.model.title} with {truth}; {design.replications:,} {kind}{sizes}{censored}."
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """What the numbers leave out."""
        design, notes = self.design, list(self.design.notes)
        if not self.is_complete:
            notes.append(
                Note(
                    f"Stopped early: {len(self.results):,} of the {len(design.cells):,} "
                    "combinations of true values and sample size are finished.",
                    "stopped_early",
                    "warning",
                )
            )
        if design.replications < _FEW_REPLICATIONS:
            notes.append(
                Note(
                    "With so few replications, the errors are rough.", "few_replications", "warning"
                )
            )
        outcomes = {
            "boundary": "ended on a bound of a parameter's range (counted like any other)",
            "limit": "had no finite optimum (in the medians, but not in the means)",
            "failed": "failed (not in the means; the worst of errors in the median squared error)",
        }
        counts = {s: int(sum(result.count(s).sum() for result in self.results)) for s in outcomes}
        if parts := [f"{counts[s]:,} {words}" for s, words in outcomes.items() if counts[s]]:
            total = sum(result.status.size for result in self.results)
            notes.append(Note(f"Of {counted(total, 'fit')}, {listed(parts)}.", "irregular_fits"))
        if self.basis == "median":
            notes.append(
                Note(
                    "The means leave out enough fits to flatter a method, so trust the medians.",
                    "means_flatter",
                    "warning",
                )
            )
        return tuple(notes)

    def _summary(self) -> list[str]:
        return [self.description, self.conclusion(), *self.notes]

    def _shown(self) -> pd.DataFrame:
        return self.table[["setting"] * (len(self.design.settings) > 1) + _BRIEF]

    def _number(self, value: float) -> str:
        return format_number(value)
