#pragma once

// Every mesh in tests/io/fixtures is the same pyramid: a base of 2 x 2 and a height of 3.

#include <momus/io/mesh_file.hpp>

#include <support/files.hpp>

#include <algorithm>
#include <iomanip>
#include <string>
#include <vector>

namespace support::mesh_samples {

using momus::mesh_error;
using momus::triangle;
using momus::detail::text;
using point = momus::vec3<double>;
using support::check_refusal;
using support::replaced;

inline const std::vector<point> pyramid_nodes{{0, 0, 0}, {2, 0, 0}, {2, 2, 0}, {0, 2, 0}, {1, 1, 3}};
inline const std::vector<triangle> pyramid_triangles{{0, 3, 2}, {0, 2, 1}, {0, 1, 4},
                                                     {1, 2, 4}, {2, 3, 4}, {3, 0, 4}};

inline std::string sample(const std::string& name) {
    return support::contents_of(support::fixture(name));
}

inline std::vector<std::string> sample_names() {
    std::vector<std::string> names;
    for (const std::string format :
         {"gmsh", "stl", "obj", "off", "nastran", "unv", "vtk", "lists", "records"})
        for (const auto& file : std::filesystem::directory_iterator(support::fixture(format)))
            names.push_back(format + '/' + file.path().filename().string());
    return names;
}

inline momus::mesh_file parse(const std::string& bytes) {
    return momus::detail::parse_mesh(bytes, "");
}

inline void check_pyramid(const momus::mesh_file& file) {
    REQUIRE(file.mesh.triangles().size() == 6);
    CHECK(file.defect.empty());
    CHECK(file.turned.empty());
    double distance = 0;
    for (std::size_t t = 0; t < 6; ++t)
        for (std::size_t i = 0; i < 3; ++i)
            distance += norm(file.mesh.corners(t)[i] - pyramid_nodes[pyramid_triangles[t][i]]);
    CHECK(distance < 1e-13);
}

inline bool has_note(const momus::mesh_file& file, std::string_view part) {
    return std::ranges::any_of(file.notes,
                               [&](const std::string& note) { return note.find(part) != std::string::npos; });
}

template <class Error = momus::file_error>
void check_refused(const std::string& bytes, std::initializer_list<std::string_view> parts) {
    const support::scratch_directory directory;
    const auto path = directory.holding("body", bytes);
    check_refusal<Error>([&] { momus::read_mesh(path); }, parts);
    check_refusal<Error>([&] { momus::read_mesh(path); }, {path.string() + ": "});
}

/// The pyramid as OBJ with three vertices of its own for each face, each moved by up to `jitter`.
inline std::string loose_pyramid(double jitter, double mirror = 1) {
    std::string obj = "o pyramid\n";
    int count = 0;
    for (const triangle& corners : pyramid_triangles) {
        for (const std::size_t node : corners) {
            const point at = pyramid_nodes[node];
            obj += text(std::setprecision(17), "v ", at.x + jitter * ++count / 18, ' ', at.y, ' ',
                        mirror * at.z, '\n');
        }
        obj += "f -3 -2 -1\n";
    }
    return obj;
}

} // namespace support::mesh_samples
