#pragma once

#include <momus/core/detail/windows_macros.hpp>

#pragma GCC diagnostic push
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized" // g++ 12 mistrusts its own AVX-512 intrinsics
#pragma GCC diagnostic ignored "-Wuninitialized"
#endif
#include <Eigen/Core>
#pragma GCC diagnostic pop

#include <complex>
#include <cstddef>
#include <type_traits>

namespace momus {

/// Real or complex entries. It is column-major even where a host makes row-major Eigen's default.
template <class Entry>
using dense_matrix = Eigen::Matrix<Entry, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

template <class Entry>
using dense_vector = Eigen::Matrix<Entry, Eigen::Dynamic, 1>;

namespace detail {

// Containers count with an unsigned type and Eigen with a signed one.
constexpr Eigen::Index as_index(std::size_t i) {
    return static_cast<Eigen::Index>(i);
}

constexpr std::size_t as_size(Eigen::Index i) {
    return static_cast<std::size_t>(i);
}

/// Consecutive entries as a vector. Each kind of Eigen block would compile its own copy of every loop.
template <class Entry>
auto run_of(Entry* first, Eigen::Index count) {
    using vector = dense_vector<std::remove_const_t<Entry>>;
    return Eigen::Map<std::conditional_t<std::is_const_v<Entry>, const vector, vector>>(first, count);
}

} // namespace detail
} // namespace momus
