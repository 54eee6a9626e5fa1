"""A script that prints every number of the analysis, by the library's own calls."""

from lifetimes_core.analyses.python_code import list_code, literal, reading_code, script_heading
from lifetimes_core.analyses.repairs.fleet import FleetResult
from lifetimes_core.analyses.repairs.history import HistoryResult

_HISTORY_IMPORTS = [
    "from lifetimes_core.processes.comparison import compare_first_gap_models, compare_processes",
    "from lifetimes_core.processes.power_law import fit_power_law_process",
]
_HISTORY = """
process = lc.fit_geometric_process(gaps, model, {method})
trend = process.trend(level)
print(trend, repr(trend), sep="\\n")
print("Change from gap to gap (%):", 100 / trend.upper - 100, "to", 100 / trend.lower - 100)
print("Time since the last failure:", process.running)
print(process.forecast({ahead}, level).to_string())
power_law = fit_power_law_process(gaps)
print("Power law:", power_law.params, "shape from", power_law.shape_interval(level))
for ahead in ({horizon} / 2, {horizon}, 2 * {horizon}):
    print(f"Repairs within {{ahead:g}}:", tuple(power_law.repairs_within(ahead, level)))
alone = power_law.fleet_fit.fleet
print("With no trend:", {horizon} * alone.n_events / (alone.watched_to - alone.watched_from))
print(process.table.to_string())

for method in ("mle", "ls", "moments", "lmoments"):
    try:
        each = lc.fit_geometric_process(gaps, model, method)
        print(method, each.ratio, each.params, "MSE*", each.mse, "MPE", each.mpe)
    except lc.DataError as error:
        print(method, error)
try:
    goodness = process.residual_fit.goodness_of_fit({replicates})
    print("Kolmogorov-Smirnov:", goodness.ks, "p =", goodness.ks_pvalue)
except lc.DataError as error:
    print(error)

models = {models}
for table in (compare_processes(gaps, model), compare_first_gap_models(gaps, models)):
    print(table.drop(columns="message").to_string())
"""
_FLEET = """horizon = {horizon}
ages = {ages}

fit = lc.fit_fleet(fleet)
print(fleet.describe(), fit.trend(level).verdict, repr(fit.trend(level)), sep="\\n")
print("Time between repairs:", tuple(fit.time_between_failures(level=level)))
for ahead in (horizon / 2, horizon, 2 * horizon):
    print(f"Repairs within {{ahead:g}}:", tuple(fit.repairs_within(ahead, level)))
print("Power law:", fit.params, "shape from", fit.shape_interval(level))
print("Likelihood ratio of shape = 1:", fit.lr_statistic, "p =", fit.lr_pvalue)
print("In service:", fleet.in_service.sum(), "Ages watched, from and to:", *fleet.spans)
table = fleet.mcf(ages, level)
table = table.assign(watched=fleet.watched_at(ages), power_law=fit.watched_mcf(ages))
print(table.to_string(float_format="%.6g"))
try:
    geometric = lc.fit_fleet(fleet, "geometric", model)
    test = geometric.trend(level)
    print(geometric.table.to_string(), test, sep="\\n")
    ratios = geometric.ratio, test.upper, test.lower
    print("Change from gap to gap (%):", [100 / ratio - 100 for ratio in ratios if ratio])
except lc.DataError as error:
    print(error)
"""
_SYSTEM = """
system = {system}
place = fleet.place_of(system)
began, age = fleet.watched_from[place], fleet.watched_to[place]
print(fleet.repairs[place], "repairs of", system, "in", age - began)
print("At:", dict(enumerate(fleet.ages[fleet.owner == place].tolist(), 1)))
print("Expected:", fit.repairs_between(began, age))
print("Ahead:", tuple(fit.repairs_within(horizon, level, system)))
try:
    print("Gaps:", fleet.gaps(system).time.tolist())
    own = lc.fit_geometric_process(fleet.gaps(system), model).trend(level)
    print(own, "p =", own.lr_pvalue)
except lc.DataError as error:
    print(error)
"""


def script(result: HistoryResult | FleetResult) -> str:
    data, options, name = result.data, result.options, literal(result.data.saved.dataset)
    if isinstance(result, HistoryResult):
        imports, start = _HISTORY_IMPORTS, "gaps = lc.read_gaps"
        bundled = f"gaps = lc.load_dataset({name}).sample"
        body = _HISTORY.format(
            method=literal(options.method),
            horizon=literal(result.horizon),
            ahead=options.failures_ahead,
            replicates=result.replicates,
            models=list_code(dict.fromkeys(result.compared_models)),
        )
    else:
        imports = ["from lifetimes_core.samples.fleet import load_fleet"] * bool(data.saved.dataset)
        start, bundled = "fleet = lc.read_fleet", f"fleet = load_fleet({name})"
        body = _FLEET.format(horizon=literal(result.horizon), ages=list_code(result.tabled_ages))
        body += _SYSTEM.format(system=literal(options.system)) * (options.system is not None)
    reading = bundled if data.saved.dataset else reading_code(data, start)
    chosen = f"model, level = {literal(options.model_for(data))}, {literal(options.level)}"
    return f"{script_heading(imports)}\n\n{reading}\n{chosen}\n{body}"
