"""Starts the program, and turns what it says into warnings and exceptions."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from ._errors import AnalysisError, InputError, KingpostError, KingpostWarning


def find_program() -> str:
    name = os.environ.get("KINGPOST_PROGRAM") or "kingpost"
    program = shutil.which(name)
    if program is None:
        raise KingpostError(f"the program '{name}' was not found; install Kingpost, or set the environment variable "
                            "KINGPOST_PROGRAM to the path of the program")
    return program


def to_toml(value: Any) -> str:
    if hasattr(value, "tolist"):  # A NumPy array or number, or a pandas column.
        value = value.tolist()
    if isinstance(value, os.PathLike):
        # The program would look for a relative path beside the case.
        value = os.path.abspath(value)
    if isinstance(value, (bool, str)):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, (int, float)):
        return repr(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{to_toml(str(key))} = {to_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, (list, tuple, range)):
        return "[" + ", ".join(map(to_toml, value)) + "]"
    raise InputError(f"{value!r} cannot stand in a case; give a number, a text, a flag, a path, a list or a dict")


def to_options(options: Mapping[str, Any]) -> list[str]:
    """Keyword arguments as options. True gives a flag, and None and False give nothing."""
    words = []
    for name, value in options.items():
        option = "--" + name.replace("_", "-")
        value = value.tolist() if hasattr(value, "tolist") else value
        if value is True:
            words.append(option)
        elif isinstance(value, (list, tuple)):
            words.append(f"{option}={','.join(map(str, value))}")
        elif value is not None and value is not False:
            words.append(f"{option}={os.fspath(value) if isinstance(value, os.PathLike) else value}")
    return words


def call(arguments: Sequence[str], verbose: bool = False, allow_failure: bool = False) -> str:
    """Returns what the program prints. Its progress is shown only if `verbose`."""
    notices = []
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as output:
        with subprocess.Popen([find_program(), *arguments], stdin=subprocess.DEVNULL, stdout=output,
                              stderr=subprocess.PIPE, encoding="utf-8", errors="replace") as process:
            try:
                for line in process.stderr or ():
                    notices.append(line)
                    if verbose and not line.startswith(("warning: ", "error: ")):
                        sys.stderr.write(line)
            except BaseException:
                # A notebook interrupts only Python. The program must end too, and keeps its checkpoints.
                process.terminate()
                process.wait()
                raise
        output.seek(0)
        printed = output.read()
    if verbose:
        sys.stdout.write(printed)
    for line in notices:
        if line.startswith("warning: "):
            warnings.warn(line.removeprefix("warning: ").strip(), KingpostWarning, stacklevel=3)
    kind = {2: InputError, 3: AnalysisError}.get(process.returncode, KingpostError)
    # After a failure that comes before any result, the folder still holds the results of an earlier run.
    if process.returncode == 0 or (kind is AnalysisError and allow_failure and "results are in" in printed):
        return printed
    if process.returncode < 0:
        raise KingpostError(f"the program was ended by signal {-process.returncode}")
    # Lines of progress start with the time in brackets.
    causes = "".join(line.removeprefix("error: ") for line in notices if not line.startswith(("[", "warning: ")))
    raise kind(causes.strip() or printed.strip())
