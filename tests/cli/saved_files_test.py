"""Files as authors' programs save them: no glue is needed, and a damaged one gets one line."""

import math
import random
import struct
import tempfile
import unittest
import zlib
from pathlib import Path

from momus_cli import run, run_json

CORNERS = [(1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)]
FACES = [(1, 3, 5), (3, 2, 5), (2, 4, 5), (4, 1, 5), (3, 1, 6), (2, 3, 6), (4, 2, 6), (1, 4, 6)]


def lines(rows, start=""):
    return "".join(start + " ".join(map(str, row)) + "\n" for row in rows)


def octahedron(scale=1, shift=0):
    nodes = [[scale * x + shift for x in corner] for corner in CORNERS]
    return lines(nodes, "v ") + lines([[node - 7 for node in face] for face in FACES], "f ")


def mat_file(variables, compressed):
    """Level 5 of MathWorks's "MAT-File Format". Each variable is a list of columns."""

    def element(kind, data):
        return struct.pack("<II", kind, len(data)) + data + bytes(-len(data) % 8)

    contents = b"MATLAB 5.0 MAT-file".ljust(124) + b"\0\1IM"
    for name, columns in variables.items():
        entries = [complex(entry) for column in columns for entry in column]
        parts = [[z.real for z in entries], [z.imag for z in entries]][: 1 + any(z.imag for z in entries)]
        array = element(6, struct.pack("<II", 6 + 0x800 * (len(parts) - 1), 0))
        array += element(5, struct.pack("<ii", len(columns[0]), len(columns))) + element(1, name.encode())
        array = element(14, array + b"".join(element(9, struct.pack(f"<{len(p)}d", *p)) for p in parts))
        packed = zlib.compress(array)
        contents += struct.pack("<II", 15, len(packed)) + packed if compressed else array
    return contents


class SavedFiles(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def save(self, name, contents):
        path = self.folder / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path


class MeshesAsTheyCome(SavedFiles):
    def check_octahedron(self, path):
        facts = run_json("mesh", path)
        self.assertEqual((facts["triangles"], facts["closed"]), (8, True))
        self.assertAlmostEqual(facts["volume"], 4 / 3, places=12)
        return facts

    def notes(self, contents):
        return " ".join(run_json("mesh", self.save("body.obj", contents))["notes"])

    def test_bodies_that_overlap_are_named(self):
        self.assertRegex(self.notes(octahedron() + octahedron(0.8)), r"line 21, at \(.*inside .* line 7 ")
        self.assertRegex(self.notes(octahedron() + octahedron(1, 0.3)), r"two bodies cross near \(")
        self.assertEqual(self.notes(octahedron() + octahedron(1, 1)), "")

    def test_a_repeated_face_is_named_and_refused(self):
        self.assertIn("line 15 repeats the face on line 7", self.notes(octahedron() + "f 1 3 5\n"))
        self.assertIn("repeats", run("assemble", self.folder / "body.obj", "--d", 1, status=2).stderr)

    def test_facets_that_collapse_at_a_pole(self):
        def at(ring, step):
            theta, phi = ring * math.pi / 2, step * math.pi / 2
            return math.sin(theta) * math.cos(phi), math.sin(theta) * math.sin(phi), math.cos(theta)

        facets = ""
        for i in range(2):
            for j in range(4):
                for third in [(i + 1, j), (i + 1, j + 1)], [(i + 1, j + 1), (i, j + 1)]:
                    corners = lines([at(i, j), *(at(*corner) for corner in third)], "vertex ")
                    facets += f"facet normal 0 0 0\nouter loop\n{corners}endloop\nendfacet\n"
        facts = self.check_octahedron(self.save("ball.stl", f"solid\n{facets}endsolid\n"))
        self.assertRegex(facts["notes"][0], r"two equal corners are dropped.*\(8 in all\)")

    def test_its_own_vtk(self):
        run("mesh", self.save("body.obj", octahedron()), "--out", self.folder / "body.vtk")
        self.check_octahedron(self.folder / "body.vtk")

    def test_lists_with_counts(self):
        for header in ("6 8\n", "1\n6\t8\n"):
            self.check_octahedron(self.save("body.in", header + lines(CORNERS) + lines(FACES)))

    def test_the_skin_of_a_tetrahedron(self):
        deck = "GRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\nGRID,3,,0.,1.,0.\nGRID,4,,0.,0.,1.\nCTETRA,1,1,1,2,3,4\n"
        facts = run_json("mesh", self.save("solid.nas", deck))
        self.assertEqual(facts["triangles"], 4)
        self.assertAlmostEqual(facts["volume"], 1 / 6, places=12)
        self.assertIn("skin", facts["notes"][0])

    def test_open_surfaces_are_described(self):
        def describe(contents, *flags):
            facts = run_json("mesh", self.save("sheet.obj", contents), *flags)
            return [facts[key] for key in ("unknowns", "junction_edges", "orientation", "components")]

        pages = "".join(f"v 0 0 0\nv 0 0 1\nv {x} {y} 0\nf -3 -2 -1\n" for x, y, _ in CORNERS[:3])
        self.assertEqual(describe(pages), [2, 1, "consistent", 1])
        self.assertEqual(describe(pages, "--keep-seams"), [0, 0, "consistent", 3])
        nodes = lines(CORNERS[:3] + [(0, 0, 1), (2, 3, 5)], "v ")
        self.assertEqual(describe(nodes + "f 1 2 3\nf 1 2 4\n"), [1, 0, "mixed", 1])
        moebius = lines([[(i + k) % 5 + 1 for k in range(3)] for i in range(5)], "f ")
        self.assertEqual(describe(nodes + moebius), [5, 0, "none", 1])

    def test_a_damaged_workspace_gets_one_line(self):
        for compressed in (False, True):
            whole = mat_file({"p": CORNERS, "t": FACES}, compressed)
            self.check_octahedron(self.save("run.mat", whole))
            chance = random.Random(1)
            for _ in range(12):
                place = chance.randrange(128, len(whole))
                run("mesh", self.save("run.mat", whole[:place]), status=2)
                changed = whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :]
                run("mesh", self.save("run.mat", changed), status=(0, 2))  # plain numbers have no checksum


if __name__ == "__main__":
    unittest.main()
