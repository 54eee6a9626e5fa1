"""A Python script that computes every number of the Compare page again, from the data on."""

from lifetimes_core.analyses.compare.result import CompareResult
from lifetimes_core.analyses.data import Data
from lifetimes_core.analyses.python_code import (
    call_code,
    list_code,
    literal,
    reading_code,
    sample_code,
    script_heading,
)
from lifetimes_core.errors import DataError
from lifetimes_core.regression.cox import COX

_HOMES = {
    "model_for": "engine.splines",
    "fit_groups": "explain.by_group",
    "regression_account": "explain.covariates.regression",
    "unit_account": "explain.covariates.unit",
    "examine_sample": "reading",
}
_SHOW = """
def show(*parts):
    for part in parts:
        if part is not None:
            print(part.to_string() if hasattr(part, "to_string") else part, end="\\n\\n")
"""


def script(result: CompareResult) -> str:
    """Users' text appears only as string literals. A part that the data refuse is left out."""
    options, parts = result.options, [_data_code(result.data)]
    for chosen, write in ((options.groups.column, _groups), (options.regression.covariates, _fit)):
        try:
            parts += [write(result)] if chosen else []
        except DataError as error:
            parts.append(f"show({literal(str(error))})")
    code = "\n\n".join(parts)
    imports = [f"from lifetimes_core.{m} import {n}" for n, m in _HOMES.items() if f"{n}(" in code]
    return f"{script_heading(imports)}\n\n{_SHOW}\n\n{code}\n"


def _data_code(data: Data) -> str:
    if name := data.saved.dataset:
        return f"{sample_code(data)}\ntable = lc.load_table({literal(name)})"
    read = reading_code(data, "reading = examine_sample")
    return f"{read}\nsample, table = reading.sample_or_raise(), reading.covariates"


def _given(**values: object) -> list[str]:
    return [f"{name}={literal(value)}" for name, value in values.items() if value]


def _groups(result: CompareResult) -> str:
    groups, chosen = result.groups, result.options.groups
    settings = _given(reference=groups.reference, level=groups.level, cause=groups.cause)
    column = f"table[{literal(groups.column)}]"
    lines = [
        call_code("groups = lc.compare_groups", ["sample", column, *settings]),
        f"figures = groups.table(time={literal(chosen.time or groups.usual_time)})",
        "show({name: part.describe() for name, part in groups.sample.groups().items()})",
        "show(figures, groups.test_name, groups.test, groups.crossing, *groups.notes)",
        'show(f"Test of proportional hazards: p = {groups.proportional_p}")',
    ]
    if chosen.model:
        lines += [
            f"fits = fit_groups(groups.sample, model_for(groups.sample, {literal(chosen.model)}))",
            f"show(fits, fits.lives({literal(chosen.share)}, {literal(groups.level)}))",
        ]
    return "\n".join(lines)


def _fit(result: CompareResult) -> str:
    chosen, summary, ranked = result.options.regression, result.summary, bool(result.regression[1])
    lines, data = [f"covariates = table[{list_code(chosen.columns)}]"], ["sample", "covariates"]
    settings = _given(kind=chosen.kind != COX and chosen.kind, **result.coding, level=summary.level)
    if ranked:
        lines.append(call_code("baselines = lc.rank_baselines", [*data, *settings]))
    model = "baselines.best.model" if ranked else literal(chosen.model or COX)
    more = _given(shape=chosen.shape, strata=chosen.strata)
    lines += [
        call_code("fit = lc.regress", [*data, model, *more, *settings]),
        f"summary = regression_account(fit{', baselines' * ranked})",
        "show(fit, summary.table, summary.caption, summary.baselines)",
        *["show(fit.shape_coefficients, summary.shape_text)"] * bool(chosen.shape),
        *["show(summary.residuals.text)"] * bool(summary.residuals),
        *["show(summary.proportionality.table)"] * bool(summary.proportionality),
    ]
    if summary.predictor:
        source = "baselines" if ranked and not chosen.shape else "fit"
        lines += [
            f"# Also: {source}.at(values).survival(time), and likewise life, hazard and mean.",
            f"unit = unit_account(summary, {literal(chosen.at)}, {literal(result.data.unit)})",
            "show(unit.description, unit.table, *unit.cautions, unit.acceleration)",
        ]
    return "\n".join(lines)
