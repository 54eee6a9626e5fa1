"""Typed formulas as a user meets them: syntax, refusals, notes, and every route that takes one."""

import json
import pickle
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lifetimes_core as lc
from lifetimes_core.cli import main
from lifetimes_core.distributions.formulas import EXAMPLES, FormulaError, text_of
from lifetimes_core.distributions.formulas.latex import typeset
from lifetimes_core.distributions.formulas.parser import lowered, parse
from lifetimes_core.distributions.law import Law, numerical_quantile
from lifetimes_core.distributions.logs import Logs
from lifetimes_core.distributions.parameters import Parameter
from lifetimes_core.distributions.registry import find_models, get_model
from lifetimes_core.export.snippet import python_snippet
from lifetimes_core.export.view_link import from_query, to_link
from lifetimes_core.plots.view import View

TIMES = np.random.default_rng(0).weibull(1.5, 40) * 2
WEIBULL, HOMEWORK = "S(x) = exp(-(x/s)^k)", "h(x) = 2x/(1 + x²)"


@pytest.mark.parametrize(
    ("text", "params", "peer"),
    [
        (
            "F(t; α, λ) = 1 − e^{−(λt)^α}, t > 0, α, λ > 0",
            {"alpha": 2, "lam": 4},
            stats.weibull_min(2, scale=0.25),
        ),
        ("f(x) = x^(a-1)(1-x)^(b-1)/B(a, b); 0 < x < 1", {"a": 0.6, "b": 3}, stats.beta(0.6, 3)),
        ("f(x) = x^(k-1) exp(-x)/Γ(k)", {"k": 0.3}, stats.gamma(0.3)),
        ("F(x) = 1 - (1 + x + x^2/2 + x^3/6)exp(-x)", {}, stats.gamma(4)),
        ("S(x) = (k/x)^a; x > k", {"k": 2, "a": 3}, stats.pareto(3, scale=2)),
        (
            "F(x) = Phi((ln(x) - μ)/σ); -inf < μ < inf",
            {"mu": -1, "sigma": 2},
            stats.lognorm(2, scale=np.exp(-1)),
        ),
        ("F(x) = (α^(1 - exp(-x)) - 1)/(α - 1)", {"alpha": 1}, stats.expon()),
        ("h(x) = 2 if x < 1 else 2", {}, stats.expon(scale=0.5)),
    ],
)
def test_known_laws(text, params, peer):
    d = lc.define_model(text)(**params)
    x = np.array([peer.ppf(1e-12), peer.ppf(0.4), peer.isf(1e-12)])
    for piece in ("logcdf", "logsf", "logpdf"):
        assert getattr(d, piece)(x) == pytest.approx(getattr(peer, piece)(x), rel=0, abs=1e-6)
    assert [d.mean(), d.entropy()] == pytest.approx([peer.mean(), peer.entropy()], rel=1e-6)
    assert d.support() == peer.support()


@pytest.mark.parametrize(
    ("text", "pattern", "limit"),
    [
        ("f(x) = 3exp(-3x)", "C", 3),
        ("G = 1 - exp(-x); F(x) = G(2 - G)", "C", 2),
        ("F(x) = 1 - (1 + x)exp(-x)", "I", 1),
        (HOMEWORK, "ID", 0),
        ("h(x) = 2 if x < 1 else 1 if x < 2 else x - 1", "DI", np.inf),
    ],
)
def test_rounding_makes_no_turn(text, pattern, limit):
    shape = lc.define_model(text)().hazard_shape()
    assert (shape.pattern, shape.at_infinity) == (pattern, pytest.approx(limit, rel=1e-6))


