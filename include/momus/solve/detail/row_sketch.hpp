#pragma once

// The row space of a matrix of low rank, from random combinations of its rows.

#include <momus/core/detail/allocation.hpp>
#include <momus/core/detail/norms.hpp>
#include <momus/solve/detail/products.hpp>
#include <momus/solve/detail/random_columns.hpp>
#include <momus/solve/detail/triangular_factors.hpp>

#include <functional>
#include <utility>
#include <vector>

namespace momus::detail {

/// The R of a tall matrix, which is read once, in pieces that fit the cache, and left as it is.
template <RealScalar T>
dense_matrix<T> condensed(const dense_matrix<T>& tall, int threads) {
    const std::size_t rows = as_size(tall.rows()), width = as_size(tall.cols());
    const std::size_t piece = std::max(rows_at_once, 4 * width);
    if (rows <= piece)
        return qr_factor<T>(tall);
    dense_matrix<T> stack = dense_matrix<T>::Zero(as_index((rows + piece - 1) / piece * width), tall.cols());
    parallel_chunks(rows, piece, {threads}, [&](std::size_t begin, std::size_t end) {
        const dense_matrix<T> r = qr_factor(copy_rows(tall, begin, end));
        for (Eigen::Index j = 0; j < r.cols(); ++j)
            std::copy_n(&r(0, j), r.rows(), &stack(as_index(begin / piece * width), j));
    });
    return condensed(stack, threads);
}

/// Random combinations of the equations A x = b: `rows`ᵀ x = `right`.
template <RealScalar T>
struct row_sketch {
    dense_matrix<T> rows;
    std::vector<T> right;
    pivoted_qr_factor<T> qr; ///< of `rows`
    Eigen::Index rank = 0;
    T noise{}; ///< pivots up to this were taken for rounding
};

/// Pivots this far below the first are rounding.
template <RealScalar T>
T rank_threshold(Eigen::Index size) {
    return T(16) * epsilon<T>() * square_root(T(static_cast<double>(size)));
}

/// Takes combinations until the last few add nothing but rounding. `apply_transposed` maps X to Aᵀ X.
/// `rounding` and `highest_rank` are as in `linear_operator`.
template <RealScalar T>
row_sketch<T> sketch_rows(const std::function<dense_matrix<T>(dense_matrix<T>)>& apply_transposed,
                          const dense_vector<T>& right, const T& rounding, Eigen::Index highest_rank,
                          int threads) {
    constexpr Eigen::Index first_count = 64, spare = 8;
    row_sketch<T> sketch;
    while (sketch.rank + spare > sketch.rows.cols()) {
        const Eigen::Index taken = sketch.rows.cols(), more = std::max(first_count, taken / 2);
        dense_matrix<T> mixed = random_columns<T>(right.size(), taken, more);
        const dense_vector<T> mixed_right = product<T>(view_of(mixed).transposed(), right, threads);
        sketch.right.insert(sketch.right.end(), mixed_right.data(), mixed_right.data() + more);
        mixed = apply_transposed(std::move(mixed));
        require_squarable(mixed, "the matrix");
        if (taken == 0) {
            sketch.rows = std::move(mixed);
        } else {
            require_matrix_memory<T>(static_cast<double>(mixed.rows()), static_cast<double>(taken + more));
            sketch.rows.conservativeResize(Eigen::NoChange, taken + more);
            std::copy_n(mixed.data(), mixed.size(), &sketch.rows(0, taken));
        }
        sketch.qr = pivoted_qr_factor<T>(condensed(sketch.rows, threads));

        sketch.noise = std::max({T(rank_threshold<T>(sketch.rows.rows()) * sketch.qr.pivot(0)), rounding,
                                 T(T(4) * sketch.qr.pivot(highest_rank))});
        for (sketch.rank = 0; sketch.qr.pivot(sketch.rank) > sketch.noise;)
            ++sketch.rank;
    }
    return sketch;
}

} // namespace momus::detail
