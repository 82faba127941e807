#pragma once

// The studies compute in real numbers. A complex vector has the real and the imaginary part of each entry one
// after the other, as in memory, and so does each column of a complex matrix.

#include <momus/core/matrix.hpp>
#include <momus/core/scalar.hpp>

#include <complex>
#include <vector>

namespace momus::detail {

/// The first `parts` of its two.
template <RealScalar T>
std::vector<T> split_parts(const std::complex<T>& value, std::size_t parts) {
    return parts == 1 ? std::vector{value.real()} : std::vector{value.real(), value.imag()};
}

/// A real vector times a weight.
template <RealScalar T>
dense_vector<T> weighted(const std::complex<T>& weight, const dense_vector<T>& values, std::size_t parts) {
    const std::vector<T> factors = split_parts(weight, parts);
    dense_vector<T> made(as_index(parts) * values.size());
    for (std::size_t i = 0; i < as_size(made.size()); ++i)
        made(as_index(i)) = factors[i % parts] * values(as_index(i / parts));
    return made;
}

/// Entry i of a real or complex vector of `size` entries.
template <RealScalar T>
std::complex<T> entry_at(const dense_vector<T>& values, Eigen::Index size, Eigen::Index i) {
    return values.size() == size ? std::complex<T>(values(i))
                                 : std::complex<T>(values(2 * i), values(2 * i + 1));
}

template <RealScalar T>
dense_vector<T> moduli(const dense_vector<T>& values, Eigen::Index size) {
    dense_vector<T> made(size);
    for (Eigen::Index i = 0; i < size; ++i) {
        const std::complex<T> z = entry_at(values, size, i);
        made(i) = values.size() == size ? magnitude(z.real())
                                        : square_root(T(z.real() * z.real() + z.imag() * z.imag()));
    }
    return made;
}

template <RealScalar T>
dense_vector<std::complex<T>> as_complex(const dense_vector<T>& values, Eigen::Index size) {
    dense_vector<std::complex<T>> made(size);
    for (Eigen::Index i = 0; i < size; ++i)
        made(i) = entry_at(values, size, i);
    return made;
}

/// The modulus, with the sign of the larger part.
template <RealScalar T>
double signed_size(const std::complex<T>& value) {
    const double real = to_double(value.real()), imaginary = to_double(value.imag());
    return std::copysign(std::hypot(real, imaginary),
                         std::abs(real) < std::abs(imaginary) ? imaginary : real);
}

} // namespace momus::detail
