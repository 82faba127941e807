#include <momus/io/surface/file_surface.hpp>

#include <support/mesh_samples.hpp>

namespace file_surface_test {

using namespace support::mesh_samples;

TEST_CASE("what is left out, flattened or split is said") {
    const momus::mesh_file mixed = parse(sample("gmsh/v2.msh"));
    CHECK(has_note(mixed, "left out (3 in all)"));
    CHECK(has_note(mixed, "split into triangles (1 in all)"));
    for (const char* name : {"gmsh/v4_second_order.msh", "unv/second_order.unv"}) {
        CHECK(has_note(parse(sample(name)), "by their corners (6 in all)"));
        CHECK(parse(sample(name)).mesh.nodes().size() == 14);
    }
    CHECK(parse(sample("gmsh/v4_binary.msh")).notes.empty());
}

TEST_CASE("a broken surface is named in the file's own labels") {
    const std::string gmsh = sample("gmsh/v2.msh");
    const std::string last = "8 2 2 1 2 7 10 900";
    check_refused<mesh_error>(
        replaced(gmsh, last, "8 15 0 7"),
        {"open", "node 10 (0, 0, 0) to node 7 (0, 2, 0) of element 3", "3 boundary edges"});
    check_refused<mesh_error>(replaced(gmsh, "1 15 2 0 1 10", "1 2 0 10 35 900"),
                              {"non-manifold", "3 triangles", "element 1"});
    check_refused<mesh_error>(replaced(gmsh, last, "8 2 0 7 7 900"), {"open", "3 boundary edges"});
    check_refused<mesh_error>("v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3", {"line 4 is degenerate", "no area"});
    check_refused<mesh_error>("v 0 0 0\nv 1 0 0\nf 1 2 2", {"line 3 is degenerate", "equal"});
    check_refused<mesh_error>(replaced(gmsh, last, "8 2 0 7 11 900"), {"element 8 names node 11"});
    check_refused<mesh_error>(replaced(gmsh, "\n20 2.0", "\n10 2.0"), {"node 10 is defined twice"});
    check_refused<mesh_error>(replaced(gmsh, "3e0", "1e300"), {"element 4 is too large"});
    check_refused<mesh_error>("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nf 1 3 2",
                              {"line 5 repeats the face on line 4"});
    check_refused<mesh_error>("GRID,1\nCROD,1,1,1,2", {"no triangles", "export its surface"});
    check_refused<mesh_error>(replaced(sample("obj/pyramid.obj"), "f 4 1 5", "f 4 0 5"),
                              {"line 19 names node 0"});

    // With seams, the message is about the hole.
    check_refused<mesh_error>(loose_pyramid(0).substr(0, loose_pyramid(0).rfind('f')), {"3 boundary edges"});
}

TEST_CASE("faces with two equal corners are dropped") {
    const std::string pyramid = sample("obj/pyramid.obj");
    for (const char* collapsed :
         {"\nf 1 5 5", "\nv 1 1 3\nf 1 5 6", "\nv 1 1 3.0000000000000004\nf 6 1 1 5"}) {
        const momus::mesh_file file = parse(pyramid + collapsed);
        check_pyramid(file);
        CHECK(has_note(file, "two equal corners are dropped"));
    }
}

TEST_CASE("a repeated face is named with the one that it repeats") {
    const momus::mesh_file file = parse("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\nf 1 2 3\nf 2 4 3\nf 3 1 2");
    CHECK(file.repeated_face == "the face on line 7 repeats the face on line 5 (1 repeated in all)");
    CHECK(file.defect == file.repeated_face);
}

TEST_CASE("a closed surface with no outside or no volume is described") {
    const momus::mesh_file flat =
        parse("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3\nf 1 3 4\nf 2 1 4\nf 2 4 3");
    CHECK(momus::is_closed(flat.mesh));
    CHECK(flat.defect.find("encloses no volume") != std::string::npos);

    // The projective plane on six nodes.
    const momus::mesh_file plane = parse("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 1 2 3\nv 5 3 2\n"
                                         "f 1 2 3\nf 1 3 4\nf 1 4 5\nf 1 5 6\nf 1 6 2\n"
                                         "f 2 3 5\nf 3 4 6\nf 4 5 2\nf 5 6 3\nf 6 2 4");
    CHECK(momus::is_closed(plane.mesh));
    CHECK(!momus::is_orientable(plane.mesh));
    CHECK(plane.defect.find("no outside") != std::string::npos);
}

} // namespace file_surface_test
