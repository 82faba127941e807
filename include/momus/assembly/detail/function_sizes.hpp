#pragma once

#include <momus/assembly/rwg_space.hpp>

#include <vector>

namespace momus::detail {

/// For each unknown, the ratio of its `rwg` function to its `flux` function.
inline std::vector<double> edge_lengths(const rwg_space<double>& space) {
    std::vector<double> lengths;
    lengths.reserve(space.size());
    for (const rwg_unknown& edge : space.unknowns())
        lengths.push_back(norm(space.mesh().nodes()[edge.node_a] - space.mesh().nodes()[edge.node_b]));
    return lengths;
}

/// For each unknown, its coefficient in a current of 1 A/m across its edge.
inline std::vector<double> unit_coefficients(const rwg_space<double>& space) {
    return space.normalization() == basis::flux ? edge_lengths(space)
                                                : std::vector<double>(space.size(), 1.0);
}

/// For each unknown, a close bound on ∫ |Λ| dS.
template <Scalar T>
std::vector<double> function_sizes(const rwg_space<T>& space) {
    std::vector<double> sizes(space.size(), 0.0);
    for (std::size_t t = 0; t < space.mesh().triangles().size(); ++t) {
        const triangle_corners<T> at = space.mesh().corners(t);
        space.for_each_piece(t, [&](std::size_t i, const rwg_piece<T>& piece) {
            for (const vec3<T>& corner : at)
                sizes[piece.unknown] +=
                    std::abs(to_double(piece.factor)) * norm(vec_cast<double>(corner - at[i])) / 6;
        });
    }
    return sizes;
}

} // namespace momus::detail
