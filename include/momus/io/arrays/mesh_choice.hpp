#pragma once

// The nodes and triangles among the arrays of a file.

#include <momus/io/arrays/array_source.hpp>
#include <momus/io/arrays/mesh_arrays.hpp>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace momus::detail {

/// The only two in which the triangles use every node. Plain lists are a last resort, as many would pass.
inline mesh_records chosen_mesh(const std::vector<stored_array>& arrays) {
    if (arrays.size() == 2)
        return mesh_of_arrays(arrays[0].load(), arrays[1].load());
    constexpr std::size_t most_tried = 64;
    for (const bool takes_lists : {false, true}) {
        std::vector<std::pair<std::string, matrix_file>> narrow;
        for (const stored_array& array : arrays)
            if (const auto [width, length] = std::minmax(array.shape.rows, array.shape.columns);
                !array.is_complex && length >= 3 && (takes_lists ? width == 1 : width > 1 && width <= 6) &&
                narrow.size() < most_tried)
                narrow.emplace_back(array.name, array.load());
        std::vector<std::pair<const matrix_file*, const matrix_file*>> pairs;
        std::string names, ignored;
        for (const auto& [node_name, nodes] : narrow) {
            for (const auto& [cell_name, cells] : narrow) {
                const auto reading =
                    &nodes == &cells ? std::nullopt : tidiest(mesh_readings(nodes, cells), ignored);
                if (reading && reading->score().unused_nodes == 0) {
                    pairs.emplace_back(&nodes, &cells);
                    if (pairs.size() <= 3)
                        names += text(names.empty() ? "" : " or ", excerpt(text(node_name, ',', cell_name)));
                }
            }
        }
        if (pairs.size() == 1)
            return mesh_of_arrays(*pairs[0].first, *pairs[0].second);
        if (!pairs.empty())
            throw file_error(text("several arrays make a mesh, so name two after a colon, such as ", names));
    }
    throw file_error(
        arrays.size() == 1 && arrays[0].name.empty()
            ? "this is one array, and a mesh is two: join their files with a comma, as in NODES,TRIANGLES"
            : text("name the arrays of nodes and triangles, as in FILE:p,t: the file holds ",
                   listed(arrays)));
}

} // namespace momus::detail
