#include <momus/io/surface/skin.hpp>

#include <support/mesh_samples.hpp>

namespace skin_test {

using namespace support::mesh_samples;

TEST_CASE("a volume mesh with no faces gives its skin") {
    // The pyramid as two tetrahedra, one of them inside out.
    std::string gmsh = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n", nastran, unv = "    -1\n  2411\n";
    for (std::size_t i = 0; i < pyramid_nodes.size(); ++i) {
        const auto [x, y, z] = pyramid_nodes[i];
        gmsh += text(i + 1, ' ', x, ' ', y, ' ', z, '\n');
        nastran += text("GRID,", i + 1, ",,", x, ".,", y, ".,", z, ".\n");
        unv += text(i + 1, " 1 1 11\n", x, ' ', y, ' ', z, '\n');
    }
    gmsh += "$EndNodes\n$Elements\n";
    unv += "    -1\n    -1\n  2412\n";
    for (const std::string& bytes :
         {gmsh + "2\n1 4 0 1 2 3 5\n2 4 0 1 4 3 5\n$EndElements\n",
          gmsh + "1\n1 7 0 1 2 3 4 5\n$EndElements\n", gmsh + "1\n1 5 0 1 2 3 4 5 5 5 5\n$EndElements\n",
          nastran + "CTETRA,1,1,1,2,3,5\nCTETRA,2,1,1,4,3,5\n",
          unv + "1 111 1 1 7 4\n1 2 3 5\n2 118 1 1 7 10\n1 9 4 9 3 9 9 9\n9 5\n    -1\n"}) {
        CAPTURE(bytes);
        const momus::mesh_file file = parse(bytes);
        CHECK(has_note(file, "skin"));
        CHECK(file.mesh.triangles().size() == 6);
        CHECK(file.turned.empty());
        CHECK(momus::body_volumes(file.mesh).at(0) == doctest::Approx(4));
    }
    check_refused<mesh_error>(nastran + "CTETRA,7,1,1,2,3,6", {"element 7 names node 6"});
}

} // namespace skin_test
