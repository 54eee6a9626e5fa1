"""Results as strict JSON, at full precision."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict

from lifetimes_core.explain.calculator import Answer, Calculator
from lifetimes_core.explain.outlook import Outlook
from lifetimes_core.explain.verdict import standing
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
    comparison, outlook, groups = results.comparison, results.outlook, results.groups
    sample, best, fit = comparison.sample, comparison.recommended, results.fit
    ranking = comparison.table.to_dict("index")
    findings = [standing(comparison, fit) if fit else results.verdict.choice]
    if outlook:
        findings += [outlook.risk.shape, outlook.adequacy.finding]
    return to_json(
        {
            "data": {
                "name": results.origin.name,
                "unit": results.origin.unit,
                "n": sample.n,
                "n_events": sample.n_events,
                "notes": sample.notes,
            },
            "answer": outlook and _answer(results, outlook),
            "method": results.method,
            "recommended": best and best.model.name,
            "verdict": [results.say(finding) for finding in findings],
            "warnings": [results.say(caveat) for caveat in (outlook.caveats if outlook else ())],
            "fit": fit and _fit(fit) | _detail(results, fit),
            "fits": [_fit(fit) | ranking[name] for name, fit in comparison.fits.items()],
            "groups": groups
            and {
                "fits": {label: _fit(fit) for label, fit in groups.fits.items()},
                "likelihood_ratio": groups.likelihood_ratio._asdict(),
                "logrank": groups.logrank._asdict(),
            },
            **{key: told.as_json() for key, told in results.field_answers.items()},
        }
    )


def _answer(results: Results, outlook: Outlook) -> dict[str, object]:
    # What the data can tell of the shape and of a plateau does not depend on a chosen model.
    lives, average = outlook.lives, results.average
    return {
        "by": "average" if outlook.average else "model",
        "weights": outlook.weighted_fits[1],
        "level": results.level,
        "bound": outlook.bound,
        **{name: answer and _figures(answer) for name, answer in vars(lives).items()},
        "questions": [_figures(answer) for answer in results.asked],
        "shape": average and average.shape,
        "possible_shapes": average and average.possible_shapes,
        "shapes": average and average.shapes,
        "plateau": average
        and {
            "verdict": average.plateau.verdict,
            **_figures(Calculator(average, bound=outlook.bound).never_failing()),
        },
        "fits_the_data": outlook.adequacy.passed,
    }


def _figures(answer: Answer) -> dict[str, object]:
    parts = "question", "estimate", "lower", "upper", "warnings"
    return {part: getattr(answer, part) for part in parts}


def _fit(fit: Fit) -> dict[str, object]:
    names = "status", "message", "params", "stderr", "fixed", "loglik", "aic", "bic", "criterion"
    return {"model": fit.model.name, **{name: getattr(fit, name) for name in names}}


def _detail(results: Results, fit: Fit) -> dict[str, object]:
    """The formula's own intervals, lives and test, whatever the answer is by."""
    uncertainty, outlook = results.uncertainty, results.outlook
    if outlook and outlook.average is None:
        lives, goodness = results.answers, outlook.adequacy.goodness
    else:
        rivals, bound = results.comparison.plausible, results.choices.bound
        lives = Calculator(uncertainty, rivals, results.origin.unit, bound).headlines()
        goodness = results.verdict.goodness
    return {
        "covariance": fit.covariance.to_dict(),
        "intervals": {
            "method": uncertainty.method,
            "level": uncertainty.level,
            "params": uncertainty.parameters()[["lower", "upper"]].to_dict("index"),
            "notes": uncertainty.notes,
        },
        **dict(zip(("b10", "median", "mean"), map(_figures, lives), strict=True)),
        "goodness_of_fit": goodness and asdict(goodness),
    }
