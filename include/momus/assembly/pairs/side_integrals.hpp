#pragma once

#include <momus/geometry/detail/distance.hpp>
#include <momus/operators/short_cuts.hpp>
#include <momus/physics/green.hpp>
#include <momus/quadrature/detail/gauss_order.hpp>
#include <momus/quadrature/gauss.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace momus::detail {

/// The `source_integrals` of a flat triangle, as integrals along its sides, for points at any distance.
///
/// Both rest on F, a primitive of R times the kernel: −G for the gradient factor. The gradient theorem gives
/// ∫ kernel (x − x') within the plane, and polar coordinates about the point's foot give ∫ kernel.
template <GreensFunction Green, radial_kernel Kind, class V>
class side_integrals {
    using T = typename Green::scalar;
    static constexpr std::size_t parts = parts_of<Green>;

public:
    side_integrals(const Green& green, gauss_table<T>& gauss, const triangle_corners<T>& source)
        : green_(green), gauss_(gauss), source_(source), normal_(normalized(area_normal(source))) {
        for (std::size_t i = 0; i < 3; ++i) {
            lengths_[i] = norm(side(source, i).direction);
            tangents_[i] = side(source, i).direction / lengths_[i];
        }
    }

    /// At one point in each lane. The tolerance is relative to each side's share.
    std::array<source_integrals<V>, parts> operator()(const vec3<V>& x, double tolerance) const {
        using std::asinh, std::exp, std::sqrt;
        // Keeps points in the plane, or on the line of a side, from dividing zero by zero.
        const V tiny(T(power(T(epsilon<T>() * lengths_[0]), 2)));
        const vec3<V> normal = vec_cast<V>(normal_);
        const V height = dot(x - vec_cast<V>(source_[0]), normal);
        const auto at_foot = primitive(V(height * height + tiny));

        std::array<source_integrals<V>, parts> integrals{};
        for (std::size_t i = 0; i < 3; ++i) {
            const vec3<V> outward = vec_cast<V>(cross(tangents_[i], normal_));
            const V inset = dot(vec_cast<V>(source_[i]) - x, outward);
            const V begin = dot(vec_cast<V>(source_[i]) - x, vec_cast<V>(tangents_[i]));
            const V gap = sqrt(inset * inset + height * height + tiny);

            // Along the side l = gap · sinh τ. Then dl = R dτ, and nothing is singular within π/2 of real τ.
            const V first = asinh(begin / gap);
            const V range = asinh((begin + V(lengths_[i])) / gap) - first;
            const auto [panels, points] = panels_and_points(to_double(std::ranges::max(to_lanes(range))),
                                                            to_double(lengths_[i]), tolerance);
            const V width = range / V(panels);
            const line_rule<T>& rule = gauss_(points);

            std::array<V, parts> along_side{};
            std::array<V, parts> by_angle{};
            for (int panel = 0; panel < panels; ++panel) {
                for (const line_point<T>& point : rule) {
                    const V growth = exp(first + width * V(T(panel) + point.x));
                    const V rising = V(ratio<T>(1, 2)) * gap * growth;
                    const V falling = V(ratio<T>(1, 2)) * gap / growth;
                    const V along = rising - falling;
                    const V distance = rising + falling;
                    const V length = V(point.weight) * distance;
                    const V angle = length / (along * along + inset * inset + tiny);
                    const auto at_side = primitive(V(distance * distance));
                    for (std::size_t part = 0; part < parts; ++part) {
                        along_side[part] += length * at_side[part];
                        by_angle[part] += angle * (at_side[part] - at_foot[part]);
                    }
                }
            }
            for (std::size_t part = 0; part < parts; ++part) {
                const V share = width * inset * by_angle[part];
                integrals[part].of_kernel += share;
                integrals[part].of_kernel_r += height * share * normal - width * along_side[part] * outward;
            }
        }
        return integrals;
    }

private:
    [[nodiscard]] auto primitive(const V& squared_distance) const {
        const auto function = [&](const auto& x) {
            if constexpr (Kind == radial_kernel::potential)
                return green_.potential_primitive(x);
            else
                return -green_.potential(x);
        };
        return evaluate_parts<Vectorized<Green>>(function, squared_distance);
    }

    /// Equal panels over a range of τ, and the Gauss points for each.
    [[nodiscard]] std::array<int, 2> panels_and_points(double range, double length, double tolerance) const {
        constexpr double longest_panel = 4;
        constexpr double strip = 1.4; // a little short of π/2
        const double panels = std::max(1.0, std::ceil(range / longest_panel));
        const int terms = terms_for_rate(ellipse_rate_at(strip * panels / range), std::log(tolerance)) +
                          terms_for_phase(green_.wavenumber() * length * (1 + range / panels), tolerance) / 2;
        return {static_cast<int>(panels), points_for(0, terms)};
    }

    const Green& green_;
    gauss_table<T>& gauss_;
    triangle_corners<T> source_;
    vec3<T> normal_;
    std::array<vec3<T>, 3> tangents_;
    std::array<T, 3> lengths_;
};

} // namespace momus::detail
