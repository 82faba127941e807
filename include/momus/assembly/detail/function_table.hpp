#pragma once

// Which basis functions a mesh has by default, and what another code's table of them must satisfy.

#include <momus/assembly/rwg_function.hpp>
#include <momus/core/error.hpp>
#include <momus/geometry/topology.hpp>

#include <algorithm>
#include <numeric>
#include <vector>

namespace momus::detail {

/// Edge by edge, a function from the first triangle into each of the others.
inline std::vector<rwg_function> default_functions(const mesh_topology& topology) {
    std::vector<std::pair<std::size_t, std::size_t>> beyond_two; // an edge, and a third or later triangle
    for (std::size_t t = 0; t < topology.triangle_edges.size(); ++t)
        for (const std::size_t e : topology.triangle_edges[t])
            if (t != topology.edges[e].plus && t != topology.edges[e].minus)
                beyond_two.emplace_back(e, t);
    std::sort(beyond_two.begin(), beyond_two.end());

    std::vector<rwg_function> functions;
    functions.reserve(topology.edges.size());
    auto next = beyond_two.begin();
    for (std::size_t e = 0; e < topology.edges.size(); ++e) {
        const mesh_edge& edge = topology.edges[e];
        if (!edge.is_boundary())
            functions.push_back({edge.node_a, edge.node_b, edge.plus, edge.minus});
        for (; next != beyond_two.end() && next->first == e; ++next)
            functions.push_back({edge.node_a, edge.node_b, edge.plus, next->second});
    }
    return functions;
}

/// The corner of triangle t that faces the edge of unknown `number`.
inline std::size_t corner_facing(const std::vector<triangle>& triangles, std::size_t t,
                                 const rwg_function& function, std::size_t number) {
    for (std::size_t corner = 0; t < triangles.size() && corner < 3; ++corner)
        if (std::minmax(triangles[t][(corner + 1) % 3], triangles[t][(corner + 2) % 3]) ==
            std::minmax(function.node_a, function.node_b))
            return corner;
    throw argument_error(text("unknown ", number, ": nodes ", function.node_a, " and ", function.node_b,
                              " are not an edge of triangle ", t));
}

/// Refuses a table whose functions depend on each other, or cannot carry a current across every edge.
///
/// Each function links two sides of triangles, and a half function links one to the outside. The functions
/// are independent if the links close no loop, and complete if they join all the sides on each edge.
inline void require_basis(const std::vector<triangle>& triangles, const mesh_topology& topology,
                          const std::vector<rwg_function>& table) {
    const std::size_t outside = 3 * triangles.size();
    std::vector<std::size_t> parent(outside + 1);
    std::iota(parent.begin(), parent.end(), std::size_t{0});
    const auto root = [&](std::size_t side) {
        while (parent[side] != side)
            side = parent[side] = parent[parent[side]];
        return side;
    };
    std::vector<std::size_t> last_on_edge(topology.edges.size(), 0);
    for (std::size_t i = 0; i < table.size(); ++i) {
        const auto side_in = [&](std::size_t t) { return 3 * t + corner_facing(triangles, t, table[i], i); };
        const std::size_t from = side_in(table[i].plus_triangle);
        const std::size_t to =
            table[i].minus_triangle == no_triangle ? outside : side_in(table[i].minus_triangle);
        const std::size_t e = topology.triangle_edges[from / 3][from % 3];
        if (from == to)
            throw argument_error(text("unknown ", i, " flows from triangle ", from / 3, " into itself"));
        if (root(from) == root(to))
            throw argument_error(text("unknowns ", last_on_edge[e], " and ", i, " are on the same edge",
                                      topology.edges[e].is_junction()
                                          ? ", and the second follows from the functions before it there"
                                          : ""));
        parent[root(from)] = root(to);
        last_on_edge[e] = i;
    }

    std::vector<std::size_t> first_root(topology.edges.size(), no_triangle);
    for (std::size_t side = 0; side < outside; ++side) {
        const std::size_t e = topology.triangle_edges[side / 3][side % 3];
        if (first_root[e] == no_triangle)
            first_root[e] = root(side);
        else if (first_root[e] != root(side))
            throw argument_error(text("no unknown carries current between triangles ", topology.edges[e].plus,
                                      " and ", side / 3, ", across the edge from node ",
                                      topology.edges[e].node_a, " to node ", topology.edges[e].node_b));
    }
}

} // namespace momus::detail
