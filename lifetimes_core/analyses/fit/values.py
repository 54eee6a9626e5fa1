"""The numbers of Fit's sections, under their keys in JSON."""

from dataclasses import asdict

from lifetimes_core.analyses.fit.options import KAPLAN_MEIER
from lifetimes_core.analyses.fit.result import FitResult
from lifetimes_core.document.blocks import Values
from lifetimes_core.explain.by_group import GroupFits
from lifetimes_core.explain.calculator import Answer, Calculator
from lifetimes_core.explain.familiar import Familiar
from lifetimes_core.explain.verdict import reach_verdict, standing
from lifetimes_core.fitting.fit import Fit


def answer(result: FitResult) -> Values:
    outlook, options, comparison = result.outlook, result.options, result.comparison
    (lives, headlines, _, risk, _), (adequacy, caveats) = result.summary, result.trust
    # What the data can tell of the shape and of a plateau does not depend on a chosen model.
    average = result.against
    never = average and Calculator(average, bound=options.bound).never_failing()
    choice = (
        standing(comparison, result.fit) if result.has_fit else reach_verdict(comparison).choice
    )
    figures = {
        "by": KAPLAN_MEIER if result.curve else "average" if result.is_averaged else "model",
        "weights": outlook.weighted_fits[1],
        "level": options.level,
        "bound": options.bound,
        **{name: life and _figures(life) for name, life in vars(lives).items()},
        "headlines": [*map(_figures, headlines.supported)],
        "familiar": outlook.familiar and _familiar(outlook.familiar),
        "questions": [_figures(result.answer(each)) for each in dict.fromkeys(options.questions)],
        "shape": average and average.shape,
        "possible_shapes": average and average.possible_shapes,
        "shapes": average and average.shapes,
        "hazard_changes": average and average.hazard_changes.to_dict("records"),
        "plateau": average and never and {"verdict": average.plateau.verdict, **_figures(never)},
        "fits_the_data": adequacy.passed,
        "test_has_power": adequacy.passed is not None and adequacy.has_power,
    }
    verdict = [str(finding) for finding in (choice, risk.shape, adequacy.finding)]
    return {"answer": figures, "verdict": verdict, "warnings": [*map(str, caveats)], "fit": None}


def ranking(result: FitResult) -> Values:
    comparison = result.comparison
    best, rows = comparison.recommended, comparison.table.to_dict("index")
    return {
        "method": result.options.method,
        "recommended": best and best.model.name,
        "fits": [_fit(fit) | rows[name] for name, fit in comparison.fits.items()],
    }


def formula(result: FitResult) -> Values:
    """Its own intervals, lives and test, whatever the answer is by."""
    fit = result.fit
    uncertainty = result.uncertainty
    options = result.options
    unit = result.data.unit
    if result.is_averaged:
        lives = Calculator(
            uncertainty, result.comparison.plausible, unit, options.bound
        ).headlines()
        settings = unit, options.bootstrap, options.seed, result.progress
        goodness = reach_verdict(result.comparison, fit, *settings).goodness
    else:
        lives, goodness = result.outlook.calculator.headlines(), result.trust[0].goodness
    detail = {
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
    return {"fit": _fit(fit) | detail}


def groups(fits: GroupFits) -> Values:
    return {
        "fits": {label: _fit(fit) for label, fit in fits.fits.items()},
        "likelihood_ratio": fits.likelihood_ratio._asdict(),
        "logrank": fits.logrank._asdict(),
    }


def _familiar(familiar: Familiar) -> Values:
    weibull, median = familiar.weibull, familiar.median
    return {
        "weibull": weibull and {**weibull.params, "b10": weibull.distribution.ppf(0.1)},
        "kaplan_meier_median": median and _figures(median),
        "sample_mean": familiar.sample_mean,
        "text": str(familiar),
    }


def _figures(answer: Answer) -> dict[str, object]:
    parts = "question", "estimate", "lower", "upper", "warnings"
    return {part: getattr(answer, part) for part in parts}


def _fit(fit: Fit) -> dict[str, object]:
    names = "status", "message", "params", "stderr", "fixed", "loglik", "aic", "bic", "criterion"
    return {"model": fit.model.name, **{name: getattr(fit, name) for name in names}}
