#include <momus/io/surface/weld.hpp>

#include <support/mesh_samples.hpp>

namespace weld_test {

using namespace support::mesh_samples;

TEST_CASE("seams are joined within the tolerance, and nodes keep their positions") {
    const momus::mesh_file file = parse(loose_pyramid(1e-7));
    CHECK(file.defect.empty());
    CHECK(has_note(file, "joined to close the surface (13 in all)"));
    REQUIRE(file.mesh.nodes().size() == 18);
    CHECK(file.mesh.triangles()[1] == triangle{0, 2, 5});
    CHECK(file.mesh.nodes()[3] == file.mesh.nodes()[0]);

    CHECK(!parse(loose_pyramid(1e-3)).defect.empty());
    CHECK(momus::detail::parse_mesh(loose_pyramid(1e-3), "", {.weld_tolerance = 1e-3}).defect.empty());
    CHECK(!momus::detail::parse_mesh(loose_pyramid(1e-7), "", {.weld_tolerance = 0}).defect.empty());
    CHECK_THROWS_AS(momus::read_mesh(support::fixture("obj/pyramid.obj"), {-1}), momus::argument_error);
}

TEST_CASE("bodies that share coordinates stay apart, and each is turned outward") {
    const std::string solid = replaced(sample("stl/patches.stl"), "endsolid the base\nsolid\n", "");
    for (const std::string& bytes :
         {loose_pyramid(0) + loose_pyramid(0, -1), solid + replaced(solid, "1 1 3", "1 1 -3")}) {
        const momus::mesh_file file = parse(bytes);
        CHECK(file.defect.empty());
        CHECK(file.turned == std::vector<std::size_t>{6, 7, 8, 9, 10, 11});
        CHECK(momus::body_volumes(file.mesh) == std::vector{4.0, 4.0});
    }
}

TEST_CASE("an open surface is joined along its seams, unless they are to be kept") {
    const std::string holed = loose_pyramid(0).substr(0, loose_pyramid(0).rfind('f'));
    const momus::mesh_file file = parse(holed);
    CHECK(has_note(file, "joined along seams (10 in all)"));
    CHECK(file.mesh.edges().size() == 9);
    CHECK(momus::detail::parse_mesh(holed, "", {.keeps_seams = true}).mesh.edges().size() == 15);
}

TEST_CASE("a fin with nodes of its own makes a junction with the body that it stands on") {
    const std::string fin = "\no fin\nv 1 1 3\nv 0 0 0\nv -1 -1 2\nf -3 -2 -1\n";
    for (const std::string& bytes :
         {loose_pyramid(0) + fin, fin + loose_pyramid(0), sample("obj/pyramid.obj") + fin}) {
        const momus::mesh_file file = parse(bytes);
        CHECK(file.mesh.edges().size() == 11);
        CHECK(std::ranges::count_if(file.mesh.edges(), &momus::mesh_edge::is_junction) == 1);
    }
}

} // namespace weld_test
