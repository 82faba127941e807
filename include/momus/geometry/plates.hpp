#pragma once

#include <momus/geometry/triangle_mesh.hpp>

#include <utility>
#include <vector>

namespace momus {
namespace detail {

/// The direction in which ξ grows on the first plate, or on the second.
template <RealScalar T>
vec3<T> plate_direction(bool second) {
    const T slope = square_root(ratio<T>(1, 2));
    return second ? vec3<T>{slope, T(0), slope} : vec3<T>{T(1), T(0), T(0)};
}

} // namespace detail

/// An open surface of 4n² triangles: two unit squares that share the y axis. The first lies along −x, and the
/// second rises from +x toward z at 45 degrees. ξ runs across both, from −1 to 1.
template <RealScalar T = double>
triangle_mesh<T> plates(int n) {
    detail::require_refinement<T>(4, n);
    std::vector<vec3<T>> nodes;
    for (int xi = -n; xi <= n; ++xi)
        for (int y = 0; y <= n; ++y)
            nodes.push_back(detail::ratio<T>(xi, n) * detail::plate_direction<T>(xi > 0) +
                            vec3<T>{T(0), detail::ratio<T>(y, n), T(0)});
    const auto cells = static_cast<std::size_t>(n);
    std::vector<triangle> triangles;
    for (std::size_t strip = 0; strip < 2 * cells; ++strip) {
        for (std::size_t y = 0; y < cells; ++y) {
            const std::size_t lowest = strip * (cells + 1) + y, beside = lowest + cells + 1;
            triangles.push_back({lowest, beside, beside + 1});
            triangles.push_back({lowest, beside + 1, lowest + 1});
        }
    }
    return {std::move(nodes), std::move(triangles)};
}

} // namespace momus
