"""Writes ReferenceDeclarations.csv: what mpmath makes of each declaration, read as Python at 60 digits.

Run `python3 reference_declarations.py > ReferenceDeclarations.csv`.
"""
import re
from mpmath import mp, mpf, cos, e, exp, fsum, gamma, log, nstr, pi, sin, sqrt, tanh

mp.dps = 60
STEPS, LAGS = 100, (0, 1, 2, 3, 5, 40)
X = "(1-z)"
BDF2, BDF6 = f"({X} + {X}^2/2)^alpha", "(" + " + ".join(f"{X}^{k}/{k}" for k in range(1, 7)) + ")^alpha"
L1 = "((n+1)^(1-alpha) - 2*n^(1-alpha) + (n-1)^(1-alpha))"
L2 = "((n+1)^(2-alpha) - 3*n^(2-alpha) + 3*(n-1)^(2-alpha) - (n-2)^(2-alpha))"
CENTRED = "((n+1)^(2-alpha) - 2*n^(2-alpha) + 2*(n-2)^(2-alpha) - (n-3)^(2-alpha))"
QUADRATIC = (f"{L1}/gamma(2-alpha) + {L2}/gamma(3-alpha)"
             " - ((n+1)^(1-alpha) - n^(1-alpha) - (n-1)^(1-alpha) + (n-2)^(1-alpha))/(2*gamma(2-alpha))")
ADAMS3 = f"1 - alpha*{X}/2 + (alpha^2/8 - 5*alpha/24)*{X}^2"
ADAMS4 = f"{ADAMS3} - (alpha^3/48 - 5*alpha^2/48 + alpha/8)*{X}^3"


def row(formula, alpha, order, b="", ranges="", **values):
    """The order is stated, and for a generating function also measured."""
    def read(text, **names):
        code = re.sub(r"(?<![\w.])(\d+\.?\d*)", r"mpf('\1')", text).replace("^", "**")
        code = re.sub(r"(\(n[+-]mpf\('\d'\)\)|\bn)\*\*", r"Truncated(\1)**", code)
        return eval(code, {**globals(), "alpha": mpf(alpha), **{k: mpf(v) for k, v in values.items()}, **names})

    def series(text):
        nodes = [mp.expjpi(mpf(2) * k / 256) * 0.7 for k in range(256)]
        samples = [read(text, z=z) for z in nodes]
        return [fsum(f / z**n for f, z in zip(samples, nodes)).real / 256 for n in range(STEPS + 1)]

    closed = re.search(r"\bn\b", formula)
    if closed:
        alpha, exact = mpf(alpha) - mpf(10)**-35, alpha  # the limit at a whole alpha
        w = [read(formula, n=mpf(n)) for n in range(STEPS + 1)]
        alpha = exact
    else:
        w = series(formula)
        with mp.workdps(400):
            error = [read(f"({formula})/({b or 1})", z=exp(-s)) / s**alpha - 1 for s in (mpf("1e-30"), mpf("1e-31"))]
            assert abs(log(abs(error[0] / error[1]), 10) - order) < 1e-3, formula

    # D^alpha u = t^3 - u from rest, by the recurrence as declared.
    average, scale, u, f = series(b or "1"), mpf(STEPS)**alpha, [0], [0]
    for n in range(1, STEPS + 1):
        source = (mpf(n) / STEPS)**3
        past = fsum(average[n - j] * f[j] - scale * w[n - j] * u[j] for j in range(n))
        u.append((past + average[0] * source) / (scale * w[0] + average[0]))
        f.append(source - u[n])

    attributes = f'[{"Weights" if closed else "GeneratingFunction"}("{formula}")]'
    attributes += f'[Averaging("{b}")]' if b else ""
    attributes += "".join(f"[Parameter({part})]" for part in ranges.split("|") if part)
    weights = " ".join(nstr(mp.chop(w[n], 1e-25), 17) for n in LAGS)
    print(attributes, " ".join(map(str, values.values())), alpha, order, nstr(u[-1], 17), weights, sep=";")


class Truncated:
    """A base whose powers are 0 unless it is positive."""

    def __init__(self, value):
        self.value = value

    def __pow__(self, exponent):
        return self.value**exponent if self.value > 0 else 0


print("attributes;arguments;alpha;order;solution;weights")

# Exact numbers in other forms.
for half in ("1/sqrt(2)^2", "sin(pi/6)", "cos(pi/4)^2", "8^(-1/3)", "log(3)/log(9)", "exp(-log(2))", "tanh(log(3)/2)",
             "gamma(3/2)/sqrt(pi)", "sqrt(3)/sqrt(12)", "(sqrt(3 + 2*sqrt(2)) - sqrt(2))/2", "101/sqrt(40804)",
             "(sin(alpha)^2 + cos(alpha)^2)/2", "(1 + sqrt(5))*(sqrt(5) - 1)/8"):
    row(f"({X} + ({half})*{X}^2)^alpha", 0.6, 2)
row(f"4^(alpha/2) * ({X}/2)^alpha", 0.5, 1)
row("(3 - 4*z + z^2)^alpha / sqrt(2)^(2*alpha)", 1.5, 2)
row("(3 - 4*z + z^2)^alpha * exp(-alpha*log(2))", 0.3, 2)
row("(11 - 18*z + 9*z^2 - 2*z^3)^alpha / (36^(alpha/3) * 6^(alpha/3))", 0.7, 3)
row("((sqrt(3) - sqrt(3)*z)*(sqrt(3)/2 - z/sqrt(12)))^alpha", 0.4, 2)
row(f"{X}^(alpha*sqrt(2)*sqrt(2)/2) * (1 + alpha*{X}/sqrt(2)/sqrt(2))", 0.8, 2)
row(f"sqrt({X}^alpha) * sqrt({X})^alpha * (1 + alpha*{X}/2)", 1.3, 2)
row(f"{X}^alpha * (1 + (1 - 1/sqrt(2))*{X})^alpha * (1 + (sqrt(2) - 1)*{X}/2)^alpha", 0.5, 2)
row(f"({X}*(1 + sqrt(theta)*sqrt(theta)*{X})/(1 + (theta - 1/2)*{X}))^alpha", 0.5, 2, "",
    '"theta", Min = 0.25, Max = 2', theta=0.75)
