// One libFuzzer target for every parser. MOMUS_PARSER names which, as the folders of tests/io/fixtures do.
// Any input may be refused, but only with a momus::error of one line; what is accepted must be sound.

#include <momus/io/formats/mat_framing.hpp>
#include <momus/io/matrix_file.hpp>
#include <momus/io/mesh_file.hpp>
#include <momus/io/unknown_table.hpp>

#include <cstdint>
#include <cstdlib>
#include <functional>
#include <iostream>
#include <map>
#include <sstream>

namespace {

using namespace momus;
using parser = std::function<void(const std::string&)>;

void insist(bool holds, const char* what) {
    if (!holds) {
        std::cerr << what << '\n';
        std::abort();
    }
}

void parse_mesh(const std::string& bytes, std::string_view extension) {
    const mesh_file file = detail::parse_mesh(bytes, extension);
    insist(!file.defect.empty() || is_closed(file.mesh), "the defect does not match the mesh");
    std::ostringstream out;
    detail::write_gmsh(out, file.mesh);
    const detail::mesh_records written = detail::read_gmsh(out.str());
    insist(written.nodes == file.mesh.nodes() && written.faces.size() == file.mesh.triangles().size(),
           "the mesh does not come back from a file");
}

void parse_matrix(const std::string& bytes, const detail::matrix_request& request) {
    const matrix_file file = detail::parse_matrix(bytes, request);
    insist(file.entries.allFinite(), "an entry is not finite");
    insist(request.accepts({detail::as_size(file.entries.rows()), detail::as_size(file.entries.cols())}),
           "the shape is not the one asked for");
}

void parse_shaped_matrix(const std::string& bytes) {
    const bool is_vector = bytes.size() % 4 == 3;
    parse_matrix(bytes, {is_vector ? matrix_shape{3, 1} : matrix_shape{2, 3}, is_vector});
}

void parse_unknowns(const std::string& bytes) {
    static const rwg_space space(read_mesh(MOMUS_SOURCE_DIR "/tests/io/fixtures/off/pyramid.off"));
    const std::vector<rwg_function> table = detail::parse_function_table(bytes, space.mesh());
    try {
        insist(space.with_functions(table).functions() == table,
               "the space has other unknowns than the table");
    } catch (const error& failure) {
        insist(false, failure.what());
    }
}

/// Only what Momus reads of a MAT-file before matio does.
void parse_mat_framing(const std::string& bytes) {
    std::ofstream("fuzzed.mat", std::ios::binary) << bytes;
    detail::mat_framing framing("fuzzed.mat");
    for (const detail::mat_element& element : framing.elements()) {
        insist(element.start + element.size <= bytes.size(), "a variable lies beyond the file");
        framing.require_intact(element);
    }
}

parser chosen_parser() {
    const auto mesh = [](std::string_view extension) {
        return [extension](const std::string& bytes) { parse_mesh(bytes, extension); };
    };
    const std::map<std::string, parser> parsers{
        {"gmsh", mesh(".msh")},       {"stl", mesh(".stl")},
        {"obj", mesh(".obj")},        {"off", mesh(".off")},
        {"nastran", mesh(".nas")},    {"unv", mesh(".unv")},
        {"vtk", mesh(".vtk")},        {"lists", mesh(".txt")},
        {"records", mesh(".dat")},    {"binary", parse_shaped_matrix},
        {"mat", parse_mat_framing},   {"npy", [](const std::string& bytes) { parse_matrix(bytes, {}); }},
        {"mtx", parse_shaped_matrix}, {"delimited", parse_shaped_matrix},
        {"unknowns", parse_unknowns}};
    const char* name = std::getenv("MOMUS_PARSER");
    insist(name != nullptr && parsers.contains(name), "set MOMUS_PARSER to a folder of tests/io/fixtures");
    return parsers.at(name);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const parser parse = chosen_parser();
    try {
        parse(std::string(data, data + size));
    } catch (const error& failure) {
        insist(std::string_view(failure.what()).find_first_of("\r\n") == std::string_view::npos,
               "the message has several lines");
    }
    return 0;
}
