"""Reads the files that the program writes."""

import difflib
import json
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._errors import AnalysisError, InputError, KingpostError

AnyPath = str | os.PathLike[str]
NEWEST_FORMAT = 1


def _is_number(value: Any) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool)


def _is_numeric(value: Any) -> bool:
    """Whether a list has only numbers and nulls, or only such lists of one length."""
    if not isinstance(value, list):
        return False
    return all(item is None or _is_number(item) for item in value) or all(
        _is_numeric(item) and len(item) == len(value[0]) for item in value)


def _wrapped(value: Any) -> Any:
    if isinstance(value, dict):
        return Values(value)
    if value and _is_numeric(value):
        return np.array(value, dtype=float)
    return [_wrapped(item) for item in value] if isinstance(value, list) else value


def _find(tree: Any, path: str) -> Any:
    """A name may itself hold dots, so the longest key that fits is taken."""
    rest = path
    while rest:
        if isinstance(tree, list):
            axes = dict(zip("xyz", tree)) if len(tree) == 3 else {}
            tree = {str(position): item for position, item in enumerate(tree)} | axes
        keys = list(tree) if isinstance(tree, dict) else []
        fitting = [key for key in keys if rest == key or rest.startswith(key + ".")]
        if not fitting:
            name = rest.split(".")[0]
            hint = "".join(f"; did you mean '{key}'?" for key in difflib.get_close_matches(name, keys, 1))
            raise KeyError(f"{path}: there is no '{name}'{hint} (known: {', '.join(keys[:40]) or 'none'})")
        key = max(fitting, key=len)
        tree, rest = tree[key], rest[len(key) + 1:]
    return tree


class Values(Mapping[str, Any]):
    """A tree of results. A key may be a dotted path, as the outputs of a sweep are.

    A list of numbers comes as an array, with NaN for null, and a table of keys comes as `Values` again.
    """

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data

    def __getitem__(self, path: str) -> Any:
        return _wrapped(_find(self.data, path))

    def __iter__(self) -> Iterator[str]:
        return iter(self.data)

    def __len__(self) -> int:
        return len(self.data)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Values) and self.data == other.data

    def __repr__(self) -> str:
        return f"<{type(self).__name__} with {', '.join(self.data)}>"

    def number(self, path: str) -> float:
        value = _find(self.data, path)
        if not _is_number(value):
            raise TypeError(f"{path} is not a number")
        return float(value)

    def array(self, path: str) -> NDArray[np.float64]:
        value = _find(self.data, path)
        if not _is_numeric(value):
            raise TypeError(f"{path} is not a list of numbers")
        return np.array(value, dtype=float)

    def frame(self, path: str) -> pd.DataFrame:
        """A table with a column for each list at `path`, or else with a row for each entry there."""
        value = _find(self.data, path)
        entries = list(value.values()) if isinstance(value, dict) else value
        if isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries):
            table = pd.json_normalize(entries)
            return table.set_axis(list(value)) if isinstance(value, dict) else table
        lists = {key: item for key, item in value.items() if _is_numeric(item)} if isinstance(value, dict) else {}
        if not lists:
            raise TypeError(f"{path} holds no table")
        # Shorter lists, such as the place of a peak, are no columns.
        length = max(map(len, lists.values()))
        return pd.DataFrame({key: list(np.array(item, dtype=float)) for key, item in lists.items()
                             if len(item) == length and not key.endswith("_at")})


def _load(file: Path, needed: str) -> dict[str, Any]:
    try:
        data = json.loads(file.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise InputError(f"{file} cannot be read: {error}") from None
    if not isinstance(data, dict) or needed not in data or not isinstance(data.get("format"), int):
        raise InputError(f"{file} does not hold such results of Kingpost")
    if data["format"] > NEWEST_FORMAT:
        raise InputError(f"{file} is from a later release; update this package")
    return data


def _unquoted(cell: Any) -> Any:
    """The program puts a quote before a text that a spreadsheet would take for a formula."""
    return re.sub("^'(?=[-=+@])", "", cell) if isinstance(cell, str) else cell


def _read_table(file: Path, has_names: bool = True) -> pd.DataFrame:
    # A part may be called "NA" or "1.10", so only an empty cell is missing, and names stay text.
    names = ["part", "probe", "support", "line", "stage", "place", "output", "parameter"] if has_names else []
    table = pd.read_csv(file, keep_default_na=False, na_values=[""], dtype=dict.fromkeys(names, str), low_memory=False)
    for column in table.select_dtypes(exclude=["number", "bool"]):
        table[column] = table[column].map(_unquoted)
    return table


class Results(Values):
    """The results.json of a run, and the tables beside it."""

    def __init__(self, file: Path) -> None:
        super().__init__(_load(file, "status"))
        self._file = file.resolve()
        self.folder = self._file.parent
        self.ok: bool = self.data["status"] == "ok"
        self.warnings: list[str] = self.data.get("warnings", [])
        self.tables: list[str] = [name.removesuffix(".csv") for name in self.data.get("files", [])
                                  if name.endswith(".csv")]

    def table(self, name: str) -> pd.DataFrame:
        """One of `tables`, such as "dig.formation.wall"."""
        name = name.removesuffix(".csv")
        if name not in self.tables:
            raise KeyError(f"there is no table '{name}' (known: {', '.join(self.tables) or 'none'})")
        # The tables are read late, and must still be those of this run.
        if _load(self._file, "status") != self.data:
            raise KingpostError(f"another run has written to {self.folder}; give each run its own output")
        return _read_table(self.folder / f"{name}.csv")


class Sweep(Values):
    """The sweep.json of a sweep. `runs` and `sensitivity` are its two tables."""

    def __init__(self, file: Path) -> None:
        super().__init__(_load(file, "runs"))
        self.folder = file.resolve().parent
        self.runs: pd.DataFrame = _read_table(self.folder / "sweep.csv", has_names=False).set_index("run")
        self.sensitivity: pd.DataFrame = _read_table(self.folder / "sensitivity.csv")
        self.ok = bool((self.runs["status"] == "ok").all())

    def results(self, run: int, *, allow_failure: bool = False) -> Results:
        """All results of the run with this number, counted from 1."""
        stored = self.runs.loc[run, "results"]
        if not isinstance(stored, str):
            raise AnalysisError(f"run {run} has no results: {self.runs.loc[run, 'message']}")
        file = self.folder / stored
        return read(file.with_suffix("") if file.with_suffix("").is_dir() else file, allow_failure=allow_failure)


def read(folder: AnyPath, *, allow_failure: bool = False) -> Results:
    """The stored results of a run. One that failed or did not end raises an AnalysisError, unless `allow_failure`."""
    path = Path(folder)
    results = Results(path if path.is_file() else path / "results.json")
    if not results.ok and not allow_failure:
        analyses = results.data.get("analyses", {}).values()
        causes = [analysis["message"] for analysis in analyses if "message" in analysis]
        raise AnalysisError(f"{path}: {'; '.join(causes) or 'the run did not end'}")
    return results


def read_sweep(folder: AnyPath, *, allow_failure: bool = False) -> Sweep:
    """The stored results of a sweep. One with failed runs raises an AnalysisError, unless `allow_failure`."""
    study = Sweep(Path(folder) / "sweep.json")
    if not study.ok and not allow_failure:
        failed = study.runs[study.runs["status"] != "ok"]
        raise AnalysisError(f"{folder}: {len(failed)} runs failed; run {failed.index[0]}: {failed['message'].iloc[0]}")
    return study
