"""Typed formulas against values computed in many digits."""

import json

import mpmath as mp
import numpy as np
import pytest

import lifetimes_core as lc
from tests.support import TESTS, named_sample

ROWS = json.loads((TESTS / "reference" / "formulas.json").read_text())
PIECES = ("logcdf", "logsf", "logpdf")
SHARES = np.array([1e-12, 1e-9, 1e-6, 1e-3, 0.3])


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["name"])
def test_reference_values_and_pattern(row):
    d = lc.define_model(row["text"], row["ranges"])(**row["params"])
    for piece in PIECES:
        assert getattr(d, piece)(row["x"]) == pytest.approx(row[piece], rel=0, abs=1e-9)
    assert d.hazard_shape().pattern == row["pattern"]
    assert [d.ppf(1e-12), d.isf(1e-12)] == pytest.approx([row["x"][0], row["x"][-1]], rel=1e-8)


@pytest.mark.parametrize(
    ("row", "data"),
    [pytest.param(row, data, id=f"{row['name']}-{data}") for row in ROWS for data in row["fits"]],
)
def test_reference_fits(row, data):
    fit = lc.fit(named_sample(data), lc.define_model(row["text"], row["ranges"]))
    assert fit.status in ("converged", "boundary")
    assert -fit.loglik <= row["fits"][data]["neg_loglik"] + 1e-4
    exact = _exact(row["text"], fit.params) if row["text"].split("\n")[-1][0] == "F" else None
    if exact and -fit.loglik < row["fits"][data]["neg_loglik"] - 1e-4:
        # A fit that beats the reference must have the likelihood that it claims.
        assert fit.loglik == pytest.approx(sum(exact(x)[2] for x in fit.sample.lower), abs=1e-8)


# Each is a CDF and its derivative, as papers print them. In a generator, G is what it acts on.
BASELINES = [
    ("1 - exp(-a*x^b)", "a*b*x^(b - 1)*exp(-a*x^b)"),
    ("x^b/(a^b + x^b)", "b*a^b*x^(b - 1)/(a^b + x^b)^2"),
    ("1 - (1 + x/a)^(-b)", "b/a*(1 + x/a)^(-b - 1)"),
    ("exp(-(a/x)^b)", "b/x*(a/x)^b*exp(-(a/x)^b)"),
    ("1 - (1 + a + a*x)/(1 + a)*exp(-a*x)", "a^2/(1 + a)*(1 + x)*exp(-a*x)"),
    ("1 - exp(-a/b*(exp(b*x) - 1))", "a*exp(b*x)*exp(-a/b*(exp(b*x) - 1))"),
    ("Phi(log(x/a)/b)", "exp(-log(x/a)^2/(2*b^2))/(x*b*sqrt(2*pi))"),
    ("gammainc(b, a*x)", "a^b*x^(b - 1)*exp(-a*x)/Gamma(b)"),
    ("(1 - exp(-a*x))/(1 + exp(-a*x))", "2*a*exp(-a*x)/(1 + exp(-a*x))^2"),
    ("2/pi*arctan(x/a)", "2*a/(pi*(a^2 + x^2))"),
]
GENERATORS = [
    ("G^P", "P*G^(P - 1)"),
    ("1 - (1 - G)^P", "P*(1 - G)^(P - 1)"),
    ("G/(P + (1 - P)*G)", "P/(P + (1 - P)*G)^2"),
    ("(P^G - 1)/(P - 1)", "log(P)*P^G/(P - 1)"),
    ("G^P/(G^P + (1 - G)^P)", "P*(G*(1 - G))^(P - 1)/(G^P + (1 - G)^P)^2"),
    ("G^P*(2 - G)^P", "2*P*(1 - G)*(G*(2 - G))^(P - 1)"),
    ("sin(pi/2*G)", "pi/2*cos(pi/2*G)"),
    ("log(1 + P*G)/log(1 + P)", "P/((1 + P*G)*log(1 + P))"),
    ("1 - exp(-P*G/(1 - G))", "P/(1 - G)^2*exp(-P*G/(1 - G))"),
    ("e/(e - 1)*(1 - exp(-G))", "e/(e - 1)*exp(-G)"),
]


def random_formula(seed):
    """One law's text as a CDF and in one of the five forms, and values for its parameters."""
    rng = np.random.default_rng(seed)
    cdf, density = BASELINES[rng.integers(len(BASELINES))]
    lines, factors = [f"G0 = {cdf}"], [density]
    for level in range(rng.integers(1, 3)):
        cdf, slope = (
            text.replace("G", f"G{level}").replace("P", f"p{level}")
            for text in GENERATORS[rng.integers(len(GENERATORS))]
        )
        lines.append(f"G{level + 1} = {cdf}")
        factors.append(slope)
    last, density = f"G{len(lines) - 1}", "*".join(f"({factor})" for factor in factors)
    forms = [
        [*lines, f"F(x) = {last}"],
        [*lines, f"S(x) = 1 - {last}"],
        [*lines, f"H(x) = -log(1 - {last})"],
        [*lines[:-1], f"f(x) = {density}"],
        [*lines, f"h(x) = {density}/(1 - {last})"],
    ]
    values = dict(zip(("a", "b", "p0", "p1"), np.exp(rng.uniform(-1.2, 1.2, 4)), strict=True))
    return "\n".join(forms[0]), "\n".join(forms[seed % 5]), values


def _exact(text, params):
    """log F, log S and log f of a CDF written by this file, with digits to spare."""
    names = {n: getattr(mp, n) for n in ("exp", "log", "sin", "sqrt", "pi", "e")}
    names |= {"arctan": mp.atan, "Phi": mp.ncdf}
    names |= {"gammainc": lambda a, u: mp.gammainc(a, 0, u, regularized=True)}
    code = compile(text.replace("^", "**").replace("F(x)", "F"), "formula", "exec")

    def cdf(x):
        scope = names | {name: mp.mpf(float(value)) for name, value in params.items()} | {"x": x}
        exec(code, scope)
        return scope["F"]

    def logs(x):
        with mp.workdps(250):
            x = mp.mpf(float(x))
            step = x * mp.mpf(10) ** -15
            below, above = cdf(x - step), cdf(x + step)
            middle = (below + above) / 2
            return [float(mp.log(v)) for v in (middle, 1 - middle, (above - below) / (2 * step))]

    return logs


@pytest.mark.parametrize("seed", [*range(13), 42, 106])
def test_random_formulas_match_mpmath(seed):
    as_cdf, text, values = random_formula(seed)
    model = lc.define_model(text)
    d = model(**{name: values[name] for name in model.parameter_names})
    times = np.concatenate([d.ppf(SHARES), d.isf(SHARES)])
    exact = np.array([*map(_exact(as_cdf, values), times)]).T
    for piece, expected in zip(PIECES, exact, strict=True):
        assert getattr(d, piece)(times) == pytest.approx(expected, rel=0, abs=1e-6), piece
    assert np.minimum(*exact[:2]) == pytest.approx(np.log([*SHARES, *SHARES]), abs=1e-6)
