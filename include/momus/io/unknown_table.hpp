#pragma once

// EDGES.csv: for each unknown, in the matrix's order, its edge and the triangles that its current joins.

#include <momus/assembly/rwg_space.hpp>
#include <momus/geometry/triangle_mesh.hpp>
#include <momus/io/array_format.hpp>
#include <momus/io/arrays/table_choice.hpp>
#include <momus/io/output_file.hpp>

#include <algorithm>
#include <filesystem>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace momus {
namespace detail {

inline std::vector<rwg_unknown> without_minus_triangles(const std::vector<rwg_function>& functions) {
    std::vector<rwg_unknown> unknowns;
    unknowns.reserve(functions.size());
    for (const rwg_function& function : functions)
        unknowns.push_back({function.node_a, function.node_b, function.plus_triangle});
    return unknowns;
}

/// Whether an edge has several functions, as a junction does.
inline bool has_shared_edge(const std::vector<rwg_function>& functions) {
    std::set<std::pair<std::size_t, std::size_t>> edges;
    return !std::ranges::all_of(functions, [&](const rwg_function& function) {
        return edges.insert(std::minmax(function.node_a, function.node_b)).second;
    });
}

} // namespace detail

/// A basis of the mesh, ready for `rwg_space::with_functions`: two nodes and the plus triangle, those and the
/// minus triangle, or the two triangles alone. Nodes and triangles may each count from 0 or from 1 in the
/// file; the result counts from 0. A header may reorder the columns. The file is text or any array that
/// `read_matrix` takes, and a comma puts arrays side by side: FILE:PLUS,MINUS.
inline std::vector<rwg_function> read_function_table(const std::filesystem::path& path,
                                                     const triangle_mesh<double>& mesh,
                                                     const array_formats& formats = {}) {
    return detail::naming_file(path, [&] { return detail::table_at(path, mesh, formats); });
}

/// The same without the minus triangles, ready for `rwg_space::renumbered`.
inline std::vector<rwg_unknown> read_unknown_table(const std::filesystem::path& path,
                                                   const triangle_mesh<double>& mesh) {
    return detail::without_minus_triangles(read_function_table(path, mesh));
}

/// Counts from 0.
inline void write_unknown_table(std::ostream& out, const std::vector<rwg_unknown>& unknowns) {
    out << "node_a,node_b,plus_triangle\n";
    for (const rwg_unknown& unknown : unknowns)
        detail::put_line<','>(out, unknown.node_a, unknown.node_b, unknown.plus_triangle);
}

inline void write_unknown_table(const std::filesystem::path& path, const std::vector<rwg_unknown>& unknowns) {
    write_file(path, [&](std::ostream& out) { write_unknown_table(out, unknowns); });
}

/// Counts from 0. Only a table with several functions on an edge gets minus_triangle, with -1 for none.
inline void write_function_table(std::ostream& out, const std::vector<rwg_function>& functions) {
    if (!detail::has_shared_edge(functions))
        return write_unknown_table(out, detail::without_minus_triangles(functions));
    out << "node_a,node_b,plus_triangle,minus_triangle\n";
    for (const auto& [node_a, node_b, plus, minus] : functions)
        detail::put_line<','>(out, node_a, node_b, plus,
                              minus == no_triangle ? -1 : static_cast<std::ptrdiff_t>(minus));
}

inline void write_function_table(const std::filesystem::path& path,
                                 const std::vector<rwg_function>& functions) {
    write_file(path, [&](std::ostream& out) { write_function_table(out, functions); });
}

} // namespace momus
