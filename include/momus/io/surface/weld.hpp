#pragma once

// Joins the nodes that a file repeats along seams. Only nodes on open edges move, so bodies that are closed
// by themselves stay apart however they touch.

#include <momus/geometry/triangle_mesh.hpp>
#include <momus/io/surface/node_grid.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <vector>

namespace momus::detail {

/// Which nodes lie on an edge that has only one triangle.
inline std::vector<bool> boundary_nodes(const std::vector<triangle>& triangles, std::size_t node_count) {
    const std::vector<std::size_t> first = first_equal_sides(triangles, node_count);
    std::vector<bool> shared(first.size(), false);
    for (std::size_t side = 0; side < first.size(); ++side)
        if (first[side] != side)
            shared[side] = shared[first[side]] = true;
    std::vector<bool> on_boundary(node_count, false);
    for (std::size_t side = 0; side < first.size(); ++side)
        if (!shared[side])
            for (const std::size_t node : side_nodes(triangles, side))
                on_boundary[node] = true;
    return on_boundary;
}

/// The given share of the diagonal of the surface's box, but too little to collapse any edge.
inline double weld_distance(const std::vector<vec3<double>>& nodes, const std::vector<triangle>& triangles,
                            double share) {
    vec3<double> low = nodes[triangles[0][0]], high = low;
    double shortest = std::numeric_limits<double>::infinity();
    for (std::size_t side = 0; side < 3 * triangles.size(); ++side) {
        const auto [from, to] = side_nodes(triangles, side);
        const vec3<double>& at = nodes[from];
        low = {std::min(low.x, at.x), std::min(low.y, at.y), std::min(low.z, at.z)};
        high = {std::max(high.x, at.x), std::max(high.y, at.y), std::max(high.z, at.z)};
        shortest = std::min(shortest, squared_norm(at - nodes[to]));
    }
    return std::min(std::sqrt(shortest) / 8, share * norm(high - low));
}

struct welded_surface {
    std::vector<triangle> triangles;
    std::vector<std::size_t> joined_to; ///< [node]: itself, or the node that replaces it
    std::size_t joined = 0;             ///< how many nodes were replaced
    std::size_t moved = 0;              ///< how many of them were not exactly where their replacement is
};

/// Joins nodes on open edges that meet. With `part_of_node`, they must be of one part.
inline void join_open_nodes(const std::vector<vec3<double>>& nodes, const std::vector<bool>& is_open,
                            const std::vector<std::int64_t>* part_of_node, double distance,
                            std::vector<std::size_t>& joined_to) {
    node_grid grid(distance, static_cast<std::size_t>(std::count(is_open.begin(), is_open.end(), true)));
    std::vector<std::size_t> first_at; // [place]
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        if (!is_open[node])
            continue;
        const std::size_t place = grid.find_or_add(nodes[node], part_of_node ? (*part_of_node)[node] : 0);
        if (place == first_at.size())
            first_at.push_back(node);
        joined_to[node] = first_at[place];
    }
}

/// Joins nodes on open edges to the other nodes that they lie on, as where a fin stands on a body.
inline void join_to_inner_nodes(const std::vector<vec3<double>>& nodes,
                                const std::vector<triangle>& triangles, const std::vector<bool>& is_open,
                                double distance, std::vector<std::size_t>& joined_to) {
    node_grid grid(distance);
    std::vector<std::size_t> place_of(nodes.size()), inner_at; // [node], [place]
    std::vector<bool> is_used(nodes.size(), false);
    for (const triangle& corners : triangles)
        for (const std::size_t node : corners)
            is_used[node] = true;
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        if (!is_used[node])
            continue;
        const std::size_t place = place_of[node] = grid.find_or_add(nodes[node], 0);
        inner_at.resize(std::max(inner_at.size(), place + 1), nodes.size());
        if (!is_open[node])
            inner_at[place] = std::min(inner_at[place], node);
    }
    for (std::size_t node = 0; node < nodes.size(); ++node)
        if (is_open[node] && inner_at[place_of[node]] < nodes.size())
            joined_to[node] = inner_at[place_of[node]];
}

/// While edges are open, joins equal nodes within each part, then near ones, then near ones of any parts, and
/// last those that lie on the inner nodes of a surface.
inline welded_surface weld(const std::vector<vec3<double>>& nodes, std::vector<triangle> triangles,
                           const std::vector<std::int64_t>& part_of_node, double relative_tolerance) {
    welded_surface result{std::move(triangles), std::vector<std::size_t>(nodes.size())};
    std::vector<std::size_t>& joined_to = result.joined_to;
    std::iota(joined_to.begin(), joined_to.end(), std::size_t{0});
    for (int pass = 0; pass < 4; ++pass) {
        const std::vector<bool> is_open = boundary_nodes(result.triangles, nodes.size());
        if (std::find(is_open.begin(), is_open.end(), true) == is_open.end())
            break;
        const double distance = pass == 0 ? 0 : weld_distance(nodes, result.triangles, relative_tolerance);
        if (pass < 3)
            join_open_nodes(nodes, is_open, pass < 2 ? &part_of_node : nullptr, distance, joined_to);
        else
            join_to_inner_nodes(nodes, result.triangles, is_open, distance, joined_to);
        for (std::size_t& target : joined_to)
            target = joined_to[target];
        for (triangle& corners : result.triangles)
            for (std::size_t& node : corners)
                node = joined_to[node];
    }
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        result.joined += joined_to[node] != node ? 1U : 0U;
        result.moved += nodes[joined_to[node]] != nodes[node] ? 1U : 0U;
    }
    return result;
}

/// Removes the nodes that were replaced. The others keep their order.
inline void drop_joined_nodes(std::vector<vec3<double>>& nodes, welded_surface& welded) {
    std::vector<std::size_t> number(nodes.size());
    std::size_t kept = 0;
    for (std::size_t node = 0; node < nodes.size(); ++node) {
        if (welded.joined_to[node] == node) {
            nodes[kept] = nodes[node];
            number[node] = kept++;
        }
    }
    nodes.resize(kept);
    for (triangle& corners : welded.triangles)
        for (std::size_t& node : corners)
            node = number[node];
}

} // namespace momus::detail
