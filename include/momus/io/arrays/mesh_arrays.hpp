#pragma once

// A mesh as an array of nodes and one of triangles. Neither says which it is, which way round it lies or what
// it counts from, so every reading is tried, and the one that makes the tidiest surface is taken.

#include <momus/geometry/overlap.hpp>
#include <momus/geometry/triangle_mesh.hpp>
#include <momus/io/arrays/value_layout.hpp>
#include <momus/io/surface/mesh_records.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace momus::detail {

/// An array as a list of nodes or of cells, each with a few fields.
struct item_list {
    const std::complex<double>* data;
    std::size_t size, fields;
    value_layout layout;
    const char* guess = nullptr; ///< how a plain list was cut up

    double operator()(std::size_t item, std::size_t field) const {
        return data[item * layout.row_step + field * layout.column_step].real();
    }

    [[nodiscard]] item_list without_first_field() const {
        return {data + layout.column_step, size, fields - 1, layout};
    }
    [[nodiscard]] item_list without_first_item() const {
        return {data + layout.row_step, size - 1, fields, layout};
    }

    [[nodiscard]] bool is_whole(std::size_t field) const {
        for (std::size_t i = 0; i < size; ++i)
            if (const double value = (*this)(i, field);
                !(std::abs(value) <= 1e15 && value == std::floor(value)))
                return false;
        return true;
    }

    /// Whether the first field rises, as labels do, or is always the count of the others.
    [[nodiscard]] bool has_leading_label() const {
        bool rises = true, counts = true;
        for (std::size_t i = 0; i < size; ++i) {
            rises = rises && (i == 0 || (*this)(i, 0) > (*this)(i - 1, 0));
            counts = counts && (*this)(i, 0) == static_cast<double>(fields - 1);
        }
        return fields > 3 && is_whole(0) && (rises || counts);
    }

    [[nodiscard]] bool has_pandas_header() const {
        return size > 1 && fields > 2 && (*this)(0, 0) == 0 && (*this)(0, 1) == 1 && (*this)(0, 2) == 2;
    }
};

inline std::vector<item_list> lists_in(const matrix_file& file, std::size_t fewest_fields,
                                       std::size_t most_fields) {
    const auto [rows, columns] = file.shape();
    const std::complex<double>* data = file.entries.data();
    std::vector<item_list> lists;
    if (const std::size_t third = rows * columns / 3; std::min(rows, columns) == 1 && rows * columns % 3 == 0)
        lists = {{data, third, 3, {3, 1}, "x, y and z of each node in turn"},
                 {data, third, 3, {1, third}, "all x, then all y, then all z"}};
    else
        lists = {{data, rows, columns, {1, rows}}, {data, columns, rows, {rows, 1}}};
    std::erase_if(lists, [&](const item_list& list) {
        return file.is_complex || list.fields < fewest_fields || list.fields > most_fields;
    });
    return lists;
}

/// What speaks against a reading, with the weightiest first.
struct untidiness {
    std::size_t unused_nodes;
    double loose_sides; ///< for each triangle, the sides that have no partner or several
    double sprawl;      ///< the squared edges, and more if triangles collapse or cross

    /// On a coarse mesh the sprawl tells little, so there it must be clear.
    [[nodiscard]] bool is_less_than(const untidiness& other) const {
        if (unused_nodes != other.unused_nodes)
            return unused_nodes < other.unused_nodes;
        return loose_sides != other.loose_sides ? loose_sides < other.loose_sides : 2 * sprawl < other.sprawl;
    }
};

/// One way to read two lists. The cells' fields are whole numbers.
class mesh_reading {
public:
    /// With no `first_node`, the nodes' own first field labels them.
    mesh_reading(const item_list& nodes, const item_list& cells, std::optional<file_label> first_node)
        : nodes_(nodes), cells_(cells), first_node_(first_node) {}

    /// The first corner that is no node, or nothing.
    [[nodiscard]] std::string complaint() const {
        for (std::size_t cell = 0; cell < cells_.size; ++cell)
            for (std::size_t corner = 0; corner < 3; ++corner)
                if (!node_of(cell, corner))
                    return text("triangle ", cell + 1, " of ", cells_.size, " names node ",
                                label(cell, corner), ", but there are ", nodes_.size, " nodes");
        return {};
    }

