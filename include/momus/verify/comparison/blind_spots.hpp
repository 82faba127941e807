#pragma once

// What a matrix can get wrong and still be within the tolerance.

#include <momus/verify/comparison/breakdown.hpp>
#include <momus/verify/comparison/compared_block.hpp>

#include <algorithm>
#include <vector>

namespace momus::detail {

/// A block that is small beside the others, or the vector potential, must meet the tolerance on its own.
inline void hold_apart(const compared_block& block, check_result& passed) {
    const double alone = largest(block.errors.in_norm), on_loops = largest(block.errors.on_loops);
    if (std::max(alone, on_loops) <= block.tolerance)
        return;
    passed.verdict = verdict::fail;
    passed.assessment = assessment::undecided;
    passed.reason += text(", but ", block.label(),
                          alone > block.tolerance ? "on its own scale" : "on divergence-free currents",
                          " it is ", brief(alone > block.tolerance ? alone : on_loops));
}

/// A pass on the sum says little of a part that is lost in it. A few rows show that.
inline void note_negligible_parts(const compared_block& block, check_result& passed) {
    constexpr std::size_t rows_wanted = 8;
    constexpr double tolerances_to_show = 30;
    selection rows;
    for (std::size_t i = 0; i < block.space.size(); i += 1 + block.space.size() / rows_wanted)
        rows.push_back(i);
    for (const operator_part& part : block.parts) {
        if (part.weights[0] == 0.0 || block.parts.size() == 1)
            continue;
        const complex_matrix values =
            part.weights[0] * part.rows({block.space, rows, 1e-2, {}, block.threads()});
        const row_errors sizes = block.measure(rows, view_of(values));
        if (const double size = std::max(largest(sizes.in_norm), largest(sizes.on_loops));
            size < tolerances_to_show * block.tolerance)
            passed.notes.push_back(text(block.label(), part.name, " is only ", brief(size),
                                        " of the matrix, so this pass says little about it: check it alone, "
                                        "as with --terms"));
    }
    if (const double rounding = block.measure.loop_rounding(); rounding > block.tolerance)
        passed.notes.push_back(
            text(block.label(), "rounding hides an error of up to ", brief(rounding),
                 " on divergence-free currents: check the vector potential with --terms 1"));
}

/// On a body that is small beside the wavelength, the matrix is all but the static one: real, or imaginary.
inline void note_negligible_wavenumber(const compared_block& block, check_result& passed) {
    const auto share = [&](double (*part)(const complex_number&)) {
        return row_sum_norm(block.truth.rows,
                            [&](std::size_t i, std::size_t j) { return part(block.truth(i, j)); }) /
               block.measure.norm();
    };
    const double smaller = std::min(share([](const complex_number& z) { return z.real(); }),
                                    share([](const complex_number& z) { return z.imag(); }));
    if (smaller > 0 && smaller < 2 * block.tolerance)
        passed.notes.push_back(text(block.label(), "the radiating part is only ", brief(smaller),
                                    " of the matrix, so this pass says little about k or the time "
                                    "convention: raise k, or lower the tolerance"));
}

/// Qualifies a pass by what its norm cannot see.
inline void allow_for_blind_spots(const compared_block& block, check_result& passed) {
    note_negligible_parts(block, passed);
    note_negligible_wavenumber(block, passed);
    const std::vector<double>& shares = block.errors.own_scale;
    const std::size_t row = as_size(std::ranges::max_element(shares) - shares.begin());
    qualify_by_small_part(passed, text(block.label(), "row ", row), shares[row], block.errors.in_norm[row]);
}

} // namespace momus::detail
