"""Writes ReferenceWeights.csv in 60-digit arithmetic: python3 reference_weights.py (needs mpmath).

No recurrence of the generator is used. A weight is the convolution of the binomial coefficients of (1 - z)^alpha, from
the gamma function, with those of the other factors, from the binomial series at each of their roots.
"""
import pathlib

from mpmath import binomial, fdot, hyp2f1, mp, mpf, polyroots, rgamma

mp.dps = 60
TERMS = 500
STEPS = [0, 1, 2, 3, 7, 30, 1000, 999999, 1000000]
ALPHAS = [0.5, 0.1, 1e-3, 1 - 1e-9, 1.0, 1.3, 2.0, -0.7, -1 + 1e-9, -2.0]


def times(a, b, count=TERMS):
    size = min(len(a) + len(b) - 1, count)
    return [fdot((a[k], b[n - k]) for k in range(max(0, n - len(b) + 1), min(n + 1, len(a)))) for n in range(size)]


def in_z(in_x):
    """A polynomial in x = 1 - z, in powers of z."""
    return [sum(c * binomial(j, k) * (-1) ** k for j, c in enumerate(in_x)) for k in range(len(in_x))]


def power(in_x, exponent, change=in_z, count=TERMS):
    p = change([mpf(c) for c in in_x])
    series = [p[0] ** exponent]
    for root in polyroots(p[::-1], maxsteps=500, extraprec=200) if len(p) > 1 else []:
        series = times(series, [binomial(exponent, k) * (-1 / root) ** k for k in range(count)], count)
    return [c.real for c in series]


def convolved(rest):
    def weights(a):
        g = rest(a)
        return [fdot((c, binomial(a, n - k) * (-1) ** (n - k)) for k, c in enumerate(g[: n + 1])) for n in STEPS]

    return weights


def bdf(p):
    return convolved(lambda a: power([mpf(1) / k for k in range(1, p + 1)], a))


def gngf(p):
    return convolved(lambda a: in_z(power([mpf(1) / k for k in range(1, p + 1)], a, list, p)))


def trapezoidal(a):
    # The coefficients of ((1 - z)/(1 + z))^a are Mittag-Leffler's polynomials.
    return [2**a if n == 0 else 2**a * -2 * a * hyp2f1(1 - n, 1 + a, 2, 2) for n in STEPS[:7]] + [
        2**a * (at_root(a, n) + (-1) ** n * at_root(-a, n)) for n in STEPS[7:]
    ]


def at_root(a, n):
    # Darboux's expansion at z = 1; the remainder after 12 terms is below n^-12.
    return sum(2**-a * binomial(-a, k) * mpf(-2) ** -k * binomial(a + k, n) * (-1) ** n for k in range(12))


def l1(a):
    def truncated(m):
        return mpf(m) ** (1 - a) if m > 0 else 0

    return [(truncated(n + 1) - 2 * truncated(n) + truncated(n - 1)) * rgamma(2 - a) for n in STEPS]


SCHEMES = {
    **{f"Fbdf{p}": bdf(p) for p in range(1, 7)},
    **{f"Gngf{p}": gngf(p) for p in range(2, 7)},
    "BnTheta": convolved(lambda a: times(power([1, 0.25], a), in_z([1, a / 4]))),
    "BtTheta": convolved(lambda a: times(power([1, 0.25], a), power([1, -0.25], -a))),
    "Trapezoidal": trapezoidal,
    "L1": l1,
}

lines = ["scheme (theta = 1/4),alpha," + ",".join(map(str, STEPS))]
for name, weights in SCHEMES.items():
    for alpha in ALPHAS:
        if name != "L1" or alpha <= 1:
            values = [0.0 if abs(w) < 1e-45 else float(w.real) for w in weights(mpf(alpha))]
            lines.append(",".join([name, repr(alpha), *map(repr, values)]))
pathlib.Path(__file__).with_name("ReferenceWeights.csv").write_text("\n".join(lines) + "\n")
