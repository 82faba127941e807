#pragma once

#include <momus/quadrature/detail/gauss_order.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <span>

namespace momus::detail {

/// What is known of an integrand on [0, 1].
struct graded_integrand {
    std::span<const std::complex<double>> singularities;
    double phase;
    /// Nearer to a singularity than this, the integrand is at worst logarithmic. Farther off it may go as the
    /// inverse distance, as the field of a sliver does, and then each halving holds an equal share.
    double core;
    /// It is no worse than x log x there, as a potential is, so a narrow panel's error falls twice as fast.
    bool is_continuous = false;
};

/// Halves [0, 1] toward the singularities, and calls visit(start, width, points, tolerance) for each panel.
/// Panels narrower than the core weigh little, so they get fewer points, and a looser tolerance to pass on to
/// inner integrals.
template <class Visit>
void for_each_graded_panel(const graded_integrand& integrand, double tolerance, const Visit& visit,
                           double start = 0, double width = 1) {
    constexpr double least_rate = 0.9;
    constexpr double loosest = 0.05;
    const double narrowness = std::max(1.0, std::min(1.0, integrand.core) / width);
    const double local_tolerance = std::min(loosest, tolerance * narrowness);
    const double allowed = tolerance * narrowness * (integrand.is_continuous ? narrowness : 1);
    // Across a gap the integrand all but jumps, and a panel that holds the jump may be wrong by half.
    const bool is_negligible = allowed > 0.5;
    double rate = 30;
    for (const std::complex<double>& z : integrand.singularities)
        rate = std::min(rate, ellipse_rate((z - start) / width));
    if (rate < least_rate && !is_negligible && start + width / 4 > start) {
        for_each_graded_panel(integrand, tolerance, visit, start, width / 2);
        for_each_graded_panel(integrand, tolerance, visit, start + width / 2, width / 2);
    } else {
        const int terms =
            std::max(terms_for_rate(std::max(rate, least_rate), std::log(std::min(loosest, allowed))),
                     terms_for_phase(integrand.phase * width, local_tolerance));
        visit(start, width, points_for(3, terms), local_tolerance);
    }
}

} // namespace momus::detail
