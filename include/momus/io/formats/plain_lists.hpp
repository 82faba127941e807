#pragma once

// A mesh as two lists of text, one item to a line. Their counts stand above both, or each above its own.

#include <momus/io/arrays/mesh_arrays.hpp>
#include <momus/io/formats/number_grid.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace momus::detail {

/// The rows as an array, if they are equally long.
inline std::optional<matrix_file> as_array(const number_grid& grid, std::span<const number_grid::row> rows) {
    const std::size_t width = rows[0].size;
    if (width < 2 ||
        std::ranges::any_of(rows, [&](const number_grid::row& row) { return row.size != width; }))
        return std::nullopt;
    return gather([&](std::size_t i) { return grid.at(rows[0], i).real(); }, {rows.size(), width},
                  {width, 1});
}

/// Whether a row of whole numbers comes first, or after a few titles.
inline bool begins_with_counts(std::string_view contents) {
    constexpr int most_titles = 5;
    text_table table(contents);
    for (int row = 0; row <= most_titles && table.next_row(); ++row)
        if (std::ranges::all_of(table.cells(), [](std::string_view cell) {
                const double value = parse_real(cell).value_or(-1);
                return value >= 0 && value == std::floor(value);
            }))
            return true;
    return false;
}

inline mesh_records read_plain_lists(std::string_view contents) {
    const number_grid grid = [&] {
        try {
            return number_grid(contents);
        } catch (const file_error& failure) {
            throw file_error(text("the format is not recognised, and as lists of numbers, ", failure.what()));
        }
    }();
    const std::span<const number_grid::row> rows = grid.rows;
    constexpr std::size_t most_header_rows = 4, most_header_numbers = 4;
    std::vector<double> counts;
    for (std::size_t top = 1;
         top <= most_header_rows && top < rows.size() && rows[top - 1].size <= most_header_numbers; ++top) {
        if (top > 1 && rows[top - 1].size > 2) // that is a node
            break;
        if (rows[top - 1].size > 1)
            counts.clear();
        for (std::size_t i = 0; i < rows[top - 1].size; ++i)
            counts.push_back(grid.at(rows[top - 1], i).real());
        const std::span<const number_grid::row> body = rows.subspan(top);
        for (const double count : counts) {
            if (!(count >= 1 && count < static_cast<double>(body.size()) && count == std::floor(count)))
                continue;
            const std::span<const number_grid::row> first = body.first(static_cast<std::size_t>(count));
            std::span<const number_grid::row> second = body.subspan(first.size());
            const auto left = static_cast<double>(second.size());
            if (left > 1 && second[0].size == 1 && grid.at(second[0], 0) == left - 1)
                second = second.subspan(1);
            else if (std::ranges::count(counts, left) < (left == count ? 2 : 1))
                continue;
            const std::optional<matrix_file> upper = as_array(grid, first), lower = as_array(grid, second);
            if (!upper || !lower)
                continue;
            mesh_records records = mesh_of_arrays(*upper, *lower);
            records.format = "plain lists";
            return records;
        }
    }
    throw file_error(
        text("the file is truncated, or its format is not recognised: its ", rows.size(),
             " lines of numbers are not the counts of nodes and triangles, and then so many of each"));
}

} // namespace momus::detail
