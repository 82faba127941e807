#pragma once

// The arithmetic that all diagnoses share.

#include <momus/core/matrix.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <limits>
#include <span>
#include <vector>

namespace momus::detail {

using complex_number = std::complex<double>;
using complex_matrix = dense_matrix<complex_number>;
using complex_vector = dense_vector<complex_number>;
using complex_list = std::vector<complex_number>;

/// The largest relative change that rounding to single precision makes.
inline constexpr double single_rounding = std::numeric_limits<float>::epsilon() / 2;

/// Whether an error is of the size that constants rounded to single precision cause.
inline bool is_single_sized(double error) {
    return error > single_rounding / 100 && error < 5 * single_rounding;
}

inline double squared_modulus(complex_number z) {
    return z.real() * z.real() + z.imag() * z.imag();
}

/// A NaN counts as infinite, so that no maximum can lose it.
inline double modulus(complex_number z) {
    const double squared = squared_modulus(z);
    return std::isnan(squared) ? std::numeric_limits<double>::infinity() : std::sqrt(squared);
}

/// The larger magnitude of each part.
inline complex_number larger_parts(complex_number a, complex_number b) {
    return {std::max(std::abs(a.real()), std::abs(b.real())),
            std::max(std::abs(a.imag()), std::abs(b.imag()))};
}

inline double to_single(double x) {
    // g++ 12 drops a pair of such conversions when it vectorises them.
    const volatile float rounded =
        std::abs(x) <= std::numeric_limits<float>::max() ? static_cast<float>(x) : 0;
    return rounded;
}

inline bool are_all_single(std::span<const complex_number> values) {
    return std::ranges::all_of(values, [](complex_number z) {
        return to_single(z.real()) == z.real() && to_single(z.imag()) == z.imag();
    });
}

inline double largest(const std::vector<double>& values) {
    return values.empty() ? 0 : std::ranges::max(values);
}

/// The value that this share of them does not exceed, or 0 if there are none.
inline double quantile(std::vector<double> values, double share) {
    if (values.empty())
        return 0;
    const auto place =
        values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), place, values.end());
    return *place;
}

inline complex_number inner_product(const complex_list& a, const complex_list& b) {
    complex_number sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
        sum += std::conj(a[i]) * b[i];
    return sum;
}

/// Takes from `target` its best multiple of `direction`, and returns that multiple.
inline complex_number project_out(const complex_list& direction, complex_list& target) {
    const double squared = inner_product(direction, direction).real();
    const complex_number multiple = squared > 0 ? inner_product(direction, target) / squared : 0;
    for (std::size_t i = 0; i < target.size(); ++i)
        target[i] -= multiple * direction[i];
    return multiple;
}

} // namespace momus::detail
