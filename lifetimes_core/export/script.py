"""A Python script that computes a set of results again, from the data on."""

from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.engine.splines import checked_name
from lifetimes_core.explain.calculator import Calculator
from lifetimes_core.export.python_code import (
    keywords_code,
    list_code,
    literal,
    sample_code,
    script_heading,
)
from lifetimes_core.export.results import Results
from lifetimes_core.fitting.fit import Fit


def python_script(results: Results) -> str:
    """Data with no file are written out in full."""
    sample, has_groups = results.sample, results.groups is not None
    has_answer = results.is_averaged or results.fit is not None
    imports = [
        *["from lifetimes_core.explain.by_group import fit_groups"] * has_groups,
        *["from lifetimes_core.explain.outlook import Outlook"] * has_answer,
    ]
    sections = [
        script_heading(imports),
        f"# {sample.describe()}\n"
        f"{sample_code(sample, results.origin)}\n"
        f"unit = {literal(results.origin.unit)}",
    ]
    formula = [_comparison_code(results), _formula_code(results)]
    if results.is_averaged:
        sections += [_answer_code(results), *formula]
    else:
        sections += formula + ([_answer_code(results)] if has_answer else [])
    if has_groups:
        sections.append("groups = fit_groups(sample, fit.model, fit.fixed)\nprint(groups)")
    return "\n\n".join(sections) + "\n"


def _answer_code(results: Results) -> str:
    choices, level = results.choices, results.confidence.two_sided
    settings = keywords_code(bound=choices.bound, bootstrap=results.bootstrap, seed=results.seed)
    lines = []
    if choices.bound:
        lines.append(f"# A {results.confidence.name()} is one end of an interval of this level.")
    if results.is_averaged or results.average:
        panel = keywords_code(models=choices.averaged or None, level=level)
        lines.append(f"average = lc.average(sample, {panel})")
        settings += ", against=average" * (not results.is_averaged)
    source = "average" if results.is_averaged else "uncertainty"
    lines += [
        f"outlook = Outlook({source}, unit, {settings})",
        'print(outlook, end="\\n\\n")',
        "b10, median, mean = outlook.lives.b10, outlook.lives.median, outlook.lives.mean",
        "# Ask it more: calculator.life(0.05), calculator.survival(time, age).",
        "calculator = outlook.calculator",
    ]
    for question in dict.fromkeys(choices.questions):
        method = getattr(Calculator, question.kind).__name__
        given = [question.value, *[question.age] * bool(question.age and method == "survival")]
        lines.append(f"print(calculator.{method}({', '.join(map(literal, given))}))")
    return "\n".join(lines)


def _comparison_code(results: Results) -> str:
    fits, method = results.comparison.fits, keywords_code(method=results.method)
    if any(fit.fixed for fit in fits.values()):
        entries = [f"    {literal(name)}: {_fit_code(fit)},\n" for name, fit in fits.items()]
        code = f"fits = {{\n{''.join(entries)}}}\ncomparison = lc.Comparison(sample, fits)"
    elif fits.keys() == MODELS.keys():
        code = f"comparison = lc.compare(sample, {method})"
    else:
        names = list_code(map(checked_name, fits))
        code = f"models = {names}\ncomparison = lc.compare(sample, models, {method})"
    return f'{code}\nprint(comparison, end="\\n\\n")'


def _fit_code(fit: Fit) -> str:
    settings = keywords_code(method=fit.method, fixed=fit.fixed or None)
    return f"lc.fit(sample, {literal(fit.model.name)}, {settings})"


def _formula_code(results: Results) -> str:
    if (fit := results.formula) is None:
        return "fit = comparison.recommended"
    is_ranked = results.comparison.fits.get(fit.model.name) is fit
    chosen = f"comparison.fits[{literal(fit.model.name)}]" if is_ranked else _fit_code(fit)
    if results.fit is None:
        return f"fit = {chosen}\nprint(fit)" if is_ranked else f"# {chosen} gives no fit."
    level = results.confidence.two_sided
    settings = keywords_code(method=results.intervals, level=level, seed=results.seed)
    return (
        f"fit = {chosen}\n"
        f"uncertainty = fit.uncertainty({settings})\n"
        'print(fit, uncertainty, sep="\\n\\n", end="\\n\\n")'
    )