    [[nodiscard]] untidiness score() const {
        std::vector<bool> is_unused(nodes_.size, true);
        std::vector<triangle> triangles;
        double sprawl = 0;
        for (std::size_t cell = 0, count = corner_count(); cell < cells_.size; ++cell) {
            for (std::size_t corner = 0; corner < count; ++corner)
                is_unused[*node_of(cell, corner)] = false;
            const triangle at{*node_of(cell, 0), *node_of(cell, 1), *node_of(cell, 2)};
            for (std::size_t i = 0; i < 3; ++i)
                sprawl += squared_norm(point(at[i]) - point(at[(i + 1) % 3]));
            if (at[0] != at[1] && at[1] != at[2] && at[2] != at[0])
                triangles.push_back(at);
        }
        const std::vector<mesh_edge> edges = find_topology(triangles, nodes_.size).edges;
        const auto paired = static_cast<double>(std::ranges::count(edges, 2U, &mesh_edge::triangle_count));
        const auto collapsed = static_cast<double>(cells_.size - triangles.size());
        return {static_cast<std::size_t>(std::count(is_unused.begin(), is_unused.end(), true)),
                3 + (collapsed - 2 * paired) / static_cast<double>(cells_.size),
                is_small_and_tangled(triangles) ? 5 * sprawl : sprawl};
    }

    [[nodiscard]] mesh_records records() const {
        mesh_records records{.face_name = "triangle"};
        for (std::size_t node = 0; node < nodes_.size; ++node)
            records.add_node(first_node_ ? *first_node_ + static_cast<file_label>(node)
                                         : static_cast<file_label>(nodes_(node, 0)),
                             point(node));
        if (nodes_.guess != nullptr)
            records.notes.push_back(text("the list of coordinates is taken as ", nodes_.guess));
        const std::size_t count = corner_count();
        const bool is_solid = count == 4 && are_tetrahedra();
        if (count == 4)
            records.face_name = "element";
        if (cells_.fields > count)
            records.notes.push_back(text("the numbers after the ", count, " corners of each ",
                                         records.face_name, " are taken as labels"));
        for (std::size_t cell = 0; cell < cells_.size; ++cell) {
            std::array<file_label, 4> corners{};
            for (std::size_t corner = 0; corner < count; ++corner)
                corners[corner] = label(cell, corner);
            const file_label number = static_cast<file_label>(cell) + first_node_.value_or(1);
            is_solid ? records.add_solid(number, corners) : records.add_face(number, {corners.data(), count});
        }
        return records;
    }

private:
    [[nodiscard]] file_label label(std::size_t cell, std::size_t corner) const {
        return static_cast<file_label>(cells_(cell, corner));
    }

    [[nodiscard]] std::optional<std::size_t> node_of(std::size_t cell, std::size_t corner) const {
        std::size_t node = static_cast<std::size_t>(label(cell, corner) - first_node_.value_or(0));
        if (!first_node_) {
            node = 0;
            for (std::size_t end = nodes_.size; end - node > 1;)
                (nodes_((node + end) / 2, 0) <= cells_(cell, corner) ? node : end) = (node + end) / 2;
        }
        const bool is_there = node < nodes_.size && (first_node_ || nodes_(node, 0) == cells_(cell, corner));
        return is_there ? std::optional(node) : std::nullopt;
    }

    [[nodiscard]] vec3<double> point(std::size_t node) const {
        const std::size_t x = first_node_ ? 0 : 1;
        return {nodes_(node, x), nodes_(node, x + 1), nodes_.fields > 2 ? nodes_(node, x + 2) : 0};
    }

    [[nodiscard]] bool is_small_and_tangled(const std::vector<triangle>& triangles) const {
        constexpr std::size_t few = 300;
        if (std::max(triangles.size(), nodes_.size) > few)
            return false;
        std::vector<vec3<double>> points(nodes_.size);
        for (std::size_t node = 0; node < points.size(); ++node)
            points[node] = point(node);
        try {
            return !find_overlaps({points, triangles}).empty();
        } catch (const mesh_error&) {
            return true;
        }
    }

    /// A fourth field is a corner or a label. Labels are few, and where one is a node's number, a triangle
    /// has that node.
    [[nodiscard]] std::size_t corner_count() const {
        if (cells_.fields == 3)
            return 3;
        std::set<file_label> values;
        std::size_t repeats = 0; // a quadrilateral may repeat its last corner to be a triangle
        for (std::size_t cell = 0; cell < cells_.size; ++cell) {
            if (!node_of(cell, 3) || label(cell, 3) == label(cell, 1))
                return 3;
            values.insert(label(cell, 3));
            repeats += label(cell, 3) == label(cell, 0) || label(cell, 3) == label(cell, 2) ? 1U : 0U;
        }
        const bool are_few = values.size() == 1 || (repeats > 0 ? 3 : 8) * values.size() <= nodes_.size;
        for (std::size_t cell = 0; are_few && cell < cells_.size; ++cell)
            for (std::size_t corner = 0; corner < 3; ++corner)
                values.erase(label(cell, corner));
        return are_few && values.empty() ? 3 : 4;
    }

