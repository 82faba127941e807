#pragma once

// The library's readers with every format that the command has, compiled once.

#include <momus/assembly/rwg_function.hpp>
#include <momus/geometry/triangle_mesh.hpp>
#include <momus/io/matrix_contents.hpp>

#include <optional>
#include <string>
#include <vector>

namespace momus {
struct mesh_file;
}

namespace cli {

momus::mesh_file read_mesh_file(const std::string& path, std::optional<double> weld_tolerance,
                                bool keeps_seams);
momus::matrix_file read_matrix(const std::string& path, std::optional<momus::matrix_shape> expected = {});
momus::matrix_file read_vector(const std::string& path, std::optional<std::size_t> expected_size = {});
std::vector<momus::rwg_function> read_function_table(const std::string& path,
                                                     const momus::triangle_mesh<double>& mesh);

} // namespace cli
