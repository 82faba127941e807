#pragma once

// The bugs that a mesh is too kind to show.

#include <momus/geometry/detail/distance.hpp>
#include <momus/verify/comparison/entry_kinds.hpp>
#include <momus/verify/comparison/reference.hpp>

#include <optional>
#include <string>
#include <vector>

namespace momus::detail {

struct mesh_features {
    bool concave = false;  ///< a triangle lies in front of another
    bool parallel = false; ///< two triangles are parallel, in different planes
    bool coplanar = false;
    bool thin = false;   ///< a triangle fills over half of the view from another
    bool crease = false; ///< two neighbours meet at more than 60°
    bool uneven = false; ///< the triangles differ in area
    bool boundary = false, junction = false;
};

inline mesh_features features_of(const triangle_mesh<double>& mesh) {
    constexpr double slack = 1e-9;
    const std::size_t count = mesh.triangles().size();
    std::vector<vec3<double>> centroids, normals;
    std::vector<double> areas;
    for (std::size_t t = 0; t < count; ++t) {
        const triangle_corners<double> at = mesh.corners(t);
        centroids.push_back((at[0] + at[1] + at[2]) / 3.0);
        normals.push_back(normalized(area_normal(at)));
        areas.push_back(norm(area_normal(at)) / 2);
    }
    mesh_features found;
    found.uneven = std::ranges::max(areas) > 1.5 * std::ranges::min(areas);
    for (const mesh_edge& edge : mesh.edges()) {
        found.boundary |= edge.is_boundary();
        found.junction |= edge.is_junction();
        found.crease |= !edge.is_boundary() &&
                        (edge.misoriented ? -1 : 1) * dot(normals[edge.plus], normals[edge.minus]) < 0.5;
    }
    for (std::size_t source = 0; source < count; ++source) {
        const triangle_corners<double> at = mesh.corners(source);
        const double size = std::sqrt(areas[source]);
        for (std::size_t test = 0; test < count; ++test) {
            const vec3<double> apart = centroids[test] - centroids[source];
            const double height = dot(apart, normals[source]);
            const bool is_level = std::abs(height) < slack * size;
            found.concave |= height > 0 && !is_level;
            if (test != source && std::abs(dot(normals[test], normals[source])) > 1 - slack)
                (is_level ? found.coplanar : found.parallel) = true;
            if (!is_level &&
                squared_norm(apart) < size * size) { // the solid angle is over π where this is negative
                const vec3<double> a = at[0] - centroids[test], b = at[1] - centroids[test],
                                   c = at[2] - centroids[test];
                found.thin |= norm(a) * norm(b) * norm(c) + dot(a, b) * norm(c) + dot(b, c) * norm(a) +
                                  dot(c, a) * norm(b) <
                              0;
            }
        }
    }
    return found;
}

/// A sentence on what a mesh cannot test, unless it has all that the probe bodies have.
inline std::optional<std::string> untested_by(const rwg_space<double>& space, const reference_operator& op) {
    const mesh_features has = features_of(space.mesh());
    const bool closed = space.defect().empty();
    std::string list;
    const auto unless = [&](bool present, const char* words) {
        if (!present)
            list += text(list.empty() ? "" : "; ", words);
    };
    unless(has.concave || !op.singular, closed ? "a point in front of a triangle, as the body is convex"
                                               : "a point in front of a triangle");
    unless(has.parallel, "parallel faces");
    unless(has.coplanar, "a flat face");
    unless(has.thin || !op.singular, "a thin part");
    unless(has.crease, "a sharp crease");
    unless(has.uneven, "triangles of uneven size");
    unless(closed || has.junction, "a junction");
    if (list.empty())
        return std::nullopt;
    return "this mesh could not test: " + list + ". The probe body has them all";
}

} // namespace momus::detail
