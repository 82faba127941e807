#pragma once

// What a table of unknowns says of one basis function, and that function on one triangle.

#include <momus/geometry/element.hpp>
#include <momus/geometry/topology.hpp>

#include <array>
#include <cstddef>

namespace momus {

enum class basis {
    rwg, ///< unit normal component on the edge
    flux ///< unit flux through the edge: `rwg` divided by the edge's length
};

/// One unknown: its edge, and the triangle that its current flows out of.
struct rwg_unknown {
    std::size_t node_a = 0, node_b = 0, plus_triangle = 0;

    friend bool operator==(const rwg_unknown&, const rwg_unknown&) = default;
};

/// The same with the triangle that it flows into, which at a junction does not go without saying.
/// A half function has none: it lives on its plus triangle alone, and leaves no line charge on the edge.
struct rwg_function {
    std::size_t node_a = 0, node_b = 0, plus_triangle = 0, minus_triangle = no_triangle;

    friend bool operator==(const rwg_function&, const rwg_function&) = default;
};

/// On one triangle, the basis function of an unknown is `factor` times a function of unit outward flux.
template <class T>
struct rwg_piece {
    std::size_t unknown = 0;
    T factor{};
};

/// The three functions of unit outward flux, [i] through the edge opposite corner i, times dS/(ds dt).
/// This is the Piola map; on a flat triangle it gives x minus corner i.
template <class T>
std::array<vec3<T>, 3> unit_flux_functions(const surface_point<T>& point, const T& s, const T& t) {
    const vec3<T> from_first = s * point.along_s + t * point.along_t;
    return {from_first, from_first - point.along_s, from_first - point.along_t};
}

} // namespace momus