def test_a_heavy_tail_and_a_plateau():
    heavy = lc.define_model(HOMEWORK)()
    assert [heavy.mean(), heavy.var()] == [pytest.approx(np.pi / 2), np.inf]
    levelling = lc.define_model("h(x) = exp(-x)")()
    assert levelling.never_failing() == pytest.approx(np.exp(-1))
    assert levelling.ppf(0.7) == levelling.mean() == np.inf


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("F(x) = x*exp(-a*x)", r"With a = 1.5, the CDF falls at x = 0.6"),
        ("G = 1 - exp(-x); F(x) = (1 + p)G - p G^2", r"With p = .*CDF falls.*give a range"),
        ("h(x) = 2 - x", r"hazard is negative at x = 2\."),
        ("f(x) = exp(-2x)", "integrates to 0.5, not 1"),
        ("f(x) = 1/(1 + x)", "no finite integral"),
        ("h(x) = 1/x", "no finite integral from x = 0"),
        ("F(x) = Phi(x)", "does not start from 0"),
        ("F(x) = x^2", "above 1.*0 < x < 1"),
        ("F(x) = 1 - (1 - x)^0.5", "no value at x = 1.*0 < x < 1"),
        ("F(x) = x/2; 0 < x < 1", "0.5 is still left"),
        ("H(x) = x if x < 1 else 2x", "jumps at x = 1"),
        ("h(x) = 0", "Nothing ever fails"),
        ("h(x) = " + "x+" * 500, "1,000 characters"),
        ("h(x) = " + "(" * 400, "40 levels"),
        ("A=x*x; C=A*A*A*A; D=C*C*C*C; E=D*D*D*D; h(x) = E*E*E*E", "400 terms"),
        ("h(x) = a+b+c+d+g+i+j+k+l", "8 parameters"),
    ],
)
def test_what_is_no_law_is_refused(text, cause):
    with pytest.raises(lc.DataError, match=cause):
        lc.define_model(text)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("G = 1 - exp(-x\nF(x) = G", (1, 12), "never closed"),
        ("G = x\nH(x) = G + * 2", (2, 12), "missing here"),
        ("h(x) = expp(x)", (1, 8), "Did you mean exp"),
        ("h(x) = a + bx", (1, 12), r"b\*x"),
        ("h(x) = __import__('os')", (1, 8), "no meaning"),
        ('"<b>"; h(x) = 1', (1, 1), "A title"),
    ],
)
def test_a_syntax_error_points_at_its_place(text, place, cause):
    with pytest.raises(FormulaError, match=cause) as caught:
        lc.define_model(text)
    assert (caught.value.line, caught.value.column) == place


def fuzz(count, seed=0):
    """Mangled examples either parse, and again from their name, or are refused in words."""
    rng, parsed = np.random.default_rng(seed), 0
    texts = [example.text for example in EXAMPLES.values()]
    bits = [
        *'()[]^*/+-,;=<>"\n xtabeG019.²⁻λΓ_\\é',
        " if ",
        " else ",
        "gamma(",
        "B(",
        "inf",
        "1e99",
    ]
    for _ in range(count):
        letters = list(texts[rng.integers(len(texts))])
        for _ in range(rng.integers(1, 4)):
            at = rng.integers(len(letters))
            letters[at : at + rng.integers(3)] = [bits[rng.integers(len(bits))]]
        try:
            formula = parse("".join(letters))
        except lc.DataError:
            continue
        parsed += 1
        assert lowered(formula.lines[formula.kind])
        assert typeset(parse(text_of(formula.text))) == typeset(formula), formula.text
        yield formula.text
    assert 0 < parsed < count


def test_the_parser_survives_mangled_text():
    assert list(fuzz(2000))


@pytest.mark.parametrize(
    ("text", "kinds", "words"),
    [
        ("H(x) = a*b*x^c", ["acts_together", "catalogue_twin"], "a and b act only together"),
        ("G = 1 - exp(-λx); F(x) = (G(2 - G))^α", ["catalogue_twin"], "Exponentiated exponential"),
        ("h(x) = c + a*exp(b*x)", [], ""),
    ],
)
def test_notes(text, kinds, words):
    model = lc.define_model(text)
    assert [note.kind for note in model.notes] == kinds
    assert words in model.note


