#include <momus/io/formats/vtk_legacy.hpp>

#include <support/mesh_samples.hpp>

namespace vtk_legacy_test {

using namespace support::mesh_samples;

std::string grid_of(const std::string& cell, int type) {
    return text("# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 float\n",
                "0 0 0 2 0 0 0 3 0 2 3 0 0 0 1 2 0 1 0 3 1 2 3 1\nCELLS 1 ", cell[0] - '0' + 1, '\n', cell,
                "\nCELL_TYPES 1\n", type);
}

TEST_CASE("each kind of VTK cell has its corners in its own order") {
    const auto volume = [](const std::string& cell, int type) {
        const momus::mesh_file file = parse(grid_of(cell, type));
        CHECK(file.turned.empty());
        return momus::body_volumes(file.mesh).at(0);
    };
    CHECK(volume("4 0 1 2 4", 10) == doctest::Approx(1));
    CHECK(volume("8 0 1 2 3 4 5 6 7", 11) == doctest::Approx(6));
    CHECK(volume("8 0 1 3 2 4 5 7 6", 12) == doctest::Approx(6));
    CHECK(volume("6 0 2 1 4 6 5", 13) == doctest::Approx(3));
    CHECK(volume("5 0 1 3 2 7", 14) == doctest::Approx(2));
    CHECK(parse(grid_of("5 0 1 2 3 6", 6)).mesh.triangles() ==
          std::vector<triangle>{{0, 1, 2}, {2, 1, 3}, {2, 3, 6}});
}

TEST_CASE("a damaged VTK file is refused with the cause") {
    const std::string plain = sample("vtk/polydata.vtk"), newer = sample("vtk/version_5.vtk");
    check_refused(replaced(plain, "POLYDATA", "STRUCTURED_POINTS"), {"line 4", "'STRUCTURED_POINTS'"});
    check_refused(replaced(plain, "POINTS 5", "POINTS 5000000000"), {"truncated", "15000000000 values"});
    check_refused(replaced(plain, "POLYGONS 4", "POLYGONS 5"), {"line 13", "5 cells"});
    check_refused(replaced(plain, "3 0 1 4", "3 0 1.5 4"), {"1.5"});
    check_refused(replaced(newer, "7 10 13", "10 7 13"), {"offsets"});
    check_refused(newer.substr(0, newer.find("CELL_TYPES")), {"truncated"});
    check_refused(grid_of("3 0 1 2", 9), {"only 3 nodes"});
    check_refused(grid_of("3 0 1 2", 42), {"type 42"});
    check_refused<mesh_error>(grid_of("3 0 1 8", 5), {"cell 0 names node 8"});
}

} // namespace vtk_legacy_test
