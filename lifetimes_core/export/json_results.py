"""Results as strict JSON, at full precision."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict

from lifetimes_core.export.cells import plain_cell
from lifetimes_core.export.results import Results
from lifetimes_core.fitting.fit import Fit


def to_json(value: object) -> str:
    """Nested mappings and lists, in ASCII. JSON has no NaN or infinity, so those become null."""
    return json.dumps(_plain(value), indent=2, allow_nan=False)


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    cell = plain_cell(value)
    return None if isinstance(cell, float) and math.isinf(cell) else cell


def results_json(results: Results) -> str:
    comparison, verdict, groups = results.comparison, results.verdict, results.groups
    sample, best = comparison.sample, comparison.recommended
    ranking = comparison.table.to_dict("index")
    return to_json(
        {
            "data": {
                "name": results.origin.name,
                "unit": results.origin.unit,
                "n": sample.n,
                "n_events": sample.n_events,
                "notes": sample.notes,
            },
            "method": results.method,
            "recommended": best and best.model.name,
            "verdict": [str(finding) for finding in verdict.findings],
            "warnings": verdict.warnings,
            "fit": results.fit and _fit(results.fit) | _detail(results),
            "fits": [_fit(fit) | ranking[name] for name, fit in comparison.fits.items()],
            "groups": groups
            and {
                "fits": {label: _fit(fit) for label, fit in groups.fits.items()},
                "likelihood_ratio": groups.likelihood_ratio._asdict(),
                "logrank": groups.logrank._asdict(),
            },
        }
    )


def _fit(fit: Fit) -> dict[str, object]:
    names = "status", "message", "params", "stderr", "fixed", "loglik", "aic", "bic", "criterion"
    return {"model": fit.model.name, **{name: getattr(fit, name) for name in names}}


def _detail(results: Results) -> dict[str, object]:
    uncertainty, goodness = results.uncertainty, results.verdict.goodness
    parts = "estimate", "lower", "upper", "warnings"
    return {
        "intervals": {
            "method": uncertainty.method,
            "level": uncertainty.level,
            "params": uncertainty.parameters()[["lower", "upper"]].to_dict("index"),
            "notes": uncertainty.notes,
        },
        **{
            name: {part: getattr(answer, part) for part in parts}
            for name, answer in zip(("b10", "median", "mean"), results.answers, strict=True)
        },
        "goodness_of_fit": goodness and asdict(goodness),
    }
