#pragma once

#include <momus/operators/detail/layer_moments.hpp>
#include <momus/operators/form.hpp>
#include <momus/operators/short_cuts.hpp>

#include <array>
#include <complex>

namespace momus {

/// L(u, v) = ∬ G (a v·u + b div v div' u) dS' dS
template <GreensFunctionWithPotential Green>
struct single_layer {
    Green green;
    std::complex<typename Green::scalar> a, b;

    static constexpr std::array names{"the vector potential", "the scalar potential"};

    [[nodiscard]] auto kernel(const auto& squared_distance) const {
        return green.potential(squared_distance);
    }
    static auto factors(const auto& v, const auto& u, const auto& /*r*/) {
        return std::array{dot(v.value, u.value), v.divergence * u.divergence};
    }
    [[nodiscard]] auto weights() const { return std::array{a, b}; }

    // The rest are short cuts.

    static constexpr bool symmetric = true;
    static constexpr bool vectorized = detail::Vectorized<Green>;
    static constexpr int contact_degree = 4;
    static constexpr std::size_t moment_count = 3;
    static constexpr radial_kernel kernel_kind = radial_kernel::potential;

    static bool uses_normal() { return false; }
    [[nodiscard]] int degree() const requires detail::HasDegree<Green> {
        return detail::integrand_degree(green) + 1;
    }
    static auto from_moments(const auto& test, const auto& source, const auto& m) {
        return detail::single_layer_entries(test, source, m);
    }
    static auto from_source_integrals(const auto& v, const auto& from_corner, const auto& integrals) {
        return std::array{dot(v.value, integrals.of_kernel * from_corner - integrals.of_kernel_r),
                          (v.divergence + v.divergence) * integrals.of_kernel};
    }
};

} // namespace momus
