#pragma once

#include <momus/core/error.hpp>
#include <momus/geometry/triangle_mesh.hpp>

#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace momus {

struct sample_pair {
    std::string name;
    triangle_corners<double> test, source;
};

/// Self, edge, vertex, near and far pairs, of well-shaped triangles and of slivers, with names such as
/// "edge/sliver". Each longest side is about `side`. No two triangles of a pair are coplanar, where K
/// vanishes.
inline std::vector<sample_pair> sample_pairs(double side = 0.1) {
    if (!(side > 0 && std::isfinite(side)))
        throw argument_error(detail::text("a triangle's side must be finite and above zero, not ", side));
    const auto at = [side](double x, double y, double z) { return side * vec3<double>{x, y, z}; };
    std::vector<sample_pair> pairs;
    for (const auto& [shape, width] : {std::pair{"/regular", 1.0}, std::pair{"/sliver", 1.0 / 16}}) {
        const triangle_corners<double> test{at(0, 0, 0), at(1, 0, 0), at(0.45, 0.8 * width, 0)};
        const triangle_corners<double> above{at(0.1, 0.05 * width, 0.1), at(1.05, 0.1 * width, 0.2),
                                             at(0.6, 0.85 * width, 0.15 + 0.1 * width)};
        const vec3<double> behind = at(-0.9, -0.2, -0.35), away = at(3, 2, 3.5);
        const auto add = [&, suffix = shape](const std::string& kind,
                                             const triangle_corners<double>& source) {
            pairs.push_back({kind + suffix, test, source});
        };
        add("self", test);
        add("edge", {test[1], test[0], at(0.6, -0.7 * width, -0.4 * width)});
        add("vertex", {test[0], behind, 0.5 * behind + width * at(0.2, -0.75, -0.15)});
        add("near", above);
        add("far", {above[0] + away, above[1] + away, above[2] + away});
    }
    return pairs;
}

} // namespace momus
