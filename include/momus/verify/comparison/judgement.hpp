#pragma once

#include <momus/verify/check_options.hpp>
#include <momus/verify/check_result.hpp>

#include <algorithm>
#include <limits>
#include <string>

namespace momus::detail {

/// A pass needs a reference this many times more accurate than the tolerance.
inline constexpr double reference_margin = 100;

/// What rounding leaves of a result whose integrals are exact.
inline constexpr double rounding_accuracy = 1e-15;

inline double tolerance_of(const check_options& options, bool singular_kernel) {
    const double tolerance = options.tolerance.value_or(singular_kernel ? 1e-3 : 1e-10);
    if (!(tolerance > 0 && tolerance < 1))
        throw argument_error(text("a tolerance must lie between 0 and 1, not ", tolerance));
    return tolerance;
}

/// The one rule by which an error becomes a verdict. `accuracy` is the reference's.
inline check_result judged(double error, double tolerance, double accuracy) {
    const std::string measured = "the error is " + brief(error);
    const bool trusted = reference_margin * accuracy <= 1.001 * tolerance;
    check_result result{verdict::inconclusive,
                        measured + ", but the reference is good to " + brief(accuracy) +
                            " only, so it cannot vouch for a tolerance below " +
                            brief(reference_margin * accuracy),
                        error, tolerance, accuracy};
    if (trusted && error <= tolerance) {
        result.verdict = verdict::pass;
        result.reason = measured + ", within the tolerance of " + brief(tolerance);
        result.assessment = assessment::accurate;
    } else if (trusted || !(error <= tolerance + 10 * accuracy)) {
        result.verdict = verdict::fail;
        result.reason = measured + ", beyond the tolerance of " + brief(tolerance);
    } else {
        result.next_step = "raise the tolerance";
    }
    return result;
}

/// Whether a reference of this norm can be divided by, and squared, in double precision.
inline bool is_usable_norm(double norm) {
    return norm > 1e-100 && norm < 1e100;
}

inline check_result without_reference(double norm, double tolerance) {
    return {verdict::inconclusive,
            "the reference has the norm " + brief(norm) + ", so an error relative to it means nothing",
            std::numeric_limits<double>::infinity(), tolerance, std::numeric_limits<double>::infinity()};
}

/// The numbers of small triangles weigh little in a norm, so on a graded mesh they can be wholly wrong within
/// the tolerance. The worst such `part` is wrong by `share` on its own scale, and by `error` in the norm.
inline void qualify_by_small_part(check_result& passed, const std::string& part, double share, double error) {
    constexpr double tightest_to_advise = 1e-11;
    if (!(share > 10 * passed.tolerance))
        return;
    std::string found =
        text(part, ", which weighs little in that norm, is wrong by ", brief(share), " on its own scale");
    if (error / 3 >= tightest_to_advise)
        found += "; a tolerance of " + brief(error / 3) + " would look for the cause";
    if (share > std::min(100 * passed.tolerance, 0.5)) {
        passed.verdict = verdict::inconclusive;
        passed.assessment = assessment::undecided;
        passed.next_step = "lower the tolerance, or check on a mesh of more even triangles";
        passed.reason += ", but " + found;
    } else {
        passed.notes.push_back(found);
    }
}

} // namespace momus::detail
