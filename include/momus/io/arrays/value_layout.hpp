#pragma once

// Where the entries of a matrix lie in a run of real numbers.

#include <momus/io/matrix_contents.hpp>

#include <cmath>
#include <complex>
#include <concepts>
#include <cstddef>
#include <span>

namespace momus::detail {

template <class Values>
concept RealSequence = std::is_invocable_r_v<double, const Values&, std::size_t>;

struct value_layout {
    std::size_t row_step, column_step;
    std::size_t imaginary_offset = 0; ///< 0 if the entries are real

    [[nodiscard]] value_layout transposed() const { return {column_step, row_step, imaginary_offset}; }

    template <RealSequence Values>
    [[nodiscard]] std::complex<double> entry(const Values& value, std::size_t i, std::size_t j) const {
        const std::size_t at = i * row_step + j * column_step;
        return {value(at), imaginary_offset == 0 ? 0 : value(at + imaginary_offset)};
    }
};

template <RealSequence Values>
matrix_file gather(const Values& value, const matrix_shape& shape, const value_layout& layout) {
    matrix_file file{matrix_request{}.allocate(shape), "", layout.imaginary_offset != 0};
    for (std::size_t j = 0; j < shape.columns; ++j)
        for (std::size_t i = 0; i < shape.rows; ++i)
            file.entries(as_index(i), as_index(j)) = layout.entry(value, i, j);
    return file;
}

/// How far |Z_ij| is from |Z_ji|, as a share of their size. Both couple the same two functions, so it is
/// small in any Galerkin matrix, and about a half if the entries are shuffled.
template <RealSequence Values>
double lopsidedness(const Values& value, std::size_t size, const value_layout& layout) {
    constexpr std::size_t enough_rows = 64;
    double difference = 0, sum = 0;
    for (std::size_t i = 0; i < size; i += 1 + size / enough_rows) {
        for (std::size_t j = 0; j < size; ++j) {
            const double a = std::abs(layout.entry(value, i, j)), b = std::abs(layout.entry(value, j, i));
            difference += (a - b) * (a - b);
            sum += a * a + b * b;
        }
    }
    return difference / sum;
}

/// Which way a square matrix has its real and imaginary parts: the first, unless another is far more even.
template <RealSequence Values>
std::size_t likeliest_layout(const Values& value, const matrix_shape& shape,
                             std::span<const value_layout> layouts) {
    constexpr std::size_t fewest_telling_rows = 6;
    std::size_t best = 0;
    if (shape.rows != shape.columns || shape.rows < fewest_telling_rows)
        return best;
    double to_beat = lopsidedness(value, shape.rows, layouts[0]) / 3;
    for (std::size_t i = 1; i < layouts.size(); ++i) {
        if (const double found = lopsidedness(value, shape.rows, layouts[i]); found < to_beat) {
            best = i;
            to_beat = found;
        }
    }
    return best;
}

} // namespace momus::detail
