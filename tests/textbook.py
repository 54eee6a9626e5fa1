"""Textbook formulas in arbitrary precision, written apart from the package's own.

Each gives the density at x, and a function for the survival, which is seldom needed.
"""

import mpmath as mp


def _log_complement(log_p):
    return mp.log(-mp.expm1(log_p)) if log_p > -1 else mp.log1p(-mp.exp(log_p))


def _exponentiated(pdf, log_sf, power):
    log_cdf = _log_complement(log_sf)
    return power * pdf * mp.exp((power - 1) * log_cdf), lambda: -mp.expm1(power * log_cdf)


def _power_lindley(x, lam, beta):
    y = lam * x**beta
    # The two terms of log S agree to as many digits as λ has zeros.
    with mp.extradps(700):
        log_sf = mp.log1p(y / (1 + lam)) - y
    return beta * lam * y * (1 + x**beta) / (x * (1 + lam)) * mp.exp(-y), log_sf


def egpl(x, lam, beta, a, b):
    pdf, log_sf = _power_lindley(x, lam, beta)
    return _exponentiated(a * pdf * mp.exp((a - 1) * log_sf), a * log_sf, b)


def wpl(x, lam, beta, a, b):
    pdf, log_sf = _power_lindley(x, lam, beta)
    total = a * mp.expm1(-log_sf) ** b
    hazard = total * b * pdf / (mp.exp(log_sf) * -mp.expm1(log_sf))
    return hazard * mp.exp(-total), lambda: mp.exp(-total)


def exponentiated_weibull(x, alpha, shape, scale):
    z = (x / scale) ** shape
    return _exponentiated(shape * z / x * mp.exp(-z), -z, alpha)


def bge(x, a, b, lam, alpha):
    pdf, sf = _exponentiated(lam * mp.exp(-lam * x), -lam * x, alpha)
    log_cdf = alpha * _log_complement(-lam * x)
    kernel = mp.exp((a - 1) * log_cdf + (b - 1) * _log_complement(log_cdf)) / mp.beta(a, b)
    return pdf * kernel, lambda: mp.betainc(b, a, 0, sf(), regularized=True)


def monh(x, alpha, lam, theta):
    grown = (1 + lam * x) ** alpha
    sf = mp.exp(1 - grown)
    pdf, norm = alpha * lam * grown / (1 + lam * x) * sf, 1 - (1 - theta) * sf
    return theta * pdf / norm**2, lambda: theta * sf / norm


def gkm_burr_xii(x, alpha, lam, beta):
    log_sf = -beta * mp.log1p(x**lam)
    pdf, cdf = lam * beta / (x * (1 + x**-lam)) * mp.exp(log_sf), -mp.expm1(log_sf)
    tilted = mp.expm1(-cdf) / mp.expm1(-1)
    return _exponentiated(pdf * mp.exp(-cdf) / -mp.expm1(-1), mp.log1p(-tilted), alpha)


def grl(x, lam, alpha):
    z = x**alpha / lam
    pdf = alpha * z / x * (lam - 2 + z) / (lam - 1) * mp.exp(-z)
    return pdf, lambda: (lam - 1 + z) / (lam - 1) * mp.exp(-z)


DENSITIES = {
    f.__name__: f for f in (egpl, wpl, exponentiated_weibull, bge, monh, gkm_burr_xii, grl)
}
DENSITIES["epl"] = lambda x, lam, beta, b: egpl(x, lam, beta, 1, b)
