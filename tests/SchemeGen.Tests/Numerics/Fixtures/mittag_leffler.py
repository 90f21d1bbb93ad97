"""Reference values of the Mittag-Leffler function: python3 mittag_leffler.py 700 1 > mittag_leffler.csv

The arguments are the number of random draws and the seed. Each row has the value and the scale of its error: |value|,
or near a zero the size of the values around it.
"""
import random
import sys

from mpmath import mp, mpf, exp, expjpi, gamma, rgamma


def taylor(alpha, beta, z, radius):
    with mp.workdps(int(40 + radius)):
        total, power, k = mpf(0), mpf(1), 0
        while True:
            x = beta + alpha * k
            total += power * rgamma(x)
            if (x > radius + 2 or abs(z) < 1) and abs(power) * envelope(x) < abs(total) * 1e-25:
                return total
            power, k = power * z, k + 1


def asymptotic(alpha, beta, z):
    total = poles(alpha, beta, z).real
    for k in range(1, 5000):
        x = beta - alpha * k
        total -= rgamma(x) / z**k
        if envelope(x) / abs(z) ** k < abs(total) * 1e-25:
            return total
    raise ArithmeticError((alpha, beta, z))


def envelope(x):
    return rgamma(x) if x > 0.5 else gamma(1 - x)


def poles(alpha, beta, z):
    if z < 0 and alpha < 1:
        return mpf(0)
    s = abs(z) ** (1 / alpha) * (1 if z > 0 else expjpi(1 / alpha))
    return (2 if z < 0 and alpha > 1 else 1) * exp(s) * s ** (1 - beta) / alpha


def value(alpha, beta, z):
    radius = abs(z) ** (1 / alpha)
    return taylor(alpha, beta, z, radius) if radius < 130 + 2 * abs(beta) else asymptotic(alpha, beta, z)


def row(alpha, beta, z):
    a, b, x = mpf(alpha), mpf(beta), mpf(z)
    exact = value(a, b, x)
    scale = abs(exact)
    if beta < alpha or (alpha > 1 and z < 0):
        shift = x * a / (8 * max(1, min(abs(x) ** (1 / a), 1e12)))
        scale = max(scale, abs(value(a, b, x - shift)))
    return alpha, beta, z, float(exact), float("%.3g" % scale)


def draw():
    tiny = 10 ** random.uniform(-12, -1)
    alpha = random.choice(
        [random.uniform(0.1, 1), random.uniform(0.1, 1), random.uniform(1, 2), random.uniform(1, 2)]
        + [1 - tiny, 1 + tiny, 2 - tiny, 10 ** random.uniform(-6, -1), random.choice([0.5, 1.0, 1.5, 2.0])]
    )
    beta = random.choice(
        [1.0, 1.0, alpha, alpha + 1, random.uniform(0, 4), random.uniform(-10, 0), random.uniform(4, 100)]
        + [float(random.randint(-10, 3)), random.randint(-2, 2) + tiny]
    )
    if alpha < 0.1:
        z = random.choice([random.uniform(-0.97, 0.97), -(1 + 200 * alpha) * 10 ** random.uniform(0.02, 2)])
        return alpha, beta, z
    radius = random.choice(
        [10 ** random.uniform(-3, 1), random.uniform(0, 10), random.uniform(0, 150), 10 ** random.uniform(2, 9)]
    )
    return alpha, beta, radius**alpha * (1 if radius < 600 and random.random() < 0.3 else -1)


mp.dps = 60
random.seed(int(sys.argv[2]))
print("alpha,beta,z,value,scale")
for _ in range(int(sys.argv[1])):
    alpha, beta, z = draw()
    if not (alpha == 1 and beta == round(beta)):
        print(",".join(map(repr, row(alpha, beta, z))))
