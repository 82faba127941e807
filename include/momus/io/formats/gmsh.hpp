#pragma once

// The MSH formats 2.2 and 4.1 of the Gmsh reference manual.

#include <momus/io/formats/gmsh_elements.hpp>
#include <momus/io/formats/gmsh_partitions.hpp>
#include <momus/io/formats/gmsh_stream.hpp>
#include <momus/io/surface/mesh_records.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace momus::detail {

class gmsh_reader {
public:
    explicit gmsh_reader(std::string_view contents) : in_(contents) {}

    mesh_records read() && {
        while (in_.words().has_more()) {
            const std::string_view section = trimmed(in_.words().line());
            if (!section.starts_with('$') || begins_with(section, "$End"))
                continue;
            // Gmsh writes the whole mesh again before each view that it appends to a file.
            const std::string_view start = in_.words().rest();
            std::string_view& earlier = last_section_[lower_case(section)];
            if (!earlier.empty() && start.starts_with(earlier)) {
                in_.words().skip(earlier.size());
            } else {
                read_section(section);
                earlier = start.substr(0, start.size() - in_.words().rest().size());
            }
        }
        if (!last_section_.contains("$elements"))
            in_.fail("the file is truncated, or holds no mesh: it has no $Elements section");
        if (has_shared_entities_)
            drop_repeated_faces();
        if (wall_faces_ > 0)
            records_.notes.push_back(
                text("faces between the partitions of a volume are left out (", wall_faces_, " in all)"));
        return std::move(records_);
    }

private:
    void read_section(std::string_view section) {
        const std::string end = text("$End", section.substr(1));
        if (is_word(section, "$MeshFormat"))
            read_header();
        else if (is_word(section, "$PartitionedEntities") && version_ == 4)
            walls_ = read_gmsh_partition_walls(in_);
        else if (is_word(section, "$Nodes") || is_word(section, "$ParametricNodes"))
            version_ == 4 ? read_node_blocks() : read_node_list(!is_word(section, "$Nodes"));
        else if (is_word(section, "$Elements"))
            version_ == 4 ? read_element_blocks() : read_element_list();
        else
            return skip_section(section, end);
        in_.end_section(end);
    }

    void read_header() {
        text_scanner header = in_.words().record("the version");
        const double version = header.real("the version");
        const bool is_binary = header.integer("0 for ASCII or 1 for binary") != 0;
        const std::size_t data_size = header.count("the data size");
        if (!(version >= 2 && version < 3) && version != 4.1)
            header.fail(
                text("Gmsh format ", version, " is not supported; save as 4.1 or 2.2 (gmsh -format msh41)"));
        version_ = static_cast<int>(version);
        records_.format = text("Gmsh ", version, is_binary ? " binary" : " ASCII");
        if (is_binary && data_size != 8 && (version_ == 2 || data_size != 4))
            header.fail(text("a data size of ", data_size, " bytes is not supported"));
        if (is_binary)
            in_.switch_to_binary(version_ == 4 ? data_size : 4);
    }

    void skip_section(std::string_view section, std::string_view end) {
        while (!is_word(trimmed(in_.words().line()), end))
            if (!in_.words().has_more())
                in_.fail(text("the file is truncated: the section ", excerpt(section), " does not end"));
    }

    void read_node(file_label label) {
        records_.add_node(label, {in_.real("the x coordinate"), in_.real("the y coordinate"),
                                  in_.real("the z coordinate")});
    }

    std::size_t read_list_length(std::string_view what) {
        return in_.checked_count(in_.words().record("a count").integer("a count"), what);
    }

    void read_node_list(bool is_parametric) {
        for (std::size_t left = read_list_length("nodes"); left > 0; --left) {
            in_.next_record("a node");
            read_node(in_.integer("a node number"));
            if (is_parametric) {
                const std::int64_t dimension = in_.integer("a dimension");
                in_.integer("an entity");
                in_.skip_reals(dimension % 3, "a parametric coordinate");
            }
        }
    }

    struct block {
        std::int64_t dimension, entity;
        std::int64_t kind; ///< whether its nodes are parametric, or the type of its elements
        std::size_t count;
    };

    /// Version 4 lists nodes and elements alike in blocks.
    template <class ReadBlock>
    void read_blocks(std::string_view what, const ReadBlock& read_block) {
        in_.next_record("the counts");
        const std::size_t blocks = in_.checked_count(in_.tag("a count"), "blocks");
        const std::size_t claimed = in_.checked_count(in_.tag("a count"), what);
        in_.tag("the least tag");
        in_.tag("the greatest tag");
        std::size_t found = 0;
        for (std::size_t left = blocks; left > 0; --left) {
            in_.next_record("a block");
            const block next{in_.integer("a dimension"), in_.integer("an entity"),
                             in_.integer("the kind of block"), in_.checked_count(in_.tag("a count"), what)};
            read_block(next);
            found += next.count;
        }
        if (found != claimed)
            in_.fail(text("the section claims ", claimed, ' ', what, ", but its blocks hold ", found));
    }

