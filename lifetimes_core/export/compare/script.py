"""A Python script that computes the Compare page's results again, from the data on."""

import pandas as pd

from lifetimes_core.explain.covariates.choices import (
    CompareChoices,
    GroupChoices,
    RegressionChoices,
)
from lifetimes_core.export.origin import DataOrigin
from lifetimes_core.export.python_code import (
    call_code,
    checked_options,
    list_code,
    literal,
    sample_code,
    script_heading,
)
from lifetimes_core.regression.columns import picked
from lifetimes_core.regression.cox import COX, suits_cox
from lifetimes_core.samples.sample import Sample


def compare_script(
    sample: Sample, table: pd.DataFrame, origin: DataOrigin, choices: CompareChoices
) -> str:
    """Users' text appears only as string literals. Data with no file are written out in full."""
    groups, regression, level = choices.groups, choices.regression, choices.level
    imports, data = _data_code(sample, picked(sample, table, choices.columns), origin)
    if groups and groups.model:
        imports.append("from lifetimes_core.engine.splines import model_for")
        imports.append("from lifetimes_core.explain.by_group import fit_groups")
    if regression:
        imports.append(
            "from lifetimes_core.explain.covariates.regression import regression_account"
        )
        imports.append("from lifetimes_core.explain.covariates.unit import unit_account")
    sections = [
        script_heading(sorted(imports, key=lambda line: (line.startswith("from"), line))),
        f"# {sample.describe()}\n{data}",
        _groups_code(groups, level) if groups else "",
        _regression_code(regression, level, origin.unit, suits_cox(sample)) if regression else "",
    ]
    return "\n\n".join(filter(None, sections)) + "\n"


def _data_code(sample: Sample, table: pd.DataFrame, origin: DataOrigin) -> tuple[list[str], str]:
    if origin.dataset:
        table_code = f"table = lc.load_table({literal(origin.dataset)})"
        return [], f"{sample_code(sample, origin)}\n{table_code}"
    if origin.file_name:
        options = [f"{name}={literal(value)}" for name, value in checked_options(origin).items()]
        read = call_code("reading = examine_sample", [literal(origin.file_name), *options])
        imports = ["from lifetimes_core.reading import examine_sample"]
        return imports, f"{read}\nsample, table = reading.sample_or_raise(), reading.covariates"
    columns = "".join(f"table[{literal(name)}] = {list_code(table[name])}\n" for name in table)
    code = f"{sample_code(sample, origin)}\ntable = pd.DataFrame()\n{columns}"
    return ["import pandas as pd"], code.rstrip()


def _given(**values: object) -> list[str]:
    return [f"{name}={literal(value)}" for name, value in values.items() if value]


def _groups_code(chosen: GroupChoices, level: float) -> str:
    column, time = f"table[{literal(chosen.column)}]", literal(chosen.time)
    settings = _given(reference=chosen.reference, level=level)
    lines = [
        call_code("groups = lc.compare_groups", ["sample", column, *settings]),
        f"figures = groups.table(time={time})",
        'print(figures, groups.test_name, groups.test, *groups.notes, "", sep="\\n")',
    ]
    if chosen.model:
        lines += [
            f"fits = fit_groups(groups.sample, model_for(groups.sample, {literal(chosen.model)}))",
            f'print(fits, fits.lives({literal(chosen.share)}, {literal(level)}), "", sep="\\n")',
        ]
    return "\n".join(lines)


def _regression_code(chosen: RegressionChoices, level: float, unit: str | None, exact: bool) -> str:
    lines, data = [f"covariates = table[{list_code(chosen.columns)}]"], ["sample", "covariates"]
    settings, model = _given(**chosen.coding, level=level), literal(chosen.model)
    kind = _given(kind=chosen.kind)
    if chosen.kind == COX:
        model, kind = literal(COX), []
    elif chosen.model is None:
        lines.append(call_code("baselines = lc.rank_baselines", [*data, *kind, *settings]))
        lines.append('print(baselines, end="\\n\\n")')
        model = "baselines.best.model"
    more = _given(shape=chosen.shape, strata=chosen.strata)
    lines += [call_code("fit = lc.regress", [*data, model, *kind, *more, *settings]), "print(fit)"]
    if chosen.shape:
        lines.append('print(fit.shape_coefficients, fit.shape_test(), sep="\\n")')
    lines.append("if fit.has_optimum:")
    if chosen.kind != "aft" and exact:
        lines.append("    print(fit.proportional_hazards_test())")
    ranked = chosen.kind != COX and chosen.model is None
    source = "baselines" if ranked and not chosen.shape else "fit"
    lines += [
        f"    # Also: {source}.at(values).survival(time), and likewise life, hazard and mean.",
        f"    at = {literal(chosen.at)}",
        f"    account = regression_account(fit{', baselines' * ranked})",
        f"    unit = unit_account(account, at, {literal(unit)})",
        '    print("", unit.description, unit.table, *unit.cautions, sep="\\n")',
        *["    print(unit.acceleration)"] * (chosen.kind != COX and _has_stress(chosen)),
    ]
    return "\n".join(lines)


def _has_stress(chosen: RegressionChoices) -> bool:
    return any(name not in ("linear", "log") for name in chosen.transforms.values())
