#pragma once

// A matrix as delimited text. Such a file does not say how it is laid out, so the expected shape decides.

#include <momus/io/arrays/value_layout.hpp>
#include <momus/io/formats/number_grid.hpp>
#include <momus/io/matrix_contents.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <string_view>

namespace momus::detail {

class delimited_reader {
public:
    delimited_reader(std::string_view contents, const matrix_request& request)
        : grid_(contents), rows_(grid_.rows), request_(request) {}

    matrix_file read() && {
        skip_numeric_titles();
        const std::size_t width = rows_[0].size;
        for (const number_grid::row& row : rows_)
            if (row.size != width)
                throw file_error(
                    text("line ", row.line, " has ", row.size, " numbers, but line ", rows_[0].line, " has ",
                         width, "; a cell is empty, the file is truncated, or rows are not one to a line"));

        const bool has_index =
            width > 1 && counts_up(rows_.size(), [this](std::size_t i) { return grid_.at(rows_[i], 0); });
        if (!(read_dense(0, false) || (has_index && read_dense(1, false)) || read_dense(0, true) ||
              (has_index && read_dense(1, true)) || read_stacked() || read_triplets()))
            refuse_shape();
        file_.digits = grid_.digits;
        return std::move(file_);
    }

private:
    /// The real parts of the rows, one after another.
    [[nodiscard]] auto reals_from(std::size_t first_column) const {
        return [first = grid_.values.data() + rows_[0].first + first_column](std::size_t i) {
            return first[i].real();
        };
    }

    /// Whether the values are 0, 1, 2... or 1, 2, 3...
    template <class Value>
    static bool counts_up(std::size_t count, const Value& value) {
        const std::complex<double> start = value(0);
        for (std::size_t i = 0; i < count; ++i)
            if (value(i) != start + static_cast<double>(i))
                return false;
        return count >= 3 && (start == 0.0 || start == 1.0);
    }

    /// A line of sizes, as Fortran codes write one, or of column numbers, as pandas does.
    void skip_numeric_titles() {
        if (rows_.size() < 2 || (!request_.shape && rows_[0].size >= rows_[1].size))
            return;
        const matrix_shape shape = request_.shape.value_or(matrix_shape{rows_.size() - 1, rows_[1].size});
        if (rows_.size() == shape.rows && !request_.is_vector)
            return;
        const number_grid::row& first = rows_[0];
        const auto is = [&](std::size_t column, std::size_t size) {
            return grid_.at(first, column) == static_cast<double>(size);
        };
        const bool is_spare = rows_.size() == shape.rows + 1 || first.size != rows_[1].size;
        const bool gives_sizes =
            is(0, shape.rows) && (first.size == 1 || (first.size <= 3 && is(1, shape.columns)));
        const bool numbers_columns = (request_.shape && first.size == 1 && is(0, 0)) ||
                                     counts_up(first.size, [&](std::size_t i) { return grid_.at(first, i); });
        if (is_spare && (gives_sizes || numbers_columns)) {
            file_.notes.push_back(text("line ", first.line, " is taken as a header"));
            rows_ = rows_.subspan(1);
        }
    }

    bool read_dense(std::size_t first_column, bool in_pairs) {
        const std::size_t width = rows_[0].size - first_column, step = in_pairs ? 2 : 1;
        const matrix_shape shape{rows_.size(), width / step};
        if ((in_pairs && (grid_.is_complex || width % 2 != 0)) || !request_.accepts(shape))
            return false;
        if (in_pairs)
            require_plain_pairs(first_column);
        if (first_column > 0)
            file_.notes.emplace_back("the first column is taken as row numbers");
        const std::array<value_layout, 2> ways{
            {{rows_[0].size, step, step - 1}, {rows_[0].size, 1, shape.columns}}};
        const std::size_t way = in_pairs ? likeliest_layout(reals_from(first_column), shape, ways) : 0;
        if (in_pairs)
            file_.notes.emplace_back(
                way == 0 ? "columns are taken in pairs: real part, imaginary part"
                         : "each line is taken as all the real parts, then all the imaginary ones");
        fill(shape, first_column, ways[way]);
        return true;
    }

    /// The rows of real parts above those of imaginary parts, or each above its own.
    bool read_stacked() {
        const std::size_t size = rows_[0].size;
        if (grid_.is_complex || request_.shape != matrix_shape{size, size} || rows_.size() != 2 * size ||
            size < 6)
            return false;
        const std::array<value_layout, 2> ways{{{size, 1, size * size}, {2 * size, 1, size}}};
        const std::size_t way = likeliest_layout(reals_from(0), {size, size}, ways);
        file_.notes.emplace_back(
            way == 0 ? "the upper half is taken as the real parts, and the lower as the imaginary ones"
                     : "lines are taken in pairs: real parts, imaginary parts");
        fill({size, size}, 0, ways[way]);
        return true;
    }

    void fill(const matrix_shape& shape, std::size_t first_column, const value_layout& layout) {
        file_.is_complex = grid_.is_complex || layout.imaginary_offset != 0;
        file_.entries = request_.allocate(shape);
        for (std::size_t i = 0; i < shape.rows; ++i)
            for (std::size_t j = 0; j < shape.columns; ++j)
                file_.entries(as_index(i), as_index(j)) = grid_.is_complex
                                                              ? grid_.at(rows_[i], first_column + j)
                                                              : layout.entry(reals_from(first_column), i, j);
    }

