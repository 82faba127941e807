"""identify, and check with every operator and convention."""

import shlex
import struct
import tempfile
import unittest
from pathlib import Path

from momus_cli import run, run_json

ETA = 376.730313668
MATERIAL = ("--operator", "pmchwt", "--permittivity", "4-0.4j")


class Assessment(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.edges = self.folder / "edges.csv"

    def assemble(self, *flags, body="cube:2"):
        path = self.folder / "true.csv"
        run("assemble", body, "--k", 2, *flags, "--out", path, "--edges", self.edges)
        return [
            [complex(cell.replace("i", "j")) for cell in line.split(",")] for line in path.read_text().split()
        ]

    def file(self, rows, name="my z.csv"):
        path = self.folder / name
        path.write_text("\n".join(",".join(f"{z.real!r}{z.imag:+.17g}j" for z in row) for row in rows))
        return path

    def check(self, rows, *flags, status=0, body="cube:2"):
        files = ("--edges", self.edges, "--matrix", self.file(rows))
        return run_json("check", body, "--k", 2, *files, *flags, status=status)

    def test_each_operator_passes_and_fails_when_one_percent_off(self):
        for flags in (
            ("--operator", "efie"),
            ("--operator", "cfie", "--alpha", 0.3),
            ("--operator", "tmfie"),
            MATERIAL,
        ):
            rows = self.assemble(*flags)
            self.assertEqual(self.check(rows, *flags)["assessment"], "accurate")
            result = self.check([[1.01 * z for z in row] for row in rows], *flags, status=1)
            self.assertEqual((result["assessment"], result["causes"][0]), ("faulty", "overall-scale"))

    def test_identify_prints_a_command_that_passes(self):
        rows = self.assemble("--operator", "efie", "--basis", "flux", body="probe:open")
        theirs = [[-ETA * z.conjugate() for z in row] for row in rows]
        files = ("probe:open", "--k", 2, "--edges", self.edges, "--matrix")
        found = run_json("identify", *files, self.file(theirs))
        self.assertEqual(
            [found[key] for key in ("operator", "alpha", "factor", "time", "basis")],
            ["efie", None, [-ETA, 0], "-iwt", "flux"],
        )
        self.assertEqual(run_json(*shlex.split(found["command"])[1:])["verdict"], "pass")
        failed = self.check(theirs, "--operator", "efie", status=1, body="probe:open")
        self.assertEqual(failed["suggestion"], found["command"])
        self.assertIsNone(run_json("identify", *files, self.file(theirs[::-1]), status=3)["operator"])

    def test_the_blocks_of_the_pmchwt_have_their_own_factors_and_order(self):
        rows = self.assemble(*MATERIAL)
        order = [i // 2 + 72 * (i % 2) for i in range(144)]
        theirs = [[(1 if j >= 72 else -1) * rows[i][j].conjugate() for j in order] for i in order]
        flags = (*MATERIAL, "--time=-iwt", "--factor", "-1,1,-1,1")
        self.assertLess(self.check(theirs, *flags, "--interleaved")["effect"]["current"], 1e-3)
        self.assertIn("interleaved", self.check(theirs, *flags, status=1)["findings"][0]["evidence"])
        wrong = self.check(theirs, *MATERIAL, "--time=-iwt", "--factor=-1,1,1,1", "--interleaved", status=1)
        self.assertEqual(wrong["findings"][0]["evidence"][:12], "block (1, 0)")

    def test_accept_coarse_changes_the_status_alone(self):
        coarse, true = self.assemble("--rule", 1), self.assemble()
        self.assertEqual(self.check(coarse, status=1)["causes"], ["coarse-quadrature"])
        self.assertEqual(self.check(coarse, "--accept", "coarse")["verdict"], "fail")
        blurred = [
            [z * (1 + 0.004 * (i * 7 % 5 - 2) * (i == j)) for j, z in enumerate(row)]
            for i, row in enumerate(true)
        ]
        self.assertEqual(self.check(blurred, "--accept", "coarse", status=3)["assessment"], "undecided")
        self.check(blurred, "--accept", "coarse", "--refined", self.file(true, "a,b.csv"))
        self.check([[2 * z for z in row] for row in coarse], "--accept", "coarse", status=1)

    def test_bare_numbers_pass_by_rows_or_by_columns(self):
        rows, path = self.assemble(), self.folder / "z.bin"
        for lines in (rows, zip(*rows, strict=True)):
            path.write_bytes(b"".join(struct.pack("<dd", z.real, z.imag) for line in lines for z in line))
            run("check", "cube:2", "--k", 2, "--edges", self.edges, "--matrix", path)

    def test_a_product_needs_no_matrix(self):
        rows = self.assemble("--operator", "efie")
        vector = [complex(i % 5 - 2, i % 3) for i in range(72)]
        flags = ("check", "cube:2", "--k", 2, "--operator", "efie", "--edges", self.edges, "--samples", 30)
        for factor, status in ((1, 0), (1.01, 1)):
            product = [[factor * sum(z * x for z, x in zip(row, vector, strict=True))] for row in rows]
            files = ("--vector", self.file([[x] for x in vector], "x.csv"), "--product", self.file(product))
            self.assertIn("30 of 72 rows", run_json(*flags, *files, status=status)["notes"][0])

    def test_flags_that_do_not_fit_are_refused(self):
        matrix = self.file(self.assemble())
        for words, flags in [
            ("not zero", ("--factor", 0)),
            ("one factor", ("--factor", "1,2")),
            ("'ohm'", ("--factor", "ohm")),
            ("interleaved", ("--interleaved",)),
            ("go together", ("--vector", matrix)),
            ("--samples", ("--samples", 3)),
        ]:
            done = run(
                "check", "cube:2", "--k", 2, "--edges", self.edges, "--matrix", matrix, *flags, status=2
            )
            self.assertIn(words, done.stderr)
