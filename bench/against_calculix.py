"""Times Kingpost against CalculiX on one mesh, and checks that they agree."""

import argparse
import re
import subprocess
from pathlib import Path

from timing import ROOT, agrees_with_earlier, results_in, run_ours, timed

# A site of 120 by 100 by 60 m in three layers, with a stiff box sunk in it.
SITE = """SetFactory("OpenCASCADE");
Box(1) = {0, 0, -15, 120, 100, 15}; Box(2) = {0, 0, -35, 120, 100, 20}; Box(3) = {0, 0, -60, 120, 100, 25};
Box(4) = {40, 35, -15, 40, 30, 15};
BooleanDifference{ Volume{1}; Delete; }{ Volume{4}; }
BooleanFragments{ Volume{:}; Delete; }{}
For i In {1:4}
  Physical Volume(i) = {i};
EndFor
Mesh.MeshSizeMin = size; Mesh.MeshSizeMax = size;
"""
# A quarter of a rigid square footing, pushed into clay until its load has levelled off.
FOOTING = """SetFactory("OpenCASCADE");
Box(1) = {0, 0, -5, 6, 6, 5}; Rectangle(20) = {0, 0, 0, 1, 1};
BooleanFragments{ Volume{1}; Surface{20}; Delete; }{}
Physical Volume(1) = Volume{:};
Field[1] = MathEval; Field[1].F = Sprintf("%g * (1 + 0.6 * Sqrt(x^2 + y^2 + z^2))", size); Background Field = 1;
Mesh.MeshSizeFromPoints = 0; Mesh.MeshSizeExtendFromBoundary = 0;
"""
LAYERS = [(2e4, 0.35, 1.7), (6e4, 0.3, 1.8), (1.5e5, 0.3, 2.0), (3e6, 0.2, 1.2)]
CLAY = [(3e4, 0.3, 0.0)]
YIELD_STRESS, PUSH, MODES = 100, -0.06, 50
SIZES = {"modes": 4.75, "static": 4.75, "footing": 0.113, "spectrum": 4.75}
ANALYSES = {
    "modes": f'type = "modal"\nmodes = {MODES}',
    "static": 'type = "static"\nloads = "dead"',
    "footing": 'type = "staged"\ninitial_stress = "none"\nstages = [{ name = "push", loads = "push" }]',
    "spectrum": f'type = "response-spectrum"\nspectrum = "site"\ndirection = "x"\nmodes = {MODES}',
}


def write_case(folder: Path, work: str) -> None:
    text = '[mesh]\nfile = "mesh.msh"\n[boundary]\nbase = "fixed"\nsides = "rollers"\n'
    for number, (young, nu, density) in enumerate(CLAY if work == "footing" else LAYERS, 1):
        text += f'[parts.{number}]\nmaterial = "m{number}"\n'
        text += f"[materials.m{number}]\nE = {young}\nnu = {nu}\ndensity = {density}\n"
    if work == "footing":
        text += f'model = "von-mises"\nfy = {YIELD_STRESS}\n'
        text += f"[loads.push]\non = {{ x = [0, 1], y = [0, 1], z = 0 }}\ndisplacement = {{ uz = {PUSH} }}\n"
    text += "[loads.dead]\nself_weight = true\n"
    text += '[spectra.site]\ncode = "sni-1726-2019"\nsite_class = "SD"\nss = 0.8\ns1 = 0.4\ntl = 20\n'
    (folder / "case.toml").write_text(f'{text}[[analyses]]\nname = "a"\n{ANALYSES[work]}\n')


