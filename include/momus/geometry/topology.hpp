#pragma once

#include <momus/core/detail/windows_macros.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <numeric>
#include <vector>

namespace momus {

/// Three node numbers, counted from 0, anticlockwise seen from outside.
using triangle = std::array<std::size_t, 3>;

inline constexpr std::size_t no_triangle = std::numeric_limits<std::size_t>::max();

struct mesh_edge {
    std::size_t node_a = 0, node_b = 0; ///< in the order in which `plus` runs through them
    std::size_t plus = no_triangle;     ///< the first triangle on the edge
    std::size_t minus = no_triangle;    ///< the second, if any
    unsigned triangle_count = 0;        ///< 1 on a boundary, 2 on a closed surface, more at a junction
    bool misoriented = false;           ///< `minus` runs through the nodes in the same order as `plus`

    [[nodiscard]] bool is_boundary() const { return triangle_count == 1; }
    [[nodiscard]] bool is_junction() const { return triangle_count > 2; }
};

/// How triangles join. It describes any surface, open and non-manifold ones too.
struct mesh_topology {
    std::vector<mesh_edge> edges;                           ///< in order of first appearance
    std::vector<std::array<std::size_t, 3>> triangle_edges; ///< [t][i]: the edge opposite corner i
    std::vector<std::size_t> component;                     ///< [t]: triangles that share edges are one body
    std::size_t component_count = 0;
};

namespace detail {

/// Side 3t + i of the mesh runs from corner i of triangle t to the next corner.
inline std::array<std::size_t, 2> side_nodes(const std::vector<triangle>& triangles, std::size_t side) {
    return {triangles[side / 3][side % 3], triangles[side / 3][(side + 1) % 3]};
}

/// For each side, the first side that joins the same two nodes.
inline std::vector<std::size_t> first_equal_sides(const std::vector<triangle>& triangles, std::size_t nodes) {
    const std::size_t sides = 3 * triangles.size();
    std::vector<std::size_t> bucket_end(nodes + 1, 0);
    for (std::size_t side = 0; side < sides; ++side)
        ++bucket_end[std::ranges::min(side_nodes(triangles, side)) + 1];
    std::partial_sum(bucket_end.begin(), bucket_end.end(), bucket_end.begin());

    std::vector<std::pair<std::size_t, std::size_t>> by_lower_node(sides); // the higher node, the side
    for (std::size_t side = 0; side < sides; ++side) {
        const auto ends = std::ranges::minmax(side_nodes(triangles, side));
        by_lower_node[bucket_end[ends.min]++] = {ends.max, side};
    }
    std::vector<std::size_t> first(sides);
    for (std::size_t node = 0, begin = 0; node < nodes; begin = bucket_end[node++]) {
        std::sort(by_lower_node.data() + begin, by_lower_node.data() + bucket_end[node]);
        for (std::size_t i = begin; i < bucket_end[node]; ++i) {
            const bool repeats = i > begin && by_lower_node[i].first == by_lower_node[i - 1].first;
            first[by_lower_node[i].second] =
                repeats ? first[by_lower_node[i - 1].second] : by_lower_node[i].second;
        }
    }
    return first;
}

/// Numbers the bodies in order of first appearance, by union-find over shared edges.
inline void label_components(mesh_topology& topology) {
    const std::size_t count = topology.triangle_edges.size();
    std::vector<std::size_t> parent(count);
    std::iota(parent.begin(), parent.end(), std::size_t{0});
    const auto root = [&](std::size_t t) {
        while (parent[t] != t)
            t = parent[t] = parent[parent[t]];
        return t;
    };
    for (std::size_t t = 0; t < count; ++t) {
        for (const std::size_t e : topology.triangle_edges[t]) {
            const std::size_t a = root(t);
            const std::size_t b = root(topology.edges[e].plus);
            parent[std::max(a, b)] = std::min(a, b);
        }
    }
    topology.component.resize(count);
    for (std::size_t t = 0; t < count; ++t)
        topology.component[t] = root(t) == t ? topology.component_count++ : topology.component[root(t)];
}

/// Every node number must be below `nodes`.
inline mesh_topology find_topology(const std::vector<triangle>& triangles, std::size_t nodes) {
    const std::vector<std::size_t> first = first_equal_sides(triangles, nodes);
    mesh_topology topology;
    topology.edges.reserve(first.size() / 2);
    topology.triangle_edges.resize(triangles.size());
    const auto edge_of = [&](std::size_t side) -> std::size_t& {
        return topology.triangle_edges[side / 3][(side + 2) % 3];
    };
    for (std::size_t side = 0; side < first.size(); ++side) {
        const auto [from, to] = side_nodes(triangles, side);
        if (first[side] == side) {
            edge_of(side) = topology.edges.size();
            topology.edges.push_back({.node_a = from, .node_b = to, .plus = side / 3});
        }
        mesh_edge& edge = topology.edges[edge_of(side) = edge_of(first[side])];
        if (++edge.triangle_count == 2) {
            edge.minus = side / 3;
            edge.misoriented = from == edge.node_a;
        }
    }
    label_components(topology);
    return topology;
}

} // namespace detail
} // namespace momus
