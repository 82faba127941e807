#pragma once

// The phrases that all diagnoses share.

#include <momus/verify/check_result.hpp>
#include <momus/verify/comparison/numbers.hpp>

#include <algorithm>
#include <iomanip>
#include <string>
#include <vector>

namespace momus::detail {

/// A factor with the digits that tell it from 1: "2.000", "1 + 2.8e-08", "(0.5-2j)".
inline std::string factor_text(complex_number factor) {
    const double departure = std::min(modulus(factor), modulus(factor - 1.0));
    if (std::abs(factor.imag()) > 0.02 * departure && modulus(factor) > 1e-12)
        return "(" + complex_text(factor, std::clamp(3 - static_cast<int>(std::log10(departure)), 4, 16)) +
               ")";
    if (const double excess = factor.real() - 1; std::abs(excess) < 0.01)
        return (excess < 0 ? "1 - " : "1 + ") + brief(std::abs(excess));
    return text(std::showpoint, std::setprecision(4), factor.real());
}

inline std::string times_reference(complex_number factor) {
    return factor_text(factor) + " times the reference";
}

/// How often something counts, to two decimals: "1", "-0.5".
inline std::string count_text(complex_number count) {
    const auto rounded = [](double x) { return std::round(100 * x) / 100 + 0.0; };
    return complex_text({rounded(count.real()), std::abs(count.imag()) < 0.05 ? 0 : rounded(count.imag())},
                        4);
}

inline constexpr const char* opposite_time =
    "it is the complex conjugate of the reference, as with the opposite time convention";

/// "0, 7, 12 and 31 more".
inline std::string first_few(const std::vector<std::size_t>& numbers) {
    constexpr std::size_t shown = 5;
    std::string list;
    for (std::size_t i = 0; i < std::min(shown, numbers.size()); ++i)
        list += text(i > 0 ? ", " : "", numbers[i]);
    if (numbers.empty())
        return "none";
    return numbers.size() > shown ? text(list, " and ", numbers.size() - shown, " more") : list;
}

inline finding unexplained(double error) {
    return {cause::unknown, "no hypothesis explains an error of " + brief(error), error};
}

} // namespace momus::detail
