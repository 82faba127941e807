import json
import math
import unittest

from foreign_code import ForeignCodeTest, read_rows, write_rows
from momus_cli import run, run_json


def solved(matrix, right):
    """Gauss-Jordan; the MFIE's matrix needs no pivoting."""
    rows = [row + value for row, value in zip(matrix, right)]
    for k in range(len(rows)):
        pivot = [entry / rows[k][k] for entry in rows[k]]
        rows = [
            pivot if i == k else [a - row[k] * b for a, b in zip(row, pivot)] for i, row in enumerate(rows)
        ]
    return [row[-1:] for row in rows]


class CheckTest(ForeignCodeTest):
    def setUp(self):
        self.matrix = read_rows(self.folder / "Z_2.csv")
        self.edges = self.folder / "my_edges_2.csv"
        self.mesh = self.folder / "mesh_2.msh"

    def check(self, *flags, status=0, mesh=None, kernel=("--d", 1)):
        return run_json("check", mesh or self.mesh, *kernel, "--edges", self.edges, *flags, status=status)

    def file(self, rows, name="changed.csv"):
        return write_rows(self.folder / name, rows)

    def test_the_example_host_passes(self):
        result = self.check("--matrix", self.folder / "Z_2.csv")
        self.assertEqual((result["verdict"], result["causes"], result["tolerance"]), ("pass", [], 1e-10))
        self.assertEqual((result["assessment"], result["effect"], result["pairs"]), ("accurate", None, []))
        self.assertLess(result["error"], 1e-14)
        self.assertEqual(list(result["classes"]), ["self", "shared_edge", "shared_vertex", "near", "far"])

    def test_a_fault_is_named_and_drawn(self):
        self.matrix[4][60] += 0.5
        out = self.folder / "report"
        result = self.check("--matrix", self.file(self.matrix, "a&b.csv"), "--out", out, status=1)
        self.assertEqual(result["causes"], ["isolated-entries"])
        self.assertEqual((result["worst"][0]["row"], result["worst"][0]["column"]), (4, 60))
        page = (out / "check.html").read_text(encoding="utf-8")
        self.assertIn("a&amp;b.csv", page)
        self.assertIn("<svg", page)
        self.assertEqual(json.loads((out / "check.json").read_text()), result)
        errors = (out / "error.vtk").read_text().split("LOOKUP_TABLE default")[1].split()[:48]
        wrong = [t for t, error in enumerate(errors) if float(error) > 1e-10]
        self.assertEqual(wrong, sorted(result["worst"][0]["test_triangles"]))

    def test_what_is_declared_wrongly_is_named(self):
        matrix = ("--matrix", self.folder / "Z_2.csv")
        for flags, cause in [
            (("--basis", "flux"), "basis-scaling"),
            (("--terms", 2), "identity-scale"),
            (("--terms", 1), "operator-scale"),
            (("--rm", 2), "operator-scale"),
        ]:
            self.assertEqual(self.check(*matrix, *flags, status=1)["causes"], [cause])

    def test_too_few_digits_are_named(self):
        short = self.file([[f"{entry:.5e}" for entry in row] for row in self.matrix])
        self.assertEqual(self.check("--matrix", short, status=1)["causes"], ["single-precision"])

    def test_a_tolerance_beyond_the_reference_is_inconclusive(self):
        result = self.check("--matrix", self.folder / "Z_2.csv", "--tolerance", 1e-14, status=3)
        self.assertEqual((result["verdict"], result["causes"]), ("inconclusive", []))

    def test_turned_triangles_are_reported(self):
        nodes = read_rows(self.folder / "nodes_2.csv")
        faces = [[int(node) + 1 for node in row] for row in read_rows(self.folder / "triangles_2.csv")]
        faces[5].reverse()
        mesh = self.folder / "turned.obj"
        mesh.write_text(
            "".join(f"{tag} {a} {b} {c}\n" for tag, rows in [("v", nodes), ("f", faces)] for a, b, c in rows)
        )
        result = self.check("--matrix", self.folder / "Z_2.csv", mesh=mesh)
        self.assertEqual(result["flipped"], 1)
        self.assertIn("turned 1 of", result["notes"][0])

    def test_normals_that_point_into_a_cavity_are_named(self):
        corners = [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]
        faces = [(1, 2, 3), (1, 3, 4), (1, 4, 2), (2, 4, 3)]
        lines = [f"v {size * x} {size * y} {size * z}" for size in (2, 1) for x, y, z in corners]
        lines += [f"f {a} {b} {c}" for a, b, c in faces] + [f"f {a + 4} {c + 4} {b + 4}" for a, b, c in faces]
        mesh, edges, term = (self.folder / name for name in ("hollow.obj", "hollow.csv", "term.csv"))
        mesh.write_text("\n".join(lines))
        terms = []
        for which in (1, 2):
            run("assemble", mesh, "--d", 2, "--terms", which, "--out", term, "--edges", edges)
            terms.append(read_rows(term))
        theirs = [
            [a + b if i < 6 else a - b for a, b in zip(*rows, strict=True)]
            for i, rows in enumerate(zip(*terms, strict=True))
        ]
        result = run_json("check", mesh, "--d", 2, "--edges", edges, "--matrix", self.file(theirs), status=1)
        self.assertEqual((result["flipped"], result["causes"]), (4, ["normal"]))

    def test_the_right_hand_side_and_the_solution(self):
        run("export", *self.ladder, "--edges", self.edges, "--out", self.folder / "mine")
        right = self.folder / "mine" / "V_2.csv"
        solution = solved(self.matrix, read_rows(right))
        flags = ("--geometry", "cube", "--rhs", right, "--solution")
        self.assertEqual(self.check(*flags, self.file(solution))["solution"]["verdict"], "pass")
        result = self.check(*flags, self.file([[2 * value] for (value,) in solution]), status=1)
        self.assertEqual((result["rhs"]["verdict"], result["causes"]), ("pass", ["overall-scale"]))

    def test_a_plane_wave_in_either_time_convention(self):
        # From the north with E along x, H = -y exp(jkz). On a triangle, the mean of the midsides is ample.
        nodes, k = read_rows(self.folder / "nodes_2.csv"), 0.1
        rows = [tuple(map(int, line.split(","))) for line in self.edges.read_text().split()[1:]]
        values = [0j] * len(rows)
        for t, triangle in enumerate(read_rows(self.folder / "triangles_2.csv")):
            p, q, r = (nodes[int(node)] for node in triangle)
            u, v = [b - a for a, b in zip(p, q)], [b - a for a, b in zip(p, r)]
            n = [4 * (u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2]) for i in range(3)]
            for i, (a, b, plus) in enumerate(rows):
                if a in triangle and b in triangle:
                    free = nodes[int(sum(triangle)) - a - b]
                    for x in ([(c + d) / 2 for c, d in zip(*ends)] for ends in [(p, q), (q, r), (r, p)]):
                        tested = (x[0] - free[0]) * n[2] - (x[2] - free[2]) * n[0]
                        wave = complex(math.cos(k * x[2]), math.sin(k * x[2]))
                        values[i] += (
                            (1 if plus == t else -1) * math.dist(nodes[a], nodes[b]) / 6 * tested * wave
                        )
        flags = ("--from", "0,0", "--rhs", self.file([[z.real, z.imag] for z in values]))
        self.assertEqual(self.check(*flags, kernel=("--k", k))["verdict"], "pass")
        self.assertEqual(
            self.check(*flags, "--time=-iwt", kernel=("--k", k), status=1)["causes"], ["conjugated"]
        )

    def test_bad_input_gets_one_line(self):
        good = self.folder / "Z_2.csv"
        with_nan = [[math.nan, *self.matrix[0][1:]], *self.matrix[1:]]
        for words, flags in [
            ("--matrix, --rhs or --solution", ()),
            ("short.csv", ("--matrix", self.file(self.matrix[1:], "short.csv"))),
            ("nan.csv", ("--matrix", self.file(with_nan, "nan.csv"))),
            ("tolerance", ("--matrix", good, "--tolerance", 0)),
            ("--from", ("--matrix", good, "--from", "90,0")),
            ("--geometry", ("--rhs", self.folder / "V_2.csv")),
            ("not a mesh of the paper's prism", ("--rhs", self.folder / "V_2.csv", "--geometry", "prism")),
            ("Z_2.csv", ("--matrix", good, "--out", good)),
        ]:
            self.assertIn(
                words, run("check", self.mesh, "--d", 1, "--edges", self.edges, *flags, status=2).stderr
            )
        self.assertIn(
            "memory",
            run("check", "cube:900", "--d", 1, "--edges", self.edges, "--matrix", good, status=2).stderr,
        )


if __name__ == "__main__":
    unittest.main()
