#pragma once

#include <momus/core/detail/batch.hpp>
#include <momus/core/limits.hpp>
#include <momus/geometry/measures.hpp>
#include <momus/physics/green.hpp>

#include <cmath>

namespace momus {

/// G = (1 − R²/Rm²)^d: a polynomial, so that every integral can be exact.
template <Scalar T>
class manufactured_green {
public:
    using scalar = T;
    static constexpr bool singular = false;
    static constexpr bool vectorized = true;

    /// Takes the square of Rm, which is rational more often than Rm is.
    manufactured_green(int d, const T& rm_squared) : d_(d), rm_squared_(rm_squared) {
        if (d < 1)
            throw argument_error(detail::text("the exponent d must be at least 1, not ", d));
        if (d > limits::manufactured_exponent)
            throw limit_error(
                detail::text("d = ", d, " is beyond the limit of ", limits::manufactured_exponent));
        if (!(rm_squared > T(0) && is_finite(rm_squared)))
            throw argument_error(detail::text("Rm squared must be positive and finite, not ", rm_squared));
        slope_ = T(-1) / rm_squared;
        peak_ = T(2 * d) / rm_squared;
    }

    /// Rm is the diameter of the mesh.
    manufactured_green(int d, const triangle_mesh<T>& mesh) : manufactured_green(d, squared_diameter(mesh)) {}

    [[nodiscard]] int d() const { return d_; }
    [[nodiscard]] const T& rm_squared() const { return rm_squared_; }
    [[nodiscard]] int degree() const { return d_ - 1; }
    [[nodiscard]] double wavenumber() const { return 2 * d_ / std::sqrt(to_double(rm_squared_)); }

    template <detail::LanesOf<T> V>
    [[nodiscard]] V gradient_factor(const V& squared_distance) const {
        const V base = detail::multiply_add(V(slope_), squared_distance, V(1));
        V g(peak_);
        for (int i = 1; i < d_; ++i)
            g *= base;
        return g;
    }

    template <detail::LanesOf<T> V>
    [[nodiscard]] V potential(const V& squared_distance) const {
        return detail::power(detail::multiply_add(V(slope_), squared_distance, V(1)), d_);
    }

private:
    int d_;
    T rm_squared_, slope_, peak_;
};

template <std::integral Whole>
manufactured_green(int, Whole) -> manufactured_green<double>;

} // namespace momus
