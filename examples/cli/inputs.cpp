#include "inputs.hpp"

#include "crash_guard.hpp"

#include <momus/io/hdf5.hpp>
#include <momus/io/matlab.hpp>
#include <momus/io/matrix_file.hpp>
#include <momus/io/mesh_file.hpp>
#include <momus/io/unknown_table.hpp>

namespace cli {
namespace {

/// matio and HDF5 trust their files, and can crash on a damaged one.
template <const momus::array_format& Format>
std::vector<momus::stored_array> open_guarded(const std::filesystem::path& path) {
    H5dont_atexit(); // after a damaged file, its clean-up would print more lines
    const std::string complaint = path.string() + ": the file is damaged: the library that reads it gave up";
    const crash_guard guard(complaint);
    std::vector<momus::stored_array> arrays = Format.open(path);
    for (momus::stored_array& array : arrays) {
        array.load = [complaint, load = std::move(array.load)] {
            const crash_guard while_loading(complaint);
            return load();
        };
    }
    return arrays;
}

momus::array_formats formats() {
    return {{momus::matlab_files.recognises, open_guarded<momus::matlab_files>},
            {momus::hdf5_files.recognises, open_guarded<momus::hdf5_files>}};
}

} // namespace

momus::mesh_file read_mesh_file(const std::string& path, std::optional<double> weld_tolerance,
                                bool keeps_seams) {
    return momus::read_mesh_file(
        path, {weld_tolerance.value_or(momus::mesh_options{}.weld_tolerance), keeps_seams, formats()});
}

momus::matrix_file read_matrix(const std::string& path, std::optional<momus::matrix_shape> expected) {
    return momus::read_matrix(path, expected, formats());
}

momus::matrix_file read_vector(const std::string& path, std::optional<std::size_t> expected_size) {
    return momus::read_vector(path, expected_size, formats());
}

std::vector<momus::rwg_function> read_function_table(const std::string& path,
                                                     const momus::triangle_mesh<double>& mesh) {
    return momus::read_function_table(path, mesh, formats());
}

} // namespace cli