row(f"{X}^alpha * (1 + sqrt(theta^2)*{X})^alpha", 0.5, 1, "", '"theta", Min = -1, Max = 1', theta=-0.25)
row(f"{X}^alpha * (1 + gamma*{X})^alpha", 0.5, 1, "", '"gamma", Min = 0, Max = 1', gamma=0.25)
row(f"{X}^alpha * (1 + alpha*{X}/2 + {X}^2/(9*gamma(2 - alpha)))", 1.5, 2)

# Weights in closed form, at and near whole orders.
for order in (0.5, 1, 1.5, 1.999999, 2):
    row(f"{L2}/gamma(3-alpha)", order, 1, "", '"alpha", Max = 2')
row(f"{L2}/((2-alpha)*(1-alpha)*gamma(1-alpha))", 2, 1)
row(f"({L2} + {CENTRED}/2)/(2*gamma(3-alpha))", 2, 1)
row(f"{L1} * sin(pi*alpha)*gamma(alpha)/(pi*(1-alpha))", 1, 1)
row(QUADRATIC, 1, 2)
row(QUADRATIC, 0.5, 2.5)
row(QUADRATIC, 1.5, 1.5, "", '"alpha", Max = 2')
row(QUADRATIC, 2, 1, "", '"alpha", Max = 2')
row(f"{L1}/gamma(2-alpha) + ((n+1)^(-alpha) - 2*n^(-alpha) + (n-1)^(-alpha))/(2*gamma(1-alpha))", 1, 1)
row("-gamma(1+alpha)*sin(pi*alpha)/pi * gamma(n-alpha)/gamma(n+1)", 1, 1)
row("(-1)^n * gamma(alpha+1)/(gamma(n+1)*gamma(alpha-n+1))", 2, 1)
row("(-1)^(n-1) * alpha*gamma(alpha)/(-gamma(n+1)*gamma(1+alpha-n))", 0.4, 1)

# Averagings with zeros in the disc.
for order in (0.3, 0.9, 1):
    row(f"{X}^alpha", order, 3, ADAMS3)
row(f"{X}^alpha", 0.95, 4, ADAMS4)
row(f"{X}^alpha", 0.5, 1, "1/4 + 3*z/4")
row(f"{X}^alpha", 0.7, 1, "theta + (1 - theta)*z", '"theta", Min = 0.1, Max = 1', theta=0.3)
row(f"{X}^alpha", 0.7, 1, f"1 - theta*{X}", '"theta"', theta=0.8)
row(f"{X}^alpha", 0.7, 1, "(2*z + 1)/(4 - z)")
row(f"{X}^alpha", 0.6, 1, "((1 + z)/2)^alpha * (1 + 2*z)/3")
row(BDF2, 0.8, 2, f"1 - {X}^2/2")

# Alpha and parameters in exponents.
for q in (1, 1.5, 7):
    row(f"{BDF2} * (1 + ({X}/2)^q/2)", 0.5, min(q, 2), "", '"q", Min = 1, Max = 10', q=q)
row(f"{BDF2} * (1 + ({X}/2)^q/2)", 0.5, 0.5, "", '"q", Min = 0.5, Max = 10', q=0.5)
row(f"{BDF2} * (1 + ({X}/2)^q/2)", 0.5, 2, "", '"q", Min = 1', q=5)
row(f"{BDF2} * (1 + ({X}/2)^q/2)", 0.5, 1.25, "", '"q", Min = 1, Max = 1000', q=1.25)
row(f"{BDF6} * (1 + ({X}/2)^q/2)", 0.5, 6, "", '"q", Min = 1, Max = 10', q=9)
row(f"{BDF2} * exp(({X}/2)^(11 - q))", 0.5, 1.5, "", '"q", Min = 1, Max = 10', q=9.5)
row(f"{BDF2} * (1 + ({X}/2)^p/4 + ({X}/2)^(2*q)/4)", 0.5, 1.5, "",
    '"p", Min = 1, Max = 9|"q", Min = 0.5, Max = 9', p=4, q=0.75)
row(f"{BDF2} + ({X}/2)^3.5/9", 1.75, 1.75)

# Formulas that are no integral with -alpha for alpha.
row(f"{X}^alpha * (2 - z)^(2*alpha) / (1 + 3*alpha*{X}/2)", 0.5, 2)
row(f"{BDF2} / (1 + alpha*{X}^2)", 0.9, 2)
row(f"{BDF2} * (1 + sqrt(alpha)*{X}^2/9)", 0.5, 2)
row(f"{BDF2} * (1 + {X}^(2 + 2*alpha)/99)", 0.9, 2)
row(f"{X}^alpha * (1 + alpha*{X}/2 + {X}^2*gamma(1 + alpha)/9)", 1, 2)
row(f"{X}^alpha * (1 + alpha*{X}/2 + {X}^2/(9*(1 + alpha)))", 1, 2)
row(f"{X}^alpha * (1 + 3*alpha*{X}/2)", 0.6, 2, f"1 + alpha*{X}")
row(f"{L1}/gamma(2-alpha) + {L2}/((1 + alpha)*gamma(3-alpha)) - {CENTRED}/(2*(1 + alpha)*gamma(3-alpha))", 1, 1)
