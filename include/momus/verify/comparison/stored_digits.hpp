#pragma once

// How finely a set of numbers was stored, as far as the numbers themselves show.

#include <momus/core/error.hpp>
#include <momus/verify/comparison/numbers.hpp>

#include <cmath>
#include <span>
#include <string>
#include <vector>

namespace momus::detail {

struct stored_digits {
    double relative = 0, absolute = 0; ///< the most that storing a number can have changed it by
    std::string description{};         ///< "only 6 digits"; empty if they have all the digits of a double
    bool is_single = false;
};

/// Numbers that are round by nature, as a cube's coordinates are, are not taken for rounded ones: those have
/// at least `fewest` digits.
inline stored_digits digits_of(std::span<const double> values, int fewest) {
    constexpr int most = 13; // beyond this, any double is near a multiple of the step
    const auto decade = [](double x) { return std::floor(std::log10(std::abs(x))); };
    const auto all_on_grid = [&](const auto& decade_of, int digits) {
        return std::ranges::all_of(values, [&](double x) {
            if (!(std::abs(x) > 1e-290))
                return true;
            const double steps = x * std::pow(10.0, digits - 1 - decade_of(x));
            return std::abs(steps - std::round(steps)) <=
                   8 * std::numeric_limits<double>::epsilon() * std::abs(steps);
        });
    };
    double peak = 0;
    for (const double x : values)
        peak = std::max(peak, std::abs(x));

    for (int digits = fewest - 1; digits <= most && peak > 0; ++digits) {
        const bool fixed = all_on_grid([&](double) { return decade(peak); }, digits);
        if (!fixed && !all_on_grid(decade, digits))
            continue;
        if (digits < fewest)
            return {};
        const double decimals = digits - 1 - decade(peak);
        if (fixed && decimals >= 1)
            return {0, 0.5 * std::pow(10.0, -decimals), text("only ", decimals, " decimals")};
        return {5 * std::pow(10.0, -digits), 0, text("only ", digits, " digits")};
    }
    if (peak > 0 && std::ranges::all_of(values, [](double x) { return to_single(x) == x; }))
        return {single_rounding, 0, "only the seven digits of single precision", true};
    return {};
}

/// Of a matrix, from a few thousand of its entries. `stated` is what its file showed, if anything.
inline stored_digits digits_of(const complex_matrix& matrix, int stated) {
    constexpr Eigen::Index enough = 5000;
    constexpr int fewest = 3;
    std::vector<double> values{matrix.size() == 0 ? 0
                                                  : std::max(matrix.real().cwiseAbs().maxCoeff(),
                                                             matrix.imag().cwiseAbs().maxCoeff())};
    for (Eigen::Index n = 0; n < matrix.size(); n += 1 + matrix.size() / enough)
        values.insert(values.end(), {matrix.data()[n].real(), matrix.data()[n].imag()});
    stored_digits found = digits_of(values, fewest);
    if (!found.description.empty() || stated >= std::numeric_limits<double>::digits10 + 1 || stated < fewest)
        return found;
    return {5 * std::pow(10.0, -stated), 0, text("only ", stated, " digits")};
}

} // namespace momus::detail
