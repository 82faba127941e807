#pragma once

#include <momus/core/error.hpp>
#include <momus/geometry/measures.hpp>
#include <momus/geometry/triangle_mesh.hpp>

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace momus {

/// Whether every edge has exactly two triangles.
template <Scalar T>
bool is_closed(const triangle_mesh<T>& mesh) {
    return std::ranges::all_of(mesh.edges(), [](const mesh_edge& edge) { return edge.triangle_count == 2; });
}

namespace detail {

template <Scalar T>
std::string edge_place(const triangle_mesh<T>& mesh, const mesh_edge& edge) {
    return text("the edge from node ", edge.node_a, ' ', vec_cast<double>(mesh.nodes()[edge.node_a]),
                " to node ", edge.node_b, ' ', vec_cast<double>(mesh.nodes()[edge.node_b]));
}

/// Names the first junction or, failing that, the first open edge. Empty if the surface is closed.
inline std::string closure_defect(const mesh_topology& topology,
                                  const std::function<std::string(const mesh_edge&)>& name_of) {
    const std::vector<mesh_edge>& edges = topology.edges;
    if (const auto at = std::ranges::find_if(edges, &mesh_edge::is_junction); at != edges.end())
        return text("the mesh is non-manifold: ", at->triangle_count, " triangles meet at ", name_of(*at),
                    " (", std::ranges::count_if(edges, &mesh_edge::is_junction), " such edges in all)");
    if (const auto at = std::ranges::find_if(edges, &mesh_edge::is_boundary); at != edges.end())
        return text("the mesh is open: no other triangle shares ", name_of(*at), " (",
                    std::ranges::count_if(edges, &mesh_edge::is_boundary), " boundary edges in all)");
    return {};
}

/// Which triangles to turn so that each agrees with the first triangle of its body.
template <Scalar T>
std::vector<bool> disagreeing_triangles(const triangle_mesh<T>& mesh) {
    const std::size_t count = mesh.triangles().size();
    std::vector<bool> turn(count, false);
    std::vector<bool> seen(count, false);
    std::vector<std::size_t> pending;
    for (std::size_t seed = 0; seed < count; ++seed) {
        if (!seen[seed])
            pending.push_back(seed);
        seen[seed] = true;
        while (!pending.empty()) {
            const std::size_t t = pending.back();
            pending.pop_back();
            for (const std::size_t e : mesh.topology().triangle_edges[t]) {
                const mesh_edge& edge = mesh.edges()[e];
                if (edge.triangle_count != 2)
                    continue;
                const std::size_t other = edge.plus == t ? edge.minus : edge.plus;
                const bool wanted = turn[t] != edge.misoriented;
                if (!seen[other]) {
                    seen[other] = true;
                    turn[other] = wanted;
                    pending.push_back(other);
                } else if (turn[other] != wanted) {
                    throw mesh_error("the surface has no outside: it cannot be oriented across " +
                                     edge_place(mesh, edge));
                }
            }
        }
    }
    return turn;
}

/// Swaps the last two corners, so that corner 0 keeps its place.
template <Scalar T>
triangle_mesh<T> with_turned(const triangle_mesh<T>& mesh, const std::vector<bool>& turn) {
    std::vector<triangle> triangles = mesh.triangles();
    for (std::size_t t = 0; t < triangles.size(); ++t)
        if (turn[t])
            std::swap(triangles[t][1], triangles[t][2]);
    return {mesh.nodes(), std::move(triangles)};
}

/// For each body of a closed, consistent mesh, whether it faces inward. Refuses one that encloses nothing.
template <Scalar T>
std::vector<bool> inward_bodies(const triangle_mesh<T>& mesh) {
    const std::vector<T> volumes = body_volumes(mesh);
    const std::vector<std::size_t>& body_of = mesh.topology().component;
    std::vector<double> areas(volumes.size(), 0.0);
    for (std::size_t t = 0; t < body_of.size(); ++t)
        areas[body_of[t]] += norm(vec_cast<double>(area_normal(mesh.corners(t))));

    std::vector<bool> inward;
    for (std::size_t body = 0; body < volumes.size(); ++body) {
        const double noise = to_double(epsilon<T>()) * areas[body] * std::sqrt(areas[body]);
        if (!(std::abs(to_double(volumes[body])) > noise))
            throw mesh_error(text("the body with triangle ",
                                  std::ranges::find(body_of, body) - body_of.begin(),
                                  " is degenerate: it encloses no volume"));
        inward.push_back(volumes[body] < T(0));
    }
    return inward;
}

} // namespace detail

/// Whether triangles can be turned so that they agree across every edge that has two: not on a Möbius strip.
template <Scalar T>
bool is_orientable(const triangle_mesh<T>& mesh) {
    try {
        detail::disagreeing_triangles(mesh);
        return true;
    } catch (const mesh_error&) {
        return false;
    }
}

/// Throws a `mesh_error` that names the first junction or, failing that, the first open edge.
template <Scalar T>
void require_closed(const triangle_mesh<T>& mesh) {
    const std::string defect = detail::closure_defect(mesh.topology(), [&](const mesh_edge& edge) {
        return detail::text(detail::edge_place(mesh, edge), " of triangle ", edge.plus);
    });
    if (!defect.empty())
        throw mesh_error(defect);
}

/// Throws a `mesh_error` unless the mesh is closed and every triangle faces outward.
template <Scalar T>
void require_outward(const triangle_mesh<T>& mesh) {
    require_closed(mesh);
    if (const auto at = std::ranges::find_if(mesh.edges(), &mesh_edge::misoriented); at != mesh.edges().end())
        throw mesh_error(detail::text("triangles ", at->plus, " and ", at->minus,
                                      " face opposite ways; orient_outward() mends that"));
    const std::vector<bool> inward = detail::inward_bodies(mesh);
    for (std::size_t t = 0; t < mesh.triangles().size(); ++t)
        if (inward[mesh.topology().component[t]])
            throw mesh_error(
                detail::text("the body with triangle ", t, " faces inward; orient_outward() mends that"));
}

template <Scalar T>
struct oriented_mesh {
    triangle_mesh<T> mesh;
    std::vector<std::size_t> turned; ///< the triangles that faced inward
};

/// Turns each body of a closed mesh outward. Nodes and triangles keep their numbers.
template <Scalar T>
oriented_mesh<T> orient_outward(const triangle_mesh<T>& mesh) {
    require_closed(mesh);
    std::vector<bool> turn = detail::disagreeing_triangles(mesh);
    const bool consistent = std::find(turn.begin(), turn.end(), true) == turn.end();
    const std::vector<bool> inward =
        consistent ? detail::inward_bodies(mesh) : detail::inward_bodies(detail::with_turned(mesh, turn));

    std::vector<std::size_t> turned;
    for (std::size_t t = 0; t < turn.size(); ++t) {
        turn[t] = turn[t] != inward[mesh.topology().component[t]];
        if (turn[t])
            turned.push_back(t);
    }
    return {turned.empty() ? mesh : detail::with_turned(mesh, turn), turned};
}

} // namespace momus
