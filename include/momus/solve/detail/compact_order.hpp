#pragma once

#include <momus/assembly/tiles/cluster.hpp>

#include <vector>

namespace momus::detail {

/// A block integrates every triangle that carries one of its unknowns. In this order they are neighbours, so
/// few triangles are integrated twice.
template <Scalar T, class Geometry>
selection compact_order(const rwg_space<T, Geometry>& space, std::size_t components) {
    std::vector<std::size_t> triangles = consecutive(0, space.mesh().triangles().size());
    sort_spatially(triangles, bounding_balls(space.mesh()));
    selection order;
    std::vector<bool> placed(space.size(), false);
    for (const std::size_t t : triangles) {
        space.for_each_piece(t, [&](std::size_t, const rwg_piece<T>& piece) {
            for (std::size_t component = 0; component < components && !placed[piece.unknown]; ++component)
                order.push_back(component * space.size() + piece.unknown);
            placed[piece.unknown] = true;
        });
    }
    return order;
}

} // namespace momus::detail
