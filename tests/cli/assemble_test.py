import csv
import os
import resource
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from momus_cli import run, run_json

# The trace and the sum of squares of Z on cube:1 in the flux basis, from an independent rational model.
RATIONAL_CUBE = {
    1: ("49/9", "457/81"),
    2: ("86/15", "88627151/11809800"),
    3: ("251966/42525", "106107289093/14467005000"),
}
SMALLEST = ("assemble", "cube:1", "--basis", "flux")


class Assemble(unittest.TestCase):
    def test_exact_arithmetic_gives_the_fractions(self):
        for d, expected in RATIONAL_CUBE.items():
            result = run_json(*SMALLEST, "--d", d, "--precision", "exact")
            self.assertEqual((result["trace"], result["sum_of_squares"]), expected)

    def test_double_and_quad_give_their_digits(self):
        for precision, digits in (("double", 15), ("quad", 32)):
            result = run_json(*SMALLEST, "--d", 3, "--precision", precision)
            for key, expected in zip(("trace", "sum_of_squares"), RATIONAL_CUBE[3], strict=True):
                self.assertLess(abs(Fraction(result[key]) / Fraction(expected) - 1), 10.0**-digits)

    def test_files_hold_the_matrix_and_its_unknowns(self):
        with tempfile.TemporaryDirectory() as scratch:
            matrix, edges = Path(scratch, "z.csv"), Path(scratch, "edges.csv")
            run(*SMALLEST, "--d", 2, "--precision", "exact", "--out", matrix, "--edges", edges)
            rows = list(csv.reader(matrix.read_text().splitlines()))
            self.assertEqual(sum(Fraction(rows[i][i]) for i in range(18)), Fraction(86, 15))
            self.assertEqual(edges.read_text().splitlines()[0], "node_a,node_b,plus_triangle")
            self.assertEqual(len(edges.read_text().splitlines()), 19)

            run(*SMALLEST, "--d", 1, "--out", matrix, "--edges", Path(scratch, "no", "edges.csv"), status=2)
            self.assertEqual(list(csv.reader(matrix.read_text().splitlines())), rows)

    def test_a_table_gives_the_order_and_is_never_overwritten(self):
        with tempfile.TemporaryDirectory() as scratch:
            own, mine, matrix = (Path(scratch, name) for name in ("own.csv", "mine.csv", "z.csv"))
            exact = (*SMALLEST, "--d", 2, "--precision", "exact", "--out", matrix)
            run(*exact, "--edges", own)
            rows = list(csv.reader(matrix.read_text().splitlines()))
            header, *unknowns = own.read_text().splitlines()
            mine.write_text("\n".join([header, *reversed(unknowns)]))
            run(*exact, "--order", mine)
            self.assertEqual(
                list(csv.reader(matrix.read_text().splitlines())), [row[::-1] for row in rows[::-1]]
            )
            self.assertIn("same file", run(*exact, "--order", mine, "--edges", mine, status=2).stderr)
            matrix.unlink()
            matrix.symlink_to("new.csv")
            self.assertIn("same file", run(*exact, "--edges", Path(scratch, "new.csv"), status=2).stderr)

    def test_a_limit_on_file_size_is_an_error_that_leaves_nothing(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        with tempfile.TemporaryDirectory() as scratch:
            run(*SMALLEST, "--d", 1, "--out", Path(scratch, "z.npy"), status=2, preexec_fn=limit)
            self.assertEqual(list(Path(scratch).iterdir()), [])

    def test_a_format_too_narrow_is_rounded_with_a_warning(self):
        with tempfile.TemporaryDirectory() as scratch:
            matrix, edges = Path(scratch, "z.npy"), Path(scratch, "edges.csv")
            for precision in ("quad", "exact"):
                done = run(*SMALLEST, "--d", 2, "--precision", precision, "--out", matrix, "--edges", edges)
                self.assertIn("rounded to double", done.stderr)
                run(
                    "check",
                    *SMALLEST[1:],
                    "--d",
                    2,
                    "--matrix",
                    matrix,
                    "--edges",
                    edges,
                    "--tolerance",
                    1e-13,
                )

    def test_the_physical_kernel_agrees_between_precisions(self):
        physical = ("assemble", "cube:1", "--k", 2, "--loss", 0.3)
        double = run_json(*physical, "--tolerance", 1e-12)
        quad = run_json(*physical, "--tolerance", 1e-5, "--precision", "quad")
        self.assertAlmostEqual(float(quad["sum_of_squares"]) / float(double["sum_of_squares"]), 1, delta=1e-5)

    def test_every_operator_agrees_between_precisions(self):
        for operator in ("efie --k 2", "cfie --alpha 0.2", "tmfie", "pmchwt --permittivity 3-4j"):
            flags = (*SMALLEST, "--d", 2, "--operator", *operator.split())
            exact = Fraction(run_json(*flags, "--precision", "exact")["sum_of_squares"])
            for precision, digits in (("double", 14), ("quad", 31)):
                rounded = Fraction(run_json(*flags, "--precision", precision)["sum_of_squares"])
                self.assertLess(abs(rounded / exact - 1), 10.0**-digits, operator)

    def test_an_open_surface_takes_the_efie_and_names_it(self):
        with tempfile.TemporaryDirectory() as scratch:
            fins, edges = Path(scratch, "fins.obj"), Path(scratch, "edges.csv")
            fins.write_text("v 0 0 0\nv 0 1 0\nv 1 0 0\nv -1 0 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 2 5\n")
            result = run_json("assemble", fins, "--k", 1, "--operator", "efie", "--edges", edges)
            self.assertEqual(result["unknowns"], 2)
            self.assertEqual(edges.read_text().split()[1:], ["0,1,0,1", "0,1,0,2"])
            for operator in ("mfie", "cfie", "tmfie", "pmchwt --permittivity 2"):
                refusal = run("assemble", fins, "--k", 1, "--operator", *operator.split(), status=2)
                self.assertIn("--operator efie", refusal.stderr)

    def test_a_fixed_rule_is_used(self):
        crude = run_json(*SMALLEST, "--d", 2, "--precision", "exact", "--rule", 3)
        enough = run_json(*SMALLEST, "--d", 2, "--precision", "exact", "--rule", "degree:4")
        self.assertNotEqual(crude["sum_of_squares"], RATIONAL_CUBE[2][1])
        self.assertEqual(enough["sum_of_squares"], RATIONAL_CUBE[2][1])

    def test_refusals_name_the_cause(self):
        for arguments, cause in {
            "cube:1 --d 1 --precision exact": "edge length",
            "prism:1 --d 1 --precision exact --basis flux": "not rational",
            "cube:1 --k 1 --precision exact --basis flux": "physical kernel",
            "cube:1 --d 1 --precision exact --basis flux --rule 6": "not rational",
            "cube:1": "give one kernel",
            "cube:1 --d 1 --k 1": "give one kernel",
            "cube:1 --d 0": "at least 1",
            "cube:1 --d 100000": "limit",
            "cube:1 --d 3 --rm 1e-100": "overflows",
            "cube:1 --k nan": "finite",
            "cube:1 --k -1": "negative",
            "cube:1 --k 1e6": "cube:1: the tolerance cannot be kept on triangles that span",
            "cube:1 --k 1 --tolerance 1e-20": "cannot be kept",
            "cube:1 --k 1 --rule degree:100000": "limit",
            "cube:1 --k 1 --operator tangential --terms 1": "no term 1",
            "cube:1 --k 0 --operator efie": "above zero",
            "cube:1 --k 1 --alpha 0.2": "--operator cfie",
            "cube:1 --k 1 --operator cfie --terms 1": "more than two terms",
            "cube:1 --k 1 --operator pmchwt": "--permittivity",
            "cube:1 --k 1 --permittivity 4": "--operator pmchwt",
            "cube:1 --k 1 --operator pmchwt --permittivity 4+0.4j": "negative imaginary part",
            "cube:1 --k 1 --operator pmchwt --permittivity four": "'four'",
            "cube:1 --d 1 --operator pmchwt --permittivity 2 --precision exact --basis flux": "index",
            "cube:1 --k 1 --threads 0": "--threads",
            "cube:1 --k 1 --out z.csv --edges ./z.csv": "same file",
        }.items():
            with self.subTest(arguments):
                self.assertIn(cause, run("assemble", *arguments.split(), status=2).stderr)

    def test_huge_requests_are_refused_before_allocating(self):
        self.assertRegex(run("assemble", "cube:5000", "--d", 1, status=2).stderr, "limit|memory")

    @unittest.skipIf(
        "MOMUS_SANITIZED" in os.environ, "AddressSanitizer cannot start under an address-space limit"
    )
    def test_an_address_space_limit_is_respected(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (2**27, 2**27))

        for size in (20, 5000):
            refusal = run("assemble", f"cube:{size}", "--k", 1, status=2, preexec_fn=limit, timeout=60)
            self.assertRegex(refusal.stderr, "limit|memory")
        crowded = run(
            "assemble", "cube:4", "--k", 1, "--threads", 500, status=2, preexec_fn=limit, timeout=60
        )
        self.assertIn("--threads", crowded.stderr)
        # OpenBLAS would wait for ever for its buffer.
        run("scatter", "sphere:1", "--k", 1, status=(0, 2), preexec_fn=limit, timeout=60)
