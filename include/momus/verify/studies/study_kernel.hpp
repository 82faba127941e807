#pragma once

#include <momus/assembly/detail/separable.hpp>
#include <momus/operators/short_cuts.hpp>
#include <momus/physics/manufactured_green.hpp>

#include <concepts>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace momus::detail {

/// What a study needs of a Green's function, with its type forgotten.
template <RealScalar T>
struct study_kernel {
    std::function<T(const T&)> gradient_factor, potential{};
    std::optional<manufactured_green<T>> separable{};

    template <SmoothRealGreen<T> Green>
    explicit study_kernel(const Green& green)
        : gradient_factor([green](const T& squared) { return green.gradient_factor(squared); }) {
        if constexpr (GreensFunctionWithPotential<Green>)
            potential = [green](const T& squared) { return green.potential(squared); };
        if constexpr (std::same_as<Green, manufactured_green<T>>)
            separable = green;
    }

    [[nodiscard]] separated_green<T> separated(radial_kernel which, const vec3<T>& centre) const {
        if (!separable)
            throw argument_error("the separable engine needs the manufactured Green's function");
        return which == radial_kernel::potential ? separated_green<T>::potential(*separable, centre)
                                                 : separated_green<T>(*separable, centre);
    }

    /// Σ kernel(x, x') moments(x'), as a function of x.
    [[nodiscard]] std::function<moment_pair<T>(const vec3<T>&)>
    sum(radial_kernel which, std::vector<point_moments<T>> sources, const vec3<T>& centre) const {
        if (separable)
            return separable_sum<T>(separated(which, centre), sources);
        return [kernel = which == radial_kernel::potential ? potential : gradient_factor,
                sources = std::move(sources)](const vec3<T>& x) {
            return summed_moments<T>(sources.size(), 1, [&](std::size_t i, auto& sums) {
                const T value = kernel(squared_norm(x - sources[i].position));
                sums[0][0] += value * sources[i].moments[0];
                sums[0][1] += value * sources[i].moments[1];
            })[0];
        };
    }
};

} // namespace momus::detail
