"""Times whole processes."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "build/kingpost"


@dataclass
class Timing:
    seconds: float
    gigabytes: float
    log: str

    def show(self, name: str) -> None:
        print(f"  {name:12} {self.seconds:7.1f} s {self.gigabytes:6.2f} GB", flush=True)

    def show_steps(self) -> None:
        steps = re.findall(r"^\[ *([\d.]+) s\] (\S.*)$", self.log, re.MULTILINE)
        for (start, name), end in zip(steps, [float(s) for s, _ in steps[1:]] + [self.seconds]):
            print(f"    {end - float(start):7.1f} s  {name}", flush=True)


def timed(command: list[str], folder: Path, threads: int) -> Timing:
    start = time.perf_counter()
    with (folder / "log").open("w") as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log,
                                   env={**os.environ, "OMP_NUM_THREADS": str(threads)})
        _, status, usage = os.wait4(process.pid, 0)
    timing = Timing(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e9, (folder / "log").read_text())
    if status != 0:
        sys.exit(timing.log[-2000:])
    return timing


def run_case(program: Path, folder: Path, threads: int, *more: str) -> Timing:
    """Runs case.toml into an empty out/."""
    shutil.rmtree(folder / "out", ignore_errors=True)
    return timed([str(program), "run", "case.toml", "-o", "out", *more], folder, threads)


def results_in(folder: Path) -> Any:
    return json.loads((folder / "out/results.json").read_text())


def run_ours(folder: Path, work: str, threads: int, *more: str) -> Timing:
    ours = run_case(PROGRAM, folder, threads, "--verbose", *more)
    print(f"{work}, {results_in(folder)['model']['unknowns']} unknowns, {threads} threads")
    ours.show("Kingpost")
    ours.show_steps()
    return ours


def agrees_with_earlier(ours: Timing, folder: Path, options: argparse.Namespace, answer: Callable[[Any], float],
                        tolerance: float, *more: str) -> bool:
    """Runs the same case with the earlier release, if one is named."""
    if options.earlier is None:
        return True
    own = answer(results_in(folder)["analyses"])
    theirs = run_case(options.earlier.resolve(), folder, options.threads, *more)
    difference = abs(own / answer(results_in(folder)["analyses"]) - 1)
    theirs.show("Earlier")
    print(f"  {theirs.seconds / ours.seconds:.2f} times as fast; the answers differ by {difference:.3%}", flush=True)
    return difference <= tolerance
