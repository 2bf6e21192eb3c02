"""Times whole jobs: a dig, a factor of safety and a study."""

import argparse
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from timing import PROGRAM, ROOT, agrees_with_earlier, results_in, run_case, run_ours, timed

RELEASE_0_2_0 = "0671900"
# The slope of Griffiths and Lane (1999), 10 m long.
SLOPE = """SetFactory("OpenCASCADE");
Point(1) = {0, 0, 0}; Point(2) = {32, 0, 0}; Point(3) = {12, 0, 10}; Point(4) = {0, 0, 10};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Extrude{0, 10, 0}{ Surface{1}; }
Physical Volume("soil") = Volume{:};
Mesh.MeshSizeMin = size; Mesh.MeshSizeMax = size;
"""
SLOPE_CASE = """mesh = { file = "mesh.geo" }
parts.soil = { material = "soil" }
materials.soil = { model = "mohr-coulomb", E = 1e5, nu = 0.3, unit_weight = 20, c = 10, phi = 20 }
[supports]
base = { on = { z = 0 }, fix = "all" }
back = { on = { x = 0 }, fix = "ux" }
near = { on = { y = 0 }, fix = "uy" }
far = { on = { y = 10 }, fix = "uy" }
[[analyses]]
name = "a"
type = "staged"
initial_stress = "gravity"
stages = [{ name = "one", safety = true }]
"""


def dig(folder: Path, work: str, options: argparse.Namespace) -> bool:
    """The top-down dig of release 0.2.0, and its earthquake. `staged` ends after the second level."""
    for name in ("case.toml", "soil.csv"):
        stored = f"{RELEASE_0_2_0}:cases/jakarta-top-down/{name}"
        (folder / name).write_bytes(subprocess.check_output(["git", "show", stored], cwd=ROOT))
    if work == "staged":
        text = (folder / "case.toml").read_text()
        (folder / "case.toml").write_text(text[:text.rindex("[[analyses]]")] + 'until = "level-2"\n')
    size = options.size or 4
    mesh = ["--set", f"basement.mesh={{ size = {size}, far_size = {5 * size}, growth = {size / 10} }}"]
    last = "level-2" if work == "staged" else "level-5"

    def deflection(found: Any) -> float:
        return float(found["dig"]["stages"][last]["parts"]["wall"]["max_deflection"])

    return agrees_with_earlier(run_ours(folder, work, options.threads, *mesh), folder, options, deflection, 0.01, *mesh)


def write_slope(folder: Path, options: argparse.Namespace) -> None:
    (folder / "mesh.geo").write_text(f"size = {options.size or 1.5};\n{SLOPE}")
    (folder / "case.toml").write_text(SLOPE_CASE)


def slope(folder: Path, work: str, options: argparse.Namespace) -> bool:
    write_slope(folder, options)
    return agrees_with_earlier(run_ours(folder, work, options.threads), folder, options,
                               lambda found: float(found["a"]["stages"]["one"]["factor_of_safety"]), 0.01)


def busy(folder: Path, work: str, options: argparse.Namespace) -> bool:
    """The slope, while a loop runs on each core."""
    write_slope(folder, options)
    loops = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in os.sched_getaffinity(0)]
    try:
        one, several = (run_case(PROGRAM, folder, threads) for threads in (1, options.threads))
    finally:
        for loop in loops:
            loop.kill()
    print(work)
    one.show("1 thread")
    several.show(f"{options.threads} threads")
    print(f"  {several.seconds / one.seconds:.2f} times as long", flush=True)
    return True


def study(folder: Path, work: str, options: argparse.Namespace) -> bool:
    """The sweep of the Jakarta basement, against one run of its case. A run that shared its work is made afresh."""
    shutil.copytree(ROOT / "cases/jakarta-basement", folder, dirs_exist_ok=True)
    single = run_ours(folder, work, options.threads)
    shutil.rmtree(folder / "swept", ignore_errors=True)
    sweep = timed([str(PROGRAM), "sweep", "case.toml", "-o", "swept"], folder, options.threads)
    sweep.show("The sweep")
    runs = json.loads((folder / "swept/sweep.json").read_text())["runs"]
    shared = next(run for run in runs if run["values"].get("c") == 60)
    run_case(PROGRAM, folder, options.threads, *(f"--set=basement.layers.silt_{n}.c=60" for n in (1, 2)))
    fresh = results_in(folder)["analyses"]["quake"]["parts"]["wall"]["racking"]
    difference = abs(shared["outputs"]["analyses.quake.parts.wall.racking"] / fresh - 1)
    print(f"  {len(runs)} runs take as long as {sweep.seconds / single.seconds:.1f}; "
          f"a fresh run differs by {difference:.3%}", flush=True)
    return bool(difference <= 0.001)