    void require_plain_pairs(std::size_t first_column) const {
        const std::size_t width = rows_[0].size - first_column;
        if (grid_.header.size() == width || grid_.header.size() == rows_[0].size) {
            const auto names = std::span(grid_.header).last(width);
            const std::string second = letters_of(names[1]);
            if (second == "re" || second == "rez" || second.starts_with("real"))
                throw file_error(text("line ", grid_.header_line,
                                      ": columns must come in pairs of real and imaginary part, not ",
                                      excerpt(names[0]), " and ", excerpt(names[1])));
        } else if (first_column == 0 && grid_.is_comma_separated && grid_.line_with_point == 0 &&
                   has_no_negative_pair_end()) {
            throw file_error(text("line ", rows_[0].line,
                                  ": the commas are ambiguous: they may be decimal commas, or may separate "
                                  "real from imaginary parts; write decimal points"));
        }
    }

    /// The digits after a decimal comma never read as a negative number.
    [[nodiscard]] bool has_no_negative_pair_end() const {
        for (const number_grid::row& row : rows_)
            for (std::size_t column = 1; column < row.size; column += 2)
                if (grid_.at(row, column).real() < 0)
                    return false;
        return true;
    }

    [[nodiscard]] std::complex<double> entry(const number_grid::row& row, std::size_t column,
                                             bool in_pairs) const {
        return in_pairs ? std::complex(grid_.at(row, column).real(), grid_.at(row, column + 1).real())
                        : grid_.at(row, column);
    }

    /// Lines of row, column and value, counted from 0 or from 1. Entries that are not listed are zero.
    bool read_triplets() {
        const std::size_t width = rows_[0].size;
        if (!request_.shape || width < 3 || width > (grid_.is_complex ? 3 : 4))
            return false;
        double least = 1, last_row = 0, last_column = 0;
        for (const number_grid::row& row : rows_) {
            const std::complex<double> i = grid_.at(row, 0), j = grid_.at(row, 1);
            if (i != std::floor(i.real()) || j != std::floor(j.real()))
                return false;
            least = std::min({least, i.real(), j.real()});
            last_row = std::max(last_row, i.real());
            last_column = std::max(last_column, j.real());
        }
        const matrix_shape& shape = *request_.shape;
        if (least < 0 || last_row - least + 1 != static_cast<double>(shape.rows) ||
            last_column - least + 1 != static_cast<double>(shape.columns))
            return false;

        file_.notes.push_back(text("each line is taken as row, column and value, counted from ", least));
        file_.is_complex = grid_.is_complex || width == 4;
        file_.entries = request_.allocate(shape);
        std::vector<bool> seen(shape.rows * shape.columns, false);
        for (const number_grid::row& row : rows_) {
            const auto i = static_cast<std::size_t>(grid_.at(row, 0).real() - least),
                       j = static_cast<std::size_t>(grid_.at(row, 1).real() - least);
            if (seen[i * shape.columns + j])
                throw file_error(text("line ", row.line, ": this row and column were given before"));
            seen[i * shape.columns + j] = true;
            file_.entries(as_index(i), as_index(j)) = entry(row, 2, width == 4);
        }
        return true;
    }

    [[noreturn]] void refuse_shape() const {
        const matrix_shape found{rows_.size(), rows_[0].size};
        std::string cause = request_.mismatch(found);
        const std::size_t count = found.rows * found.columns;
        const std::size_t wanted = request_.shape ? request_.shape->rows * request_.shape->columns : 0;
        if (!request_.is_vector && (count == wanted || count == 2 * wanted))
            cause += "; the count fits, but the order is ambiguous: write one row of the matrix on each line";
        else if (grid_.header_line != 0)
            cause +=
                text(" (line ", grid_.header_line, " was taken as a title",
                     grid_.damaged.empty() ? "" : ", as " + excerpt(grid_.damaged) + " is not a number", ')');
        throw file_error(cause);
    }

    number_grid grid_;
    std::span<const number_grid::row> rows_;
    const matrix_request& request_;
    matrix_file file_{.format = "delimited text"};
};

/// Commas between entries, and a+bj for a complex one, which NumPy and MATLAB both read.
template <class Entry>
void write_delimited(std::ostream& out, const Entry* entries, const matrix_shape& shape) {
    for (std::size_t row = 0; row < shape.rows; ++row) {
        for (std::size_t column = 0; column < shape.columns; ++column) {
            const Entry& entry = entries[column * shape.rows + row];
            if constexpr (is_complex_entry<Entry>) {
                using real = typename Entry::value_type;
                put_scalar(out, entry.real());
                // Adding zero turns -0 into 0, which would otherwise bring a second sign.
                put_scalar(out << (entry.imag() < real(0) ? '-' : '+'),
                           real(magnitude(entry.imag()) + real(0)));
                out.put('j');
            } else {
                put_scalar(out, entry);
            }
            out.put(column + 1 < shape.columns ? ',' : '\n');
        }
    }
}

} // namespace momus::detail
