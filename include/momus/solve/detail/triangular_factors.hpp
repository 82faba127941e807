#pragma once

// The triangular factors of small matrices. Eigen has them, but its blocked forms, which gain nothing at
// these sizes, would add a quarter to the time that a study takes to compile.

#include <momus/core/matrix.hpp>
#include <momus/core/scalar.hpp>
#include <momus/solve/detail/lapack.hpp>

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

namespace momus::detail {

/// One step of Householder's QR: reflects the columns from k on, so that column k ends at row k.
template <RealScalar T>
void reflect_columns(dense_matrix<T>& a, Eigen::Index k) {
    const auto tail = [&](Eigen::Index j) { return run_of(&a(k, j), a.rows() - k); };
    const T squared_length = tail(k).dot(tail(k));
    const T pivot = a(k, k) > T(0) ? T(-square_root(squared_length)) : square_root(squared_length);
    a(k, k) -= pivot;
    if (!(squared_length <= std::numeric_limits<T>::min()))
        for (Eigen::Index j = k + 1; j < a.cols(); ++j)
            tail(j) -= T(tail(k).dot(tail(j)) / -(pivot * a(k, k))) * tail(k);
    a(k, k) = pivot;
}

/// The upper triangle, or trapezium, without the rows of zeros beneath it.
template <RealScalar T>
dense_matrix<T> upper_part(const dense_matrix<T>& a) {
    dense_matrix<T> upper = dense_matrix<T>::Zero(std::min(a.rows(), a.cols()), a.cols());
    for (Eigen::Index j = 0; j < a.cols(); ++j)
        std::copy_n(&a(0, j), std::min(j + 1, a.rows()), &upper(0, j));
    return upper;
}

/// R in a = Q R, where Q has orthonormal columns.
template <RealScalar T>
dense_matrix<T> qr_factor(dense_matrix<T> a) {
    if constexpr (lapack::serves<T>) {
        constexpr lapack::integer block = 64;
        const auto rows = static_cast<lapack::integer>(a.rows()),
                   columns = static_cast<lapack::integer>(a.cols());
        std::vector<T> reflectors(as_size(a.cols())), work(as_size(block * a.cols()));
        lapack::integer info = 0;
        lapack::geqrf(rows, columns, a.data(), rows, reflectors.data(), work.data(), block * columns, info);
    } else {
        for (Eigen::Index k = 0; k < std::min(a.rows(), a.cols()); ++k)
            reflect_columns(a, k);
    }
    return upper_part(a);
}

/// The same, with the columns put in an order that makes the diagonal of R fall.
template <RealScalar T>
struct pivoted_qr_factor {
    dense_matrix<T> r;
    std::vector<Eigen::Index> columns; ///< column i of r belongs to this column of a

    pivoted_qr_factor() = default;

    explicit pivoted_qr_factor(dense_matrix<T> a) : columns(as_size(a.cols())) {
        std::iota(columns.begin(), columns.end(), Eigen::Index{0});
        for (Eigen::Index k = 0; k < std::min(a.rows(), a.cols()); ++k) {
            Eigen::Index longest = k;
            T most(0);
            for (Eigen::Index j = k; j < a.cols(); ++j) {
                const auto tail = run_of(&a(k, j), a.rows() - k);
                if (const T squared_length = tail.dot(tail); squared_length > most) {
                    most = squared_length;
                    longest = j;
                }
            }
            if (longest != k) {
                std::swap_ranges(&a(0, k), &a(0, k) + a.rows(), &a(0, longest));
                std::swap(columns[as_size(k)], columns[as_size(longest)]);
            }
            reflect_columns(a, k);
        }
        r = upper_part(a);
    }

    /// The size of the i-th pivot, and zero beyond the last.
    [[nodiscard]] T pivot(Eigen::Index i) const { return i < r.rows() ? magnitude(r(i, i)) : T(0); }
};

/// Replaces the first `size` entries of x by the solution of R y = x, in those rows and columns of R.
template <RealScalar T>
void solve_upper(const dense_matrix<T>& r, T* x, Eigen::Index size) {
    for (Eigen::Index i = size - 1; i >= 0; --i) {
        x[i] /= r(i, i);
        run_of(x, i) -= x[i] * run_of(&r(0, i), i);
    }
}

/// The same for Rᵀ.
template <RealScalar T>
void solve_transposed_upper(const dense_matrix<T>& r, T* x, Eigen::Index size) {
    for (Eigen::Index i = 0; i < size; ++i)
        x[i] = (x[i] - run_of(x, i).dot(run_of(&r(0, i), i))) / r(i, i);
}

/// Of the leading `size` rows and columns.
template <RealScalar T>
dense_matrix<T> inverse_of_upper(const dense_matrix<T>& r, Eigen::Index size) {
    dense_matrix<T> inverse = dense_matrix<T>::Zero(size, size);
    for (Eigen::Index j = 0; j < size; ++j) {
        inverse(j, j) = T(1);
        solve_upper(r, &inverse(0, j), j + 1);
    }
    return inverse;
}

/// Cholesky's R in a = Rᵀ R, from the upper triangle of a. It holds NaNs if a is not positive definite.
template <RealScalar T>
dense_matrix<T> cholesky_factor(dense_matrix<T> a) {
    for (Eigen::Index j = 0; j < a.cols(); ++j) {
        solve_transposed_upper(a, &a(0, j), j);
        const auto above = run_of(&a(0, j), j);
        a(j, j) = square_root(T(a(j, j) - above.dot(above)));
    }
    return upper_part(a);
}

} // namespace momus::detail
