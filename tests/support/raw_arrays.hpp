#pragma once

// Arrays as a code dumps them.

#include <momus/core/matrix.hpp>

#include <algorithm>
#include <complex>
#include <cstdint>
#include <string>

namespace support {

/// By columns, as numbers of this type.
template <class Number, class Matrix>
std::string raw_bytes(const Matrix& matrix) {
    momus::dense_matrix<Number> stored;
    stored = matrix.template cast<Number>();
    return {reinterpret_cast<const char*>(stored.data()),
            sizeof(Number) * static_cast<std::size_t>(stored.size())};
}

inline std::string with_bytes_swapped(std::string bytes, std::ptrdiff_t width) {
    for (auto at = bytes.begin(); at != bytes.end(); at += width)
        std::reverse(at, at + width);
    return bytes;
}

template <class Marker = std::int32_t>
std::string fortran_record(const std::string& contents) {
    const auto size = static_cast<Marker>(contents.size());
    const std::string marker(reinterpret_cast<const char*>(&size), sizeof size);
    return marker + contents + marker;
}

/// Nearly symmetric, and falling away from its diagonal, as a Galerkin matrix is.
inline momus::dense_matrix<std::complex<double>> galerkin_like(Eigen::Index size) {
    momus::dense_matrix<std::complex<double>> matrix(size, size);
    for (Eigen::Index i = 0; i < size; ++i)
        for (Eigen::Index j = 0; j < size; ++j)
            matrix(i, j) = std::polar((i < j ? 0.11 : 0.13) / static_cast<double>(1 + (i - j) * (i - j)),
                                      static_cast<double>(i + j) + 0.5);
    return matrix;
}

} // namespace support
