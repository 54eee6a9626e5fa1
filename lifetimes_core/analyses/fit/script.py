"""A Python script that computes every number of a fit again, from the data on."""

from collections.abc import Iterator

from lifetimes_core.analyses.fit.field_script import field_code
from lifetimes_core.analyses.fit.formula_sections import replicates, sub_model_replicates
from lifetimes_core.analyses.fit.result import MANY_ROWS, FitResult
from lifetimes_core.analyses.python_code import (
    keywords_code,
    list_code,
    literal,
    sample_code,
    script_heading,
)
from lifetimes_core.distributions.catalogue import MODELS
from lifetimes_core.engine.splines import checked_name
from lifetimes_core.explain.calculator import Calculator
from lifetimes_core.fitting.fit import Fit
from lifetimes_core.inference.resampling import can_imitate

_HOMES = {
    "fit_groups": "explain.by_group",
    "fit_by_every_method": "explain.by_method",
    "methods_table": "explain.by_method",
    "Calculator": "explain.calculator",
    "Outlook": "explain.outlook",
    "paper_table": "explain.wording",
    "failures_within": "fitting.forecast",
    "replacement_age": "fitting.replacement",
    "demonstration_time": "fitting.no_failures",
    "demonstration_units": "fitting.no_failures",
}


def script(result: FitResult) -> str:
    data, parts = result.data, []
    has_answer = bool(data.sample.n_events) and (result.is_averaged or result.has_fit)
    if data.sample.n_events:
        parts += [_comparison_code(result), _formula_code(result)]
    if has_answer:
        parts.insert(0 if result.is_averaged else len(parts), _answer_code(result))
        parts += _chart_code(result)
    parts += field_code(result, has_answer)
    if data.sample.n_events and result.groups:
        parts.append("groups = fit_groups(sample, fit.model, fit.fixed)\nprint(groups)")
    body = "\n\n".join(parts)
    imports = [f"from lifetimes_core.{h} import {n}" for n, h in _HOMES.items() if f"{n}(" in body]
    imports += ["from lifetimes_core.terms import CLINICAL"] * ("=CLINICAL" in body)
    joined = "\nsample = sample.first_failures()" * (data.sample.id is not None)
    start = f"{sample_code(data)}{joined}\nunit = {literal(data.unit)}\nprint(sample.describe())"
    return "\n\n".join([script_heading(imports), start, body]) + "\n"


def _answer_code(result: FitResult) -> str:
    options, level = result.options, result.options.confidence.two_sided
    settings = keywords_code(bound=options.bound, bootstrap=options.bootstrap, seed=options.seed)
    lines = []
    if options.bound:
        lines.append(f"# A {options.confidence.name()} is one end of an interval of this level.")
    if result.against:
        panel = keywords_code(models=options.averaged or None, level=level)
        lines += [f"average = lc.average(sample, {panel})", "print(average.table.to_string())"]
        lines.append('print(average.hazard_changes, average.shapes, sep="\\n")')
        settings += ", against=average" * (not result.is_averaged)
    if result.curve:
        lines += [
            f"curve = lc.kaplan_meier(sample, {literal(level)})",
            "print(curve.table.to_string(index=False))",
        ]
        settings += ", curve=curve"
    source = "average" if result.is_averaged else "uncertainty"
    # It decides which familiar figures are quoted.
    wording = ", terms=CLINICAL" * (result.data.terms.name == "clinical")
    lines += [
        f"outlook = Outlook({source}, unit, {settings}{wording})",
        'print(outlook, outlook.adequacy.goodness or "", sep="\\n", end="\\n\\n")',
        "b10, median, mean = outlook.lives.b10, outlook.lives.median, outlook.lives.mean",
        "# Ask it more: calculator.life(0.05), calculator.survival(time, age).",
        "calculator = outlook.calculator",
    ]
    for question in dict.fromkeys(result.questions):
        method = getattr(Calculator, question.kind).__name__
        given = [question.value, *[question.age] * bool(question.age and method == "survival")]
        lines.append(f"print(calculator.{method}({', '.join(map(literal, given))}))")
    return "\n".join(lines)


def _chart_code(result: FitResult) -> Iterator[str]:
    options, level = result.options, result.options.confidence.two_sided
    if (fit := result.paper_fit).status != "failed":
        own = f"{_fit_code(fit)}.uncertainty({keywords_code(level=level, seed=options.seed)})"
        yield (
            "# The box on the probability paper.\n"
            f"on_paper = {'uncertainty' if options.model == fit.model.name else own}\n"
            f"marked = Calculator(on_paper, (), unit, {literal(options.bound)})"
            f".life({literal(options.marked_percent / 100)})\n"
            'print(on_paper, marked, sep="\\n", end="\\n\\n")'
        )
    if options.drawn:
        yield (
            f"drawn = lc.compare(sample, {list_code(options.drawn)}, {literal(options.method)})\n"
            'print(paper_table(drawn).to_string(index=False), end="\\n\\n")'
        )


def _comparison_code(result: FitResult) -> str:
    fits, method = result.comparison.fits, keywords_code(method=result.options.method)
    if any(fit.fixed for fit in fits.values()):
        entries = [f"    {literal(name)}: {_fit_code(fit)},\n" for name, fit in fits.items()]
        code = f"fits = {{\n{''.join(entries)}}}\ncomparison = lc.Comparison(sample, fits)"
    elif fits.keys() == MODELS.keys():
        code = f"comparison = lc.compare(sample, {method})"
    else:
        names = list_code(map(checked_name, fits))
        code = f"models = {names}\ncomparison = lc.compare(sample, models, {method})"
    return (
        f'{code}\nprint(comparison.table.to_string(), comparison.reason, sep="\\n", end="\\n\\n")'
    )


def _fit_code(fit: Fit) -> str:
    settings = keywords_code(method=fit.method, fixed=fit.fixed or None)
    return f"lc.fit(sample, {literal(fit.model.name)}, {settings})"


def _formula_code(result: FitResult) -> str:
    if (fit := result.formula) is None:
        return "fit = comparison.recommended"
    options, sample = result.options, result.data.sample
    if not result.has_fit:
        return f"fit = None  # {checked_name(fit.model.name)!a} gives no fit."
    level = options.confidence.two_sided
    settings = keywords_code(method=options.intervals, level=level, seed=options.seed)
    lines = [
        f"fit = {_fit_code(fit) if options.model else 'comparison.recommended'}",
        f"uncertainty = fit.uncertainty({settings})",
        'print(fit, uncertainty, fit.covariance, sep="\\n\\n", end="\\n\\n")',
    ]
    # These are slow, and so are repeated only where they are on the screen.
    if options.tab == "parameters":
        if can_imitate(sample) and (sample.n <= MANY_ROWS or options.every_method):
            samples = replicates(result) * options.bootstrap_methods
            lines.append("by_method = fit_by_every_method(sample, fit.model, fit.fixed)")
            lines.append(f"print(methods_table(by_method, {samples}).to_string(index=False))")
        if fit.method == "mle" and fit.model.sub_models and not fit.fixed:
            lines.append(f"print(*fit.sub_model_tests({sub_model_replicates(result)}), sep='\\n')")
    return "\n".join(lines)
