#pragma once

// The surface of a volume mesh: the faces that only one solid has.

#include <momus/io/surface/mesh_records.hpp>
#include <momus/io/surface/node_directory.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <string_view>
#include <vector>

namespace momus::detail {

/// The corners round each face. Every format lists a base, and then the apex or the corners above the base.
inline std::span<const std::string_view> faces_of_solid(std::size_t corners) {
    static constexpr std::array<std::string_view, 4> tetrahedron{"021", "013", "123", "203"};
    static constexpr std::array<std::string_view, 5> pyramid{"0321", "014", "124", "234", "304"};
    static constexpr std::array<std::string_view, 5> prism{"021", "345", "0143", "1254", "2035"};
    static constexpr std::array<std::string_view, 6> brick{"0321", "4567", "0154", "1265", "2376", "3047"};
    using faces = std::span<const std::string_view>;
    return corners == 4   ? faces(tetrahedron)
           : corners == 5 ? faces(pyramid)
           : corners == 6 ? faces(prism)
                          : faces(brick);
}

/// Adds the faces, in the order of their solids and facing away from them.
inline void add_skin(mesh_records& records) {
    require_at_most(static_cast<double>(records.solids.size()), limits::triangles - 1, "volume elements");
    struct side {
        std::array<file_label, 4> key; ///< its distinct corners in rising order, and the last again
        std::size_t solid, face;
    };
    require_memory(12 * static_cast<double>(records.solids.size() * sizeof(side)), "the skin of the mesh");
    const auto ring_of = [&](std::size_t solid, std::size_t face) {
        const std::span<const file_label> corners = records.corners_of(records.solids[solid]);
        std::vector<file_label> ring;
        for (const char corner : faces_of_solid(corners.size())[face])
            if (const file_label node = corners[static_cast<std::size_t>(corner - '0')];
                std::ranges::count(ring, node) == 0)
                ring.push_back(node); // a brick may repeat corners to be a smaller solid
        return ring;
    };
    std::vector<side> sides;
    for (std::size_t solid = 0; solid < records.solids.size(); ++solid) {
        for (std::size_t face = 0; face < faces_of_solid(records.solids[solid].corner_count).size(); ++face) {
            std::vector<file_label> ring = ring_of(solid, face);
            std::ranges::sort(ring);
            if (ring.size() >= 3)
                sides.push_back({{ring[0], ring[1], ring[2], ring.back()}, solid, face});
        }
    }
    std::ranges::sort(sides, {}, &side::key);
    std::vector<std::pair<std::size_t, std::size_t>> outer;
    for (std::size_t i = 0; i < sides.size(); ++i)
        if ((i == 0 || sides[i - 1].key != sides[i].key) &&
            (i + 1 == sides.size() || sides[i + 1].key != sides[i].key))
            outer.emplace_back(sides[i].solid, sides[i].face);
    std::sort(outer.begin(), outer.end());

    const node_directory directory(records);
    for (const auto& [solid, face] : outer) {
        const face_record& owner = records.solids[solid];
        const auto at = [&](file_label label) { return records.nodes[directory.at(label, records, owner)]; };
        std::vector<file_label> ring = ring_of(solid, face);
        vec3<double> inward;
        for (const file_label corner : records.corners_of(owner))
            inward += at(corner) - at(ring[0]);
        if (dot(cross(at(ring[2]) - at(ring[0]), at(ring.back()) - at(ring[1])), inward) > 0)
            std::reverse(ring.begin() + 1, ring.end());
        records.add_face(owner.label, ring);
    }
}

} // namespace momus::detail
