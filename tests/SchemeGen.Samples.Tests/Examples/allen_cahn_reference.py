"""Prints u(0.5, 0.5) of the Allen-Cahn sample by other methods: sine collocation, and L1 on a graded grid."""
import math

import numpy as np
from scipy.fft import dstn, idstn

POINTS, STEPS = 15, 600
x = np.arange(1, POINTS + 1) / (POINTS + 1)
squares = np.arange(1, POINTS + 1) ** 2
eigenvalues = (squares[:, None] + squares[None, :]) / 2


def centre_value(alpha, end):
    t = end * np.linspace(0, 1, STEPS + 1) ** 2
    u = np.outer(np.sin(np.pi * x), np.sin(np.pi * x))
    increments = np.zeros((STEPS, POINTS, POINTS))
    for n in range(1, STEPS + 1):
        a = -np.diff((t[n] - t[: n + 1]) ** (1 - alpha)) / np.diff(t[: n + 1]) / math.gamma(2 - alpha)
        known = a[-1] * u - np.tensordot(a[:-1], increments[: n - 1], 1)
        new, change = u, 1
        while change > 1e-9:
            last, new = new, idstn(dstn(known + new - new**3, 1) / (a[-1] + eigenvalues), 1)
            change = abs(new - last).max()
        increments[n - 1], u = new - u, new
    return u[POINTS // 2, POINTS // 2]


for alpha in 0.2, 0.5, 0.8:
    print(", ".join(f"{centre_value(alpha, end):.4f}" for end in (1, 5, 10, 20)))
