#pragma once

#include <momus/assembly/detail/function_sizes.hpp>
#include <momus/assembly/rwg_space.hpp>

#include <map>
#include <utility>
#include <vector>

namespace momus::detail {

/// A current with no divergence, as unknowns and their coefficients.
using loop = std::vector<rwg_piece<double>>;

/// The currents that circle a node, each of about 1 A/m.
///
/// Round one node, each function leads from a triangle into another. Those that reach a new triangle make a
/// tree, and each of the others closes a loop.
inline std::vector<loop> node_loops(const rwg_space<double>& space) {
    const std::vector<double> lengths = edge_lengths(space), currents = unit_coefficients(space);
    std::vector<selection> at_node(space.mesh().nodes().size());
    for (std::size_t i = 0; i < space.size(); ++i)
        for (const std::size_t node : {space.unknowns()[i].node_a, space.unknowns()[i].node_b})
            at_node[node].push_back(i);

    std::vector<loop> loops;
    for (selection& pending : at_node) {
        const double flux = pending.empty() ? 0 : lengths[pending.front()];
        std::map<std::size_t, loop> path_to; // from the first triangle of a tree
        while (!pending.empty()) {
            auto next = std::ranges::find_if(pending, [&](std::size_t i) {
                return path_to.contains(space.support(i)[0]) || path_to.contains(space.support(i)[1]);
            });
            if (next == pending.end())
                path_to[space.support(*(next = pending.begin()))[0]];
            const std::size_t i = *next;
            pending.erase(next);
            const bool forward = path_to.contains(space.support(i)[0]);
            const std::size_t from = space.support(i)[forward ? 0 : 1],
                              to = space.support(i)[forward ? 1 : 0];
            loop path = path_to[from];
            path.push_back({i, (forward ? flux : -flux) * currents[i] / lengths[i]});
            if (path_to.try_emplace(to, path).second)
                continue;
            for (const auto& [unknown, coefficient] : path_to[to])
                path.push_back({unknown, -coefficient});
            loops.push_back(std::move(path));
        }
    }
    return loops;
}

} // namespace momus::detail
