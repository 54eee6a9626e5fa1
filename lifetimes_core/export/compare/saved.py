"""The Compare page's section of a saved analysis."""

from lifetimes_core.engine.splines import checked_name
from lifetimes_core.explain.covariates.choices import (
    KIND_TITLES,
    CompareChoices,
    GroupChoices,
    RegressionChoices,
)
from lifetimes_core.export.saved_analysis import Choices
from lifetimes_core.regression.terms import SCALES

VIEWS = {"groups": "Groups", "regression": "Regression"}


def compare_choices(saved: Choices) -> CompareChoices:
    groups, regression = saved.section("groups"), saved.section("regression")
    return CompareChoices(
        _groups(groups) if groups.text("column") is not None else None,
        _regression(regression) if regression.texts("covariates") else None,
        saved.number("level", 0.95, 0.5, 0.9999),
        saved.one_of("view", VIEWS, "groups"),
    )


def _model(saved: Choices) -> str | None:
    return checked_name(name) if (name := saved.text("model")) else None


def _texts(saved: Choices) -> dict[str, str]:
    return {name: text for name in saved.values if (text := saved.text(name)) is not None}


def _groups(saved: Choices) -> GroupChoices:
    return GroupChoices(
        *(saved.text("column"), saved.text("reference"), saved.number("time", low=0)),
        *(_texts(saved.section("names")), _model(saved), saved.number("share", 0.1, 1e-6, 0.999)),
    )


def _regression(saved: Choices) -> RegressionChoices:
    transforms, at = saved.section("transforms"), saved.section("at")
    scales = [*SCALES, "arrhenius"]
    return RegressionChoices(
        covariates=tuple(dict.fromkeys(saved.texts("covariates"))),
        kind=saved.one_of("kind", KIND_TITLES, "aft"),
        model=_model(saved),
        categories=tuple(saved.texts("categories", ())),
        reference=_texts(saved.section("reference")),
        transforms={name: transforms.one_of(name, scales, "linear") for name in transforms.values},
        shape=tuple(dict.fromkeys(saved.texts("shape", ()))),
        strata=saved.text("strata"),
        at={
            name: at.text(name) if isinstance(value, str) else at.number(name)
            for name, value in at.values.items()
            if value is not None
        },
    )
