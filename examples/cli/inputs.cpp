#include "inputs.hpp"

#include <momus/io/matrix_file.hpp>
#include <momus/io/unknown_table.hpp>

namespace cli {

momus::matrix_file read_matrix(const std::string& path, std::optional<momus::matrix_shape> expected) {
    return momus::read_matrix(path, expected);
}

momus::matrix_file read_vector(const std::string& path, std::optional<std::size_t> expected_size) {
    return momus::read_vector(path, expected_size);
}

std::vector<momus::rwg_function> read_function_table(const std::string& path,
                                                     const momus::triangle_mesh<double>& mesh) {
    return momus::read_function_table(path, mesh);
}

} // namespace cli
