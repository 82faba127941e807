"""momus_scatter_mpi against `momus scatter`, under Open MPI, on this machine only."""

import csv
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

from momus_cli import run_json
from shell import run

LOCAL = {
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI's own
}
PROBLEM = ("prism:3", "--k", 2, "--from", "60,25", "--polarization", "phi")  # 162 unknowns


def launch(*groups):
    """Each group is a count of ranks, then their arguments."""
    command = [os.environ["MPIEXEC"], "--quiet", "--bind-to", "none"]
    for ranks, *arguments in groups:
        command += ["-n", str(ranks), os.environ["MOMUS_MPI"], *map(str, arguments), ":"]
    return subprocess.run(
        command[:-1], env=os.environ | LOCAL, capture_output=True, text=True, timeout=300, check=False
    )


def bistatic(folder):
    return [float(row["rcs_m2"]) for row in csv.DictReader((folder / "rcs.csv").read_text().splitlines())]


class Distributed(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def test_a_host_links_the_installed_target(self):
        prefix, build = self.folder / "prefix", self.folder / "build"
        run("cmake", "--install", os.environ["MOMUS_BUILD"], "--prefix", prefix)
        run(
            "cmake",
            "-S",
            pathlib.Path(__file__).parent / "host",
            "-B",
            build,
            f"-DCMAKE_PREFIX_PATH={prefix}",
        )
        run("cmake", "--build", build)
        run(os.environ["MPIEXEC"], "-n", 1, build / "host", env=os.environ | LOCAL)

    def assert_one_message(self, done, words):
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertEqual(len(done.stderr.splitlines()), 1, done.stderr)
        self.assertIn(words, done.stderr)

    def test_every_layout_gives_the_serial_result(self):
        serial = run_json("scatter", *PROBLEM, "--out", self.folder)
        pattern = bistatic(self.folder)
        # No block size but 1 divides 162, and with the largest, three ranks hold nothing.
        for ranks, block in ((1, 64), (2, 7), (3, 100), (4, 1), (4, 25), (4, 1000)):
            with self.subTest(ranks=ranks, block=block):
                out = self.folder / f"{ranks}-{block}"
                done = launch((ranks, *PROBLEM, "--block-size", block, "--out", out, "--json"))
                self.assertEqual(done.returncode, 0, done.stderr)
                result = json.loads(done.stdout)
                self.assertEqual(result.keys(), serial.keys())
                for key in ("unknowns", "backscatter_m2", "null_field"):
                    self.assertLess(abs(result[key] / serial[key] - 1), 1e-10)
                self.assertLess(
                    max(abs(a / b - 1) for a, b in zip(bistatic(out), pattern, strict=True)), 1e-10
                )

    def test_every_equation_gives_the_serial_sweep_and_its_estimates(self):
        sweep = ("prism:4", "--k", "1,2", "--monostatic", "60,0:90:10", "--polarization", "both")
        for ranks, block, flags in (
            (2, 7, ("--operator", "efie")),
            (3, 100, ("--operator", "cfie", "--alpha", 0.3)),
            (4, 25, ("--permittivity", "4-0.4j")),
        ):
            with self.subTest(flags=flags):
                done = launch((ranks, *sweep, *flags, "--block-size", block, "--json"))
                self.assertEqual(done.returncode, 0, done.stderr)
                serial = run_json("scatter", *sweep, *flags)["sweep"]
                for found, wanted in zip(json.loads(done.stdout)["sweep"], serial, strict=True):
                    for key in ("backscatter_m2", "error_estimate_db"):
                        self.assertLess(abs(found[key] / wanted[key] - 1), 1e-10)

    def test_a_resonance_is_found_and_said_once(self):
        problem = ("sphere:3", "--k", 2.744)
        done = launch((4, *problem, "--block-size", 32, "--json"))
        self.assertEqual(done.stderr.count("interior resonance"), 1)
        self.assertAlmostEqual(
            json.loads(done.stdout)["resonance_k"], run_json("scatter", *problem)["resonance_k"]
        )

    def test_an_error_on_one_rank_ends_all(self):
        missing = self.folder / "missing.msh"
        self.assert_one_message(
            launch((2, *PROBLEM), (1, missing, "--k", 2), (1, *PROBLEM)), f"rank 2: {missing}"
        )
        self.assert_one_message(launch((1, *PROBLEM), (1, *PROBLEM, "--bogus")), "rank 1: ")

    def test_an_error_in_assembly_ends_all(self):
        self.assert_one_message(launch((1, *PROBLEM), (1, "prism:3", "--k", 1e6)), "rank 1: ")

    def test_ranks_that_read_different_meshes_are_refused(self):
        self.assert_one_message(launch((1, *PROBLEM), (1, "prism:2", "--k", 2)), "disagree")

    def test_an_error_on_all_ranks_is_said_once(self):
        self.assert_one_message(launch((4, *PROBLEM, "--block-size", 0)), "block size")
        self.assert_one_message(launch((2, "sphere:900", "--k", 1)), "memory")

    def test_a_failure_to_write_ends_all(self):
        (self.folder / "rcs.svg").mkdir()
        self.assert_one_message(launch((2, *PROBLEM, "--out", self.folder)), "rcs.svg")


if __name__ == "__main__":
    unittest.main()
