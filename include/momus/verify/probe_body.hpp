#pragma once

// Bodies on which no bug hides behind the mesh. They are small, not convex, and have parallel faces, a thin
// part, sharp creases and uneven triangles. Both are about 1.5 across, so k = 2 suits them.

#include <momus/geometry/triangle_mesh.hpp>

#include <array>
#include <cmath>
#include <utility>
#include <vector>

namespace momus {
namespace detail {

/// The section in (x, z), anticlockwise: a block with an overhang, and a fin 0.025 thick at its foot.
inline constexpr std::array<std::array<double, 2>, 11> probe_section{{{0, 0},
                                                                      {0.45, 0},
                                                                      {0.85, 0},
                                                                      {1.3, 0},
                                                                      {1.3, 0.025},
                                                                      {0.8, 0.025},
                                                                      {0.45, 0.025},
                                                                      {0.38, 0.4},
                                                                      {0.62, 0.8},
                                                                      {0.15, 0.7},
                                                                      {0, 0.35}}};

inline constexpr std::size_t probe_layers = 4;

/// A wall along y on each line between two points of the section. The far end slopes.
inline triangle_mesh<double> probe_walls(const std::vector<std::array<std::size_t, 2>>& lines,
                                         std::vector<triangle> triangles) {
    constexpr std::array<double, probe_layers + 1> stations{0, 0.17, 0.45, 0.8, 1.1};
    const std::size_t ring = probe_section.size();
    std::vector<vec3<double>> nodes;
    for (std::size_t layer = 0; layer <= probe_layers; ++layer) {
        for (const auto& [x, z] : probe_section) {
            const double wobble =
                layer % probe_layers == 0 ? 0 : 0.05 * std::sin(7 * x + 5 * z + 3 * stations[layer]);
            nodes.push_back({x, stations[layer] * (1 + 0.1 * x - 0.25 * z) + wobble, z});
        }
    }
    for (std::size_t first = 0; first < probe_layers * ring; first += ring) {
        for (const auto& [from, to] : lines) {
            const std::size_t a = first + from, b = first + to;
            if ((first / ring + from / 2) % 2 == 0)
                triangles.insert(triangles.end(), {{a, a + ring, b}, {b, a + ring, b + ring}});
            else
                triangles.insert(triangles.end(), {{a, b + ring, b}, {a, a + ring, b + ring}});
        }
    }
    return {std::move(nodes), std::move(triangles)};
}

inline std::vector<std::array<std::size_t, 2>> probe_outline() {
    std::vector<std::array<std::size_t, 2>> lines;
    for (std::size_t i = 0; i < probe_section.size(); ++i)
        lines.push_back({i, (i + 1) % probe_section.size()});
    return lines;
}

} // namespace detail

/// The closed one, of 106 triangles.
inline triangle_mesh<double> probe_body() {
    const std::size_t last = detail::probe_layers * detail::probe_section.size();
    std::vector<triangle> ends;
    for (const auto& [a, b, c] : std::vector<triangle>{{2, 3, 4},
                                                       {2, 4, 5},
                                                       {1, 2, 5},
                                                       {1, 5, 6},
                                                       {0, 1, 6},
                                                       {0, 6, 10},
                                                       {6, 7, 10},
                                                       {7, 9, 10},
                                                       {7, 8, 9}})
        ends.insert(ends.end(), {{a, b, c}, {last + a, last + c, last + b}});
    return detail::probe_walls(detail::probe_outline(), std::move(ends));
}

/// Its open twin, of 96 triangles. It has no ends, and a wall across the inside makes two lines of junctions.
inline triangle_mesh<double> open_probe_body() {
    std::vector<std::array<std::size_t, 2>> lines = detail::probe_outline();
    lines.push_back({7, 10});
    return detail::probe_walls(lines, {});
}

} // namespace momus
