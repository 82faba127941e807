#pragma once

// What a matrix's error does to the answer: both systems are solved for one plane wave.

#include <momus/physics/plane_wave.hpp>
#include <momus/solve/square.hpp>
#include <momus/verify/comparison/compared_block.hpp>

#include <optional>
#include <utility>

namespace momus::detail {

/// Takes over both matrices. There is no effect to tell without waves, a right-hand side, or a true solution.
inline std::optional<solution_effect> effect_of(comparison& compared) {
    const reference_operator& op = compared.op;
    if (!op.k || *op.k == 0.0 || op.excitation.empty())
        return std::nullopt;
    const rwg_space<double>& space = compared.space;
    constexpr int degree = 7;
    const auto tested_from = [&](const std::vector<tested_fields<double>>& fields, double theta, double phi) {
        const plane_wave wave(helmholtz_green(*op.k), direction_in_degrees<double>(theta, phi));
        return tested(fields, wave, space, degree, compared.options.how.threads);
    };
    // The wave along z is the one that users know, unless it all but misses a flat surface.
    const bool oblique =
        tested_from(op.excitation, 180, 0).norm() < 0.1 * tested_from(op.excitation, 55, 35).norm();
    const double theta = oblique ? 55 : 180, phi = oblique ? 35 : 0;
    const complex_vector right = tested_from(op.excitation, theta, phi);

    // By reciprocity, the field that goes back to the source is ∫ J·E − M·H with the incident E and H.
    std::vector<tested_fields<double>> returning{{.electric = 1.0}, {.magnetic = -1.0}};
    returning.resize(op.components);
    const complex_vector echo = tested_from(returning, theta, phi);

    const std::vector<double> sizes = function_sizes(space), currents = unit_coefficients(space);
    const auto length = [&](const complex_vector& x) { // close to the norm of the current over the surface
        double sum = 0;
        for (std::size_t i = 0; i < as_size(x.size()); ++i)
            sum += squared_modulus(x(as_index(i))) * sizes[i % sizes.size()] / currents[i % sizes.size()];
        return std::sqrt(sum);
    };
    std::optional<solution_effect> effect;
    try {
        const complex_vector right_current = solve(std::move(compared.truth), right);
        effect = {std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
        const complex_vector current = solve(std::move(compared.theirs), right);
        const double ratio = std::abs(echo.conjugate().dot(current) / echo.conjugate().dot(right_current));
        return solution_effect{length(current - right_current) / length(right_current),
                               std::abs(20 * std::log10(ratio))};
    } catch (const solve_error&) {
        return effect;
    }
}

} // namespace momus::detail
