#pragma once

#include <momus/geometry/triangle_mesh.hpp>

#include <algorithm>
#include <vector>

namespace momus::detail {

/// CAD programs close a pole with faces that repeat a corner, exactly or but for rounding, and some formats
/// write a triangle as a quadrilateral that does.
inline void drop_equal_neighbours(const std::vector<vec3<double>>& nodes, std::vector<std::size_t>& ring) {
    double longest = 0;
    for (std::size_t i = 0; i < ring.size(); ++i)
        longest = std::max(longest, squared_norm(nodes[ring[i]] - nodes[ring[(i + 1) % ring.size()]]));
    const double negligible = is_finite(longest) ? 1e-24 * longest : 0;
    const auto meet = [&](std::size_t a, std::size_t b) {
        return squared_norm(nodes[a] - nodes[b]) <= negligible;
    };
    ring.erase(std::unique(ring.begin(), ring.end(), meet), ring.end());
    if (ring.size() > 1 && meet(ring.front(), ring.back()))
        ring.pop_back();
}

/// Cuts a polygon into triangles that keep its orientation, by clipping ears, and appends them.
/// A convex polygon becomes the fan around its first corner. False if it crosses itself or has no area.
inline bool split_polygon(const std::vector<vec3<double>>& nodes, std::vector<std::size_t> ring,
                          std::vector<triangle>& triangles) {
    vec3<double> normal;
    for (std::size_t i = 2; i < ring.size(); ++i)
        normal += area_normal<double>({nodes[ring[0]], nodes[ring[i - 1]], nodes[ring[i]]});
    // Corners that are in line to the digits of a file must not make a sliver.
    const double in_line = 1e-6 * squared_norm(normal) / static_cast<double>(ring.size() * ring.size());
    const auto turn = [&](std::size_t a, std::size_t b, std::size_t c) {
        return dot(normal, area_normal<double>({nodes[a], nodes[b], nodes[c]}));
    };
    const auto is_ear = [&](const triangle& ear) {
        const auto is_inside = [&](std::size_t node) {
            return std::find(ear.begin(), ear.end(), node) == ear.end() &&
                   turn(ear[0], ear[1], node) >= -in_line && turn(ear[1], ear[2], node) >= -in_line &&
                   turn(ear[2], ear[0], node) >= -in_line;
        };
        return turn(ear[0], ear[1], ear[2]) > (ring.size() > 3 ? in_line : 0) &&
               std::none_of(ring.begin(), ring.end(), is_inside);
    };

    for (std::size_t at = 0, tried = 0; ring.size() >= 3;) {
        const std::size_t tip = (at + 1) % ring.size();
        const triangle ear{ring[at], ring[tip], ring[(at + 2) % ring.size()]};
        if (is_ear(ear)) {
            triangles.push_back(ear);
            ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(tip));
            at = std::min(at, ring.size() - 1);
            tried = 0;
        } else if (++tried == ring.size()) {
            return false;
        } else {
            at = tip;
        }
    }
    return true;
}

} // namespace momus::detail
