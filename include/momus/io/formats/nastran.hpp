#pragma once

// Nastran bulk data. Entries that do not shape the surface are passed over.

#include <momus/io/formats/nastran_card.hpp>
#include <momus/io/formats/nastran_frames.hpp>
#include <momus/io/surface/mesh_records.hpp>

#include <array>
#include <string>
#include <string_view>

namespace momus::detail {

/// Whether `name` is of some triangle or quadrilateral, of any dialect.
inline bool is_nastran_face(std::string_view name) {
    return is_among(name.substr(0, 3), {"ctr", "cqu", "cqd", "cpl"}) || name == "ctwist";
}

/// Adds the entry if it is an element. It lists its corners first.
inline void read_nastran_element(const nastran_card& card, mesh_records& records) {
    const std::string& name = card.name();
    const std::size_t count = is_among(name, {"ctria3", "ctriar", "ctria6"}) ? 3
                              : is_among(name, {"cquad4", "cquadr", "cquad8", "cquad9", "cquad", "cshear"})
                                  ? 4
                                  : 0;
    const std::size_t solid_count = name == "ctetra"                      ? 4
                                    : is_among(name, {"cpyra", "cpyram"}) ? 5
                                    : name == "cpenta"                    ? 6
                                    : name == "chexa"                     ? 8
                                                                          : 0;
    if (count > 0 || (solid_count > 0 && records.faces.empty())) {
        const file_label label = card.integer(0, "an element number");
        std::array<file_label, 8> corners{};
        for (std::size_t i = 0; i < count + solid_count; ++i)
            corners[i] = card.integer(2 + i, "a node of the element");
        if (solid_count > 0)
            return records.add_solid(label, {corners.data(), solid_count});
        records.add_element(label, {corners.data(), count},
                            is_among(name, {"ctria6", "cquad8", "cquad9", "cquad"}));
    } else if (is_nastran_face(name)) {
        card.place().fail(text("elements of type ", excerpt(name), " are not supported"));
    } else if (solid_count > 0 || is_among(name, {"cbar", "cbeam", "cbend", "crod", "conrod", "ctube"})) {
        ++records.other_elements;
    }
}

inline void read_nastran_node(const nastran_card& card, mesh_records& records) {
    const file_label label = card.integer(0, "a node number");
    records.add_node(label, card.point(2));
    // Only integers follow. Anything else is a coordinate that a wide one before it has pushed out of place.
    for (std::size_t i = 5; i < 8; ++i)
        if (!card.field(i).empty() && !parse_integer(card.field(i)))
            card.place().fail(text("the fields of node ", label, " are out of their columns: ",
                                   excerpt(card.field(i)), " stands after the coordinates"));
}

/// Refuses an entry that would add to the mesh in a way that is not followed.
inline void require_plain_entry(const nastran_card& card) {
    const std::string& name = card.name();
    if (name.starts_with("include"))
        card.place().fail("INCLUDE is not followed; put the whole mesh in one file");
    if (name.starts_with('='))
        card.place().fail("replication with '=' is not supported");
    if (name.find(' ') != std::string::npos &&
        (is_among(name.substr(0, 4), {"grid", "grds", "cord"}) || is_nastran_face(name)))
        card.place().fail("fields must be 8 or 16 columns wide, or be separated by commas");
}

/// A part numbers its nodes by itself, and other entries move, mirror or copy it.
inline void require_main_bulk_data(const nastran_card& begin) {
    const std::string_view line = trimmed(begin.place().rest());
    std::string words = lower_case(line);
    std::erase_if(words, [](char c) { return is_blank(c) || c == ','; });
    if (!is_among(words, {"begin", "beginbulk"}) && !words.starts_with("beginhyprbeam"))
        begin.place().fail(
            text("a deck in parts is not supported (", excerpt(line), "); export the mesh as one model"));
}

/// Steps from CEND to the BEGIN that follows, if any does. Case control has another syntax.
inline void skip_case_control(text_scanner& in) {
    for (text_scanner ahead = in; !ahead.rest().empty();) {
        const text_scanner before = ahead;
        if (is_word(text_scanner(ahead.line()).word(), "BEGIN")) {
            in = before;
            return;
        }
    }
}

inline mesh_records read_nastran(std::string_view contents) {
    mesh_records records{.format = "Nastran"};
    nastran_frames frames;
    text_scanner in(contents);
    bool is_in_bulk_data = false;
    for (nastran_card card; card.read(in);) {
        const std::string& name = card.name();
        require_plain_entry(card);
        if (name == "grid") {
            read_nastran_node(card, records);
            frames.add_node(card);
            is_in_bulk_data = true;
        } else if (name == "grdset") {
            frames.set_default(card);
        } else if (is_among(name, {"cord1r", "cord1c", "cord1s"})) {
            frames.add_by_nodes(card);
        } else if (is_among(name, {"cord2r", "cord2c", "cord2s"})) {
            frames.add_by_points(card);
        } else if (name == "cend" && !is_in_bulk_data) {
            skip_case_control(in);
            is_in_bulk_data = true;
        } else if (name.starts_with("begin")) {
            require_main_bulk_data(card);
            records.missing_end = "ENDDATA";
        } else if (name.starts_with("enddata")) {
            records.missing_end.clear();
            break;
        } else {
            read_nastran_element(card, records);
        }
    }
    frames.convert(records);
    return records;
}

} // namespace momus::detail