    /// Tetrahedra share faces, and the quadrilaterals of a surface never share three corners.
    [[nodiscard]] bool are_tetrahedra() const {
        std::set<std::array<file_label, 3>> faces;
        for (std::size_t cell = 0; cell < cells_.size; ++cell) {
            std::array corners{label(cell, 0), label(cell, 1), label(cell, 2), label(cell, 3)};
            std::ranges::sort(corners);
            if (std::ranges::adjacent_find(corners) != corners.end())
                return false;
            for (std::size_t left_out = 0; left_out < 4; ++left_out)
                if (!faces
                         .insert({corners[left_out == 0 ? 1 : 0], corners[left_out <= 1 ? 2 : 1],
                                  corners[left_out <= 2 ? 3 : 2]})
                         .second)
                    return true;
        }
        const auto edge = [&](std::size_t corner) {
            return point(*node_of(0, corner)) - point(*node_of(0, 0));
        };
        return cells_.size == 1 && std::abs(dot(edge(1), cross(edge(2), edge(3)))) >
                                       0.1 * norm(edge(1)) * norm(edge(2)) * norm(edge(3));
    }

    item_list nodes_, cells_;
    std::optional<file_label> first_node_;
};

/// Every way to take one array as nodes and the other as cells, with or without sense.
inline std::vector<mesh_reading> mesh_readings(const matrix_file& node_array, const matrix_file& cell_array) {
    std::vector<item_list> cell_lists = lists_in(cell_array, 3, 6);
    for (std::size_t i = 0, count = cell_lists.size(); i < count; ++i)
        if (cell_lists[i].has_leading_label())
            cell_lists.push_back(cell_lists[i].without_first_field());
    std::erase_if(cell_lists, [](const item_list& cells) {
        return cells.fields > 5 || !cells.is_whole(0) || !cells.is_whole(1) || !cells.is_whole(2) ||
               (cells.fields > 3 && !cells.is_whole(3));
    });
    std::vector<mesh_reading> readings;
    for (const item_list& cells : cell_lists) {
        for (const item_list& nodes : lists_in(node_array, 2, 4)) {
            if (nodes.has_leading_label())
                readings.emplace_back(nodes, cells, std::nullopt);
            for (const file_label first : {1, 0}) {
                if (!nodes.has_leading_label() || nodes.size < 5) // so few x may rise by chance
                    readings.emplace_back(nodes, cells, first);
                if (nodes.has_pandas_header() && cells.has_pandas_header())
                    readings.emplace_back(nodes.without_first_item(), cells.without_first_item(), first);
            }
        }
    }
    return readings;
}

/// The tidiest of those that name only nodes that there are. `complaint` is about the best of the others.
inline std::optional<mesh_reading> tidiest(const std::vector<mesh_reading>& readings,
                                           std::string& complaint) {
    std::vector<mesh_reading> sound;
    for (const mesh_reading& reading : readings) {
        const std::string fault = reading.complaint();
        if (fault.empty())
            sound.push_back(reading);
        else if (complaint.empty() || complaint.find(" names node 0,") != std::string::npos)
            complaint = fault;
    }
    if (sound.size() < 2)
        return sound.empty() ? std::nullopt : std::optional(sound[0]);
    std::size_t best = 0;
    untidiness to_beat = sound[0].score();
    for (std::size_t i = 1; i < sound.size(); ++i) {
        if (const untidiness found = sound[i].score(); found.is_less_than(to_beat)) {
            best = i;
            to_beat = found;
        }
    }
    return sound[best];
}

inline mesh_records mesh_of_arrays(const matrix_file& first, const matrix_file& second) {
    require_mesh_size<double>(0,
                              static_cast<double>(std::max(first.entries.size(), second.entries.size())) / 6);
    std::vector<mesh_reading> readings = mesh_readings(first, second);
    std::ranges::copy(mesh_readings(second, first), std::back_inserter(readings));
    std::string complaint;
    const std::optional<mesh_reading> best = tidiest(readings, complaint);
    if (!best && !complaint.empty())
        throw mesh_error(complaint);
    if (!best)
        throw file_error(text("arrays of ", first.entries.rows(), " x ", first.entries.cols(), " and ",
                              second.entries.rows(), " x ", second.entries.cols(),
                              " are no mesh: one must hold the coordinates of each node, and ",
                              "the other three whole numbers for each triangle"));
    mesh_records records = best->records();
    records.format = text("arrays (", first.format, ')');
    return records;
}

} // namespace momus::detail
