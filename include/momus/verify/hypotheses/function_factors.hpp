#pragma once

// Each test function and each source function has a sign or a size of its own.

#include <momus/verify/diagnosis/inquiry.hpp>

namespace momus::detail::hypotheses {

/// For each row of the sample, and each column.
struct line_factors {
    std::vector<double> rows, columns;
};

/// By alternating least squares, which spreads out from one row. The singular entries are trusted least.
inline line_factors fit_line_factors(const inquiry& now) {
    constexpr int sweeps = 24;
    constexpr by_kind<double> trust{{1e-4, 1e-4, 1e-3, 1, 1}};
    line_factors found{std::vector(now.sample.rows.size(), 0.0), std::vector(now.sample.space.size(), 0.0)};
    found.rows[0] = 1;
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        const bool of_rows = sweep % 2 == 1;
        std::vector<double>& own = of_rows ? found.rows : found.columns;
        std::vector<double> overlap(own.size(), 0.0), square = overlap;
        for (std::size_t j = 0; j < found.columns.size(); ++j) {
            for (std::size_t i = 0; i < found.rows.size(); ++i) {
                const double size = view_of(now.sample.sizes)(i, j),
                             weight = trust.of(now.sample.kind(i, j)) / (size * size);
                const complex_number shape =
                    (of_rows ? found.columns[j] : found.rows[i]) * view_of(now.expected)(i, j);
                overlap[of_rows ? i : j] += weight * (std::conj(shape) * view_of(now.seen)(i, j)).real();
                square[of_rows ? i : j] += weight * squared_modulus(shape);
            }
        }
        const double least = 1e-12 * largest(square);
        for (std::size_t line = 0; line < own.size(); ++line)
            own[line] = square[line] > least ? overlap[line] / square[line] : 0;
    }
    // Only the products show. Take the two sets alike in size, and few of the columns negative.
    std::vector<double> ratios;
    for (std::size_t i = 0; i < found.rows.size(); ++i)
        if (const double ratio = std::abs(found.rows[i] / found.columns[now.sample.rows[i]]);
            std::isnormal(ratio))
            ratios.push_back(ratio);
    const double shift = std::copysign(std::sqrt(quantile(ratios, 0.5)), quantile(found.columns, 0.5));
    for (double& factor : found.rows)
        factor /= shift;
    for (double& factor : found.columns)
        factor *= shift;
    return found;
}

inline candidates function_factors(const inquiry& now) {
    const line_factors fitted = fit_line_factors(now);
    const std::size_t size = fitted.columns.size();
    std::vector<double> rows = fitted.columns; // outside the sample, as the columns
    for (std::size_t i = 0; i < fitted.rows.size(); ++i)
        rows[now.sample.rows[i]] = fitted.rows[i];
    const auto is_normal = [](double factor) { return std::isnormal(factor) && std::abs(factor) > 1e-8; };
    if (!std::ranges::all_of(rows, is_normal) || !std::ranges::all_of(fitted.columns, is_normal))
        return {};

    const auto negative = [](const std::vector<double>& factors) {
        selection places = consecutive(0, factors.size());
        std::erase_if(places, [&](std::size_t i) { return factors[i] > 0; });
        return places;
    };
    const selection turned_rows = negative(rows), turned = negative(fitted.columns);
    const bool has_signs = !turned.empty() || (!turned_rows.empty() && turned_rows.size() < size);
    const bool is_opposite =
        std::ranges::equal(rows, fitted.columns, [](double a, double b) { return a * b < 0; });
    const finding signs{cause::basis_sign,
                        turned_rows == turned || is_opposite
                            ? text("plus and minus triangles are exchanged for ", turned.size(), " of ", size,
                                   " unknowns: ", first_few(turned))
                            : text("test and source functions differ in sign; rows turned: ",
                                   first_few(turned_rows), "; columns turned: ", first_few(turned))};
    std::vector<double> diagonal(size);
    for (std::size_t i = 0; i < size; ++i)
        diagonal[i] = std::abs(rows[i] * fitted.columns[i]);
    const auto [least, most] = std::ranges::minmax(diagonal);
    const finding sizes{cause::basis_scaling,
                        text("each row and column has a factor of its own, which puts the diagonal at ",
                             factor_text(least), " to ", factor_text(most), " times the reference")};

    // A sign that all entries share is left to the scales.
    const double shared = is_opposite ? -1 : 1;
    const auto undone_by = [&](bool signs_only) {
        return [entry = now.entry, rows, columns = fitted.columns, signs_only, shared](std::size_t i,
                                                                                       std::size_t j) {
            const double factor = rows[i] * columns[j];
            return entry(i, j) / (signs_only ? shared * std::copysign(1.0, factor) : factor);
        };
    };
    candidates found;
    if (has_signs)
        found.push_back({.findings = {signs}, .undone = undone_by(true)});
    found.push_back({.findings = {sizes}, .numbers = size + fitted.rows.size(), .undone = undone_by(false)});
    if (has_signs)
        found.back().findings.push_back(signs);
    return found;
}

} // namespace momus::detail::hypotheses
