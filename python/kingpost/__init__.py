"""Runs the finite-element solver Kingpost, and gives its results as NumPy arrays and pandas tables.

    results = kingpost.run("case.toml", settings={"materials.clay.E": "8 MPa"})
    results.array("analyses.dig.stages.formation.wall_profiles.side_1.deflection")

All results are in kN, m, t, s and kPa. The program `kingpost` does the work, and must be installed.
"""

from ._commands import check, new, record, run, spectrum, sweep
from ._errors import AnalysisError, InputError, KingpostError, KingpostWarning
from ._results import Results, Sweep, Values, read, read_sweep

__version__ = "0.8.2"

__all__ = ["AnalysisError", "InputError", "KingpostError", "KingpostWarning", "Results", "Sweep", "Values", "check",
           "new", "read", "read_sweep", "record", "run", "spectrum", "sweep"]
