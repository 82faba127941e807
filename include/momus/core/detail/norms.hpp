#pragma once

#include <momus/core/matrix.hpp>
#include <momus/core/scalar.hpp>

#include <algorithm>
#include <limits>
#include <string_view>

namespace momus::detail {

/// Infinite if an entry is not finite, so that a NaN cannot get lost in a comparison.
template <RealScalar T, int Columns>
T max_norm(const Eigen::Matrix<T, Eigen::Dynamic, Columns, Eigen::ColMajor>& values) {
    T largest(0);
    for (Eigen::Index i = 0; i < values.size(); ++i)
        largest = is_finite(values(i)) ? std::max(largest, magnitude(values(i)))
                                       : std::numeric_limits<T>::infinity();
    return largest;
}

/// Refuses numbers whose squares would overflow or vanish. `what` is "the matrix", or the like.
template <RealScalar T, int Columns>
void require_squarable(const Eigen::Matrix<T, Eigen::Dynamic, Columns, Eigen::ColMajor>& values,
                       std::string_view what) {
    const T size = max_norm(values), most = square_root(std::numeric_limits<T>::max()) * epsilon<T>();
    if (!is_finite(size))
        throw solve_error(text(what, " is not finite"));
    if (size > most || (size > T(0) && size * most < T(1)))
        throw solve_error(
            text(what, " has entries of about ", size, ", which cannot be squared: rescale it"));
}

template <RealScalar T>
T one_norm(const dense_vector<T>& values) {
    return values.cwiseAbs().sum();
}

} // namespace momus::detail
