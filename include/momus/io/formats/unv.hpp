#pragma once

// I-DEAS universal files: datasets 2411, 781 and 15 (nodes), 2412 and 780 (elements) and 164 (units).

#include <momus/io/surface/mesh_records.hpp>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <string_view>
#include <vector>

namespace momus::detail {

/// Steps over the "-1" that closes a dataset, if it comes next. One beyond column 6 is a value instead.
inline bool unv_dataset_ends(text_scanner& in) {
    text_scanner ahead = in;
    std::string_view line = ahead.line();
    while (trimmed(line).empty() && !ahead.rest().empty())
        line = ahead.line();
    if (trimmed(line) != "-1" || line.find('1') >= 6)
        return false;
    in = ahead;
    return true;
}

struct unv_shape {
    std::size_t corners = 0; ///< 0 unless it is a face
    std::size_t order = 1;

    /// Gmsh writes the orders that have no descriptor as linear, with the corners first.
    [[nodiscard]] constexpr bool may_have(std::size_t nodes) const {
        constexpr std::size_t fewest_without_descriptor = 9;
        return corners == 0 || nodes == corners * order ||
               nodes >= (order == 1 ? fewest_without_descriptor : corners * order);
    }
};

/// Plane stress, plane strain, plate, membrane and shell elements take the descriptors from the forties to
/// the nineties: triangles of three orders, then quadrilaterals. Among membranes the two linear shapes change
/// places. The eighties are sections through solids of revolution, not faces.
constexpr unv_shape unv_shape_of(std::int64_t descriptor) {
    const std::int64_t digit = descriptor == 71 ? 4 : descriptor == 74 ? 1 : descriptor % 10;
    if (descriptor < 41 || descriptor > 96 || descriptor / 10 == 8 || digit < 1 || digit > 6)
        return {};
    return {digit <= 3 ? 3U : 4U, static_cast<std::size_t>((digit - 1) % 3 + 1)};
}

/// Where the corners are among the nodes of a linear or parabolic solid, which go round each layer in turn.
inline std::vector<std::size_t> unv_solid_corners(std::int64_t descriptor, std::size_t nodes) {
    if (descriptor < 111 || descriptor > 119)
        return {};
    switch (nodes) {
    case 4:
    case 5:
    case 6:
    case 8: {
        std::vector<std::size_t> all(nodes);
        std::iota(all.begin(), all.end(), std::size_t{0});
        return all;
    }
    case 10:
        return {0, 2, 4, 9};
    case 15:
        return {0, 2, 4, 9, 11, 13};
    case 20:
        return {0, 2, 4, 6, 12, 14, 16, 18};
    default:
        return {};
    }
}

/// Dataset 2411 has all coordinates in the part's system. The older ones have each node's in the system that
/// it names, and `local_node` keeps the place of the first that names another than 0.
inline void read_unv_node(text_scanner& in, std::string_view dataset, std::optional<text_scanner>& local_node,
                          mesh_records& records) {
    text_scanner record = in.record("a node");
    const file_label label = record.integer("a node number");
    if (dataset != "2411" && record.integer("a coordinate system") != 0 && !local_node)
        local_node = record;
    if (dataset == "15") {
        record.integer("a coordinate system");
        record.integer("a colour");
    } else {
        record = in.record("the coordinates of a node");
    }
    records.add_node(label, read_point(record));
}

inline void read_unv_element(text_scanner& in, int property_fields, mesh_records& records) {
    text_scanner header = in.record("an element");
    const file_label label = header.integer("an element number");
    const std::int64_t descriptor = header.integer("an element descriptor");
    for (int i = 0; i < property_fields; ++i)
        header.integer("a property of the element");
    const std::size_t nodes = header.count("the count of the element's nodes");
    if (constexpr std::int64_t last_beam = 32; descriptor <= last_beam)
        in.record("the cross-section of a beam");

    // Nodes go round the edge.
    const unv_shape shape = unv_shape_of(descriptor);
    if (!shape.may_have(nodes))
        header.fail(text("element ", label, " of type ", descriptor, " cannot have ", nodes, " nodes"));
    std::vector<std::size_t> places = unv_solid_corners(descriptor, nodes);
    for (std::size_t corner = 0; corner < shape.corners; ++corner)
        places.push_back(corner * shape.order);
    std::vector<file_label> corners;
    for (std::size_t i = 0; i < nodes; ++i)
        if (const file_label node = in.integer("a node of the element"); std::ranges::count(places, i) > 0)
            corners.push_back(node);
    in.within_line(in.line()).expect_end();
    if (shape.corners == 0 && !corners.empty())
        records.add_solid(label, corners);
    else
        records.add_element(label, corners, nodes > shape.corners);
}

inline void read_unv_units(text_scanner& in, mesh_records& records) {
    in.record("the name of the units");
    const double per_metre = in.real("the factor for lengths");
    if (per_metre > 0 && per_metre != 1)
        records.notes.push_back(text("the file's unit of length is ", 1 / per_metre,
                                     " m; coordinates are read as written, so scale by that for metres"));
    in.line();
}

inline mesh_records read_unv(std::string_view contents) {
    mesh_records records{.format = "I-DEAS UNV"};
    text_scanner in(contents);
    std::optional<text_scanner> local_node;
    bool defines_frames = false;
    while (in.has_more()) {
        in.expect("-1");
        const std::string_view name = in.record("the number of a dataset").word();
        if (name == "71")
            in.fail("the obsolete dataset 71 is not supported; export datasets 2411 and 2412");
        defines_frames = defines_frames || is_among(name, {"18", "2420"});
        if (name == "164")
            read_unv_units(in, records);
        while (!unv_dataset_ends(in)) {
            if (is_among(name, {"2411", "781", "15"}))
                read_unv_node(in, name, local_node, records);
            else if (is_among(name, {"2412", "780"}))
                read_unv_element(in, name == "780" ? 5 : 3, records);
            else
                in.record("the -1 that closes the dataset");
        }
    }
    if (local_node && defines_frames)
        local_node->fail(
            "nodes in a local coordinate system are not supported; export datasets 2411 and 2412");
    return records;
}

} // namespace momus::detail
