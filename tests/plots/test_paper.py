import re

import numpy as np
import pytest
import scipy.stats
from numpy.testing import assert_allclose

import lifetimes_core as lc
from lifetimes_core.export.conventions import conventions
from lifetimes_core.export.tables import to_latex
from lifetimes_core.plots import paper


def usual(name):
    return lc.MODELS[name](**lc.MODELS[name].defaults)


def table_of(name):
    d = usual(name)
    return paper.moments_table(paper.read_settings(paper.usual_grid(d), d, paper.MOST_ROWS))


def test_the_papers_tables_need_no_typing():
    gkm, grl = table_of("gkme"), table_of("grl")
    assert (len(gkm), len(grl), list(gkm)[:2]) == (25, 16, ["λ", "α"])
    assert_allclose(gkm.iloc[18], [1.5, 10, 1.6387, 0.6359, 1.3677, 6.1525], atol=1e-4)
    assert_allclose(grl.iloc[-1], [5.5, 10, 1.15, 0.02, -0.68, 3.64], atol=0.01)
    assert "18.1205" in to_latex(gkm)


def test_settings_are_combined_and_may_name_a_pinned_model():
    d, gamma = usual("weibull"), usual("gamma")
    found = paper.read_settings("shape = 1, 2 scale=3;\n\nGamma: scale = 5", d, 8, [gamma])
    assert [(each.model.name, *each.params.values()) for each in found] == [
        ("weibull", 1, 3),
        ("weibull", 2, 3),
        ("gamma", 2, 5),
    ]
    assert repr(paper.read_settings(paper.settings_text(found, d), d, 8, [gamma])) == repr(found)


def test_two_formulas_with_one_label_are_kept_apart():
    one, other = (lc.define_model(f"S(x) = exp(-a x^{power})")(a=1) for power in (2, 3))
    found = paper.read_settings(paper.settings_text([one, other], other), other, 8, [one])
    assert [each.cumhazard(2) for each in found] == pytest.approx([4, 8])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1, 2", "should read like"),
        ("shape = 1; shape = 2", "one list"),
        ("shape =", "one list"),
        ("shape = two", "not a number"),
        ("shape = -1", "greater than 0"),
        ("self = 1", "no parameter"),
        ("Gamma: shape = 1", "Pin a curve"),
        ("shape = 1 2 3; scale = 1 2 3", "more than 8"),
    ],
)
def test_bad_settings_are_refused(text, words):
    with pytest.raises(lc.DataError, match=words):
        paper.read_settings(text, usual("weibull"), 8)


@pytest.mark.parametrize("curve", ["pdf", "hazard"])
def test_eight_curves_differ_and_none_is_clipped(curve):
    members = paper.read_settings("shape = 1, 2, 5, 40; scale = 0.05, 3", usual("weibull"), 8)
    figure, remark = paper.paper_figure(members, curve)
    assert len({(line.line.color, line.line.dash) for line in figure.data}) == 8
    assert bool(remark) == (curve == "hazard")
    for d, line in zip(members, figure.data, strict=True):
        assert np.nanmax(line.y) <= figure.layout.yaxis.range[1]
        assert np.nanmax(line.y) >= 0.999 * getattr(d, curve)(d.ppf([0.5, 0.63, 0.99])).max()
        assert line.x[np.isfinite(line.y)][-1] > d.ppf(0.95)


def test_the_other_conventions_are_the_same_law():
    rng, checked = np.random.default_rng(0), 0
    for model in lc.MODELS.values():
        if not conventions(usual(model.name)):
            continue
        for sign in (1, -1):
            values = {p.name: rng.uniform(0.4, 3) for p in model.parameters}
            d = model(**values | {k: sign * values[k] for k in ("mu", "q") if k in values})
            x = d.ppf([0.01, 0.5, 0.99])
            for where, written in conventions(d):
                if where == "SciPy":
                    assert_allclose(eval(written, {"scipy": scipy}).cdf(x), d.cdf(x), rtol=1e-4)
                    checked += 1
                elif sign > 0 and ", with " in written and "γ" not in written:
                    formula, values = written.split(", with ")
                    for symbol, value in (each.split(" = ") for each in values.split(", ")):
                        formula = re.sub(rf"\b{symbol}\b", f"({value})", formula)
                    assert_allclose(lc.define_model(formula)().cdf(x), d.cdf(x), rtol=1e-4)
    assert checked == 30
    assert [c.where for c in conventions(lc.MODELS["generalized_gamma"](mu=0, sigma=1, q=0))] == [
        "R"
    ]