def test_names_rebuild_models_in_links_scripts_and_pickles():
    model = lc.define_model('"A, b"\nh(x) = max(a, x) + p + 1', {"p": (-1, 1)})
    d, pin = lc.compose("km", model)(a=2, p=-1), model(a=1, p=0.5)
    assert (get_model(model.name), model.title) == (model, "A, b")
    view, notes = from_query(dict(parse_qsl(urlsplit(to_link(View.of(d, [pin]), "")).query)))
    assert (repr(view.d), repr(view.pins[0]), notes) == (repr(d), repr(pin), [])
    scope = {}
    exec(python_snippet(view).split("shape =")[0], scope)
    assert scope["d"].sf(1) == d.sf(1)
    named = pickle.loads(pickle.dumps(lc.define_model(WEIBULL, name="mine")))
    assert (named.name, named(s=1, k=2).logsf(3)) == ("mine", pytest.approx(-9))


@pytest.mark.parametrize("text", [WEIBULL, "h(x) = a*b*x^(b - 1)"])
@pytest.mark.parametrize("unit", [1e-4, 1e5])
def test_every_route_agrees_with_the_catalogue(text, unit):
    x, z = TIMES * unit, pd.DataFrame({"z": np.arange(40) % 2})
    for route in (
        lambda m: lc.fit(x, m).life(0.1).lower,
        lambda m: lc.fit(x, m, "ad").criterion,
        lambda m: lc.regress(x, z, m).loglik,
        lambda m: lc.fit_geometric_process(x, m).ratio,
    ):
        assert route(text) == pytest.approx(route("weibull"), rel=1e-3)


def test_an_end_of_the_support_is_estimated_at_the_data():
    fit = lc.fit(TIMES, "F(x) = (x/θ)^a; 0 < x < θ")
    assert (fit.status, fit.params["theta"]) == ("boundary", TIMES.max())
    assert fit.params["a"] == pytest.approx(1 / np.log(TIMES.max() / TIMES).mean(), rel=1e-5)


def test_a_law_without_parameters_is_scored(tmp_path, capsys):
    fit = lc.fit(TIMES, HOMEWORK)
    assert fit.aic == pytest.approx(-2 * stats.fisk(2).logpdf(TIMES).sum())
    assert list(fit.mean()) == pytest.approx([np.pi / 2] * 3)
    np.savetxt(path := tmp_path / "times.csv", TIMES)
    assert main(["fit", str(path), "--model", HOMEWORK, "--json"]) == 0
    assert "h(x)" in json.dumps(json.loads(capsys.readouterr().out))


def test_the_command_simulates_a_typed_law(capsys):
    options = ["--n", "20", "--replications", "10", "--methods", "mle", "--workers", "1"]
    assert main(["simulate", WEIBULL, "s=1", "k=2", *options]) == 0
    assert "mle" in capsys.readouterr().out.lower()


@pytest.mark.parametrize("by_subtraction", [False, True])
def test_a_hand_made_law_has_the_right_limit_and_entropy(by_subtraction):
    def logs(time, p):
        sf = np.exp(-p["lam"] * time.x)
        return Logs(
            cdf=lambda _: np.log(1 - sf),
            sf=lambda _: np.log(1 - (1 - sf) if by_subtraction else sf),
            pdf=lambda _: np.log(p["lam"] * sf),
        )

    law = Law(logs, numerical_quantile(logs, lambda _: 0.0))
    d = lc.Model("plain", "Plain", (Parameter("lam", ""),), law, ())(lam=3)
    assert d.hazard(np.inf) == pytest.approx(3, rel=1e-6)
    assert d.entropy() == pytest.approx(1 - np.log(3), rel=1e-6)


def test_generators_nest_eight_deep():
    assert len(get_model("gkm(" * 8 + "weibull" + ")" * 8).parameters) == 10
    with pytest.raises(lc.DataError, match="at most 8 generators"):
        get_model("km(" * 9 + "weibull" + ")" * 9)


def test_models_are_found_by_their_other_names():
    found = [find_models(words)[0].name for words in ("Pareto", "inverse Weibull", "frechet")]
    assert found == ["lomax", "frechet", "frechet"]


def test_a_delay_that_runs_into_the_first_failure_falls_back_as_the_catalogue_does():
    sample = lc.load_dataset("aircraft_7912").sample
    typed, twin = (lc.fit(sample, m) for m in ("S(x) = exp(-((x - g)/s)^k); x > g", "weibull_3p"))
    assert (typed.status, typed.loglik) == (twin.status, pytest.approx(twin.loglik))
