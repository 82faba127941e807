#pragma once

#include <momus/core/detail/memory.hpp>
#include <momus/core/limits.hpp>
#include <momus/core/vec3.hpp>
#include <momus/io/detail/text_scanner.hpp>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace momus::detail {

/// What a file calls a node or a face.
using file_label = std::int64_t;

inline constexpr std::size_t most_face_corners = 1024;

struct face_record {
    file_label label = 0;
    std::int64_t part = 0; ///< the solid, object or physical group
    std::size_t first_corner = 0, corner_count = 0;
};

/// What a reader finds in a mesh file, in the file's own order and labels.
struct mesh_records {
    std::string format{};
    std::string_view face_name = "element"; ///< with a label, it names a face in a message
    bool has_node_list = true;              ///< STL has none, so its labels are the reader's own

    std::vector<vec3<double>> nodes{};
    std::vector<file_label> node_labels{};
    std::vector<face_record> faces{};
    std::vector<face_record> solids{}; ///< volume elements, which count among `other_elements` too
    std::vector<file_label> corners{};

    std::size_t curved_faces = 0;   ///< faces that have more nodes than corners
    std::size_t other_elements = 0; ///< points, lines and volumes
    std::string missing_end{};      ///< a closing keyword that the file lacks
    std::vector<std::string> notes{};

    [[nodiscard]] std::string name_of(const face_record& face) const {
        return text(face_name, ' ', face.label);
    }

    [[nodiscard]] std::span<const file_label> corners_of(const face_record& face) const {
        return std::span(corners).subspan(face.first_corner, face.corner_count);
    }

    void add_node(file_label label, const vec3<double>& position) {
        if (!is_finite(position))
            throw mesh_error(text("node ", label, " is not finite: ", position));
        require_room(nodes, limits::nodes, "nodes");
        nodes.push_back(position);
        node_labels.push_back(label);
    }

    void add_face(file_label label, std::span<const file_label> face_corners, std::int64_t part = 0) {
        const face_record face{label, part, corners.size(), face_corners.size()};
        if (face.corner_count < 3 || face.corner_count > most_face_corners)
            throw mesh_error(
                text(name_of(face), " has ", face.corner_count, " corners, not 3 to ", most_face_corners));
        require_room(faces, limits::triangles, "triangles");
        require_room(corners, most_corners, "corners of elements");
        faces.push_back(face);
        corners.insert(corners.end(), face_corners.begin(), face_corners.end());
    }

    /// A tetrahedron, pyramid, prism or brick. It matters only if the file has no faces.
    void add_solid(file_label label, std::span<const file_label> solid_corners) {
        ++other_elements;
        if (!faces.empty() || solids.size() == limits::triangles)
            return;
        require_room(solids, limits::triangles, "volume elements");
        require_room(corners, most_corners, "corners of elements");
        solids.push_back({label, 0, corners.size(), solid_corners.size()});
        corners.insert(corners.end(), solid_corners.begin(), solid_corners.end());
    }

    /// A finite element, which has no corners here unless it is a face.
    void add_element(file_label label, std::span<const file_label> face_corners, bool is_curved,
                     std::int64_t part = 0) {
        if (face_corners.empty()) {
            ++other_elements;
        } else {
            add_face(label, face_corners, part);
            curved_faces += is_curved ? 1U : 0U;
        }
    }

private:
    static constexpr std::size_t most_corners = 11 * limits::triangles; ///< of a triangle and of a brick

    template <class Item>
    static void require_room(const std::vector<Item>& items, std::size_t limit, std::string_view what) {
        const auto count = static_cast<double>(items.size() + 1);
        require_at_most(count, limit, what);
        if (items.size() == items.capacity())
            require_memory(3 * count * sizeof(Item), "the mesh");
    }
};

inline vec3<double> read_point(text_scanner& in) {
    return {in.real("the x coordinate"), in.real("the y coordinate"), in.real("the z coordinate")};
}

} // namespace momus::detail
