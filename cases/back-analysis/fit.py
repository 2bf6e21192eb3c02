#!/usr/bin/env python3
"""Fits two soil moduli to the inclinometer readings of a pit's early stages, and predicts its last stage.

The readings are not measured. They are made here, from a run with known moduli and random noise.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

import kingpost

Array = NDArray[np.float64]

CASE = Path(__file__).with_name("case.toml")
EARLY_STAGES = ["dig-1", "dig-2", "dig-3"]
DEPTHS = np.arange(0, 20.25, 0.5)  # An inclinometer is read every half metre.
TRUE_MODULI = np.array([18e3, 90e3])  # Of the clay and the sand, in kPa.
FIRST_GUESS = np.array([30e3, 50e3])
NOISE = 0.2e-3  # The standard deviation of a reading, in m.


def deflections(moduli: Array, stages: list[str]) -> Array:
    """Runs the case up to the last of these stages. Returns their deflections at the depths of the readings."""
    settings = {"materials.clay.E": moduli[0], "materials.sand.E": moduli[1], "analyses.dig.until": stages[-1]}
    with tempfile.TemporaryDirectory() as folder:
        results = kingpost.run(CASE, folder, settings=settings)
    profiles = [results[f"analyses.dig.stages.{stage}.wall_profiles.side_1"] for stage in stages]
    return np.concatenate([np.interp(DEPTHS, profile["depth"], profile["deflection"]) for profile in profiles])


def fit(readings: Array) -> tuple[Array, Array]:
    """The moduli, and the standard error of each as a share of it."""
    def misfit(logarithms: Array) -> Array:
        return (deflections(np.exp(logarithms), EARLY_STAGES) - readings) / NOISE

    # Logarithms keep the moduli positive. SciPy's own step for a derivative would be lost in the tolerance of a
    # nonlinear run, so it is set to about 2% of each modulus.
    best = least_squares(misfit, np.log(FIRST_GUESS), diff_step=2e-3, xtol=1e-4, ftol=1e-3)
    if not best.success:
        sys.exit(f"the fit did not converge: {best.message}")
    return np.exp(best.x), np.sqrt(np.diag(np.linalg.inv(best.jac.T @ best.jac)))


def main() -> int:
    exact = deflections(TRUE_MODULI, EARLY_STAGES)
    readings = exact + np.random.default_rng(1).normal(0, NOISE, exact.size)
    moduli, errors = fit(readings)
    for soil, found, error, true in zip(["clay", "sand"], moduli, errors, TRUE_MODULI):
        print(f"E of the {soil}: {found / 1e3:.1f} MPa +- {error:.1%}; the readings have {true / 1e3:.0f} MPa")
    for label, values in [("first guess", FIRST_GUESS), ("fitted moduli", moduli), ("true moduli", TRUE_MODULI)]:
        print(f"greatest deflection at formation, {label}: {1e3 * deflections(values, ['formation']).max():.1f} mm")
    return 0 if np.all(np.abs(moduli / TRUE_MODULI - 1) < 0.05) else 1


if __name__ == "__main__":
    sys.exit(main())
