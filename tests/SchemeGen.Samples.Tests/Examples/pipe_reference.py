"""Prints the temperatures of the pipe sample at r = 0.6 and 1, by inverting their Laplace transform."""
import numpy as np
from scipy.special import iv, kv

ALPHA, WALL, INSULATION, ROBIN = 0.8, 4, 0.5, 2


def inwards(s, state, kappa, outer, inner):
    """Carries the value and the flux through one material."""
    q = np.sqrt(s**ALPHA / kappa)

    def basis(r):
        return np.array([[iv(0, q * r), kv(0, q * r)], [kappa * q * iv(1, q * r), -kappa * q * kv(1, q * r)]])

    return basis(inner) @ np.linalg.solve(basis(outer), state)


def transform(s):
    between = inwards(s, np.array([1, -ROBIN]), INSULATION, 1, 0.6)
    bore = inwards(s, between, WALL, 0.6, 0.3)
    return 100 / s * np.array([between[0], 1]) / bore[0]


# The trapezoidal rule on a parabola round the negative axis.
for t in 0.001, 0.01, 0.1, 1, 10, 100:
    h, mu = 3 / 16, 4 / t
    contour = 1 + 1j * h * np.arange(-16, 17)
    u = h * mu / np.pi * sum(np.exp(mu * w**2 * t) * transform(mu * w**2) * w for w in contour)
    print(", ".join(f"{value:.2f}" for value in u.real))
