"""check and ladder on numbers as authors save them. Only the saving is tested, so Momus makes the matrices."""

import math
import os
import struct
import unittest

from momus_cli import run, run_json
from saved_files_test import SavedFiles, lines, mat_file

PHYSICAL, MANUFACTURED = ("--k", 1), ("--d", 1)


def npy(code, rows):
    kind = {"d": "f8", "f": "f4", "q": "i8"}[code]
    header = f"{{'descr': '<{kind}', 'fortran_order': False, 'shape': ({len(rows)}, {len(rows[0])})}}\n"
    entries = b"".join(struct.pack(f"<{len(row)}{code}", *row) for row in rows)
    return b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header.encode() + entries


def cells(path, number, skipped=0):
    return [[number(cell) for cell in line.split(",")] for line in path.read_text().split()[skipped:]]


def each(change, rows):
    return [[change(entry) for entry in row] for row in rows]


def raw(rows):
    return b"".join(struct.pack("<2d", z.real, z.imag) for row in rows for z in row)


class SavedMatrices(SavedFiles):
    def setUp(self):
        """An uneven icosahedron, whose coordinates need all their digits."""
        super().setUp()
        run("mesh", "sphere:1", "--out", self.folder / "ball.vtk")
        rows = [line.split() for line in (self.folder / "ball.vtk").read_text().splitlines()]
        self.nodes = [[float(x) * (1 + math.sin(i) / 5) for x in row] for i, row in enumerate(rows[5:17], 1)]
        self.faces = [[int(node) + 1 for node in row[1:]] for row in rows[18:38]]
        self.body = self.save("body.obj", lines(self.nodes, "v ") + lines(self.faces, "f "))
        self.edges, self.matrix = self.folder / "edges.csv", self.folder / "Z.csv"

    def true_matrix(self, kernel):
        run("assemble", self.body, *kernel, "--out", self.matrix, "--edges", self.edges)
        return cells(self.matrix, complex if kernel == PHYSICAL else float)

    def check(self, kernel, matrix, status=0, body=None, edges=None):
        files = ("--matrix", matrix, "--edges", edges or self.edges)
        return run_json("check", body or self.body, *kernel, *files, status=status)

    def check_cause(self, cause, kernel, contents, body=None):
        result = self.check(kernel, self.save("saved", contents), 1, body)
        self.assertEqual(result["causes"], [cause])
        return str(result)

    def test_one_workspace_is_enough(self):
        columns = list(zip(*self.true_matrix(PHYSICAL)))
        table = [([a + 1, b + 1], plus + 1) for a, b, plus in cells(self.edges, int, 1)]
        other_triangles = [
            [t for t, face in enumerate(self.faces, 1) if t != plus and set(ends) <= set(face)]
            for ends, plus in table
        ]
        variables = {"p": self.nodes, "t": [[*face, 1] for face in self.faces], "f": [[3e8]]}
        variables |= {"TrianglePlus": [[plus] for _, plus in table], "TriangleMinus": other_triangles}
        path = self.save("run.mat", mat_file(variables | {"Z": columns}, compressed=True))
        self.check(PHYSICAL, path, 0, path, path)
        named = (f"{path}:Z", 1, f"{path}:p,t", f"{path}:TrianglePlus,TriangleMinus")
        self.save("run.mat", mat_file(variables | {"Z": each(complex.conjugate, columns)}, compressed=False))
        self.check(PHYSICAL, *named)

    def test_tables_from_numpy_and_pandas(self):
        self.true_matrix(MANUFACTURED)
        table = cells(self.edges, int, 1)
        for contents in (npy("q", table), lines([[0, 1, 2], *table]).replace(" ", ",")):
            self.check(MANUFACTURED, self.matrix, edges=self.save("table", contents))

    def test_all_the_real_parts_first(self):
        rows = [[z.real for z in row] + [z.imag for z in row] for row in self.true_matrix(PHYSICAL)]
        self.assertIn("all the real parts", str(self.check(PHYSICAL, self.save("Z.txt", lines(rows)))))

    def test_raw_numbers_in_either_order(self):
        rows = self.true_matrix(PHYSICAL)
        self.assertIn("by columns", str(self.check(PHYSICAL, self.save("Z.bin", raw(zip(*rows))))))
        path = self.save("Z.bin", raw(rows))
        self.check(PHYSICAL, f"{path}:rows")
        self.assertEqual(self.check(PHYSICAL, f"{path}:columns", 1)["causes"], ["transposed"])

    def test_a_lost_imaginary_part(self):
        rows = self.true_matrix(PHYSICAL)
        for kept in (lambda z: z.real, abs):
            self.check_cause("real-part", PHYSICAL, lines(each(kept, rows)))

    def test_a_matrix_of_few_digits(self):
        rows = self.true_matrix(MANUFACTURED)
        self.check_cause("single-precision", MANUFACTURED, lines(each("{:.8f}".format, rows)))
        resaved = npy("d", each(lambda x: float(f"{x:.6g}"), rows))
        self.assertRegex(self.check_cause("single-precision", MANUFACTURED, resaved), "(6|six) .*digits")

    def test_a_mesh_of_few_digits(self):
        rows = self.true_matrix(MANUFACTURED)
        short = self.save("short.obj", lines(each("{:g}".format, self.nodes), "v ") + lines(self.faces, "f "))
        result = self.check_cause("single-precision", MANUFACTURED, npy("d", rows), short)
        self.assertRegex(result, "(mesh|nodes).* (6|six) .*digits")


class SavedLadder(SavedFiles):
    @unittest.skipIf("MOMUS_SANITIZED" in os.environ, "rounding gives term 2 full rank, which is slow to solve")
    def test_term_2_in_single_precision_is_inconclusive(self):
        for n in (4, 6, 8):
            run("assemble", f"cube:{n}", "--d", 2, "--terms", 2, "--out", self.folder / "Z.csv")
            self.save(f"Z_{n}.npy", npy("f", cells(self.folder / "Z.csv", float)))
        ladder = ("--geometry", "cube", "--d", 2, "--meshes", "4,6,8", "--terms", 2)
        result = run_json("ladder", *ladder, "--matrix", self.folder / "Z_{n}.npy", status=3)
        self.assertIn("digits of single precision", result["reason"])


if __name__ == "__main__":
    unittest.main()
