#pragma once

// What Momus asks of a C++ host's routines, and how it reads their results.

#include <momus/core/detail/allocation.hpp>
#include <momus/core/error.hpp>
#include <momus/core/matrix.hpp>
#include <momus/geometry/triangle_mesh.hpp>

#include <complex>
#include <concepts>
#include <iterator>
#include <utility>

namespace momus {

/// A matrix of real or complex numbers, read as table(i, j) or as table[i][j].
template <class Table>
concept EntryTable = requires(const Table& table) {
    { table(0, 0) } -> std::convertible_to<std::complex<double>>;
}
|| requires(const Table& table) {
    { table[0][0] } -> std::convertible_to<std::complex<double>>;
};

/// host(test, source) is the 3 × 3 block of two triangles, laid out as in `pair_integral`, with the Gram
/// matrix if they are the same. Triangles that touch have exactly equal corners.
template <class Host>
concept PairIntegrator = requires(Host& host, const triangle_corners<double>& corners) {
    { host(corners, corners) } -> EntryTable;
};

namespace detail {

/// Refuses a table of another size, if it can tell.
template <EntryTable Table>
dense_matrix<std::complex<double>> copy_of(const Table& table, std::size_t size) {
    const auto require_size = [size](auto found) {
        if (std::cmp_not_equal(found, size))
            throw argument_error(
                text("the host's matrix has a side of ", found, ", but ", size, " is expected"));
    };
    if constexpr (requires { table.rows() + table.cols(); }) {
        require_size(table.rows());
        require_size(table.cols());
    } else if constexpr (requires { table.rows() + table.columns(); }) {
        require_size(table.rows());
        require_size(table.columns());
    } else if constexpr (requires { table.rows + table.columns; }) {
        require_size(table.rows);
        require_size(table.columns);
    } else if constexpr (requires { table.n_rows + table.n_cols; }) { // Armadillo
        require_size(table.n_rows);
        require_size(table.n_cols);
    } else if constexpr (requires { table.extent(0); }) {
        require_size(table.extent(0));
        require_size(table.extent(1));
    } else if constexpr (requires { std::size(*std::begin(table)); }) {
        require_size(std::size(table));
        for (const auto& row : table)
            require_size(std::size(row));
    }
    auto copy = allocate_matrix<std::complex<double>>(size, size);
    for (std::size_t j = 0; j < size; ++j) {
        for (std::size_t i = 0; i < size; ++i) {
            if constexpr (requires { table.rows() + table.cols(); })
                copy(as_index(i), as_index(j)) = table(as_index(i), as_index(j));
            else if constexpr (requires { table(0, 0); })
                copy(as_index(i), as_index(j)) = table(i, j);
            else
                copy(as_index(i), as_index(j)) = table[i][j];
        }
    }
    return copy;
}

} // namespace detail
} // namespace momus
