#pragma once

// The closed forms that codes add back after subtracting a singularity: the integrals of R^p and R^p (x − x')
// over a flat triangle, for p = −3, −1 and 1.

#include <momus/geometry/detail/distance.hpp>
#include <momus/operators/short_cuts.hpp>

#include <array>
#include <cmath>

namespace momus::detail {

/// The share of each piece that a code takes. A right one takes the first four, once.
struct closed_form_shares {
    double logarithms = 1, solid_angle = 1;
    double moment_logarithms = 1, moment_rest = 1; ///< of the potential's first moment, within the plane
    double unsigned_angle = 0; ///< the solid angle with the other use of the height's sign
    double folding = 0;        ///< −2π wherever the solid angle exceeds π
};

class static_integrals {
public:
    static_integrals(const vec3<double>& x, const triangle_corners<double>& source)
        : normal_(normalized(area_normal(source))), height_(dot(x - source[0], normal_)) {
        const double size = longest_side(source);
        if (std::abs(height_) < 1e-12 * size)
            height_ = 0;
        for (std::size_t i = 0; i < 3; ++i) {
            const vec3<double> tangent = normalized(side(source, i).direction),
                               outward = cross(tangent, normal_);
            const double inset = dot(source[i] - x, outward);
            const double gap =
                inset * inset + height_ * height_ + 1e-30 * size * size; // squared, from the line
            std::array<double, 3> along{}; // the integrals of 1/R, R and R³ along the side
            for (const std::size_t end : {0U, 1U}) {
                const double sign = end == 0 ? -1 : 1, l = dot(source[(i + end) % 3] - x, tangent);
                const double distance = std::sqrt(gap + l * l);
                along[0] += sign * std::asinh(l / std::sqrt(gap));
                along[1] += sign * l * distance / 2;
                along[2] += sign * l * distance * distance * distance / 4;
                angle_ += sign * std::atan(inset * l / (gap + std::abs(height_) * distance));
            }
            moment_rest_ += along[1] * outward;
            along[1] += gap * along[0] / 2;
            along[2] += 0.75 * gap * along[1];
            for (std::size_t n = 0; n < 3; ++n) {
                by_inset_[n] += inset * along[n];
                by_outward_[n] += along[n] * outward;
            }
        }
    }

    /// Of 1/R³, for which only the first moment is needed.
    [[nodiscard]] source_integrals<double> inverse_cube(const closed_form_shares& shares) const {
        const double side = height_ > 0 ? 1 : height_ < 0 ? -1 : 0;
        const double angle = solid_angle(shares) * side + shares.unsigned_angle * side * side * angle_;
        return {0, shares.logarithms * by_outward_[0] + angle * normal_};
    }

    /// Of 1/R.
    [[nodiscard]] source_integrals<double> inverse(const closed_form_shares& shares = {}) const {
        const double total = shares.logarithms * by_inset_[0] - solid_angle(shares) * std::abs(height_) -
                             shares.unsigned_angle * height_ * angle_;
        return {total, height_ * total * normal_ -
                           shares.moment_logarithms * (by_outward_[1] - moment_rest_) -
                           shares.moment_rest * moment_rest_};
    }

    /// Of R.
    [[nodiscard]] source_integrals<double> linear() const {
        const double total = (height_ * height_ * inverse().of_kernel + by_inset_[1]) / 3;
        return {total, height_ * total * normal_ - by_outward_[2] / 3.0};
    }

private:
    [[nodiscard]] double solid_angle(const closed_form_shares& shares) const {
        return shares.solid_angle * angle_ - (angle_ > pi<double>() ? 2 * pi<double>() * shares.folding : 0);
    }

    vec3<double> normal_, moment_rest_;
    double height_, angle_ = 0;
    std::array<double, 3> by_inset_{};
    std::array<vec3<double>, 3> by_outward_{};
};

} // namespace momus::detail
