#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

namespace textbook::detail {

struct vec {
    double x = 0, y = 0, z = 0;
};

inline vec operator+(const vec& a, const vec& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline vec operator-(const vec& a, const vec& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline vec operator*(double s, const vec& a) {
    return {s * a.x, s * a.y, s * a.z};
}
inline double dot(const vec& a, const vec& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline double length(const vec& a) {
    return std::sqrt(dot(a, a));
}
inline vec cross(const vec& a, const vec& b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

/// A quadrature rule on a triangle: points and their shares of the area.
struct weighted_point {
    vec at;
    double weight;
};
using rule = std::vector<weighted_point>;
using corners = std::array<vec, 3>;

/// The corners in barycentric coordinates, in which rules are kept until they are placed on a triangle.
inline constexpr corners barycentric{vec{1, 0, 0}, vec{0, 1, 0}, vec{0, 0, 1}};

inline rule placed(rule points, const corners& on, double area) {
    for (auto& [at, weight] : points) {
        at = at.x * on[0] + at.y * on[1] + at.z * on[2];
        weight *= area;
    }
    return points;
}

/// The symmetric rules of degree 2, 5 and 6.
inline rule ordinary_rule(int points) {
    rule result;
    const auto add_rotations = [&](double a, double b, double weight) {
        const double c = 1 - a - b;
        result.insert(result.end(), {{{a, b, c}, weight}, {{b, c, a}, weight}, {{c, a, b}, weight}});
    };
    if (points == 3) {
        add_rotations(1.0 / 6, 1.0 / 6, 1.0 / 3);
    } else if (points == 7) {
        result.push_back({{1.0 / 3, 1.0 / 3, 1.0 / 3}, 9.0 / 40});
        for (const double root : {std::sqrt(15.0), -std::sqrt(15.0)})
            add_rotations((6 + root) / 21, (6 + root) / 21, (155 + root) / 1200);
    } else if (points == 12) {
        add_rotations(0.249286745170910, 0.249286745170910, 0.116786275726379);
        add_rotations(0.063089014491502, 0.063089014491502, 0.050844906370207);
        add_rotations(0.053145049844817, 0.310352451033784, 0.082851075618374);
        add_rotations(0.310352451033784, 0.053145049844817, 0.082851075618374);
    } else {
        throw std::invalid_argument("the textbook code has rules of 3, 7 and 12 points");
    }
    return result;
}

/// The rule on each of cuts² equal sub-triangles.
inline rule subdivided(const rule& points, int cuts) {
    rule result;
    const double step = 1.0 / cuts;
    const auto node = [&](int i, int j) { return vec{1 - step * (i + j), step * i, step * j}; };
    const auto add = [&](const corners& piece) {
        const rule part = placed(points, piece, step * step);
        result.insert(result.end(), part.begin(), part.end());
    };
    for (int i = 0; i < cuts; ++i)
        for (int j = 0; i + j < cuts; ++j) {
            add({node(i, j), node(i + 1, j), node(i, j + 1)});
            if (i + j + 1 < cuts)
                add({node(i + 1, j + 1), node(i, j + 1), node(i + 1, j)});
        }
    return result;
}

/// Gauss-Legendre points and weights on [0, 1], by Newton's method.
inline std::vector<std::array<double, 2>> gauss_legendre(int n) {
    std::vector<std::array<double, 2>> result;
    for (int i = 0; i < n; ++i) {
        double x = std::cos(std::numbers::pi * (i + 0.75) / (n + 0.5)), slope = 1;
        for (int iteration = 0; iteration < 8; ++iteration) {
            double value = 1, previous = 0;
            for (int m = 0; m < n; ++m)
                previous = std::exchange(value, ((2 * m + 1) * x * value - m * previous) / (m + 1));
            slope = n * (x * value - previous) / (x * x - 1);
            x -= value / slope;
        }
        result.push_back({(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)});
    }
    return result;
}

/// n by n points between each side and the centroid, crowded towards the sides and the corners, where the
/// field of a neighbour is singular.
inline rule graded_rule(int n) {
    rule result;
    const auto line = gauss_legendre(n);
    const vec centroid{1.0 / 3, 1.0 / 3, 1.0 / 3};
    for (std::size_t side = 0; side < 3; ++side)
        for (const auto& [u, u_weight] : line)
            for (const auto& [v, v_weight] : line) {
                const double inward = u * u * u, along = v * v * (3 - 2 * v);
                const vec foot = (1 - along) * barycentric[side] + along * barycentric[(side + 1) % 3];
                const double jacobian = 2 * (1 - inward) / 3 * (3 * u * u) * (6 * v * (1 - v));
                result.push_back({(1 - inward) * foot + inward * centroid, u_weight * v_weight * jacobian});
            }
    return result;
}

struct triangle {
    corners corner;
    vec centroid, normal;
    double area, longest_side;
    rule regular;   ///< for far pairs, and for the smooth remainder over a near source
    rule near_test; ///< for the test integral of a near pair

    triangle(const corners& at, const rule& regular_rule, const rule& near_test_rule)
        : corner(at), centroid(1.0 / 3 * (at[0] + at[1] + at[2])),
          normal(cross(at[1] - at[0], at[2] - at[0])), area(length(normal) / 2),
          longest_side(std::max({length(at[1] - at[0]), length(at[2] - at[1]), length(at[0] - at[2])})),
          regular(placed(regular_rule, at, area)), near_test(placed(near_test_rule, at, area)) {
        normal = 0.5 / area * normal;
    }

    /// The function of unit flux out through the side opposite corner i.
    vec function(std::size_t i, const vec& x) const { return 0.5 / area * (x - corner[i]); }
};

} // namespace textbook::detail