def write_deck(folder: Path, work: str) -> None:
    mesh = (folder / "mesh.msh").read_text()
    rows = {name: [line.split() for line in mesh.split(f"${name}\n")[1].split("$End")[0].splitlines()[1:]]
            for name in ("Nodes", "Elements")}
    points = {row[0]: [float(x) for x in row[1:]] for row in rows["Nodes"]}
    deck = ["*NODE, NSET=ALL"] + [f"{n}, {x:.12g}, {y:.12g}, {z:.12g}" for n, (x, y, z) in points.items()]
    for number, (young, nu, density) in enumerate(CLAY if work == "footing" else LAYERS, 1):
        deck.append(f"*ELEMENT, TYPE=C3D10, ELSET=P{number}")
        # The last two nodes are the other way round in CalculiX.
        deck += [", ".join([r[0], *r[5:13], r[14], r[13]]) for r in rows["Elements"] if r[3] == str(number)]
        deck += [f"*MATERIAL, NAME=M{number}", "*ELASTIC", f"{young}, {nu}"]
        deck += ["*PLASTIC", f"{YIELD_STRESS}., 0."] if work == "footing" else ["*DENSITY", f"{density}"]
        deck.append(f"*SOLID SECTION, ELSET=P{number}, MATERIAL=M{number}")
    low, high = ([bound(p[axis] for p in points.values()) for axis in range(3)] for bound in (min, max))
    held = [f"{n}, 1, 3" for n, p in points.items() if p[2] < low[2] + 1e-6]
    held += [f"{n}, {a + 1}" for n, p in points.items() for a in (0, 1) if min(p[a] - low[a], high[a] - p[a]) < 1e-6]
    deck += ["*BOUNDARY", *held]
    if work == "footing":
        deck += ["*NSET, NSET=PAD"] + [n for n, (x, y, z) in points.items() if max(x, y) < 1 + 1e-6 and z > -1e-6]
        deck += ["*STEP, INC=1000", "*STATIC", "0.2, 1., 1e-4, 0.2", "*BOUNDARY", f"PAD, 3, 3, {PUSH}",
                 "*NODE PRINT, NSET=PAD, TOTALS=ONLY", "RF", "*NODE FILE, FREQUENCY=1000", "U", "*EL FILE", "S"]
    elif work == "static":
        deck += ["*STEP", "*STATIC", "*DLOAD"] + [f"P{n}, GRAV, 9.81, 0., 0., -1." for n in range(1, 5)]
        deck += ["*NODE PRINT, NSET=ALL", "U", "*NODE FILE", "U", "*EL FILE", "S"]
    else:
        deck += ["*STEP", "*FREQUENCY", str(MODES), "*NODE FILE", "U"]
    (folder / "deck.inp").write_text("\n".join([*deck, "*END STEP", ""]))


def disagreement(folder: Path, work: str) -> float:
    """The largest relative difference in the periods, the largest displacement or the footing's load."""
    ours = results_in(folder)["analyses"]["a"]
    text = (folder / "deck.dat").read_text()
    if work == "modes":
        hertz = [float(row.split()[3]) for row in re.findall(r"^ +\d+ +0\.\d.*$", text, re.MULTILINE)[:MODES]]
        return max(abs(float(period) * f - 1) for period, f in zip(ours["periods"], hertz, strict=True))
    if work == "static":
        moved = [sum(float(x) ** 2 for x in row.split()[1:]) ** 0.5 for row in re.findall(r"^ +\d+ .*$", text, re.M)]
        return abs(float(max(part["max_displacement"] for part in ours["parts"].values()) / max(moved)) - 1)
    return abs(float(ours["stages"]["push"]["imposed"]["push"]["force"][2]) / float(text.split()[-1]) - 1)


def prepare(folder: Path, work: str, size: float) -> None:
    (folder / "mesh.geo").write_text(f"size = {size};\n{FOOTING if work == 'footing' else SITE}")
    subprocess.run(["gmsh", "-3", "-order", "2", "-format", "msh22", "-v", "1", folder / "mesh.geo"], check=True)
    write_case(folder, work)


def bench(folder: Path, work: str, options: argparse.Namespace) -> bool:
    prepare(folder, work, options.size or SIZES[work])
    ours = run_ours(folder, work, options.threads)
    if work == "spectrum":
        return agrees_with_earlier(ours, folder, options, lambda found: float(found["a"]["base_shear"][0]), 0.001)
    if options.alone:
        return True
    write_deck(folder, work)
    theirs = timed(["ccx", "deck"], folder, options.threads)
    difference = disagreement(folder, work)
    theirs.show("CalculiX")
    print(f"  {theirs.seconds / ours.seconds:.1f} times as fast; the answers differ by {difference:.3%}", flush=True)
    return difference <= 0.003


def bandwidth(folder: Path, work: str, options: argparse.Namespace) -> bool:
    prepare(folder, "static", options.size or 3.4)
    subprocess.run([ROOT / "scripts/build", "dev", "kingpost_bandwidth"], check=True, stdout=subprocess.DEVNULL)
    print(f"{work}, {options.threads} threads")
    print(timed([str(ROOT / "build/kingpost_bandwidth"), "case.toml"], folder, options.threads).log, end="")
    return True
