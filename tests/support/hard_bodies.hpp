#pragma once

#include "bodies.hpp"

#include <momus/geometry/orientation.hpp>
#include <momus/geometry/prism.hpp>

#include <string>
#include <utility>
#include <vector>

namespace support {

/// Slivers, thin gaps and sharp wedges.
inline std::vector<std::pair<std::string, mesh>> hard_bodies() {
    const mesh corner = tetrahedron();
    const mesh mirrored = orient_outward(stretched(corner, {1, 1, -1})).mesh;
    return {{"a tetrahedron", corner},
            {"aspect ratio 50", stretched(momus::cube(1), {1, 0.02, 0.02})},
            {"a plate 1e-4 thick", stretched(momus::cube(1), {1, 1, 1e-4})},
            {"a wedge of 5 degrees", momus::prism(1, 5.0)},
            {"a gap of a hundredth", side_by_side(corner, mirrored, {0.2, 0.1, -0.01})},
            {"a speck beside a face",
             side_by_side(corner, stretched(corner, {0.01, 0.01, 0.01}), {0.3, 0.3, -0.02})}};
}

} // namespace support
