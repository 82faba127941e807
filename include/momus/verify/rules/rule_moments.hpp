#pragma once

// A rule's errors on the orthonormal polynomials of the triangle. On monomials, the first degree that a rule
// misses can be as small as a typing error; on these it is of order one.

#include <momus/core/error.hpp>
#include <momus/core/limits.hpp>
#include <momus/quadrature/triangle_rule.hpp>
#include <momus/verify/comparison/numbers.hpp>

#include <cmath>
#include <utility>
#include <vector>

namespace momus::detail {

using rule_points = std::vector<triangle_point<double>>;

/// The polynomials of degree d begin at this place in `moment_errors`.
constexpr std::size_t first_of_degree(int degree) {
    return static_cast<std::size_t>(degree * (degree + 1) / 2);
}

/// Dubiner's polynomials: a Legendre polynomial across the triangle times a Jacobi polynomial along t.
inline std::vector<double> moment_errors(const rule_points& points, int degree) {
    using wide = long double;
    std::vector<wide> sums(first_of_degree(degree + 1), 0);
    sums[0] = -1;
    for (const triangle_point<double>& point : points) {
        const wide t = point.t, across = 2 * wide{point.s} + t - 1, along = 2 * t - 1;
        wide legendre = 1, legendre_before = 0;
        for (int p = 0; p <= degree; ++p) {
            const wide a = 2 * p + 1;
            wide jacobi = 1, jacobi_before = 0;
            for (int q = 0; p + q <= degree; ++q) {
                sums[first_of_degree(p + q) + static_cast<std::size_t>(q)] +=
                    point.weight * std::sqrt(a * (p + q + 1)) * legendre * jacobi;
                const wide m = 2 * q + a;
                const wide next = ((m + 1) * (m * (m + 2) * along + a * a) * jacobi -
                                   2 * q * (q + a) * (m + 2) * jacobi_before) /
                                  (2 * (q + 1) * (q + a + 1) * m);
                jacobi_before = std::exchange(jacobi, next);
            }
            legendre_before = std::exchange(
                legendre, (a * across * legendre - p * (1 - t) * (1 - t) * legendre_before) / (p + 1));
        }
    }
    return {sums.begin(), sums.end()};
}

inline double worst_moment(const rule_points& points, int degree) {
    double worst = 0;
    for (const double error : moment_errors(points, degree))
        worst = std::max(worst, modulus(error));
    return worst;
}

/// The highest degree up to which no error is above the tolerance; −1 if even a constant's is.
inline int degree_within(const rule_points& points, double tolerance) {
    int degree = -1;
    while (degree <= limits::rule_degree && worst_moment(points, degree + 1) <= tolerance)
        ++degree;
    return degree;
}

} // namespace momus::detail
