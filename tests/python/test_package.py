"""Tests the installed package. scripts/test-python installs it, and starts these tests outside the checkout."""

import math
import os
import signal
import tempfile
import threading
import unittest
from pathlib import Path
from unittest import mock

import numpy as np

import kingpost

STORED = Path(__file__).resolve().parent.parent / "stored"
OSCILLATOR = """format = 1
oscillators.one = { mass = 2, period = 0.3 }
spectra.site = { points = [[0, 0.4], [9, 0.4]] }
analyses = [{ name = "quake", type = "response-spectrum", spectrum = "site", direction = "x", modes = 1 }]
"""
SHEAR = "analyses.quake.base_shear.x"


class PackageTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        Path("case.toml").write_text(OSCILLATOR)

    def test_the_package_has_the_version_of_the_program(self) -> None:
        self.assertEqual(kingpost.run("case.toml")["version"], kingpost.__version__)

    def test_settings_of_each_kind_reach_the_case(self) -> None:
        title = 'Ann\'s "pit" \\ $HOME, 深さ'
        results = kingpost.run("case.toml", "-out", settings={
            "title": title, "oscillators.one": {"mass": "3000 kg", "period": np.float32(0.5)},
            "spectra.site.points": np.array([[0, 0.2], [9, 0.2]])})
        self.assertEqual(results["title"], title)
        self.assertAlmostEqual(results.number(SHEAR), 3 * 0.2 * 9.81)
        np.testing.assert_allclose(results.array("analyses.quake.periods"), [0.5])
        self.assertAlmostEqual(results["analyses"]["quake.periods.0"], 0.5)
        self.assertEqual(kingpost.read("-out"), results)

    def test_wrong_input_and_wrong_paths_are_named(self) -> None:
        with self.assertRaisesRegex(kingpost.InputError, "did you mean 'mass'"):
            kingpost.run("case.toml", settings={"oscillators.one.mas": 1})
        with self.assertRaisesRegex(kingpost.InputError, "--threads"):
            kingpost.run("case.toml", threads=-1)
        with self.assertRaisesRegex(KeyError, "did you mean 'quake'"):
            kingpost.run("case.toml")["analyses.quak.periods"]
        with self.assertRaisesRegex(kingpost.InputError, "absent"):
            kingpost.read("absent")
        with mock.patch.dict(os.environ, KINGPOST_PROGRAM="/absent"):
            with self.assertRaisesRegex(kingpost.KingpostError, "KINGPOST_PROGRAM"):
                kingpost.check("case.toml")

    def test_warnings_become_warnings(self) -> None:
        with self.assertWarnsRegex(kingpost.KingpostWarning, "site"):
            kingpost.run("case.toml", settings={"spectra.site.points": [[0, 0.4], [0.1, 0.4]]})

    def test_a_failed_run_is_never_taken_for_a_result(self) -> None:
        case = kingpost.new("gmsh", "site")
        free: dict[str, object] = {"boundary": {}}
        with self.assertRaisesRegex(kingpost.AnalysisError, "not fully supported"):
            kingpost.run(case, settings=free)
        with self.assertRaisesRegex(kingpost.AnalysisError, "not fully supported"):
            kingpost.read("case.results")
        self.assertFalse(kingpost.run(case, settings=free, allow_failure=True).ok)

    def test_tables_are_those_of_their_own_run(self) -> None:
        case = kingpost.new("gmsh", "site")
        results = kingpost.run(case)
        self.assertIn("service.probes", results.tables)
        self.assertIn("footing", list(results.table("service.probes").iloc[:, 0]))
        parts = results.frame("analyses.service.parts")
        self.assertEqual(parts.loc["soil", "max_displacement"], results["analyses.service.parts.soil.max_displacement"])
        kingpost.run(case, settings={"materials.soil.E": 12345})
        with self.assertRaisesRegex(kingpost.KingpostError, "another run"):
            results.table("service.probes")

    def test_a_sweep_gives_its_tables_and_its_runs(self) -> None:
        plan = {"outputs": [SHEAR], "parameters": {"m": {"set": "oscillators.one.mass", "values": range(1, 4)}}}
        study = kingpost.sweep("case.toml", settings={"sweep": plan}, jobs=1)
        np.testing.assert_allclose(study.runs[SHEAR], 0.4 * 9.81 * study.runs["m"])
        np.testing.assert_allclose(study.sensitivity.set_index("measure")["value"]["elasticity"], 1)
        self.assertAlmostEqual(study.results(3)[SHEAR], 3 * 0.4 * 9.81)

    def test_a_parameter_may_be_a_flag(self) -> None:
        flag = {"set": "analyses.quake.missing_mass", "values": [True, False]}
        mass = {"set": "oscillators.one.mass", "values": [1, 2]}
        plan = {"outputs": [SHEAR], "parameters": {"m": mass, "rest": flag}}
        self.assertEqual(list(kingpost.sweep("case.toml", settings={"sweep": plan}).runs["rest"])[2:], [True, False])

    def test_a_sweep_with_a_failed_run_says_so(self) -> None:
        case = kingpost.new("gmsh", "site")
        plan = {"outputs": ["analyses.service.reaction.z"],
                "parameters": {"held": {"set": "boundary", "values": [{"base": "fixed"}, {}]}}}
        with self.assertRaisesRegex(kingpost.AnalysisError, "run 2"):
            kingpost.sweep(case, settings={"sweep": plan})
        study = kingpost.read_sweep("case.results", allow_failure=True)
        self.assertEqual(list(study.runs["status"]), ["ok", "failed"])
        self.assertTrue(math.isnan(study.runs["analyses.service.reaction.z"][2]))

    def test_records_and_spectra(self) -> None:
        Path("pulse.txt").write_text("0\n1\n-2\n0\n")
        self.assertAlmostEqual(kingpost.record("pulse.txt", dt=0.01, unit="g", scale=0.1)["pga"], 0.2)
        design = kingpost.spectrum("asce-7", sds=0.6, sd1=0.3, tl=8, periods=np.array([0.3, 1]))
        np.testing.assert_allclose(design["sa"], [0.6, 0.3])

    def test_what_release_0_2_0_stored_opens(self) -> None:
        study = kingpost.read_sweep(STORED / "0.2.0/study")
        output = study.runs.columns[list(study.runs.columns).index("status") + 1]
        self.assertAlmostEqual(study.results(1)[output], study.runs[output][1])
        self.assertTrue(kingpost.read(STORED / "0.2.0/staged.json").ok)
        with self.assertRaisesRegex(kingpost.AnalysisError, "staged"):
            kingpost.read(STORED / "0.2.0/staged")

    def test_an_interrupt_ends_the_program(self) -> None:
        case = kingpost.new("excavation", "site").resolve()
        # A job in the background starts with this signal ignored.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
        with self.assertRaises(KeyboardInterrupt):
            kingpost.run(case)
        with self.assertRaises(ChildProcessError):
            os.waitpid(-1, os.WNOHANG)


if __name__ == "__main__":
    unittest.main()
