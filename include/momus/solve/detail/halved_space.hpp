#pragma once

#include <momus/assembly/rwg_space.hpp>
#include <momus/geometry/subdivide.hpp>

#include <array>
#include <vector>

namespace momus::detail {

/// A sum of multiples of a space's functions.
using combination = std::vector<rwg_piece<double>>;

/// The functions on the same surface with every edge halved. They span those of the given space, and three
/// times as many more, the details.
struct halved_space {
    rwg_space<double> fine;
    std::vector<combination> coarse; ///< each function of the given space
    /// In groups: the three functions within each triangle, which move charge, and the loop round the middle
    /// of each edge, which moves none.
    std::vector<std::vector<combination>> details;
};

/// Coarse function i has the fine functions 2i and 2i + 1, on the halves of its edge. After those come three
/// for each triangle, from its middle quarter into that of each corner.
inline halved_space halve(const rwg_space<double>& space) {
    const triangle_mesh<double>& mesh = space.mesh();
    constexpr std::array<std::size_t, 3> corner_quarter{0, 3, 2}; // in the order of `subdivide`
    constexpr std::size_t middle_quarter = 1;
    const auto inner = [&](std::size_t t, std::size_t corner) { return 2 * space.size() + 3 * t + corner; };
    const auto middle_node = [&](std::size_t t, std::size_t facing) {
        return mesh.nodes().size() + mesh.topology().triangle_edges[t][facing % 3];
    };
    const auto corner_at = [&](std::size_t t, std::size_t node) {
        const triangle& nodes = mesh.triangles()[t];
        return nodes[0] == node ? 0U : nodes[1] == node ? 1U : 2U;
    };
    const auto quarter_at = [&](std::size_t t, std::size_t node) {
        return t == no_triangle ? no_triangle : 4 * t + corner_quarter[corner_at(t, node)];
    };

    std::vector<rwg_function> functions;
    std::vector<combination> coarse(space.size());
    std::vector<std::vector<combination>> details;
    for (const rwg_function& function : space.functions()) {
        const auto [a, b, plus, minus] = function;
        const std::size_t first = functions.size(), facing = 3 - corner_at(plus, a) - corner_at(plus, b);
        for (const std::size_t end : {a, b})
            functions.push_back(
                {end, middle_node(plus, facing), quarter_at(plus, end), quarter_at(minus, end)});
        const double flux =
            space.normalization() == basis::flux ? 1 : norm(mesh.nodes()[a] - mesh.nodes()[b]);
        coarse[first / 2] = {{first, flux / 2}, {first + 1, flux / 2}};
        combination loop{{first, 1}, {first + 1, -1}};
        for (const auto& [t, sign] : {std::pair(plus, 1.0), std::pair(minus, -1.0)})
            if (t != no_triangle)
                loop.insert(loop.end(),
                            {{inner(t, corner_at(t, a)), sign}, {inner(t, corner_at(t, b)), -sign}});
        details.push_back({loop});
    }
    for (std::size_t t = 0; t < mesh.triangles().size(); ++t) {
        std::vector<combination>& group = details.emplace_back();
        for (std::size_t corner = 0; corner < 3; ++corner) {
            functions.push_back({middle_node(t, corner + 1), middle_node(t, corner + 2),
                                 4 * t + middle_quarter, 4 * t + corner_quarter[corner]});
            group.push_back({{inner(t, corner), 1}});
            // Each quarter has a quarter of the divergence.
            space.for_each_piece(t, [&](std::size_t facing, const rwg_piece<double>& piece) {
                coarse[piece.unknown].push_back(
                    {inner(t, corner), piece.factor / (facing == corner ? -4 : 4)});
            });
        }
    }
    return {rwg_space(open_or_closed, subdivide(mesh, 2), basis::flux).with_functions(functions),
            std::move(coarse), std::move(details)};
}

} // namespace momus::detail
