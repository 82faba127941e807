#pragma once

#include <momus/core/detail/parallel.hpp>
#include <momus/core/matrix.hpp>
#include <momus/solve/detail/lapack.hpp>

#include <complex>

namespace momus::detail {

using complex_matrix = dense_matrix<std::complex<double>>;

/// a b, or with `transposed` aᵀ b, which does not conjugate.
inline complex_matrix complex_product(const complex_matrix& a, bool transposed, const complex_matrix& b,
                                      int threads) {
    constexpr std::size_t chunk = 256;
    complex_matrix c(transposed ? a.cols() : a.rows(), b.cols());
    parallel_chunks(as_size(c.rows()), chunk, {threads}, [&](std::size_t begin, std::size_t end) {
        const Eigen::Index first = as_index(begin), count = as_index(end - begin);
        if constexpr (lapack::serves<std::complex<double>>) {
            const auto whole = [](Eigen::Index i) { return static_cast<lapack::integer>(i); };
            lapack::gemm(transposed ? "T" : "N", "N", whole(count), whole(b.cols()), whole(b.rows()), 1.0,
                         a.data() + first * (transposed ? a.rows() : 1), whole(a.rows()), b.data(),
                         whole(b.rows()), 0.0, c.data() + first, whole(c.rows()));
        } else if (transposed) {
            c.middleRows(first, count).noalias() = a.middleCols(first, count).transpose() * b;
        } else {
            c.middleRows(first, count).noalias() = a.middleRows(first, count) * b;
        }
    });
    return c;
}

} // namespace momus::detail
