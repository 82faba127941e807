#pragma once

// Products with one big factor. They run on BLAS where it is at hand, in pieces that are cut by size alone,
// so the thread count changes no bit.

#include <momus/core/detail/allocation.hpp>
#include <momus/core/detail/parallel.hpp>
#include <momus/core/matrix_view.hpp>
#include <momus/core/scalar.hpp>
#include <momus/solve/detail/lapack.hpp>

#include <algorithm>
#include <functional>

namespace momus::detail {

template <class T>
using const_view = matrix_view<const T>;

/// Rows of a tall matrix that stay in cache together.
inline constexpr std::size_t rows_at_once = 1024;

template <class T>
matrix_view<T> row_range(const matrix_view<T>& a, std::size_t begin, std::size_t end) {
    return a.block(begin, 0, end - begin, a.columns);
}

/// c = a b, on one thread. The columns of b and c are contiguous, and so are the rows or columns of a.
template <RealScalar T>
void multiply(const matrix_view<T>& c, const const_view<T>& a, const const_view<T>& b) {
    const bool transposed = a.row_stride != 1;
    const const_view<T> stored = transposed ? a.transposed() : a;
    const auto stride = [](const const_view<T>& view) { return std::max(view.column_stride, view.rows); };
    if (a.rows == 0 || a.columns == 0) {
        for (std::size_t j = 0; j < c.columns; ++j)
            std::fill_n(c.data + j * c.column_stride, c.rows, T(0));
    } else if constexpr (lapack::serves<T>) {
        const auto count = [](std::size_t i) { return static_cast<lapack::integer>(i); };
        const char* flag = transposed ? "T" : "N";
        if (b.columns == 1)
            lapack::gemv(flag, count(stored.rows), count(stored.columns), 1, a.data, count(stride(stored)),
                         b.data, 1, 0, c.data, 1);
        else
            lapack::gemm(flag, "N", count(c.rows), count(c.columns), count(b.rows), 1, a.data,
                         count(stride(stored)), b.data, count(stride(b)), 0, c.data, count(stride(c)));
    } else {
        const auto mapped = [&]<class Entry>(const matrix_view<Entry>& view) {
            using matrix = std::conditional_t<std::is_const_v<Entry>, const dense_matrix<T>, dense_matrix<T>>;
            return Eigen::Map<matrix, 0, Eigen::OuterStride<>>(
                view.data, as_index(view.rows), as_index(view.columns), as_index(stride(view)));
        };
        if (transposed)
            mapped(c).noalias() = mapped(stored).transpose() * mapped(b);
        else
            mapped(c).noalias() = mapped(stored) * mapped(b);
    }
}

/// The sum of share(begin, end) over pieces of the rows of a tall matrix.
template <RealScalar T>
dense_matrix<T> sum_over_rows(std::size_t rows, int threads,
                              const std::function<dense_matrix<T>(std::size_t, std::size_t)>& share) {
    constexpr std::size_t most_sums = 32;
    const std::size_t run = rows_at_once * (1 + rows / (most_sums * rows_at_once));
    return parallel_sum<dense_matrix<T>>(rows, run, {threads}, [&](std::size_t begin, std::size_t end) {
        dense_matrix<T> sum = share(begin, std::min(end, begin + rows_at_once));
        while ((begin += rows_at_once) < end)
            sum += share(begin, std::min(end, begin + rows_at_once));
        return sum;
    });
}

/// c = a b. It is shared out by the rows of c, or if those are few and the sums long, along the sums.
template <RealScalar T>
void product_into(const matrix_view<T>& c, const const_view<T>& a, const const_view<T>& b, int threads) {
    if (a.rows >= rows_at_once || a.columns <= rows_at_once) {
        parallel_chunks(a.rows, rows_at_once, {threads}, [&](std::size_t begin, std::size_t end) {
            multiply<T>(row_range(c, begin, end), row_range(a, begin, end), b);
        });
        return;
    }
    const dense_matrix<T> sum = sum_over_rows<T>(b.rows, threads, [&](std::size_t begin, std::size_t end) {
        dense_matrix<T> share(as_index(c.rows), as_index(c.columns));
        multiply<T>(view_of(share), a.block(0, begin, a.rows, end - begin), row_range(b, begin, end));
        return share;
    });
    for (std::size_t j = 0; j < c.columns; ++j)
        std::copy_n(sum.data() + j * c.rows, c.rows, c.data + j * c.column_stride);
}

template <RealScalar T>
dense_matrix<T> product(const const_view<T>& a, const const_view<T>& b, int threads) {
    dense_matrix<T> c = allocate_matrix<T>(a.rows, b.columns);
    product_into<T>(view_of(c), a, b, threads);
    return c;
}

template <RealScalar T>
dense_vector<T> product(const const_view<T>& a, const dense_vector<T>& x, int threads) {
    dense_vector<T> y(as_index(a.rows));
    product_into<T>(view_of(y), a, view_of(x), threads);
    return y;
}

template <RealScalar T>
dense_matrix<T> copy_rows(const dense_matrix<T>& a, std::size_t begin, std::size_t end) {
    return a.block(as_index(begin), 0, as_index(end - begin), a.cols());
}

/// Replaces the tall matrix a by a b where it lies. b has no more columns than rows.
template <RealScalar T>
void multiply_in_place(dense_matrix<T>& a, const dense_matrix<T>& b, int threads) {
    parallel_chunks(as_size(a.rows()), rows_at_once, {threads}, [&](std::size_t begin, std::size_t end) {
        multiply<T>(view_of(a).block(begin, 0, end - begin, as_size(b.cols())),
                    view_of(copy_rows(a, begin, end)), view_of(b));
    });
    a.conservativeResize(Eigen::NoChange, b.cols());
}

/// The upper triangle of (S a)ᵀ (S a), where S is the diagonal matrix of `scales`.
template <RealScalar T>
dense_matrix<T> scaled_gram(const dense_matrix<T>& a, const dense_vector<T>& scales, int threads) {
    const std::size_t size = as_size(a.cols());
    return sum_over_rows<T>(as_size(a.rows()), threads, [&](std::size_t begin, std::size_t end) {
        const Eigen::Index first = as_index(begin), count = as_index(end - begin);
        dense_matrix<T> scaled(count, a.cols());
        for (Eigen::Index j = 0; j < a.cols(); ++j)
            run_of(&scaled(0, j), count) =
                run_of(&a(first, j), count).cwiseProduct(run_of(&scales(first), count));
        dense_matrix<T> share = dense_matrix<T>::Zero(a.cols(), a.cols());
        // OpenBLAS multiplies tiles this small without repacking them, which beats its syrk on thin matrices.
        constexpr std::size_t tile = 16;
        const auto strip = [&](std::size_t from) {
            return view_of(scaled).block(0, from, end - begin, std::min(tile, size - from));
        };
        for (std::size_t j = 0; j < size; j += tile)
            for (std::size_t i = 0; i <= j; i += tile)
                multiply<T>(view_of(share).block(i, j, strip(i).columns, strip(j).columns),
                            strip(i).transposed(), strip(j));
        return share;
    });
}

} // namespace momus::detail
