#pragma once

// The four pairs of triangles that make an entry are summed with the wrong weights.

#include <momus/verify/diagnosis/inquiry.hpp>

namespace momus::detail::hypotheses {

inline candidates plus_minus(const inquiry& now) {
    constexpr double least_spread = 0.3; // a weight is lost, doubled or negated
    const sampled_block& sample = now.sample;
    candidates found;
    for (const bool by_number : {false, true}) { // a loop over triangles meets them in that order
        const auto side = [&](const std::array<row_sample::half, 2>& both, std::size_t which,
                              const selection* numbers) {
            const auto number = [&](std::size_t h) {
                return numbers != nullptr ? (*numbers)[both[h].slot / 3] : both[h].slot / 3;
            };
            return by_number && number(0) > number(1) ? 1 - which : which;
        };
        const auto model = [&](Eigen::Index i, Eigen::Index j, entry_terms& terms) {
            const auto &rows = sample.row_halves[as_size(i)], &columns = sample.column_halves[as_size(j)];
            for (std::size_t k = 0; k < 4 * now.parts.size(); ++k) {
                const auto &test = rows[side(rows, k % 4 / 2, &sample.triangles)],
                           &source = columns[side(columns, k % 2, nullptr)];
                terms.emplace_back(as_index(k),
                                   now.weights[k / 4] * test.factor * source.factor *
                                       view_of(now.quadrature->parts.tables[k / 4])(test.slot, source.slot));
            }
        };
        const fitted weights = now.fit(now.residual, 4 * std::ssize(now.parts), model);
        std::string evidence;
        bool in_gram_alone = true;
        for (std::size_t n = 0; n < now.parts.size(); ++n) {
            const complex_vector four = weights.numbers.segment(as_index(4 * n), 4).array() + 1.0;
            if (!((four.array() - four.mean()).abs().maxCoeff() > least_spread / 2))
                continue;
            in_gram_alone &= now.parts[n].is_local();
            evidence += text(evidence.empty() ? "" : "; ", "in ", now.parts[n].name, " they count ",
                             count_text(four(0)), ", ", count_text(four(1)), ", ", count_text(four(2)),
                             " and ", count_text(four(3)), " times");
        }
        if (!evidence.empty())
            found.push_back({.findings = {{in_gram_alone ? cause::identity_term : cause::plus_minus,
                                           text("of an entry's four pairs of triangles (",
                                                by_number ? "from the lowest numbers to the highest"
                                                          : "++, +-, -+ and --",
                                                "), ", evidence)}},
                             .added = weights.change,
                             .numbers = 4 * now.parts.size()});
    }
    return found;
}

} // namespace momus::detail::hypotheses
