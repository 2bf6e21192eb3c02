"""Opens these results in ParaView, warped and coloured: paraview --script=view.py, from this folder."""

import json
from pathlib import Path
from typing import Any

from paraview import simple

FOLDER = Path(globals().get("__file__", "view.py")).resolve().parent


def aim(view: Any) -> None:
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = [0.6, -1, 0.6], [0, 0, 0], [0, 0, 1]
    simple.ResetCamera(view)


def show(name: str, kind: str, file: Path) -> None:
    view = simple.CreateView("RenderView")
    simple.AssignViewToLayout(view, simple.CreateLayout(name))
    source = simple.OpenDataFile(str(file))
    simple.RenameSource(name, source)
    times = list(source.TimestepValues or [0]) if file.suffix == ".pvd" else [0]
    source.UpdatePipeline(times[-1])
    if kind == "seepage":
        display = simple.Show(source, view)
        simple.ColorBy(display, ("POINTS", "head"), separate=True)
        display.SetScalarBarVisibility(view, True)
        simple.Show(simple.Text(Text=f"{name}: head in m"), view)
        aim(view)
        return
    bounds = source.GetDataInformation().GetBounds()
    size = max(bounds[1] - bounds[0], bounds[3] - bounds[2], bounds[5] - bounds[4])
    largest = source.PointData["displacement"].GetRange(-1)[1]
    scale = float(f"{0.05 * size / largest:.1g}") if largest > 0 else 1
    warp = simple.WarpByVector(Input=source, Vectors=["POINTS", "displacement"], ScaleFactor=scale)
    view.ViewTime = times[-1]
    display = simple.Show(warp, view)
    simple.ColorBy(display, ("POINTS", "displacement", "Magnitude"), separate=True)
    simple.GetColorTransferFunction("displacement", display, separate=True).RescaleTransferFunction(0, largest)
    display.SetScalarBarVisibility(view, True)
    meaning = {
        "modal": "first mode, to no scale",
        "buckling": "first mode, to no scale",
        "seismic-check": "scaled peak magnitudes in m, without sign",
        "response-spectrum": "peak magnitudes in m, without sign:\nnot a shape that the model ever takes",
    }.get(kind, "displacement in m")
    simple.Show(simple.Text(Text=f"{name}: {meaning}\nwarped {scale:g} times"), view)
    aim(view)
    simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
    simple.GetAnimationScene().GoToLast()


for analysis, result in json.loads((FOLDER / "results.json").read_text(encoding="utf-8"))["analyses"].items():
    fields = FOLDER / f"{analysis}.pvd"
    if not fields.exists():
        fields = FOLDER / f"{analysis}.vtu"
    if fields.exists():
        show(analysis, result["type"], fields)
