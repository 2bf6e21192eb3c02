"""The program's commands. Their arguments are its options."""

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ._program import call, to_options, to_toml
from ._results import AnyPath, Results, Sweep, Values, read, read_sweep

Settings = Mapping[str, Any] | None


def _folder(case: AnyPath, output: AnyPath | None) -> Path:
    return Path(Path(case).stem + ".results" if output is None else output)


def _case_arguments(case: AnyPath, output: AnyPath | None, settings: Settings) -> list[str]:
    changes = [f"--set={path}={to_toml(value)}" for path, value in (settings or {}).items()]
    return [f"--output={_folder(case, output)}", *changes, "--", os.fspath(case)]


def new(template: str, folder: AnyPath) -> Path:
    """Writes a starting case, and returns its path. The templates are excavation, basement, building and gmsh."""
    call(["new", "--", template, os.fspath(folder)])
    return Path(folder) / "case.toml"


def check(case: AnyPath, output: AnyPath | None = None, *, settings: Settings = None, quick: bool = False) -> str:
    """Reads, meshes and validates a case without solving it. Returns the program's summary of the model."""
    return call(["check", *to_options({"quick": quick}), *_case_arguments(case, output, settings)])


def run(case: AnyPath, output: AnyPath | None = None, *, settings: Settings = None, threads: int | None = None,
        solver: str | None = None, reuse_earlier: bool = False, allow_failure: bool = False,
        verbose: bool = False) -> Results:
    """Runs a case into the folder `output`. `settings` maps dotted paths of its keys to other values.

    A failed analysis raises an AnalysisError, unless `allow_failure` is set. `verbose` shows the progress.
    """
    options = to_options({"threads": threads, "solver": solver, "reuse_earlier": reuse_earlier})
    call(["run", *options, *_case_arguments(case, output, settings)], verbose, allow_failure=allow_failure)
    return read(_folder(case, output), allow_failure=allow_failure)


def sweep(case: AnyPath, output: AnyPath | None = None, *, settings: Settings = None, threads: int | None = None,
          jobs: int | None = None, solver: str | None = None, slurm: bool = False, slurm_options: Sequence[str] = (),
          slurm_no_mem: bool = False, reuse_earlier: bool = False, allow_failure: bool = False,
          verbose: bool = False) -> Sweep:
    """Runs or resumes the sweep of a case. The table `sweep` may also be one of the `settings`."""
    options = to_options({"threads": threads, "jobs": jobs, "solver": solver, "slurm": slurm,
                          "slurm_no_mem": slurm_no_mem, "reuse_earlier": reuse_earlier})
    for option in [slurm_options] if isinstance(slurm_options, str) else slurm_options:
        options.append(f"--slurm-option={option}")
    # The tables give the causes of failed runs, so it is their reader that raises the error.
    call(["sweep", *options, *_case_arguments(case, output, settings)], verbose, allow_failure=True)
    return read_sweep(_folder(case, output), allow_failure=allow_failure)


def record(file: AnyPath | None = None, **options: Any) -> Values:
    """The measures and the spectrum of a ground motion. The options are those of `kingpost record`."""
    source = [] if file is None else ["--", os.fspath(file)]
    return Values(json.loads(call(["record", "--json", *to_options(options), *source])))


def spectrum(code: str, **options: Any) -> Values:
    """A design spectrum. The options are those of `kingpost spectrum`."""
    return Values(json.loads(call(["spectrum", "--json", *to_options({"code": code, **options})])))