    void read_node_blocks() {
        read_blocks("nodes", [this](const block& nodes) {
            require_at_most(static_cast<double>(nodes.count), limits::nodes, "nodes");
            std::vector<file_label> labels;
            while (labels.size() < nodes.count) {
                in_.continue_list("a node number");
                labels.push_back(in_.tag("a node number"));
            }
            for (const file_label label : labels) {
                in_.next_record("a node");
                read_node(label);
                in_.skip_reals(nodes.kind != 0 ? nodes.dimension : 0, "a parametric coordinate");
            }
        });
    }

    [[nodiscard]] const gmsh_element_type& element_type(std::int64_t code) const {
        for (const gmsh_element_type& type : gmsh_element_types)
            if (type.code == code)
                return type;
        in_.fail(text("element type ", code, " is not supported"));
    }

    std::array<file_label, 8> read_corners(const gmsh_element_type& type) {
        std::array<file_label, 8> corners{};
        for (std::size_t i = 0; i < type.nodes; ++i)
            if (const file_label node = in_.tag("a node of the element"); i < corners.size())
                corners[i] = node;
        return corners;
    }

    void read_element(file_label label, const gmsh_element_type& type, std::int64_t group) {
        const std::array<file_label, 8> corners = read_corners(type);
        if (type.solid_corners > 0)
            return records_.add_solid(label, {corners.data(), type.solid_corners});
        records_.add_element(label, {corners.data(), type.corners}, type.nodes > type.corners, group);
    }

    void read_element_blocks() {
        read_blocks("elements", [this](const block& elements) {
            const gmsh_element_type& type = element_type(elements.kind);
            const bool is_wall = elements.dimension == 2 && walls_.contains(elements.entity);
            wall_faces_ += is_wall ? elements.count : 0;
            for (std::size_t i = 0; i < elements.count; ++i) {
                in_.next_record("an element");
                const file_label label = in_.tag("an element number");
                if (is_wall)
                    read_corners(type);
                else
                    read_element(label, type, 0);
            }
        });
    }

    /// In version 2, a binary file gives the type and the count of tags once for a run of elements.
    void read_element_list() {
        std::int64_t code = 0, tags = 0;
        std::size_t left_in_run = 0;
        for (std::size_t left = read_list_length("elements"); left > 0; --left, --left_in_run) {
            while (in_.is_binary() && left_in_run == 0) {
                code = in_.integer("an element type");
                left_in_run = in_.checked_count(in_.integer("a count"), "elements");
                tags = in_.integer("a count of tags");
            }
            in_.next_record("an element");
            const file_label label = in_.integer("an element number");
            if (!in_.is_binary()) {
                code = in_.integer("an element type");
                tags = in_.integer("a count of tags");
                left_in_run = 1;
            }
            std::array<std::int64_t, 2> group_and_entity{};
            for (std::size_t i = 0, count = in_.checked_count(tags, "tags"); i < count; ++i)
                if (const std::int64_t tag = in_.integer("a tag"); i < 2)
                    group_and_entity[i] = tag;
            const auto [group, entity] = group_and_entity;
            const gmsh_element_type& type = element_type(code);
            if (type.corners > 0 && first_group_.try_emplace(entity, group).first->second != group)
                has_shared_entities_ = true;
            read_element(label, type, group);
        }
    }

    /// Version 2 writes an element once for each physical group that it is in.
    void drop_repeated_faces() {
        std::map<std::array<file_label, 4>, std::int64_t> group_of;
        std::vector<face_record> kept;
        for (const face_record& face : records_.faces) {
            std::array<file_label, 4> nodes{};
            std::ranges::copy(records_.corners_of(face), nodes.begin());
            std::sort(nodes.begin(), nodes.end());
            if (group_of.try_emplace(nodes, face.part).first->second == face.part)
                kept.push_back(face);
        }
        if (kept.size() < records_.faces.size())
            records_.notes.push_back(text("elements repeated for a further physical group count once (",
                                          records_.faces.size() - kept.size(), " repeats)"));
        records_.faces = std::move(kept);
    }

    gmsh_stream in_;
    mesh_records records_{.format = "Gmsh"};
    int version_ = 2;
    std::map<std::int64_t, std::int64_t> first_group_; ///< of each surface entity
    bool has_shared_entities_ = false;
    std::set<std::int64_t> walls_; ///< the surface entities between partitions
    std::size_t wall_faces_ = 0;
    std::map<std::string, std::string_view> last_section_; ///< the contents, by name in lower case
};

inline mesh_records read_gmsh(std::string_view contents) {
    return gmsh_reader(contents).read();
}

} // namespace momus::detail
