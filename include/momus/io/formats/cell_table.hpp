#pragma once

// A small table whose cells may be words, numbers or empty, be it from text or from an array.

#include <momus/core/detail/memory.hpp>
#include <momus/io/formats/text_table.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace momus::detail {

struct table_cell {
    std::string_view word{}; ///< empty in an array
    std::optional<double> number{};

    [[nodiscard]] std::string shown() const {
        return !word.empty() ? excerpt(word) : number ? text(*number) : "nothing";
    }
};

struct table_row {
    std::size_t place = 0; ///< counted from 1
    std::vector<table_cell> cells{};
    bool is_comment = false; ///< NumPy writes a header as one

    [[nodiscard]] table_cell at(std::size_t column) const {
        return column < cells.size() ? cells[column] : table_cell{};
    }

    [[nodiscard]] std::size_t numbers() const {
        return static_cast<std::size_t>(
            std::ranges::count_if(cells, [](const table_cell& cell) { return cell.number.has_value(); }));
    }

    [[nodiscard]] bool has_words() const {
        return std::ranges::any_of(cells,
                                   [](const table_cell& cell) { return !cell.number && !cell.word.empty(); });
    }
};

struct cell_table {
    std::string_view place_name = "line";
    std::vector<table_row> rows{};

    [[nodiscard]] std::size_t width() const {
        std::size_t widest = 0;
        for (const table_row& row : rows)
            widest = std::max(widest, row.numbers() > 0 ? row.cells.size() : 0);
        return widest;
    }

    /// Of the rows that are mostly numbers, which leaves out titles and counts.
    [[nodiscard]] cell_table transposed() const {
        cell_table turned{"column", std::vector<table_row>(width())};
        for (const table_row& row : rows) {
            if (row.is_comment || 2 * row.numbers() <= turned.rows.size())
                continue;
            for (std::size_t column = 0; column < turned.rows.size(); ++column) {
                turned.rows[column].place = column + 1;
                turned.rows[column].cells.push_back(row.at(column));
            }
        }
        return turned;
    }
};

inline table_row row_of_cells(const text_table& from, std::size_t line) {
    table_row row{line, std::vector<table_cell>(from.margin())};
    for (const std::string_view cell : from.cells()) {
        // Where blanks separate the cells, "node a" arrives as two.
        if (from.separator() == ' ' && !row.cells.empty() &&
            is_among(lower_case(row.cells.back().word), {"node", "plus", "minus"}) &&
            is_among(letters_of(cell), {"a", "b", "triangle"}))
            row.cells.back().word = {row.cells.back().word.data(), cell.data() + cell.size()};
        else
            row.cells.push_back({cell, parse_real(cell)});
    }
    return row;
}

inline cell_table read_cell_table(std::string_view contents) {
    constexpr double most_bytes_per_character = 64;
    require_memory(most_bytes_per_character * static_cast<double>(contents.size()), "reading the table");
    cell_table table;
    bool is_above_numbers = true;
    for (text_table in(contents); in.next_row();) {
        table_row row = row_of_cells(in, in.place().line_number());
        if (text_table comment(in.last_comment()); is_above_numbers && !row.has_words()) {
            is_above_numbers = false;
            if (comment.next_row()) {
                table.rows.push_back(row_of_cells(comment, row.place));
                table.rows.back().is_comment = true;
            }
        }
        table.rows.push_back(std::move(row));
    }
    return table;
}

} // namespace momus::detail
